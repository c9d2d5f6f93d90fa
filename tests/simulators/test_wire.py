"""The simulated bus, seen from a host on a real socket or pty."""

import asyncio
from collections.abc import AsyncIterator, Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
import fcntl
import os
from pathlib import Path
import socket
import termios
import tty

import pytest

from simulators.wire import (
    Bus,
    Corrupt,
    Delay,
    Disconnect,
    Fault,
    Join,
    Lose,
    LoseRequest,
    Noise,
    Replace,
    Reply,
)

pytestmark = pytest.mark.usefixtures("socket_enabled")


@dataclass
class Shouter:
    """Answers anything in upper case."""

    baudrate: int = 19200
    heard: list[bytes] = field(default_factory=list)

    def receive(self, data: bytes) -> list[Reply]:
        """Note the request and answer it."""
        self.heard.append(data)
        return [Reply(data, data.upper(), 0.002)]


async def until(condition: Callable[[], object]) -> None:
    """Let the loop run until something is true."""
    for _ in range(1000):
        if condition():
            return
        await asyncio.sleep(0.001)
    pytest.fail("The condition never came true")


async def read(fd: int) -> bytes:
    """Return the next bytes to arrive, or none if the other end closed."""
    loop, ready = asyncio.get_running_loop(), asyncio.Event()
    loop.add_reader(fd, ready.set)
    try:
        await asyncio.wait_for(ready.wait(), 1)
    finally:
        loop.remove_reader(fd)
    return os.read(fd, 4096)


async def ask(fd: int, request: bytes) -> bytes:
    """Send a request and return the first bytes to come back."""
    os.write(fd, request)
    return await read(fd)


@contextmanager
def connect(url: str) -> Iterator[int]:
    """Connect to a gateway."""
    with socket.create_connection(("127.0.0.1", int(url.rpartition(":")[2]))) as sock:
        yield sock.fileno()


@contextmanager
def open_port(path: str, speed: int = termios.B19200) -> Iterator[int]:
    """Open a serial port exclusively."""
    fd = os.open(path, os.O_RDWR | os.O_NOCTTY | os.O_NONBLOCK)
    try:
        fcntl.flock(fd, fcntl.LOCK_EX | fcntl.LOCK_NB)
        settings = termios.tcgetattr(fd)
        settings[tty.ISPEED] = settings[tty.OSPEED] = speed
        termios.tcsetattr(fd, termios.TCSANOW, settings)
        yield fd
    finally:
        os.close(fd)


@pytest.fixture
def device() -> Shouter:
    """Provide the device on the bus."""
    return Shouter()


@pytest.fixture
async def bus(device: Shouter) -> AsyncIterator[Bus]:
    """Provide a paced bus."""
    async with Bus(device) as bus:
        yield bus


@pytest.fixture
async def host(bus: Bus) -> AsyncIterator[int]:
    """Provide a connection to the bus."""
    with connect(await bus.serve_tcp()) as fd:
        await until(lambda: bus.connections)
        yield fd


async def test_exchange_takes_its_wire_time(bus: Bus, host: int) -> None:
    """Both directions cost ten bits a byte, with the turnaround between them."""
    loop = asyncio.get_running_loop()
    start = loop.time()
    assert await ask(host, b"ping") == b"PING"
    assert loop.time() - start >= 80 / 19200 + 0.002 - 1e-6
    assert [(entry.request, entry.reply) for entry in bus.log] == [(b"ping", b"PING")]
    assert (bus.bytes_carried, bus.turnaround_total) == (8, 0.002)


@pytest.mark.parametrize("paced", [True, False])
async def test_echo_and_split_keep_order(bus: Bus, host: int, paced: bool) -> None:
    """The echo comes first, and nothing arrives whole."""
    bus.paced, bus.echo, bus.split = paced, True, 1
    chunks = [await ask(host, b"abcdef")]
    while sum(map(len, chunks)) < 12:
        chunks.append(await read(host))
    assert b"".join(chunks) == b"abcdefABCDEF"
    assert len(chunks) > 2


@pytest.mark.parametrize("paced", [True, False])
async def test_two_answers_collide(bus: Bus, host: int, paced: bool) -> None:
    """Two devices that answer together are both unreadable."""
    bus.paced = paced
    bus.devices.append(Shouter())
    assert b"PING" not in await ask(host, b"ping")
    assert bus.collisions == 1


