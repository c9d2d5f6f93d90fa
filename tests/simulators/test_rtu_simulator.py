"""The TELEOFIS logger model, against published examples and a plain server."""

import asyncio
from collections.abc import AsyncIterator, Callable
import socket
import struct
import time

import pytest

from simulators.rtu import (
    Call,
    Faults,
    FrameError,
    InputType,
    Logger,
    Result,
    Schedule,
    crc16,
    settings,
    xtea_decrypt,
    xtea_encrypt,
)
from simulators.rtu.frames import split
from simulators.rtu.link import Transport
from simulators.rtu.parameters import UNDOCUMENTED
from tests.families.rtu.vendor import TELEMETRY

ACK = b"\x09\x00"
END = bytes.fromhex("01370100")
T0 = 1_700_000_000


def write(param: int, value: bytes) -> bytes:
    return bytes([1, param, len(value)]) + value


def history(start: int, end: int) -> bytes:
    return write(53, struct.pack("<II", start, end))


def with_readings(logger: Logger, count: int) -> Logger:
    logger.fill_history(T0, T0 + count, 1, lambda at: [at - T0] * 4)
    return logger


class Server(asyncio.Protocol, asyncio.DatagramProtocol):
    """Answers a greeting with a script, and acknowledges every packet."""

    def __init__(self) -> None:
        self.ports: dict[str, int] = {}
        self.logger = Logger()
        self.script: tuple[bytes, ...] = ()
        self.records: list[bytes] = []
        self.chunks: list[bytes] = []
        self.unfinished = b""
        self.udp: asyncio.DatagramTransport
        self.tcp: asyncio.Transport

    async def take(
        self, logger: Logger, *script: bytes, transport: Transport = "tcp"
    ) -> Call:
        self.logger, self.script, self.records = logger, script, []
        call = await logger.call("127.0.0.1", self.ports[transport], transport)
        await asyncio.sleep(0.002)
        return call

    def connection_made(self, transport) -> None:
        self.tcp = transport

    def data_received(self, data: bytes) -> None:
        self.serve(data, self.tcp.write)

    def datagram_received(self, data: bytes, addr) -> None:
        self.serve(data, lambda frame: self.udp.sendto(frame, addr))

    def serve(self, data: bytes, send: Callable[[bytes], None]) -> None:
        self.chunks.append(data)
        frames, self.unfinished = split(self.unfinished + data)
        for frame in frames:
            self.records.append(record := self.logger.open_frame(frame))
            if record[0] == 3:
                send(self.logger.frame(bytes([4, record[1]])))
            elif record[0] in (8, 9):
                for command in self.script:
                    send(self.logger.frame(command))

    def got(self, data_id: int) -> list[bytes]:
        return [record for record in self.records if record[0] == data_id]

    def events(self) -> list[tuple[int, int]]:
        found = []
        for packet in self.got(3):
            rest = packet[2:]
            while any(rest):
                code, at, size = struct.unpack_from("<BIB", rest)
                found.append((code, at))
                rest = rest[6 + size :]
        return found


@pytest.fixture
async def server(socket_enabled: None) -> AsyncIterator[Server]:
    loop = asyncio.get_running_loop()
    server = Server()
    server.udp, _ = await loop.create_datagram_endpoint(
        lambda: server, local_addr=("127.0.0.1", 0)
    )
    listener = await loop.create_server(lambda: server, "127.0.0.1", 0)
    server.ports["udp"] = server.udp.get_extra_info("sockname")[1]
    server.ports["tcp"] = listener.sockets[0].getsockname()[1]
    yield server
    server.udp.close()
    listener.close()
    listener.close_clients()
    await listener.wait_closed()


def test_checksum_and_cipher() -> None:
    block = bytes.fromhex("ecb0c85768f2f2dc")
    assert crc16(b"123456789") == 0x29B1
    assert xtea_encrypt(b"yuyuyuyuopopopop", bytes(8)) == block
    assert xtea_decrypt(b"yuyuyuyuopopopop", block) == bytes(8)


