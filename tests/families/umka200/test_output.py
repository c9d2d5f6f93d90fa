from asyncio import sleep
import json
from pathlib import Path

from homeassistant.config_entries import ConfigEntryState
import pytest

from custom_components.fieldlink.links.station import Station
from custom_components.fieldlink.protocols.umka200.client import Umka200Client
from simulators.umka200 import Reader
from simulators.wire import Lose
from tests.common import act, add_entry, call, fails_with, may_be_done, state, until

from .conftest import OUTPUT, asks


def moves(reader):
    return [on for _, on in reader.output_history]


def pulse_length(reader):
    (on_at, _), (off_at, _) = reader.output_history
    return off_at - on_at


def state_path(hass, entry):
    return Path(hass.config.path(".storage", f"fieldlink.{entry.entry_id}"))


async def test_the_switch_follows_commands_and_the_reader(hass, reader, entry):
    await call(hass, "turn_on", OUTPUT)
    assert (reader.output_on, state(hass, OUTPUT)) == (True, "on")
    await call(hass, "turn_off", OUTPUT)
    assert (reader.output_on, state(hass, OUTPUT)) == (False, "off")
    reader.output_on = True
    await until(lambda: state(hass, OUTPUT) == "on", within=1.5)


async def test_an_unconfirmed_command_fails_and_shows_no_new_state(hass, reader, entry):
    reader.unsupported = {(6, 1)}
    with may_be_done("nothing answers"):
        await call(hass, "turn_on", OUTPUT)
    assert state(hass, OUTPUT) == "off"


@pytest.mark.parametrize("duration", [1.5, "1,5"])
async def test_a_pulse_lasts_as_long_as_asked(hass, reader, entry, duration):
    await act(hass, "umka200_pulse_output", entry, duration=duration)
    assert state(hass, OUTPUT) == "on"
    await sleep(3)
    assert pulse_length(reader) == pytest.approx(1.5, abs=0.05)


async def test_a_second_pulse_prolongs_but_never_shortens(hass, reader, entry):
    for duration in (2, 4, 0.5):
        await act(hass, "umka200_pulse_output", entry, duration=duration)
        await sleep(1)
    await sleep(5)
    assert pulse_length(reader) == pytest.approx(5, abs=0.1)


async def test_switching_on_takes_over_from_a_pulse(hass, reader, entry):
    await act(hass, "umka200_pulse_output", entry)
    await call(hass, "turn_on", OUTPUT)
    await sleep(5)
    await hass.config_entries.async_reload(entry.entry_id)
    await sleep(1)
    assert moves(reader) == [True]


async def test_unloading_ends_a_pulse(hass, reader, entry):
    await act(hass, "umka200_pulse_output", entry, duration=60)
    await hass.config_entries.async_unload(entry.entry_id)
    assert moves(reader) == [True, False]


async def test_stopping_ends_a_pulse_and_closes_the_line(hass, reader, bus, entry):
    await act(hass, "umka200_pulse_output", entry, duration=60)
    await hass.async_stop(force=True)
    await sleep(0.1)
    assert (moves(reader), bus.connections) == ([True, False], 0)


@pytest.mark.parametrize("reloaded", [False, True])
async def test_a_pulse_ends_when_the_link_returns(hass, reader, bus, entry, reloaded):
    await act(hass, "umka200_pulse_output", entry)
    await bus.unplug()
    await sleep(1)
    if reloaded:
        await hass.config_entries.async_reload(entry.entry_id)
        assert entry.state is ConfigEntryState.SETUP_RETRY
    await sleep(400)
    assert reader.output_on
    await bus.plug()
    await until(lambda: not reader.output_on, within=12)


async def test_an_on_whose_replies_are_lost_is_still_turned_off(
    hass, reader, bus, entry
):
    for _ in range(3):
        bus.inject(Lose(), asks(0xC8, 6, 1))
    with may_be_done():
        await act(hass, "umka200_pulse_output", entry, duration=60)
    await sleep(1)
    assert moves(reader) == [True, False]


async def test_off_is_on_disk_before_on_is_sent(hass, bus, entry):
    stored = []

    def look(request, _):
        if request[2:5] == b"\xc8\x06\x01":
            stored.append(json.loads(state_path(hass, entry).read_text())["data"])

    bus.inject(Lose(), look)
    await act(hass, "umka200_pulse_output", entry)
    assert stored[0]["off_pending"] is True


