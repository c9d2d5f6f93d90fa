import asyncio

from homeassistant.core import CoreState
from homeassistant.helpers import device_registry as dr
import pytest
from pytest_homeassistant_custom_component.common import async_capture_events

from custom_components.fieldlink import async_remove_config_entry_device
from simulators.iridium import Api, Lose, MessageType, Tag, Value, ValueType, samples
from tests.common import (
    act,
    call,
    device_id,
    enable_entities,
    entities_overview,
    fails_with,
    options_flow,
    record_events,
    set_options,
    state,
    submit,
    until,
)

from .conftest import BUTTON, LIGHT, RELAY, suggested


def issues(issue_registry):
    return sorted(
        i.translation_key
        for i in issue_registry.issues.values()
        if i.domain == "fieldlink"
    )


@pytest.mark.parametrize("revision", ["C", "D"])
async def test_device_api_gives_one_entity_for_each_thing(
    hass, new_iridium, add, snapshot, revision
):
    options = {"revision": revision}
    devices = (
        samples.relay_module(outputs=1, **options),
        samples.dimmer(outputs=1, **options),
        samples.button_panel(buttons=2, unlinked=(2,), **options),
        samples.climate_sensor(**options),
    )
    assert entities_overview(hass, await add(new_iridium(*devices))) == snapshot


async def test_every_type_stays_reachable(hass, new_iridium, add, snapshot):
    assert (
        entities_overview(hass, await add(new_iridium(samples.odd_device())))
        == snapshot
    )


@pytest.mark.parametrize("revision", ["B", "C", "D"])
async def test_the_vendors_dimmer_is_six_working_lights(
    hass, new_iridium, add, entity_registry, revision
):
    dimmer = samples.vendor_dimmer(revision=revision)
    await add(new_iridium(dimmer))
    lights = hass.states.async_entity_ids("light")
    assert len(lights) == 6
    assert len(hass.states.async_all()) <= 6 + 3
    settings = [e for e in entity_registry.entities.values() if e.domain == "number"]
    assert (len(settings), {(e.entity_category, e.disabled) for e in settings}) == (
        42,
        {("config", True)},
    )
    for action, fields, level in (
        ("turn_on", {"brightness": 77}, 77),
        ("turn_off", {}, 0),
        ("turn_on", {}, 77),
    ):
        await call(hass, action, lights[2], **fields)
        await asyncio.sleep(2)
        assert (
            dimmer.tags[301].value,
            hass.states.get(lights[2]).attributes["brightness"] or 0,
        ) == (level, level)
    assert {(write[0], write[1]) for write in dimmer.channel_writes} == {
        (301, ValueType.U8),
        (303, ValueType.NONE),
    }


@pytest.mark.parametrize(
    ("entity", "action", "fields", "kind", "value"),
    [
        ("switch.{}_bool_setting", "turn_on", {}, "BOOL", True),
        ("number.{}_s16_setting", "set_value", {"value": -5}, "S16", -5),
        ("number.{}_f32_setting", "set_value", {"value": 1.5}, "F32", 1.5),
        (
            "text.{}_string_setting",
            "set_value",
            {"value": "Привет"},
            "STRING",
            "Привет",
        ),
        ("text.{}_bytes_setting", "set_value", {"value": "01 ff"}, "BYTES", b"\1\xff"),
        ("button.{}_none_setting", "press", {}, "NONE", None),
    ],
)
async def test_a_write_has_exactly_the_declared_type(
    hass, new_iridium, add, entity, action, fields, kind, value
):
    device = samples.odd_device(name="Odd")
    await add(new_iridium(device))
    await call(hass, action, entity.format("odd"), **fields)
    assert [tuple(write[1:]) for write in device.channel_writes] == [
        (ValueType[kind], value)
    ]
    if "value" in fields:
        assert state(hass, entity.format("odd")) == str(fields["value"])


async def test_a_date_and_time_is_written_in_local_time(hass, new_iridium, add):
    device = samples.odd_device(name="Odd")
    await add(new_iridium(device))
    await call(
        hass,
        "set_value",
        "datetime.odd_time_setting",
        datetime="2026-03-01T20:30:00+00:00",
    )
    written = device.channel_writes[0][2]
    assert (written.date, written.clock) == ((2026, 3, 1), (12, 30, 0, 0))
    assert state(hass, "datetime.odd_time_setting") == "2026-03-01T20:30:00+00:00"


