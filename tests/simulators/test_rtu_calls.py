"""Calls of revision 1.12: extended records, pings, serial data and changing ports."""

import asyncio

import pytest

from simulators.rtu import Faults, Logger
from simulators.rtu.frames import split

ACK = b"\x09\x00"
PING = bytes.fromhex("090000000000")
END = bytes.fromhex("01370100")
READ_ZONE = b"\6\x30\0"


class Server(asyncio.Protocol, asyncio.DatagramProtocol):
    """Says only what a test tells it to, and moves the loop's clock."""

    def __init__(self):
        self.ports = {}
        self.records = []
        self.peers = []
        self.unfinished = b""
        self.skipped = 0.0
        self.task = None

    def connection_made(self, transport):
        self.tcp = transport

    def data_received(self, data):
        frames, self.unfinished = split(self.unfinished + data)
        self.records += map(self.logger.open_frame, frames)

    def datagram_received(self, data, addr):
        self.peers.append(addr)
        self.data_received(data)

    async def take(self, model, transport="tcp", *, channel=0, **options):
        self.logger = logger = Logger(model=model, revision="1.12", **options)
        if channel:
            logger.set_number(118, channel)
        port = self.ports[transport]
        self.task = asyncio.create_task(
            logger.keep_calling("127.0.0.1", port, transport)
        )
        (self.greeting,) = await self.advance(0)
        return logger, logger.calls[0]

    async def say(self, *records, to=-1):
        for frame in map(self.logger.frame, records):
            if self.peers:
                self.udp.sendto(frame, self.peers[to])
            else:
                self.tcp.write(frame)
        return await self.advance(0)

    async def advance(self, seconds):
        """Move the clock, and return the records that arrive."""
        self.skipped += seconds
        for _ in range(60):
            await asyncio.sleep(0)
        records, self.records = self.records, []
        return records


@pytest.fixture
async def server(socket_enabled, monkeypatch):
    loop = asyncio.get_running_loop()
    server = Server()
    start = loop.time()
    server.udp, _ = await loop.create_datagram_endpoint(
        lambda: server, local_addr=("127.0.0.1", 0)
    )
    listener = await loop.create_server(lambda: server, "127.0.0.1", 0)
    server.ports["udp"] = server.udp.get_extra_info("sockname")[1]
    server.ports["tcp"] = listener.sockets[0].getsockname()[1]
    # Whole seconds keep the deadlines free of rounding errors.
    monkeypatch.setattr(loop, "time", lambda: int(start) + server.skipped)
    yield server
    server.task.cancel()
    await asyncio.wait([server.task])
    server.udp.close()
    listener.close()
    listener.close_clients()
    await listener.wait_closed()
    assert server.task.cancelled() or server.task.result() is None


async def test_rtu800_answers_in_the_form_asked(server):
    logger, call = await server.take("rtu800")
    assert server.greeting[:5] == bytes([14, 113, 0, 0, 4])
    write_in1, read_in1 = bytes.fromhex("0a25010407000000"), bytes.fromhex("0c250100")
    replies = await server.say(
        ACK, write_in1, read_in1, b"\x0c\x30\0\0", READ_ZONE, END
    )
    assert [reply.hex() for reply in replies] == [
        "0b2501000000",
        "0d25010004070000000000000000",
        "0d3000000103",
        "073000010300",
        "023700000000",
    ]
    assert (logger.all_counters[4], call.ended_by) == (7, "server")


@pytest.mark.parametrize(("wanted", "other"), [(9, 14), (14, 9)])
async def test_rtu800_takes_one_kind_of_acknowledgement(server, wanted, other):
    _, call = await server.take("rtu800", telemetry_ack=wanted)
    await server.say(bytes([other]))
    assert not call.telemetry_acknowledged
    await server.say(bytes([wanted]))
    assert call.telemetry_acknowledged


async def test_rtu602_drops_extended_records(server):
    _, call = await server.take("rtu602")
    assert await server.say(ACK, b"\x0c\x30\0\0") == []
    assert len(call.rejected_frames) == 1


async def test_without_a_channel_it_sleeps(server):
    _, call = await server.take("rtu602")
    await server.say(ACK)
    assert await server.advance(119) == []
    await server.advance(1)
    assert (call.ended_by, server.task.done()) == ("timeout", True)