async def test_no_pulse_starts_if_its_end_cannot_be_stored(hass, reader, entry):
    state_path(hass, entry).unlink()
    state_path(hass, entry).mkdir()
    with fails_with("storage_failed"):
        await act(hass, "umka200_pulse_output", entry)
    assert reader.writes == []


async def test_nothing_is_written_unasked(hass, reader, bus, entry):
    reader.output_on = True
    await hass.config_entries.async_reload(entry.entry_id)
    bus.drop_connections()
    await sleep(40)
    assert (reader.writes, state(hass, OUTPUT)) == ([], "on")


@pytest.mark.parametrize("default_data", [False, True])
async def test_another_reader_at_our_address_is_left_alone(
    hass, bus, entry, caplog, default_data
):
    bus.drop_connections()
    stranger = bus.devices[0] = Reader(serial="99999999", default_data=default_data)
    await sleep(10)
    assert state(hass, OUTPUT) == "unavailable"
    assert "Another device (99999999)" in caplog.text
    with fails_with("device_unavailable"):
        await act(hass, "umka200_pulse_output", entry)
    assert stranger.writes == []


@pytest.mark.parametrize("after", [0.01, 0.3])
async def test_unloading_just_after_a_hang_up_still_ends_the_pulse(
    hass, reader, bus, entry, after
):
    await act(hass, "umka200_pulse_output", entry, duration=60)
    bus.drop_connections()
    await sleep(after)
    await hass.config_entries.async_unload(entry.entry_id)
    assert moves(reader) == [True, False]


async def test_a_pulse_whose_caller_is_cancelled_is_seen_through(hass, reader, entry):
    caller = hass.async_create_task(act(hass, "umka200_pulse_output", entry))
    await sleep(0)
    caller.cancel()
    await sleep(5)
    assert moves(reader) == [True, False]
    assert (
        json.loads(state_path(hass, entry).read_text())["data"]["off_pending"] is False
    )


async def test_a_pulse_leaves_an_output_on_that_was_on_for_good(hass, reader, entry):
    await call(hass, "turn_on", OUTPUT)
    await act(hass, "umka200_pulse_output", entry, duration=1)
    await sleep(5)
    assert moves(reader) == [True]
    # It has dropped, and no poll has shown that yet.
    reader.output_on = False
    await act(hass, "umka200_pulse_output", entry, duration=1)
    await sleep(5)
    assert moves(reader) == [True, False, True, False]


@pytest.mark.parametrize(
    "fault", ["unplugged", "frozen", "silent", "unplugged and reloaded"]
)
@pytest.mark.parametrize("seconds", [4, 9.3, 61])
async def test_a_due_off_follows_the_lines_return_within_three_seconds(
    hass, reader, bus, entry, fault, seconds
):
    bus.devices.append(Reader(2, serial="22222222"))
    await add_entry(hass, "umka200", device=entry.data["device"], address=2)
    await act(hass, "umka200_pulse_output", entry)
    begin, end = {
        "frozen": (bus.freeze, bus.thaw),
        "silent": (
            lambda: bus.devices.remove(reader),
            lambda: bus.devices.append(reader),
        ),
    }.get(fault, (bus.unplug, bus.plug))
    await (begin() or sleep(0))
    if fault.endswith("reloaded"):
        await hass.config_entries.async_reload(entry.entry_id)
    await sleep(seconds)
    assert reader.output_on
    await (end() or sleep(0))
    await until(lambda: not reader.output_on, 3)


async def test_an_unconfirmed_write_is_read_back_at_once_after_slow_rounds(
    hass, reader, bus, entry
):
    bus.latency = 0.7
    await sleep(20)
    bus.log.clear()
    await until(
        lambda: any(asks(0xC8, 6, 2)(each.request, b"") for each in bus.log), 30
    )
    await sleep(1)
    bus.latency = 0
    for _ in range(3):
        bus.inject(Lose(), asks(0xC8, 6, 1))
    with may_be_done("nothing answers"):
        await call(hass, "turn_on", OUTPUT)
    assert reader.output_on
    await until(lambda: state(hass, OUTPUT) == "on", 0.5)


async def test_one_slow_round_does_not_put_off_the_output_for_long(hass, reader, entry):
    neighbour = Umka200Client(Station(entry.runtime_data.station.line, 9), 99)
    for _ in range(2):
        await neighbour.is_there()
        await sleep(0.3)
    reader.output_on = True
    await until(lambda: state(hass, OUTPUT) == "on", 3)