async def test_a_light_and_a_relay(hass, entry, relays, dimmer):
    await call(hass, "turn_on", RELAY)
    for action, fields, level in (
        ("turn_on", {"brightness": 1}, 1),
        ("turn_off", {}, 0),
        ("turn_on", {}, 1),
    ):
        await call(hass, action, LIGHT, **fields)
        await asyncio.sleep(0.1)
        assert (dimmer.tags[102].value, state(hass, LIGHT)) == (
            level,
            "on" if level else "off",
        )
    assert (list(relays.channel_writes), state(hass, RELAY)) == (
        [(104, ValueType.BOOL, True)],
        "on",
    )


async def test_every_press_type(entry, panel, presses):
    for kind in ("single", "triple", "long"):
        panel.press(1, kind)
        await asyncio.sleep(3)
    kinds = [press["event_type"] for press in presses]
    assert [kind for kind in kinds if not kind.startswith("press_")] == [
        "single_press",
        "multi_press",
        "long_press_start",
        "long_press_repeat",
        "long_press_end",
    ]
    assert kinds.count("press_start") == kinds.count("press_end") == 5


async def test_a_panic_press_and_the_entity_that_its_tag_had(
    hass, bus, add, panel, presses
):
    panel.add(Tag(107, "Panic", ValueType.NONE, api=Api(2, 7, 1), variable=999))
    await enable_entities(hass, await add(bus))
    await asyncio.sleep(3)
    own = record_events(hass, "event.button_panel_12_panic")
    panel.set_tag(107)
    await asyncio.sleep(1)
    assert [each["event_type"] for each in (*presses, *own)] == ["panic", "fired"]


async def test_only_the_buttons_own_broadcast_is_a_press(
    hass, bus, entry, panel, presses
):
    variable = panel.tags[104].variable
    bus.set_variable(variable, Value(ValueType.NONE, None), 200)
    bus.get_variable(variable, 200)
    await act(hass, "iridium_set_variable", entry, variable=variable)
    await call(hass, "press", "button.iridium_bus_rescan")
    await asyncio.sleep(320)
    hass.set_state(CoreState.starting)
    panel.press(1, "single")
    await asyncio.sleep(1)
    hass.set_state(CoreState.running)
    assert presses == []


async def test_an_unlinked_button_is_disabled_until_it_is_linked(
    hass, entry, panel, issue_registry
):
    second = BUTTON.replace("button_1", "button_2")
    assert (state(hass, second), issues(issue_registry)) == (
        None,
        ["iridium_unlinked_buttons"],
    )
    assert list(panel.link_changes) == []
    await act(
        hass,
        "iridium_link_tag",
        device_id(hass, entry, "Button panel 12"),
        tag=201,
        variable=9000,
    )
    await asyncio.sleep(40)
    presses = record_events(hass, second)
    panel.press(2, "single")
    await asyncio.sleep(1)
    assert [press["event_type"] for press in presses] == ["press_start", "press_end"]
    assert issues(issue_registry) == []


async def test_a_fade_is_a_few_states_and_ends_on_its_final_value(hass, entry, dimmer):
    changes = async_capture_events(hass, "state_changed")
    dimmer.fade(1, 100, 2.0)
    await asyncio.sleep(3)
    assert 3 <= len(changes) <= 6
    assert hass.states.get(LIGHT).attributes["brightness"] == 255


async def test_unlinked_tags_are_polled_within_a_tenth_of_the_bus(
    hass, new_iridium, add
):
    sensor = samples.climate_sensor()
    bus = new_iridium(
        sensor, *(samples.vendor_dimmer(address) for address in range(20, 26))
    )
    entry = await add(bus)
    await set_options(hass, entry, "iridium_polling", {"poll_interval": 1})
    await asyncio.sleep(20)
    sensor.set_tag(3, 900)
    before = bus.wire_time
    await asyncio.sleep(60)
    assert 3 < bus.wire_time - before <= 6
    assert (
        state(hass, "sensor.climate_sensor_13_co2"),
        bus.requests_of(MessageType.GET_TAG),
    ) == ("900", [])