@pytest.mark.parametrize(("model", "channel"), [("rtu602", 1), ("rtu800", 2)])
async def test_pings_after_a_minute_of_silence(server, model, channel):
    _, call = await server.take(model, channel=channel)
    await server.say(ACK, END)
    await server.advance(30)
    await server.say(READ_ZONE)
    for _ in range(5):
        assert await server.advance(59) == []
        assert await server.advance(1) == [PING]
        await server.say(ACK)
    assert (call.ended_by, call.pings, call.pings_answered) == (None, 5, 5)


async def test_unanswered_ping_makes_it_dial_again(server):
    logger, call = await server.take("rtu602", channel=1)
    await server.say(ACK)
    await server.advance(60)
    await server.advance(39)
    await server.say(READ_ZONE)
    assert call.ended_by is None
    await server.advance(1)
    assert call.ended_by == "ping_timeout"
    (greeting,) = await server.advance(30)
    assert (greeting[:2], len(logger.calls)) == (server.greeting[:2], 2)


async def test_end_can_close_an_online_call(server):
    _, call = await server.take("rtu602", channel=1, end_closes_online=True)
    await server.say(ACK, END)
    assert (call.ended_by, server.task.done()) == ("server", True)


async def test_turning_the_channel_off_ends_the_call(server):
    _, call = await server.take("rtu602", channel=1)
    await server.say(ACK, b"\1\x76\1\0")
    await server.advance(19)
    assert call.ended_by is None
    await server.advance(1)
    assert call.ended_by == "timeout"


async def test_answered_ping_resumes_the_archive(server):
    logger, call = await server.take("rtu602", channel=1, repeats=0)
    await server.say(ACK)
    logger.log_leak()
    assert [record[:3] for record in await server.advance(0)] == [b"\3\1\2"]
    assert await server.advance(10) == []
    logger.ping()
    assert await server.advance(0) == [PING]
    assert [record[:3] for record in await server.say(ACK)] == [b"\3\2\2"]
    logger.hang_up()
    await server.advance(0)
    assert call.ended_by == "disconnect"


async def test_serial_data_while_online(server):
    logger, _ = await server.take("rtu800", channel=1, serial_device=bytes.upper)
    logger.set_number(120, 2)
    assert await server.say(ACK, b"\5\2\2\0ab") == [b"\5\3\2\0AB"]
    logger.receive_serial(b"xyz")
    assert await server.advance(0.09) == [b"\5\3\2\0xy"]
    assert await server.advance(0.02) == [b"\5\3\1\0z\0"]


async def test_separate_channel_keeps_the_port_to_itself(server):
    logger, _ = await server.take("rtu602", channel=2, serial_device=bytes.upper)
    logger.receive_serial(b"xyz")
    assert await server.say(ACK, b"\5\2\2\0ab") == []
    assert await server.advance(1) == []


async def test_source_port_changes_before_an_answer(server):
    faults = Faults(change_port_before_reply=48)
    logger, call = await server.take("rtu102", "udp", faults=faults)
    replies = await server.say(ACK, READ_ZONE, *[b"\6\x2d\0"] * 8)
    assert [reply[1] for reply in replies] == [48, *[45] * 8]
    old, new = call.source_ports
    assert [port for _, port in server.peers] == [old, *[new] * 9]
    assert old != new
    assert await server.say(END, to=0) == []
    assert (call.ended_by, call.lost_frames) == (None, [logger.frame(END)])
    await server.say(END)
    assert call.ended_by == "server"


async def test_source_port_changes_after_a_count(server):
    _, call = await server.take("rtu102", "udp", faults=Faults(change_port_after=2))
    await server.say(ACK, READ_ZONE, READ_ZONE, READ_ZONE)
    old, new = call.source_ports
    assert [port for _, port in server.peers] == [old, old, new, new]


async def test_firmware_block_is_never_answered(server):
    _, call = await server.take("rtu602")
    assert await server.say(ACK, b"\1\x10\5\0\0\0\0\7") == []
    assert call.write_results == [(16, 0)]


async def test_mqtt_takes_the_logger_away(server):
    logger, _ = await server.take("rtu602")
    await server.say(ACK, b"\1\xc2\1\1", END)
    call = await logger.call("127.0.0.1", server.ports["tcp"])
    assert (call.ended_by, await server.advance(0)) == ("mqtt", [])
