import asyncio
from contextlib import suppress
from datetime import timedelta
import json
import math
from zoneinfo import ZoneInfo

from homeassistant.core import CoreState
from hypothesis import given, strategies as st
import pytest
from pytest_homeassistant_custom_component.common import async_capture_events

from custom_components.fieldlink.base.runtime.state_file import StateFile
from custom_components.fieldlink.diagnostics import async_get_config_entry_diagnostics
from custom_components.fieldlink.links.errors import ProtocolError
from custom_components.fieldlink.links.receiver import Receiver
from custom_components.fieldlink.protocols.terminal import commands, decoding
from custom_components.fieldlink.protocols.terminal.clock import Encoding, detect
from custom_components.fieldlink.protocols.terminal.framing import (
    Describe,
    Packet,
    Shape,
)
from simulators.terminal import Gsm, packet
from simulators.wire import Corrupt, Noise
from tests.common import (
    call,
    enable_entities,
    entities_overview,
    fails_with,
    set_options,
    state,
)

from .conftest import RELAY, entity, is_command

DRIFT = entity("sensor", "clock_drift")


async def test_entities_are_those_that_the_description_enables(
    hass, controller, add, snapshot
):
    for kind in (
        "contacts",
        "ttl_inputs",
        "temperatures",
        "ttl_outputs",
        "transistors",
        "relays",
        "fans",
    ):
        setattr(controller, f"{kind}_enabled", 0b10)
    controller.analog_enabled, controller.gsm = 0b101001, Gsm()
    assert entities_overview(hass, await add()) == snapshot


@pytest.mark.parametrize(
    "quirks",
    [
        {},
        {"pads_replies": True, "padding": 2},
        {"description_length": 16, "description_address": 0, "status_length": 57},
        {"description_length": 16, "status_length": 57, "printed_lengths": True},
        {"float_order": "big"},
        {"temperature_order": "big"},
    ],
    ids=str,
)
@pytest.mark.parametrize(("echo", "split"), [(False, 0), (True, 5)])
async def test_the_wire_decides_what_the_specification_leaves_open(
    hass, controller, bus, add, quirks, echo, split
):
    for name, value in quirks.items():
        setattr(controller, name, value)
    bus.echo, bus.split = echo, split
    controller.temperatures[:3] = [-10.125, 25.0, None]
    controller.analog[0], controller.analog[3], controller.mains = 23.9, math.nan, 229.5
    await add()
    names = (
        "temperature_1",
        "temperature_2",
        "temperature_3",
        "analog_1",
        "analog_4",
        "mains_voltage",
    )
    assert [state(hass, entity("sensor", name)) for name in names] == [
        "-10.125",
        "25.0",
        "unknown",
        "23.9",
        "unknown",
        "229.5",
    ]
    await call(hass, "turn_on", RELAY)
    assert controller.outputs.relays == 1


async def test_options_set_the_scale_and_the_units(hass, controller, entry):
    controller.temperature_scale, controller.temperatures[0] = 10, 22.0
    await set_options(hass, entry, {"temperature_scale": "10", "analog_4": "humidity"})
    assert state(hass, entity("sensor", "temperature_1")) == "22.0"
    assert (
        hass.states.get(entity("sensor", "analog_4")).attributes["device_class"]
        == "humidity"
    )


async def test_an_unchanged_poll_is_one_exchange_and_no_state(hass, controller, entry):
    changes = async_capture_events(hass, "state_changed")
    written = {s.entity_id: s.last_reported for s in hass.states.async_all()}
    controller.commands.clear()
    controller.mains += 0.3
    await asyncio.sleep(20)
    assert list(controller.commands) == [(2, 0)] * 20
    assert {s.entity_id: s.last_reported for s in hass.states.async_all()} == written
    controller.contacts = 0b100
    await asyncio.sleep(1)
    assert [event.data["entity_id"] for event in changes] == [
        entity("binary_sensor", "dry_contact_3")
    ]


