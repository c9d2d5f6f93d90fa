import asyncio
from base64 import b64encode
import logging

from homeassistant.const import MATCH_ALL
from homeassistant.core import Context, ServiceCall
from homeassistant.exceptions import Unauthorized
from homeassistant.helpers.json import json_dumps
from homeassistant.setup import async_setup_component
import pytest
from pytest_homeassistant_custom_component.common import async_capture_events

from custom_components.fieldlink.const import DOMAIN
from custom_components.fieldlink.diagnostics import async_get_config_entry_diagnostics
from simulators.iridium import samples
from simulators.umka200 import RadioTag
from tests.common import (
    act,
    device_id,
    options_flow,
    set_options,
    shown_repairs,
    submit,
)
from tests.families.rtu.conftest import KEY

from .building import BUS_KEY, FAMILIES

PIN = 1973915528
FOR_EVERYONE = {
    "pulse",
    "meter_report",
    "umka200_pulse_output",
    "terminal_set_outputs",
    "terminal_read_log",
    "pulsar_get_messages",
    *(
        f"iridium_{verb}_{what}"
        for verb in ("get", "set")
        for what in ("channel", "tag", "variable")
    ),
}
MARKUP = "![x](http://a.b) <img> {{ 1 + 1 }}"


def spellings(secret):
    hexes = [secret.hex(), *(secret.hex(mark) for mark in " :-")]
    return {
        *hexes,
        *(text.upper() for text in hexes),
        repr(secret)[2:-1],
        repr(list(secret))[1:-1],
        b64encode(secret).decode().rstrip("=")[:-1],
    }


async def test_no_secret_is_shown_anywhere(hass, wired, caplog):
    # The last level that is set is also that of the handler.
    caplog.set_level(logging.INFO, "serialx")
    for name in ("custom_components.fieldlink", "homeassistant"):
        caplog.set_level(logging.DEBUG, name)
    events = async_capture_events(hass, MATCH_ALL)
    await wired.add_entries()
    entries, reader, secret = (
        wired.entries,
        wired.readers[0],
        wired.controller.keys.secret,
    )
    reader.app_key, wired.modules[0].pin = bytes(range(0xA0, 0xB0)), PIN
    fob = RadioTag(bytes.fromhex("0000000012020061"))
    reader.radio_tags = {fob.dev_eui: fob}
    wired.logger.require_password("planted-old")
    await set_options(hass, entries["umka200"], {"tag_password": "fob,4417"})
    await set_options(hass, entries["terminal"], {"secret": secret.hex()})
    await set_options(
        hass,
        entries["iridium"],
        "iridium_pin",
        {"device": wired.modules[0].hwid, "pin": str(PIN)},
    )
    await set_options(
        hass, entries["rtu"], "rtu_behaviour", {"settings_password": "planted-old"}
    )
    await options_flow(
        hass,
        entries["rtu"],
        "rtu_secret",
        {"parameter": "apn_password_1", "value": "planted-apn", "confirm": True},
    )
    await asyncio.sleep(10)

    await act(
        hass,
        "umka200_send_tag_command",
        entries["umka200"],
        command="PASS $password",
        dev_eui=fob.dev_eui.hex(),
    )
    await act(hass, "umka200_get_lora_keys", entries["umka200"])
    await act(hass, "terminal_authenticate", entries["terminal"])
    await act(hass, "terminal_create_secret", entries["terminal"], confirm=True)
    await act(
        hass,
        "iridium_link_tag",
        device_id(hass, entries["iridium"], "Relay module 10"),
        tag=2,
        variable=7,
    )
    cards = {
        "rfid_125": "565a577c1f",
        "rfid_1356": "04bd1742ce2084",
        "ibutton": "01d7a36a",
    }
    for technology, uid in cards.items():
        reader.present(technology, bytes.fromhex(uid))
    await asyncio.sleep(2)
    reports = [
        await async_get_config_entry_diagnostics(hass, e) for e in entries.values()
    ]
    await wired.upload_three_hours()
    reports.append(await async_get_config_entry_diagnostics(hass, entries["rtu"]))

    shown = (
        caplog.text
        + json_dumps([reports, hass.states.async_all()])
        + repr([e.data for e in events])
    )
    assert "Relay module 10" in shown
    planted = (
        *(
            text.encode()
            for text in (
                KEY,
                BUS_KEY,
                "fob,4417",
                "planted-old",
                "planted-apn",
                str(PIN),
            )
        ),
        PIN.to_bytes(4, "little"),
        reader.app_key,
        secret,
        wired.controller.keys.secret,
    )
    assert [text for each in planted for text in spellings(each) if text in shown] == []

    ours = [
        r for r in caplog.records if r.name.startswith("custom_components.fieldlink")
    ]
    logged = "\n".join(record.getMessage() for record in ours) + json_dumps(reports)
    uids = [bytes.fromhex(uid)[-3:] for uid in cards.values()]
    assert [text for uid in uids for text in spellings(uid) if text in logged] == []
    # Not even the first byte behind a reply's status.
    assert [s for s in ("c8 89 00 00 56", "c8 87 00 00 01") if s in logged] == []
    heard = {
        (r.name.split(".", 2)[-1], w)
        for r in ours
        for w in ("sent", "received")
        if f" {w} " in r.getMessage()
    }
    for family in FAMILIES:
        assert {
            (f"{family}.raw", "sent"),
            (f"{family}.raw", "received"),
            (f"{family}.decoded", "received"),
        } <= heard


async def test_all_other_actions_refuse_a_user_who_is_no_admin(hass, hass_owner_user):
    await async_setup_component(hass, DOMAIN, {})
    user = await hass.auth.async_create_user("Tenant", group_ids=["system-users"])
    actions = hass.services.async_services_for_domain(DOMAIN)
    assert actions.keys() > FOR_EVERYONE
    for name in actions.keys() - FOR_EVERYONE:
        # The handler itself, as the schema would refuse the empty call first.
        with pytest.raises(Unauthorized):
            await actions[name].job.target(
                ServiceCall(hass, DOMAIN, name, {}, Context(user.id))
            )


async def test_a_name_with_markup_stays_text(hass, building):
    device = samples.button_panel(30, name=MARKUP, hwid="<b>[id](x)", pin=5)
    building.can.add(device)
    await asyncio.sleep(10)
    entry = building.entries["iridium"]
    hass.config_entries.async_update_entry(entry, title=MARKUP)
    with pytest.raises(Exception, match="PIN"):
        await act(
            hass,
            "iridium_link_tag",
            device_id(hass, entry, MARKUP),
            tag=101,
            variable=7,
        )
    await hass.async_block_till_done()
    (flow,) = hass.config_entries.flow.async_progress()
    dialogs = [
        (await submit(hass, flow))["description_placeholders"],
        await options_flow(hass, entry, "iridium_device", {"device": device.hwid}),
    ]
    dialogs[1] = dialogs[1]["description_placeholders"]
    texts = [
        text
        for dialog in dialogs
        for key, text in dialog.items()
        if key != "name" or dialog is not dialogs[0]
    ]
    building.can.add(samples.button_panel(31, name=MARKUP, unlinked=(1,)))
    await asyncio.sleep(10)
    descriptions = [description for _, description in shown_repairs(hass)]
    assert any("img" in text for text in texts)
    assert any("img" in text for text in descriptions)
    assert [text for text in texts + descriptions if set(text) & set("<[{")] == []