async def test_one_device_can_go_and_return(hass, bus, entry, dimmer):
    registered = dr.async_get(hass).async_get(device_id(hass, entry, "Dimmer 11"))
    assert not await async_remove_config_entry_device(hass, entry, registered)
    for _ in range(2):
        bus.inject(Lose(), lambda record: record.source == 11)
    await asyncio.sleep(60)
    assert state(hass, LIGHT) == "off"
    for removed in (False, True):
        dimmer.powered = False
        await until(lambda: state(hass, LIGHT) == "unavailable", 30)
        assert state(hass, RELAY) == "off"
        if removed:
            assert await async_remove_config_entry_device(hass, entry, registered)
            await hass.config_entries.async_reload(entry.entry_id)
            assert len(entry.runtime_data.nodes) == 2
        dimmer.powered = True
        await until(lambda: state(hass, LIGHT) == "off", 30)


async def test_late_devices_are_added_and_a_new_address_keeps_the_entities(
    hass, bus, entry, relays, dimmer
):
    bus.add(samples.climate_sensor())
    await until(
        lambda: state(hass, "sensor.climate_sensor_13_temperature") == "21.5", 5
    )
    relays.address, dimmer.address = dimmer.address, relays.address
    relays.announce()
    dimmer.announce()
    await asyncio.sleep(5)
    await call(hass, "turn_on", RELAY)
    assert (len(relays.channel_writes), len(dimmer.channel_writes)) == (1, 0)


async def test_two_devices_on_one_address_get_no_command(
    hass, bus, entry, relays, issue_registry
):
    twin = samples.relay_module(hwid="F" * 32, name="Twin")
    bus.add(twin)
    await asyncio.sleep(5)
    assert (
        "iridium_address_conflict" in issues(issue_registry),
        state(hass, RELAY),
    ) == (True, "unavailable")
    with fails_with("address_taken"):
        await act(hass, "iridium_set_address", entry, address=11, hardware_id="F" * 32)
    await act(hass, "iridium_set_address", entry, address=30, hardware_id="F" * 32)
    await asyncio.sleep(5)
    assert (twin.address, state(hass, RELAY), state(hass, "switch.twin_relay_1")) == (
        30,
        "off",
        "off",
    )
    assert "iridium_address_conflict" not in issues(issue_registry)
    await hass.config_entries.async_remove(entry.entry_id)
    assert issues(issue_registry) == []


async def test_an_issue_from_before_a_reload_ends_with_its_cause(
    hass, bus, entry, issue_registry
):
    bus.add(twin := samples.relay_module(hwid="F" * 32))
    await until(lambda: "iridium_address_conflict" in issues(issue_registry))
    await hass.config_entries.async_unload(entry.entry_id)
    bus.remove(twin)
    await hass.config_entries.async_setup(entry.entry_id)
    await asyncio.sleep(5)
    assert issues(issue_registry) == ["iridium_unlinked_buttons"]


async def test_revision_a_and_xor_are_named(bus, entry, issue_registry):
    bus.add(samples.dimmer(40, revision="A"))
    xor = samples.dimmer(41)
    xor.xor_marker = True
    bus.add(xor)
    await asyncio.sleep(10)
    assert {"iridium_revision_a", "iridium_xor"} <= set(issues(issue_registry))


async def test_the_user_can_pair_and_choose(hass, new_iridium, add):
    device = samples.odd_device(name="Odd")
    entry = await add(new_iridium(device))
    steps = ("iridium_device", {"device": device.hwid})
    await set_options(
        hass, entry, *steps, {"point": "channel_104"}, {"type": "light", "tag": "4"}
    )
    await set_options(
        hass, entry, *steps, {"point": "tag_6"}, {"type": "binary_sensor"}
    )
    device.set_tag(4, 0)
    await asyncio.sleep(15)
    assert [
        state(hass, e)
        for e in (
            "light.odd_u8_setting",
            "number.odd_u8_setting",
            "sensor.odd_u8_reading",
        )
    ] == ["off", None, None]
    assert state(hass, "binary_sensor.odd_u16_reading") in ("on", "off")
    await set_options(
        hass, entry, *steps, {"point": "channel_104"}, {"type": "automatic"}
    )
    assert state(hass, "light.odd_u8_setting") is None