@pytest.mark.parametrize(
    ("fault", "received"),
    [
        (Noise(b"<", b">"), b"<AB>"),
        (Corrupt(1, 0x01), b"AC"),
        (Replace(b"other"), b"other"),
        (Disconnect(), b""),
    ],
)
async def test_fault_waits_for_its_match(
    bus: Bus, host: int, fault: Fault, received: bytes
) -> None:
    """A fault spares the exchanges that its predicate rejects."""
    bus.inject(fault, lambda request, reply: (request, reply) == (b"ab", b"AB"))
    assert await ask(host, b"x") == b"X"
    assert await ask(host, b"ab") == received


@pytest.mark.parametrize(
    ("fault", "heard", "received"),
    [
        (Lose(), [b"a", b"b"], b"B"),
        (LoseRequest(), [b"b"], b"B"),
        (Join(), [b"a", b"b"], b"AB"),
        (Delay(60), [b"a", b"b"], b"B"),
    ],
)
async def test_fault_withholds_one_reply(
    bus: Bus, host: int, fault: Fault, heard: list[bytes], received: bytes
) -> None:
    """The first request gets no answer in time, and the second does."""
    bus.devices[:] = [device := Shouter()]
    bus.inject(fault)
    os.write(host, b"a")
    await until(lambda: bus.log)
    assert await ask(host, b"b") == received
    assert device.heard == heard


async def test_unsolicited_bytes(bus: Bus, host: int) -> None:
    """Raw bytes need no request."""
    bus.send_raw(b"hello")
    assert await read(host) == b"hello"


async def test_gateway_returns_on_the_same_port(bus: Bus) -> None:
    """An unplugged gateway hangs up and refuses connections until plugged in."""
    url = await bus.serve_tcp()
    with connect(url) as fd:
        await until(lambda: bus.connections)
        await bus.unplug()
        assert await read(fd) == b""
    with pytest.raises(ConnectionRefusedError), connect(url):
        pass
    await bus.plug()
    with connect(url) as fd:
        assert await ask(fd, b"a") == b"A"
        assert (bus.connections, bus.connections_made) == (1, 2)


async def test_single_client(bus: Bus) -> None:
    """A second client is turned away, but one that reconnects is not."""
    bus.single_client = True
    url = await bus.serve_tcp()
    with connect(url) as first, connect(url) as second:
        assert await read(second) == b""
        assert await ask(first, b"a") == b"A"
    with connect(url) as fd:
        assert await ask(fd, b"b") == b"B"


async def test_frozen_connection_stays_dead(bus: Bus, device: Shouter) -> None:
    """Only a new connection works after a thaw."""
    url = await bus.serve_tcp()
    with connect(url) as old:
        await until(lambda: bus.connections)
        bus.freeze()
        bus.thaw()
        os.write(old, b"a")
        with connect(url) as new:
            assert await ask(new, b"b") == b"B"
            assert (device.heard, bus.connections) == ([b"b"], 2)


async def test_pty_follows_the_hosts_speed(bus: Bus, device: Shouter) -> None:
    """The device is deaf at the wrong speed, and hears once the port is reopened."""
    path = await bus.serve_pty()
    with open_port(path, termios.B9600) as fd:
        os.write(fd, b"a")
        await until(lambda: bus.log)
    with open_port(path) as fd:
        assert await ask(fd, b"b") == b"B"
        with pytest.raises(BlockingIOError), open_port(path):
            pass
    assert device.heard == [b"b"]


async def test_pty_link_comes_and_goes(bus: Bus, tmp_path: Path) -> None:
    """The link behaves like a by-id path."""
    link = tmp_path / "adapter"
    assert await bus.serve_pty(link) == str(link)
    await bus.unplug()
    assert not link.is_symlink()
    await bus.plug()
    with open_port(str(link)) as fd:
        assert await ask(fd, b"a") == b"A"


@pytest.mark.parametrize(
    ("fault", "is_intact"),
    [(Noise(b"?"), True), (Join(), True), (Corrupt(), False), (Lose(), False)],
)
async def test_the_outcome_says_whether_a_reply_arrived(
    fault: Fault, is_intact: bool
) -> None:
    """It keeps the device's own reply, whatever became of that."""
    async with Bus(Shouter(), paced=False) as bus:
        port = int((await bus.serve_tcp()).rpartition(":")[2])
        with socket.create_connection(("127.0.0.1", port)) as host:
            bus.inject(fault)
            host.send(b"one")
            await until(lambda: bus.outcomes)
            host.send(b"two")
            await until(lambda: len(bus.outcomes) == 2 and bus.outcomes[1].ended)
    first, second = bus.outcomes
    assert (first.reply, first.fault, first.is_intact) == (b"ONE", fault, is_intact)
    assert (second.fault, second.is_intact) == (None, True)
