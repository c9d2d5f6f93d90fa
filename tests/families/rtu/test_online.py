"""Calls that have no end, or change their address."""

import asyncio
from contextlib import asynccontextmanager, suppress
import socket

from homeassistant.util.dt import parse_datetime
import pytest

from simulators.rtu.keepalive import PING
from tests.common import act, call, set_options, state

from .conftest import entity, log_counts, on, outcomes

OUTPUT = entity("switch", "output_2")
CONTACT = entity("sensor", "last_contact")
TRANSPORTS = pytest.mark.parametrize("transport", ["tcp", "udp"])


@asynccontextmanager
async def online(logger, port, transport="tcp"):
    logger.set_number(118, 1)
    calling = asyncio.create_task(logger.keep_calling("127.0.0.1", port, transport))
    try:
        await asyncio.sleep(10)
        yield calling
    finally:
        calling.cancel()
        await asyncio.wait([calling])


@on("rtu602", "rtu800")
@TRANSPORTS
async def test_a_logger_that_stays_online_is_served_at_once(
    hass, entry, logger, port, transport
):
    logger.end_closes_online, logger.serial_device = True, lambda data: data[::-1]
    async with online(logger, port, transport) as calling:
        first = state(hass, CONTACT)
        await asyncio.sleep(1300)
        assert state(hass, CONTACT) == first
        async with asyncio.timeout(1):
            await act(hass, "rtu_write_parameter", entry, parameter=0, value=900)
            sent = await act(hass, "rtu_send_serial", entry, data="01 02")
        assert (sent["reply"], logger.number(0)) == ("02 01", 900)
        (only,) = logger.calls
        assert only.pings == only.pings_answered > 15
        await act(hass, "rtu_set_serial_mode", entry, enabled=False)
        await calling
        await asyncio.sleep(1)
        stayed = parse_datetime(state(hass, CONTACT)) - parse_datetime(first)
        assert stayed.total_seconds() >= 1200
        assert only.ended_by == "server"


@on("rtu602")
@TRANSPORTS
async def test_an_online_logger_is_found_again_after_a_reload(
    hass, entry, logger, port, transport
):
    async with online(logger, port, transport):
        await hass.config_entries.async_reload(entry.entry_id)
        await call(hass, "turn_on", OUTPUT)
        await asyncio.sleep(70)
        assert (logger.output_history, state(hass, OUTPUT)) == ([(2, True)], "on")


@on("rtu602")
async def test_an_endless_call_repeats_and_locks_again(
    hass, entry, logger, port, results
):
    logger.lock("sesame")
    await set_options(hass, entry, "rtu_behaviour", {"settings_password": "sesame"})
    async with online(logger, port):
        logger.faults.lose_replies = 1
        await call(hass, "turn_on", OUTPUT)
        await asyncio.sleep(80)
        assert (outcomes(results), logger.locked) == (["done"], True)


async def ping_until_hung_up_on(logger, port, *frames):
    """Send frames, then pings. Return what came back, and how long that lasted."""
    reader, writer = await asyncio.open_connection("127.0.0.1", port)
    writer.write(b"".join(frames))
    heard, seconds = b"", 0
    with suppress(ConnectionError):
        while seconds < 600 and not reader.at_eof():
            writer.write(logger.frame(PING))
            heard += await reader.read(4096)
            await asyncio.sleep(10)
            seconds += 10
    writer.close()
    return [
        logger.open_frame(f + b"\xc2")[0] for f in heard.split(b"\xc2") if f
    ], seconds


@on("rtu602")
async def test_a_replayed_ping_gains_nothing(hass, entry, logger, port, dial_in):
    await dial_in()
    await call(hass, "turn_on", OUTPUT)
    contact = state(hass, CONTACT)
    answers, seconds = await ping_until_hung_up_on(logger, port)
    assert (set(answers), seconds <= 140) == ({9}, True)
    heard = set()
    with socket.socket(type=socket.SOCK_DGRAM) as sender:
        sender.setblocking(False)
        for _ in range(10):
            sender.sendto(logger.frame(PING), ("127.0.0.1", port))
            await asyncio.sleep(30)
            with suppress(BlockingIOError):
                while True:
                    heard.add(logger.open_frame(sender.recv(4096))[:2])
    assert heard == {b"\x09\0", b"\6\1"}
    assert state(hass, CONTACT) == contact


@on("rtu602")
async def test_pings_do_not_keep_up_a_call_that_cannot_tell_the_time(
    hass, entry, logger, port
):
    async with online(logger, port):
        await asyncio.sleep(1)
    _, seconds = await ping_until_hung_up_on(logger, port, logger.telemetry_frame())
    assert seconds <= 140


@on("rtu602")
@pytest.mark.parametrize(
    "fault",
    [{"change_port_before_reply": n} for n in (1, 18, 17)]
    + [{"change_port_after": n} for n in (1, 3, 8)],
    ids=str,
)
async def test_a_call_follows_the_logger_to_another_port(
    hass, entry, logger, dial_in, results, fault
):
    log_counts(logger, list(range(100)))
    await act(hass, "rtu_write_parameter", entry, parameter=18, value=5, confirm=True)
    await call(hass, "press", entity("button", "restart"))
    vars(logger.faults).update(fault)
    made = await dial_in("udp")
    assert (len(made.source_ports), made.ended_by) == (2, "server")
    assert (outcomes(results), logger.restarts) == (["done", "done"], 1)
    assert len(logger.acknowledged) == 100


@on("rtu602")
async def test_a_replayed_answer_does_not_move_a_call(
    hass, entry, logger, port, results
):
    async with online(logger, port, "udp"):
        logger.faults.lose_replies = 1
        await call(hass, "press", entity("button", "restart"))
        await asyncio.sleep(1)
        with socket.socket(type=socket.SOCK_DGRAM) as sender:
            for frame in (logger.frame(b"\2\x11\0"), *logger.calls[0].sent_frames):
                sender.sendto(frame, ("127.0.0.1", port))
            await asyncio.sleep(21)
            await call(hass, "turn_on", OUTPUT)
            await asyncio.sleep(1)
        assert outcomes(results) == ["unconfirmed", "done"]


@on("rtu602")
async def test_outputs_are_read_again_after_a_restart(hass, entry, logger, port):
    logger.set_output(2, True)
    async with online(logger, port):
        assert state(hass, OUTPUT) == "on"
        logger.set_output(2, False)
        logger.log_restart()
        await asyncio.sleep(5)
        assert state(hass, OUTPUT) == "off"
