"""The port, with strangers at it."""

import asyncio
from contextlib import suppress
import random
import socket

from homeassistant.config_entries import ConfigEntryState
from homeassistant.core import callback
from homeassistant.helpers.event import async_track_state_change_event
import pytest

from custom_components.fieldlink.links import listener
from demo.home_assistant import free_port
from simulators.rtu import Logger
from tests.common import (
    act,
    call,
    our_log,
    reconfigure,
    start_flow,
    state,
    submit,
    until,
)

from .conftest import IMEI, KEY, add_logger, entity, log_counts, on, replay

OTHER = "863703030668243"


def flows(hass, source):
    return [
        f
        for f in hass.config_entries.flow.async_progress()
        if f["context"]["source"] == source
    ]


@pytest.fixture
def send_datagram(port):
    async def send(data):
        with socket.socket(type=socket.SOCK_DGRAM) as sender:
            sender.setblocking(False)
            sender.sendto(data, ("127.0.0.1", port))
            await asyncio.sleep(0.001)
            try:
                return sender.recv(4096)
            except BlockingIOError:
                return None

    return send


@pytest.mark.parametrize(
    "key", [KEY, f" {KEY} ", KEY.encode().hex().upper(), KEY.encode().hex(":")]
)
async def test_the_flow_forgives_usual_forms(hass, port, dial_in, key):
    entry = await add_logger(hass, port, " 86-370303-066823-5", key)
    assert entry.unique_id == f"rtu_{IMEI}"
    assert (await dial_in()).telemetry_acknowledged


async def test_the_flow_explains_each_mistake(hass, entry, port):
    good = {"imei": OTHER, "key": KEY, "port": port, "listen_address": "localhost"}
    result = await start_flow(hass, "rtu", **good | {"imei": "8637"})
    assert result["errors"] == {"imei": "rtu_bad_imei"}
    with (
        socket.create_server(("127.0.0.1", 0)) as tcp,
        socket.socket(type=socket.SOCK_DGRAM) as udp,
    ):
        udp.bind(("127.0.0.1", 0))
        for change, error in (
            ({"key": "short"}, "invalid_key"),
            ({"key": "уууиуиороророрро"}, "invalid_key"),
            ({"listen_address": "my.router"}, "invalid_listen_address"),
            ({"listen_address": "127.0.0.2"}, "listen_address_conflict"),
            ({"port": tcp.getsockname()[1]}, "port_taken"),
            ({"port": udp.getsockname()[1]}, "port_taken"),
        ):
            result = await submit(hass, result, good | change)
            assert list(result["errors"].values()) == [error]
    assert (await submit(hass, result, good | {"imei": IMEI}))[
        "reason"
    ] == "already_configured"


async def test_reconfigure_moves_the_port_and_keeps_the_key(
    hass, entry, logger, port, dial_in
):
    await reconfigure(hass, entry, port=port, listen_address="127.0.0.2")
    assert (entry.data["listen_address"], entry.state) == (
        "127.0.0.2",
        ConfigEntryState.LOADED,
    )
    await reconfigure(
        hass, entry, port=(new_port := free_port()), listen_address="127.0.0.1", key=""
    )
    assert (await logger.call("127.0.0.1", new_port)).telemetry_acknowledged
    assert (await dial_in()).ended_by == "refused"


async def test_a_port_that_is_taken_at_start_up_is_retried(hass, entry, port):
    await hass.config_entries.async_unload(entry.entry_id)
    with socket.create_server(("127.0.0.1", port)):
        await hass.config_entries.async_setup(entry.entry_id)
        assert entry.error_reason_translation_key == "port_taken"
    await asyncio.sleep(10)
    assert entry.state is ConfigEntryState.LOADED


async def test_reloading_one_entry_disturbs_no_other(
    hass, entry, logger, port, dial_in
):
    other = await add_logger(hass, port, OTHER, "0123456789abcdef")
    logger.backlog_pause, logger.faults.chunk_size, logger.faults.noise = (
        1,
        7,
        b"\xc0AT\r\n",
    )
    log_counts(logger, list(range(200)))
    upload = asyncio.create_task(dial_in())
    await asyncio.sleep(3)
    await hass.config_entries.async_reload(other.entry_id)
    assert ((await upload).ended_by, logger.pending) == ("server", [])


