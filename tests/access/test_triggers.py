from asyncio import sleep

from homeassistant.components.websocket_api.automation import (
    async_get_triggers_for_target,
)
from homeassistant.helpers import trigger
from homeassistant.setup import async_setup_component
import probatio
import pytest
from pytest_homeassistant_custom_component.common import async_mock_service

from custom_components.fieldlink.access.model.decision import Reason
from custom_components.fieldlink.base.entities.alarms import KINDS
from custom_components.fieldlink.trigger import TRIGGERS
from simulators.umka200 import Reader
from tests.common import add_entry, call, device_id
from tests.test_packaging import ENGLISH, load

from .conftest import ALICE, BOB, CARD, CONTACT, LOCK

pytestmark = pytest.mark.usefixtures("site")


async def watch(hass, name, target, variable, **options):
    """The values of a variable each time that the trigger fires."""
    config = {"trigger": f"fieldlink.{name}", "target": target}
    action = {
        "action": "test.fired",
        "data": {"value": f"={{{{ trigger.{variable} }}}}"},
    }
    automation = {
        "triggers": [config | ({"options": options} if options else {})],
        "actions": [action],
        "mode": "queued",
    }
    calls = async_mock_service(hass, "test", "fired")
    assert await async_setup_component(hass, "automation", {"automation": automation})
    return lambda: [call.data["value"][1:] for call in calls]


@pytest.mark.parametrize(
    "cards",
    ["56-5a-57-7c-1f", ["1515682847"], ["0005733407"], ["087,31775"], [5733407], []],
)
async def test_a_card_is_named_in_any_usual_way(hass, site, cards):
    fired = await watch(
        hass, "card_scanned", {"entity_id": CARD}, "tag_id", cards=cards
    )
    for uid in (ALICE, BOB):
        site.reader.present("rfid_125", uid)
    await sleep(1)
    assert fired() == ["56-5A-57-7C-1F", "75-00-85-37-37"][: 1 if cards else 2]


async def test_a_removal_fires_in_an_area_and_no_restart_does(
    hass, site, area_registry, device_registry
):
    area = area_registry.async_create("Hall").id
    device_registry.async_update_device(
        device_id(hass, site.reader_entry), area_id=area
    )
    fired = await watch(hass, "card_removed", {"area_id": area}, "wiegand26")
    site.reader.hold("rfid_125", ALICE)
    await sleep(2)
    site.reader.release("rfid_125")
    await sleep(3)
    await site.restart()
    site.bus.drop_connections()
    await sleep(3)
    assert fired() == ["087:31775"]


@pytest.mark.parametrize(
    ("name", "options", "expected"),
    [
        ("alarm_raised", {"alarms": ["leak", "Door_held_open"]}, ["door_held_open"]),
        # These two come in one millisecond.
        ("alarm_cleared", {}, ["door_forced", "door_held_open"]),
    ],
)
async def test_alarms(hass, site, name, options, expected):
    target = {"device_id": device_id(hass, site.entry, "Front")}
    fired = await watch(hass, name, target, "alarm", **options)
    for level, seconds in (("on", 31), ("off", 1)):
        hass.states.async_set(CONTACT, level)
        await sleep(seconds)
    assert fired() == expected


@pytest.mark.parametrize(
    ("name", "variable", "value"),
    [
        ("access_granted", "person", "Alice"),
        ("access_denied", "reason", "unknown_card"),
    ],
)
async def test_access(hass, site, name, variable, value):
    fired = await watch(hass, name, {"entity_id": "event.front_access"}, variable)
    for uid in (ALICE, BOB):
        await site.show(uid)
    assert fired() == [value]


@pytest.mark.parametrize(
    ("name", "options", "words"),
    [
        ("card_scanned", {"cards": ["xyz"]}, "xyz is no card"),
        ("access_denied", {"reasons": "card"}, "card is not one of"),
        ("alarm_raised", {"alarms": ["laek"]}, "laek is not one of"),
    ],
)
async def test_a_mistyped_option_is_named(hass, name, options, words):
    config = {
        "platform": f"fieldlink.{name}",
        "target": {"entity_id": CARD},
        "options": options,
    }
    with pytest.raises(probatio.Invalid, match=words):
        await trigger.async_validate_trigger_config(hass, [config])