def test_telemetry_is_the_specifications(monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setattr(time, "time", lambda: 1502967796.0)
    logger = Logger()
    logger.telemetry_mask = 2**48 - 1
    for param in UNDOCUMENTED:
        del logger.params[param]
    for param, text in {
        9: "",
        13: "RTU02.01.0002",
        37: "25002",
        61: "4.128.24",
    }.items():
        logger.set_text(param, text)
    for param in range(22, 30):
        logger.set_number(param, 3585)
    logger.set_number(87, 60000)
    logger.set_number(89, 60000)
    logger.set_counters(0, 0, 0x61616161, 0x5D5D5D5D)
    logger.set_input_type(3, InputType.TEMPERATURE)
    logger.set_input_type(4, InputType.TEMPERATURE)
    logger.set_input_state(6, 2)
    logger.set_signal(0)
    logger.set_schedule(Schedule.MONTHLY)
    assert logger.telemetry_frame() == TELEMETRY
    assert logger.open_frame(TELEMETRY) == logger.telemetry() + b"\0"


def test_archive_packet_is_the_specifications() -> None:
    logger = Logger()
    logger.packet_number = 0x13
    logger.log_reading(1459112400, [4387, 4402, 5031, 3895])
    (frame,) = logger.archive_frames()
    assert xtea_decrypt(logger.key, frame[9:-1]).hex() == (
        "031301d049f856140023110000013211000002a713000003370f00000000e5f8"
    )
    assert logger.archive_frames() == [frame]


def test_imei_is_stuffed_too() -> None:
    logger = Logger(imei=str(0x0003118888C4C2C0))
    assert logger.frame(ACK).startswith(bytes.fromhex("c0c4c1c4c3c4c488"))
    assert logger.open_frame(logger.frame(ACK)) == ACK + bytes(4)


@pytest.mark.parametrize(
    "frame",
    [
        Logger(key=bytes(16)).frame(ACK),
        Logger(imei="863703030668243").frame(ACK),
        Logger().frame(bytes(1023)),
        TELEMETRY[:-1],
        b"\xc0\xc4\xc2",
    ],
    ids=["key", "imei", "too long", "unfinished", "escape"],
)
def test_bad_frames_are_refused(frame: bytes) -> None:
    with pytest.raises(FrameError):
        Logger().open_frame(frame)


def test_variants_differ_in_parameters() -> None:
    documented = {*range(180)} - {14, 15, 16, 127, 129}
    assert {*Logger(model="rtu602", nbiot=True).params} == documented | {*UNDOCUMENTED}
    assert not {118, 126} & {*Logger().params}


def test_alarms_carry_their_items() -> None:
    logger = Logger()
    events = [logger.log_leak(), logger.log_tamper(), logger.log_line_fault(2, "short")]
    assert [(event.code, *event.items) for event in events] == [
        (2, (25, b"\3")),
        (2, (26, b"\2")),
        (2, (8, b"\1")),
    ]
    assert logger.params[91] == b"\3"
    logger.set_counters(1, 2, 3, 4)
    assert logger.log_button().counters == [1, 2, 3, 4]


@pytest.mark.parametrize(
    ("param", "value", "result"),
    [
        (48, b"\xf4", Result.DONE),
        (48, b"\x0d", Result.BAD_FORMAT),
        (0, b"\x3c", Result.BAD_FORMAT),
        (4, b"apn", Result.DONE),
        (97, b"\0", Result.BAD_FORMAT),
        (93, b"\x08", Result.ERROR),
        (10, bytes(16), Result.UNSUPPORTED),
        (39, bytes(4), Result.UNSUPPORTED),
        (127, b"\0", Result.UNSUPPORTED),
    ],
)
def test_write_results(param: int, value: bytes, result: Result) -> None:
    logger = Logger()
    before = dict(logger.params)
    assert settings.write(logger, param, value) == result
    assert (logger.params != before) == (result == Result.DONE)


def test_lock() -> None:
    logger = Logger()
    logger.lock("secret")
    assert settings.write(logger, 48, b"\1") == Result.LOCKED
    assert settings.write(logger, 101, b"\0wrong") == Result.ERROR
    assert settings.read(logger, 102) == (Result.DONE, b"\1")
    assert settings.write(logger, 101, b"\0secret") == Result.DONE
    assert settings.write(logger, 48, b"\1") == Result.DONE


def test_factory_reset_keeps_counters() -> None:
    logger = Logger()
    settings.write(logger, 19, b"\7\0\0\0")
    settings.write(logger, 48, b"\1")
    settings.write(logger, 34, bytes(4))
    assert logger.params[48] == b"\3"
    assert struct.unpack("<4I", logger.params[2]) == (0, 7, 0, 0)


@pytest.mark.parametrize("transport", ["tcp", "udp"])
async def test_ordinary_call(server: Server, transport: Transport) -> None:
    logger = with_readings(Logger(), 80)
    logger.packet_number = 255
    logger.unset_clock()
    logger.log_button(at=T0 + 99)
    logger.log_button(at=T0 + 99)
    expected = logger.archive_frames()
    clock = struct.pack("<I", int(time.time()))
    call = await server.take(logger, ACK, write(1, clock), END, transport=transport)
    assert (call.ended_by, call.telemetry_acknowledged) == ("server", True)
    assert call.acknowledged_packets == [255, 0, 1]
    assert call.writes == [(1, clock), (55, b"\0")]
    assert [frame for frame in call.sent_frames if frame in expected] == expected
    assert [reply[:3].hex() for reply in server.got(2)] == ["020100", "023700"]
    assert server.events()[:3] == [(8, T0 + 99), (8, T0 + 99), (1, T0)]
    assert (len(logger.acknowledged), logger.pending) == (82, [])
    assert abs(logger.clock_offset) < 5


async def test_commands_extend_the_call(server: Server) -> None:
    logger = Logger(online_time=0.05, time_per_command=0.01)
    call = await server.take(logger, ACK, b"\6\x30\0", b"\6\x0a\0")
    assert (call.ended_by, call.reads) == ("timeout", [48, 10])
    assert call.duration > 0.069
    assert [reply.hex() for reply in server.got(7)] == ["073000010300", "070a01000000"]


async def test_no_backlog_before_the_acknowledgement(server: Server) -> None:
    logger = with_readings(Logger(ack_timeout=0.002, repeats=1), 1)
    call = await server.take(logger, b"\x63", END)
    assert (call.telemetry_acknowledged, server.got(3)) == (False, [])
    assert call.rejected_frames[0] == logger.frame(b"\x63")


async def test_unacknowledged_packet_returns(server: Server) -> None:
    logger = Logger(ack_timeout=0.005, repeats=2, faults=Faults(ignore_acks=99))
    await server.take(with_readings(logger, 1), ACK, END)
    assert (len(server.got(3)), len({*server.got(3)}), len(logger.pending)) == (3, 1, 1)
    logger.faults, logger.ack_timeout = Faults(), 10
    assert (await server.take(logger, ACK, END)).acknowledged_packets == [2]
    assert logger.acknowledged == logger.archive


async def test_early_end_can_cut_the_backlog(server: Server) -> None:
    logger = with_readings(Logger(end_cuts_backlog=True, events_per_packet=1), 3)
    assert (await server.take(logger, ACK, END)).ended_by == "server"
    assert (len(server.got(3)), len(logger.pending)) == (1, 3)


async def test_paced_backlog_with_marker(server: Server) -> None:
    logger = Logger(
        events_per_packet=2, backlog_pause=0.01, backlog_ends_with_marker=True
    )
    call = await server.take(with_readings(logger, 2), ACK, END)
    assert [code for code, _ in server.events()] == [1, 1, 16]
    assert call.duration > 0.009


async def test_history_request(server: Server) -> None:
    logger = Logger(events_per_packet=2)
    logger.fill_history(T0, T0 + 9, 1, lambda at: [at], pending=False)
    await server.take(logger, history(T0 + 2, T0 + 4), ACK, END)
    assert server.events()[:3] == [(1, T0 + 2), (1, T0 + 3), (1, T0 + 4)]
    assert [code for code, _ in server.events()[3:]] == [16]
    await server.take(logger, ACK, history(0, T0 + 9), write(54, b"\0"), END)
    assert len(server.got(3)) == 1


async def test_event_during_a_call_is_sent(server: Server) -> None:
    logger = Logger(faults=Faults(disconnect_after_packets=1))
    asyncio.get_running_loop().call_later(0.01, logger.log_leak)
    await server.take(logger, ACK)
    assert [code for code, _ in server.events()] == [2]


async def test_password_lasts_one_call(server: Server) -> None:
    logger = Logger()
    logger.require_password("secret")
    call = await server.take(logger, ACK, write(151, b"secret"), write(48, b"\1"), END)
    assert call.write_results == [(151, 0), (48, 0), (55, 0)]
    call = await server.take(logger, ACK, write(48, b"\2"), END)
    assert call.write_results == [(48, 4), (55, 0)]


async def test_outputs_and_restart(server: Server) -> None:
    logger = Logger()
    logger.set_number(153, 1)
    script = ACK, write(176, b"\1"), write(177, b"\1"), write(17, bytes(4))
    call = await server.take(logger, *script)
    assert [reply[2] for reply in server.got(2)] == [0, 3, 0]
    assert logger.output_history == [(1, True)]
    assert (call.ended_by, logger.restarts, logger.pending[0].code) == (
        "disconnect",
        1,
        3,
    )


async def test_transparent_example(server: Server) -> None:
    request = bytes.fromhex("05041200D204881300000A0001020304050607080900")
    logger = Logger(model="rtu602", serial_device=lambda data: data[-2::-1])
    await server.take(logger, ACK, request, END)
    assert server.got(5) == [
        bytes.fromhex("05050D00D2040900090807060504030201") + bytes(5)
    ]
    await server.take(Logger(), ACK, request, END)
    assert server.got(5) == []


async def test_silent_serial_device(server: Server) -> None:
    request = bytes.fromhex("0504090007000a0000000100ff")
    call = await server.take(Logger(model="rtu602"), ACK, request, END)
    assert server.got(5)[0][:8].hex() == "0505040007000000"
    assert call.duration > 0.009


async def test_transparent_stream(server: Server) -> None:
    port = b"\5\0\x0c\0" + struct.pack("<BHHIBBB", 1, 5, 2, 19200, 0, 0, 0)
    logger = Logger(model="rtu602", serial_device=bytes.upper)
    await server.take(logger, ACK, port, b"\5\2\3\0abc", END)
    assert server.got(5) == [b"\5\1\1\0\0\0", b"\5\3\2\0AB", b"\5\3\1\0C\0"]


async def test_hello_replaces_telemetry_and_backlog(server: Server) -> None:
    logger = with_readings(Logger(), 1)
    logger.set_number(69, 1)
    call = await server.take(logger, b"\x08", END)
    assert call.hello_answered
    assert [record[0] for record in server.records] == [8, 2]


async def test_split_frames_and_noise(server: Server) -> None:
    logger = Logger(faults=Faults(chunk_size=3, noise=b"\xc2AT"))
    call = await server.take(logger, ACK, END)
    assert b"".join(server.chunks) == b"".join(b"\xc2AT" + f for f in call.sent_frames)
    assert max(map(len, server.chunks[1:])) == 3


async def test_joined_frames(server: Server) -> None:
    call = await server.take(Logger(faults=Faults(join=True)), ACK, b"\6\0\0", END)
    assert server.chunks[1:] == [call.sent_frames[1] + call.sent_frames[2]]


async def test_disconnect_strikes_once(server: Server) -> None:
    logger = Logger(events_per_packet=1, faults=Faults(disconnect_after_packets=2))
    call = await server.take(with_readings(logger, 4), ACK, END)
    assert (call.ended_by, len(logger.pending)) == ("disconnect", 3)
    assert (await server.take(logger, ACK, END)).ended_by == "server"


async def test_server_hangs_up(server: Server) -> None:
    server.data_received = lambda data: server.tcp.abort()
    assert (await server.take(Logger())).ended_by == "disconnect"


@pytest.mark.usefixtures("socket_enabled")
@pytest.mark.parametrize(
    ("transport", "kind"), [("tcp", socket.SOCK_STREAM), ("udp", socket.SOCK_DGRAM)]
)
async def test_refused(transport: Transport, kind: int) -> None:
    # The port stays ours, but takes nothing: it is not listening, or has a peer.
    with socket.socket(type=kind) as closed:
        closed.bind(("127.0.0.1", 0))
        if transport == "udp":
            closed.connect(closed.getsockname())
        call = await Logger().call(*closed.getsockname(), transport)
    assert call.ended_by == "refused"