async def test_alarms_name_their_source(hass, controller, entry, alarms):
    for degrees, faults, flags in ((120, 0, 1 << 8), (None, 0b10, 1 << 5), (20, 0, 0)):
        controller.temperatures[2], controller.fan_faults, controller.flags = (
            degrees,
            faults,
            flags,
        )
        await asyncio.sleep(1)
    assert [f"{a['event_type']} {a['alarm']} {a['source']}" for a in alarms] == [
        "raised temperature temperature_3",
        "raised mains controller",
        "cleared temperature temperature_3",
        "raised probe_fault temperature_3",
        "raised fan fan_2",
        "cleared mains controller",
        "cleared probe_fault temperature_3",
        "cleared fan fan_2",
    ]


async def test_a_restart_repeats_no_alarm_and_keeps_an_early_one(
    hass, controller, bus, entry, alarms
):
    controller.fan_faults = 1
    await asyncio.sleep(2)
    bus.drop_connections()
    await asyncio.sleep(5)
    hass.set_state(CoreState.starting)
    for faults in (0b11, 0b01):
        controller.fan_faults = faults
        await hass.config_entries.async_reload(entry.entry_id)
        await asyncio.sleep(3)
    assert len(alarms) == 1
    hass.set_state(CoreState.running)
    await asyncio.sleep(2)
    assert [(a["event_type"], a["source"]) for a in alarms] == [
        ("raised", "fan_1"),
        ("raised", "fan_2"),
        ("cleared", "fan_2"),
    ]


async def test_a_flag_that_is_set_at_the_first_poll_is_raised(controller, add, alarms):
    controller.fan_faults = 1
    await add()
    assert [(a["event_type"], a["source"]) for a in alarms] == [("raised", "fan_1")]


async def test_the_flags_that_release_0_2_0_has_stored_raise_nothing_again(
    hass, controller, entry, alarms
):
    controller.fan_faults = 1
    await asyncio.sleep(2)
    flags = entry.runtime_data.diagnostics()["status"]["flags"]
    await hass.config_entries.async_unload(entry.entry_id)
    await (stored := StateFile(hass, entry.entry_id)).async_load()
    await stored.async_update({"alarm_tracker": None, "flags": flags})
    controller.fan_faults = 0b11
    await hass.config_entries.async_setup(entry.entry_id)
    await asyncio.sleep(3)
    assert [a["source"] for a in alarms] == ["fan_1", "fan_2"]


async def test_an_alarm_ends_with_a_board_that_lacks_its_source(hass, entry, alarms):
    await hass.config_entries.async_unload(entry.entry_id)
    await (stored := StateFile(hass, entry.entry_id)).async_load()
    await stored.async_update({"alarm_tracker": {"raised": [["fan", "fan_9"]]}})
    await hass.config_entries.async_setup(entry.entry_id)
    await asyncio.sleep(3)
    assert [(a["event_type"], a["source"]) for a in alarms] == [("cleared", "fan_9")]


async def test_no_damaged_byte_makes_an_alarm_or_moves_a_switch(
    hass, bus, entry, alarms
):
    changes = async_capture_events(hass, "state_changed")
    for index in range(64):
        bus.inject(Corrupt(index, 0x41), is_command(2))
        await asyncio.sleep(2)
    bus.inject(Noise(before=packet(2, 0, b"\xff" * 58)[:20]), is_command(2))
    await asyncio.sleep(2)
    assert {event.data["entity_id"].partition(".")[0] for event in changes} == {
        "sensor"
    }


@pytest.mark.parametrize("encoding", ["binary", "bcd"])
@pytest.mark.parametrize(
    "offset", [-40, -22 * 365.25 * 86400 - 90 * 86400 - 9 * 3600], ids=["late", "2004"]
)
async def test_the_clock_is_set_in_the_encoding_that_it_uses(
    hass, controller, add, encoding, offset
):
    controller.zone, controller.clock_encoding = ZoneInfo("Asia/Novosibirsk"), encoding
    controller.clock_offset = offset
    await add()
    await asyncio.sleep(15)
    assert len(controller.clock_writes) == 1
    assert abs(controller.clock_offset) < 2
    assert abs(float(state(hass, DRIFT))) < 2


