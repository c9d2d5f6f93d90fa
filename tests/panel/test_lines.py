import asyncio
import logging
import re
import time

from homeassistant.helpers import device_registry as dr
from homeassistant.helpers.json import json_dumps
import pytest

from custom_components.fieldlink.links.trace import FRAMES_KEPT, FrameLog
from simulators import line_faults
from simulators.faults import Lose
from simulators.iridium import Value, ValueType, samples
from simulators.rtu import Logger
from simulators.terminal import Gsm
from simulators.umka200 import RadioTag
from tests.common import act, add_entry, device_id, options_flow
from tests.families.iridium.conftest import new_iridium  # noqa: F401
from tests.families.rtu.conftest import IMEI, KEY
from tests.imports.conftest import rows_of
from tests.reliability.building import BUS_KEY
from tests.reliability.test_secrets import PIN, spellings

from .conftest import column, is_russian, pick
from .test_guard import commands

READER = "UMKa200 11111111"
ICCID = b"89701010012345678901"


async def devices(panel, names="condition"):
    """Some facts of each device, by its name."""
    lines = await panel.ask("lines/list")
    return {d["name"]: pick(d, names) for line in lines for d in line["devices"]}


async def watch_all(panel):
    """A feed for each line, by the line's name."""
    names = column(await panel.ask("lines/list"), "name")
    return {name: await panel.subscribe("lines/frames", line=name) for name in names}


def frames(feed):
    names = ("at", "address", "what", "name", "meaning", "bytes")
    return [
        dict(zip(names, frame, strict=True))
        for batch in feed.take()
        for frame in batch["frames"]
    ]


async def test_every_family_has_its_line_and_its_frames(building, panel):
    assert (await devices(panel))[f"RTU {IMEI}"] == ("waiting",)
    feeds = await watch_all(panel)
    for feed in feeds.values():
        feed.take()
    building.panels[0].press(1, "single")
    await building.upload_three_hours()
    await asyncio.sleep(5)
    lines = {line["name"]: line for line in await panel.ask("lines/list")}
    names = building.devices | {"rtu": f"127.0.0.1:{building.port}"}
    assert {
        name: (each["kind"], len(each["devices"])) for name, each in lines.items()
    } == {
        names["umka200"]: ("line", 6),
        names["terminal"]: ("line", 1),
        names["iridium"]: ("bus", 5),
        names["rtu"]: ("listener", 1),
    }
    assert set((await devices(panel, "condition cause")).values()) == {("good", None)}
    for name, feed in feeds.items():
        seen = frames(feed)
        assert {"Sent", "Received"} <= set(column(seen, "what")), name
        assert any(meanings := column(seen, "meaning")), name
        assert not re.search(r", [a-z ]+: None|\bb'|\w=", " ".join(meanings)), name
        known = set(column(lines[name]["devices"], "address"))
        assert set(column(seen, "address")) <= known | {""}
        assert "datetime" not in json_dumps(seen)


async def test_a_fault_is_told_once_with_its_cause(hass, building, panel):
    await building.keep_only("iridium", "pulsar")
    await building.line.unplug()
    building.modules[0].powered = False
    await asyncio.sleep(400)
    found = await devices(panel, "condition cause")
    silent = {name for name, (condition, _) in found.items() if condition == "silent"}
    assert silent == {building.entries["pulsar"].title, "Relay module 10"}
    assert silent == {name for name, (_, cause) in found.items() if cause}
    assert found["Transmitter 5001"] == ("waiting", None)
    bus = next(each for each in await panel.ask("lines/list") if each["kind"] == "bus")
    assert bus["devices"][0]["name"] == "Relay module 10"
    dr.async_get(hass).async_update_device(
        bus["devices"][0]["device_id"], disabled_by=dr.DeviceEntryDisabler.USER
    )
    assert "Relay module 10" not in await devices(panel)


async def test_a_noisy_line_is_poor(empty, panel):
    empty.bus.spoil = line_faults.noise(0.15)
    await asyncio.sleep(370)
    condition, cause, replies = (await devices(panel, "condition cause replies"))[
        READER
    ]
    assert (condition, "damaged" in cause) == ("poor", True)
    assert replies["good"] > replies["damaged"] > 0
    assert column(await panel.ask("overview/concerns"), "subject") == ["devices"]


async def test_an_entry_that_cannot_be_set_up_says_why(hass, empty, panel):
    (name,) = column(await panel.ask("lines/list"), "name")
    await empty.bus.unplug()
    await hass.config_entries.async_reload(empty.reader_entry.entry_id)
    (line,) = await panel.ask("lines/list")
    (reader,) = line["devices"]
    assert (line["name"], *pick(reader, "name condition device_id")) == (
        name,
        READER,
        "silent",
        device_id(hass, empty.reader_entry),
    )
    assert (" " in reader["cause"], "{" in reader["cause"]) == (True, False)
    (concern,) = await panel.ask("overview/concerns")
    assert pick(concern, "place id detail") == ("line", name, reader["cause"])
    panel.language = "ru"
    assert is_russian((await devices(panel, "cause"))[READER][0])
    await empty.bus.plug()
    await asyncio.sleep(40)
    assert await devices(panel) == {READER: ("good",)}


async def test_a_logger_with_another_key_says_so(entry, panel, port, dial_in):
    (feed,) = (await watch_all(panel)).values()
    await Logger(IMEI, b"0123456789abcdef").call("127.0.0.1", port, "tcp")
    ((cause,),) = (await devices(panel, "cause")).values()
    assert "key does not fit" in cause
    assert set(column(frames(feed), "what")) == {"Dropped"}
    await dial_in()
    assert list((await devices(panel, "condition cause")).values()) == [("good", None)]