async def test_an_unknown_logger_is_discovered_and_not_acknowledged(hass, entry, port):
    stranger = Logger(OTHER, b"0123456789abcdef")
    for transport in ("tcp", "udp"):
        assert (await stranger.call("127.0.0.1", port, transport)).received_frames == []
    (flow,) = flows(hass, "integration_discovery")
    result = await submit(hass, flow, {"key": "no"})
    assert result["errors"] == {"key": "invalid_key"}
    await submit(hass, result, {"key": "0123456789abcdef"})
    assert (await stranger.call("127.0.0.1", port)).telemetry_acknowledged


async def test_discoveries_are_bounded(hass, entry, send_datagram):
    for hour in range(2):
        for number in range(30):
            await send_datagram(Logger(f"8637030306{hour}00{number:02}").frame(b"\x08"))
        await asyncio.sleep(3601)
    assert len(flows(hass, "integration_discovery")) == 10


async def test_a_wrong_key_is_questioned_only_while_the_logger_is_missing(
    hass, clock, entry, dial_in, send_datagram
):
    forged = Logger(IMEI, b"0123456789abcdef").telemetry_frame()
    for _ in range(2):
        for _ in range(3):
            assert await send_datagram(forged) is None
        assert len(flows(hass, "reauth")) == 1
        assert (await dial_in()).telemetry_acknowledged
        await send_datagram(forged)
        assert flows(hass, "reauth") == []
        clock.jump_wall_clock(70 * 86400)


async def test_the_right_key_can_be_entered(hass, port, dial_in):
    await add_logger(hass, port, key="0123456789abcdef")
    assert (await dial_in()).received_frames == []
    (flow,) = flows(hass, "reauth")
    assert (await submit(hass, flow, {"key": KEY}))["reason"] == "reauth_successful"
    assert (await dial_in()).telemetry_acknowledged


@on("rtu602", revision="1.6")
async def test_a_replayed_call_gets_its_acknowledgements_and_nothing_else(
    hass, entry, logger, port, dial_in, alarms
):
    logger.log_leak()
    log_counts(logger, [1, 2])
    await call(hass, "turn_on", entity("switch", "output_1"))
    recorded = await dial_in()
    logger.log_leak(wet=False)
    await dial_in()
    await call(hass, "turn_off", entity("switch", "output_1"))
    await hass.config_entries.async_reload(entry.entry_id)
    before = {s.entity_id: (s.state, s.attributes) for s in hass.states.async_all()}
    answers = [
        logger.open_frame(frame)[0]
        for frame in await replay(port, *recorded.sent_frames)
    ]
    assert answers == [9] + [4] * len(recorded.acknowledged_packets)
    assert {
        s.entity_id: (s.state, s.attributes) for s in hass.states.async_all()
    } == before
    assert len(alarms) == 2


@on("rtu602", revision="1.6")
@pytest.mark.usefixtures("all_entities")
async def test_a_recording_from_before_our_time_draws_out_no_command(
    hass, clock, entry, logger, port, dial_in
):
    logger.set_battery(3600)
    old = logger.telemetry_frame()
    clock.jump_wall_clock(86400)
    logger.set_battery(3300)
    await dial_in()
    await call(hass, "turn_on", entity("switch", "output_1"))
    assert [logger.open_frame(frame)[:2] for frame in await replay(port, old)] == [
        b"\x09\0",
        b"\6\1",
    ]
    assert state(hass, entity("sensor", "battery_voltage")) == "3.3"


@pytest.mark.parametrize(
    "junk",
    [b"GET / HTTP/1.1\r\n\r\n", b"\xc0" + bytes(9000), b"\xc0\1\xc2" * 5],
    ids=["idle", "long", "bad"],
)
async def test_a_stranger_is_told_nothing_and_hung_up_on(entry, port, junk):
    reader, writer = await asyncio.open_connection("127.0.0.1", port)
    writer.write(junk)
    async with asyncio.timeout(31 if junk.startswith(b"GET") else 1):
        with suppress(ConnectionResetError):
            assert await reader.read() == b""
    writer.close()