async def test_every_trigger_is_described(hass):
    await watch(hass, "card_scanned", {"entity_id": CARD}, "tag_id")
    described = await trigger.async_get_all_descriptions(hass)
    for name in TRIGGERS:
        assert described[f"fieldlink.{name}"]["target"]
        assert f"triggers.{name}.name" in ENGLISH
    assert load("icons.json")["triggers"].keys() == TRIGGERS.keys()
    assert [
        kind for kind in KINDS if f"selector.alarm.options.{kind}" not in ENGLISH
    ] == []


async def test_another_entity_of_the_door_stands_for_it(hass, site):
    fired = await watch(hass, "access_granted", {"entity_id": "lock.front"}, "person")
    await site.show()
    assert fired() == ["Alice"]


@pytest.fixture
async def second(hass, site):
    """A reader that no door has yet."""
    site.bus.devices.append(reader := Reader(2, serial="22222222"))
    await add_entry(hass, "umka200", device=site.reader_entry.data["device"], address=2)
    await sleep(1)
    return reader


@pytest.mark.parametrize("by", ["entity_id", "device_id", "area_id"])
@pytest.mark.parametrize("name", ["access_denied", "card_scanned"])
async def test_a_door_and_its_readers_stand_for_each_other(
    hass, site, second, area_registry, device_registry, by, name
):
    is_at_door = name == "card_scanned"
    device = device_id(
        hass, *((site.entry, "Front") if is_at_door else (site.reader_entry,))
    )
    area = area_registry.async_create("Hall").id
    device_registry.async_update_device(device, area_id=area)
    targets = {
        "entity_id": LOCK if is_at_door else CARD,
        "device_id": device,
        "area_id": area,
    }
    fired = await watch(hass, name, {by: targets[by]}, "tag_id")
    for number, reader in enumerate((site.reader, second, second)):
        if number == 2:
            await site.change(
                "door", "Front", readers=[CARD, "event.umka200_22222222_card"]
            )
        reader.present("rfid_125", number.to_bytes(4) + b"\1")
        await sleep(1)
    assert fired() == ["00-00-00-00-01", "00-00-00-02-01"][: 1 + is_at_door]


@pytest.mark.parametrize(
    ("name", "reasons", "expected"),
    [
        ("access_denied", ["Unknown_card", "expired"], ["unknown_card"]),
        ("access_denied", "suspended", []),
        ("access_granted", "remote", ["remote"]),
    ],
)
async def test_reasons(hass, site, name, reasons, expected):
    fired = await watch(hass, name, {"entity_id": LOCK}, "reason", reasons=reasons)
    for uid in (ALICE, BOB):
        await site.show(uid)
    await call(hass, "unlock", LOCK)
    await sleep(1)
    assert fired() == expected


async def test_the_editor_offers_only_what_can_fire(hass, site):
    await watch(hass, "card_scanned", {"entity_id": CARD}, "tag_id")

    async def offered(*device):
        target = {"device_id": device_id(hass, *device)}
        found = await async_get_triggers_for_target(hass, target, True)
        return {
            name.partition(".")[2] for name in found if name.startswith("fieldlink.")
        }

    assert await offered(site.reader_entry) == {"card_scanned", "card_removed"}
    of_a_door = TRIGGERS.keys() - {"night_flow"}
    assert await offered(site.entry, "Front") == of_a_door
    await site.change("door", "Front", contact=None)
    assert of_a_door - await offered(site.entry, "Front") == {
        "alarm_raised",
        "alarm_active",
        "warning_active",
        "alarm_cleared",
    }
    options = [
        load("triggers.yaml")[name]["fields"]["reasons"]["selector"]["select"][
            "options"
        ]
        for name in ("access_granted", "access_denied")
    ]
    assert [*options[0], *options[1]] == list(Reason)
    assert "forced" in ENGLISH["triggers.alarm_raised.description"]