async def test_variables_can_be_followed_and_are_never_asked_for(
    hass, bus, entry, relays
):
    for variable, name, kind in (
        (7, "Scene", "sensor"),
        (8, "Bell", "event"),
        (relays.tags[101].variable, "Pump", "binary_sensor"),
    ):
        await set_options(
            hass,
            entry,
            "iridium_variables",
            {"variable": variable, "name": name, "type": kind},
        )
    await asyncio.sleep(3)
    rings = record_events(hass, "event.iridium_bus_bell")
    assert (
        state(hass, "sensor.iridium_bus_scene"),
        state(hass, "binary_sensor.iridium_bus_pump"),
    ) == ("unknown", "off")
    bus.set_variable(7, Value(ValueType.U8, 3), 200)
    bus.set_variable(8, Value(ValueType.BOOL, True), 200)
    await asyncio.sleep(1)
    assert (state(hass, "sensor.iridium_bus_scene"), rings) == (
        "3",
        [{"event_type": "fired", "value": True}],
    )
    assert bus.requests_of(MessageType.GET_VARIABLE) == []


@pytest.mark.parametrize("revision", ["B", "D"])
async def test_a_setting_shows_its_value_once_enabled(hass, new_iridium, add, revision):
    entry = await add(new_iridium(samples.vendor_dimmer(revision=revision)))
    await enable_entities(hass, entry)
    await asyncio.sleep(10)
    assert state(hass, "number.sdk_dimmer_14_shag_1") == "16"


@pytest.mark.parametrize(
    ("linked", "offered"),
    [
        ([102], ["press_start"]),
        ([101], ["press_start", "press_end"]),
        ([101, 102], ["press_start"]),
        ([104, 106], ["single_press", "multi_press"]),
    ],
)
async def test_a_button_offers_only_what_can_come(
    hass, bus, add, panel, linked, offered
):
    for number, tag in panel.tags.items():
        tag.variable = number * (number in linked)
    await add(bus)
    assert hass.states.get(BUTTON).attributes["event_types"] == offered


@pytest.mark.parametrize("revision", ["B", "D"])
@pytest.mark.parametrize("sends_the_tag", [False, True])
async def test_a_relay_made_a_light_is_one_entity_and_still_linked(
    hass, new_iridium, add, revision, sends_the_tag
):
    relays = samples.relay_module(outputs=1, revision=revision)
    entry = await add(new_iridium(relays))
    before = set(hass.states.async_entity_ids())
    steps = ("iridium_device", {"device": relays.hwid}, {"point": "channel_104"})
    shown = suggested(await options_flow(hass, entry, *steps))
    assert shown == {"tag": "101"}
    await set_options(
        hass, entry, *steps, {"type": "light"} | (shown if sends_the_tag else {})
    )
    await asyncio.sleep(5)
    light = RELAY.replace("switch.", "light.")
    assert before ^ set(hass.states.async_entity_ids()) == {RELAY, light}
    relays.set_channel(104, True)
    await asyncio.sleep(0.2)
    assert state(hass, light) == "on"
    await call(hass, "turn_off", light)
    assert not relays.is_on(1)


async def test_a_channel_can_be_parted_from_its_tag(hass, entry, relays):
    steps = ("iridium_device", {"device": relays.hwid}, {"point": "channel_104"})
    await set_options(hass, entry, *steps, {"type": "switch", "tag": "none"})
    await asyncio.sleep(5)
    relays.set_tag(101, True)
    await asyncio.sleep(12)
    assert state(hass, RELAY) == "off"
    assert suggested(await options_flow(hass, entry, *steps)) == {"tag": "none"}
    form = await options_flow(hass, entry, *steps)
    await hass.config_entries.async_unload(entry.entry_id)
    flows = hass.config_entries.options
    assert (await submit(hass, form, {}, flows=flows))["reason"] == "not_loaded"