async def test_the_clock_can_be_left_to_the_button(hass, controller, entry):
    await set_options(hass, entry, {"sync_clock": False})
    controller.clock_offset = 300
    await asyncio.sleep(601)
    assert float(state(hass, DRIFT)) == pytest.approx(300, abs=1)
    await call(hass, "press", entity("button", "sync_clock"))
    assert abs(controller.clock_offset) < 2


async def test_a_stopped_clock_is_not_written_on_a_guess(hass, controller, add):
    controller.stopped_clock = bytes(6)
    entry = await add()
    with fails_with("terminal_clock_encoding_unknown"):
        await call(hass, "press", entity("button", "sync_clock"))
    assert (list(controller.clock_writes), state(hass, DRIFT)) == ([], "unknown")
    await set_options(hass, entry, {"clock_encoding": "binary"})
    await asyncio.sleep(1)
    assert len(controller.clock_writes) == 1


@given(
    st.datetimes().map(
        lambda time: time.replace(year=2000 + time.year % 25 * 4, microsecond=0)
    ),
    st.sampled_from(Encoding),
)
def test_eleven_seconds_settle_the_encoding(start, encoding):
    samples = [encoding.to_bytes(start + timedelta(seconds=n)) for n in range(11)]
    assert encoding.to_time(samples[0]) == start
    assert {detect(samples[:n]) for n in range(1, 11)} <= {None, encoding}
    assert detect(samples) is encoding


@pytest.mark.parametrize(
    ("length", "signal"), [(34, "-73"), (27, "-73"), (22, "unknown")]
)
async def test_the_modem(hass, controller, add, length, signal):
    gsm = controller.gsm = Gsm(status_length=length, signal=20, balance=-15)
    controller.printed_lengths = length == 27
    entry = await add()
    await enable_entities(hass, entry)
    assert (
        state(hass, entity("sensor", "gsm_signal")),
        state(hass, entity("sensor", "gsm_balance")),
    ) == (signal, "-15")
    for button in ("gsm_off", "gsm_on", "restart_gsm"):
        await call(hass, "press", entity("button", button))
    assert (gsm.restarts, [c for c in controller.commands if c[0] == 14 and c[1]]) == (
        1,
        [(14, 10), (14, 9), (14, 8)],
    )
    report = json.dumps(await async_get_config_entry_diagnostics(hass, entry))
    assert str(gsm.imsi)[-8:] not in report.replace(" ", "")


@given(st.binary(min_size=58, max_size=58), st.integers(0, 64), st.booleans())
def test_any_split_gives_the_same_reply(data, cut, padded):
    request, receiver = Packet(commands.GET_STATUS, Shape(padded)), Receiver()
    receiver.expect(request)
    reply = packet(2, 0, data)
    assert (
        request.decode(receiver.feed(reply[:cut]) or receiver.feed(reply[cut:])) == data
    )


@given(st.binary(min_size=58, max_size=58))
def test_arbitrary_bytes_raise_only_our_own_error(data):
    with suppress(ProtocolError):
        board = decoding.description(Describe().decode(packet(1, 0, data))[1])
        status = decoding.StatusDecoder(board, 16).decode(data)
        assert all(value is None or math.isfinite(value) for value in status.analog)


async def test_the_modems_other_flags(hass, controller, add):
    controller.gsm = Gsm(flags=0b101001)
    await enable_entities(hass, await add())
    names = (
        "gsm_power",
        "second_sim_in_use",
        "gsm_data_link",
        "log_upload",
        "server_s_answer",
    )
    shown = [state(hass, entity("binary_sensor", name)) for name in names]
    assert shown == ["on", "off", "on", "off", "on"]