async def test_floods_neither_starve_a_logger_nor_fill_the_log(
    hass, entry, logger, port, dial_in, send_datagram, caplog, monkeypatch
):
    monkeypatch.setattr(listener, "MAX_STRANGERS", 50)
    recorded = (await dial_in()).sent_frames[0]
    logger.backlog_pause = 0.1
    log_counts(logger, list(range(200)))
    upload, chance = asyncio.create_task(dial_in()), random.Random(1)
    await asyncio.sleep(0.9)
    idlers = []
    for _ in range(200):
        idlers.append((await asyncio.open_connection("127.0.0.1", port))[1])
        assert await send_datagram(b"\xc0" + chance.randbytes(400) + b"\xc2") is None
        await send_datagram(recorded)
    assert ((await upload).ended_by, logger.pending) == ("server", [])
    assert entry.runtime_data.diagnostics()["port"]["strangers"] <= 50
    assert len([task for task in asyncio.all_tasks() if IMEI in task.get_name()]) <= 10
    assert our_log(caplog) == []
    for idler in idlers:
        idler.close()


async def test_a_record_of_newer_firmware_is_kept_and_ends_nothing(entry, logger, port):
    answers = await replay(port, logger.frame(b"\x1c\1\2\3"), logger.telemetry_frame())
    assert logger.open_frame(answers[0])[0] == 9
    notes = await entry.runtime_data.store.journal.async_records(
        f"rtu_{IMEI}", 0, 2**32, 9
    )
    assert [note.content for note in notes] == [{"raw": "1c0102030000"}]


@on("rtu602", revision="1.6")
async def test_a_recorded_time_is_no_proof(hass, entry, logger, port, dial_in):
    await act(hass, "rtu_read_parameter", entry, parameter="clock")
    recorded = await dial_in()
    await call(hass, "turn_on", entity("switch", "output_1"))
    answers = await replay(port, logger.frame(b"\x08"), *recorded.sent_frames)
    assert [logger.open_frame(frame)[0] for frame in answers] == [8, 6, 9]


async def test_a_crowd_is_acknowledged_before_its_entities_are_made(hass, port):
    crowd = [Logger(str(863703030000000 + n), KEY.encode()) for n in range(24)]
    stores = []
    for logger in crowd:
        entry = await add_logger(hass, port, imei=logger.imei)
        stores.append(entry.runtime_data.store)
        logger.log_reading(logger.now - 60, [7, 0, 0, 0])
    sensors = [f"sensor.rtu_{logger.imei}_pulses_1" for logger in crowd]
    heard_by_then = {}

    @callback
    def shown(event):
        heard = sum(store.state.last_contact is not None for store in stores)
        heard_by_then.setdefault(event.data["entity_id"], heard)

    async_track_state_change_event(hass, sensors, shown)
    await asyncio.gather(*(logger.call("127.0.0.1", port) for logger in crowd))
    await until(lambda: all(hass.states.is_state(sensor, "7") for sensor in sensors))
    assert sorted(heard_by_then.values())[len(crowd) // 3] > 2 * len(crowd) // 3


async def test_a_recorder_that_hangs_keeps_no_newcomer_from_being_shown(
    hass, recorder, port, monkeypatch
):
    monkeypatch.setattr(recorder, "async_block_till_done", asyncio.Event().wait)
    crowd = [Logger(str(863703030000000 + n), KEY.encode()) for n in range(8)]
    for logger in crowd:
        await add_logger(hass, port, imei=logger.imei)
    await asyncio.gather(*(logger.call("127.0.0.1", port) for logger in crowd))
    sensors = [f"sensor.rtu_{logger.imei}_pulses_1" for logger in crowd]
    await until(lambda: all(map(hass.states.get, sensors)), 5)
    monkeypatch.undo()