async def test_a_watcher_gets_past_frames_and_causes_in_words(empty, panel):
    await asyncio.sleep(2)
    panel.language = "ru"
    (feed,) = (await watch_all(panel)).values()
    past = frames(feed)
    assert column(past, "at") == pytest.approx(sorted(column(past, "at")), abs=1e-3)
    assert (len(past) > 10, past[-1]["at"] <= time.time()) == (True, True)
    for _ in range(8):
        empty.bus.inject(Lose())
    await asyncio.sleep(5)
    seen = frames(feed)
    assert all(map(is_russian, column(seen, "what")))
    assert any(map(is_russian, column(seen, "meaning")))


async def test_a_watcher_outlasts_a_reload_and_goes_when_asked(
    hass, empty, panel, caplog
):
    caplog.set_level(logging.INFO, "custom_components.fieldlink.unlogged")
    ((name, feed),) = (await watch_all(panel)).items()
    await hass.config_entries.async_reload(empty.reader_entry.entry_id)
    await asyncio.sleep(1)
    feed.take()
    await asyncio.sleep(1)
    assert frames(feed)
    log = FrameLog("unlogged", "device", name)
    assert log.is_enabled
    await feed.end()
    feed.take()
    await asyncio.sleep(1)
    assert (feed.events, log.is_enabled) == ([], False)


async def test_a_flood_comes_in_bounded_batches(hass, panel, new_iridium):  # noqa: F811
    bus = new_iridium(samples.relay_module(outputs=1), paced=False)
    await add_entry(
        hass, "iridium", device=await bus.serve_packets_tcp(), framing="packets"
    )
    await asyncio.sleep(5)
    (feed,) = (await watch_all(panel)).values()
    feed.take()
    for number in range(2000):
        bus.set_variable(900, Value(ValueType.U16, number))
    await asyncio.sleep(3)
    sizes = [len(batch["frames"]) for batch in feed.events]
    skipped = sum(column(feed.events, "skipped"))
    assert (max(sizes), skipped > 0) == (FRAMES_KEPT, True)
    assert sum(sizes) + skipped == pytest.approx(2000, abs=10)
    assert any("1999" in meaning for meaning in column(frames(feed), "meaning"))


async def test_a_file_of_frames_keeps_text_as_text(hass, panel, fetch):
    await hass.config.async_set_time_zone("Europe/Moscow")
    kept = [[1796126400.25, "1", "Sent", "=1+1", '<b>"a",\nb</b>', "01 02"]]
    (row,) = rows_of(await fetch(await panel.ask("lines/frames_file", frames=kept)))
    assert pick(row, "Time Message Meaning Bytes") == (
        "'2026-12-01 15:00:00.250",
        "'=1+1",
        '<b>"a",\nb</b>',
        "'01 02",
    )
    for bad in ([kept[0][:3]], kept * 5001):
        answer = await panel.call("lines/frames_file", frames=bad)
        assert answer["error"]["code"] == "invalid_format"


async def test_no_secret_reaches_the_browser(hass, wired, panel, fetch):
    gsm = wired.controller.gsm = Gsm()
    wired.logger.params[9], wired.logger.params[12] = (
        ICCID + b"\0",
        b"250029876543210\0",
    )
    await wired.add_entries()
    feeds = await watch_all(panel)
    entries, reader = wired.entries, wired.readers[0]
    secret = wired.controller.keys.secret
    reader.app_key, wired.modules[0].pin = bytes(range(0xA0, 0xB0)), PIN
    fob = RadioTag(bytes.fromhex("0000000012020061"))
    reader.radio_tags = {fob.dev_eui: fob}
    wired.logger.require_password("planted-old")
    pin = {"device": wired.modules[0].hwid, "pin": str(PIN)}
    apn = {"parameter": "apn_password_1", "value": "planted-apn", "confirm": True}
    for family, *steps in (
        ("umka200", {"tag_password": "fob,4417"}),
        ("terminal", {"secret": secret.hex()}),
        ("iridium", "iridium_pin", pin),
        ("rtu", "rtu_behaviour", {"settings_password": "planted-old"}),
        ("rtu", "rtu_secret", apn),
    ):
        await options_flow(hass, entries[family], *steps)
    await asyncio.sleep(10)
    command = {"command": "PASS $password", "dev_eui": fob.dev_eui.hex()}
    await act(hass, "umka200_send_tag_command", entries["umka200"], **command)
    await act(hass, "umka200_get_lora_keys", entries["umka200"])
    await act(hass, "terminal_authenticate", entries["terminal"])
    await act(hass, "terminal_create_secret", entries["terminal"], confirm=True)
    relays = device_id(hass, entries["iridium"], "Relay module 10")
    await act(hass, "iridium_link_tag", relays, tag=2, variable=7)
    await wired.upload_three_hours()
    await watch_all(panel)
    for message in commands(hass):
        await panel.send(message)
    for meter in (await panel.ask("meters/list"))["meters"]:
        await panel.ask("meters/get", meter=meter["id"])
    export = await fetch((await panel.ask("sheets/export", kind="meters"))["csv_url"])

    seen = [frame for feed in feeds.values() for frame in frames(feed)]
    names = set(column(seen, "name"))
    assert {"link tag", "write", "get gsm", "get lora keys", "create secret"} <= names
    shown = json_dumps(panel.received) + export.decode()
    texts = (KEY, BUS_KEY, "fob,4417", "planted-old", "planted-apn", str(PIN))
    planted = (
        *map(str.encode, (*texts, gsm.imsi, "250029876543210")),
        ICCID,
        bytes.fromhex(gsm.imsi[-10:]),
        PIN.to_bytes(4, "little"),
        reader.app_key,
        secret,
        wired.controller.keys.secret,
    )
    assert [text for each in planted for text in spellings(each) if text in shown] == []
