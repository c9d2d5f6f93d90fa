"""A half-duplex multi-drop bus between a host and simulated devices."""

import asyncio
from collections import deque
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
import random
from typing import Protocol, Self

from .faults import (
    Corrupt,
    Delay,
    Disconnect,
    Fault,
    Join,
    Lose,
    LoseRequest,
    Noise,
    Replace,
)
from .ports import Gateway, Pty
from .timeline import Timeline

__all__ = [
    "BITS_PER_BYTE",
    "Bus",
    "Corrupt",
    "Delay",
    "Device",
    "Disconnect",
    "Fault",
    "Join",
    "LogEntry",
    "Lose",
    "LoseRequest",
    "Noise",
    "Outcome",
    "Replace",
    "Reply",
]

BITS_PER_BYTE = 10
LOG_SIZE = 10_000

type Predicate = Callable[[bytes, bytes], object]


@dataclass(frozen=True)
class Reply:
    """A device's answer to one request, begun `turnaround` seconds after it."""

    request: bytes
    data: bytes
    turnaround: float = 0.0


class Device(Protocol):
    """Anything that can be wired to a bus."""

    @property
    def baudrate(self) -> int:
        """The only speed at which the device hears."""

    def receive(self, data: bytes) -> Iterable[Reply]:
        """Take the host's bytes, cut anywhere, and answer the frames they complete."""


@dataclass(frozen=True)
class LogEntry:
    """A request, when its last byte was heard, and the device's own reply.

    The reply is None if nobody answered or a fault lost it. Damage is not shown.
    """

    time: float
    request: bytes
    reply: bytes | None


@dataclass(eq=False, slots=True)
class Outcome:
    """What became of a request and its reply. It is filled in as the reply travels."""

    time: float
    request: bytes
    reply: bytes | None
    """What the device answered, even if that was lost."""
    fault: Fault | None
    collision: tuple[Outcome, ...] = ()
    """All whose replies were garbled together, if its own was."""
    ended: float | None = None
    """When the reply's last byte was due at the host, if it was sent at all."""
    is_intact: bool = False
    """Whether all of the reply then reached a host, undamaged."""


@dataclass(eq=False)
class _Burst:
    """Bytes on their way to the host."""

    sender: Device | None
    data: bytes
    start: float
    duration: float
    is_whole: bool = True
    outcomes: list[Outcome] = field(default_factory=list)

    @property
    def end(self) -> float:
        return self.start + self.duration

    def overlaps(self, other: _Burst) -> bool:
        # Bursts take no time on an unpaced bus, and meet only by starting together.
        return self.start == other.start or (
            self.start < other.end and other.start < self.end
        )


class Bus:
    """One wire, its devices, and the ports through which hosts reach it.

    Every connected host hears every reply. An unpaced bus spends no time on the
    wire or on turnarounds.
    """

    def __init__(
        self, *devices: Device, baudrate: int = 19200, paced: bool = True
    ) -> None:
        """Wire up the devices; `baudrate` is the speed of the TCP gateway."""
        self.devices = list(devices)
        self.baudrate = baudrate
        self.paced = paced
        self.echo = False
        self.split = 0
        self.single_client = False
        self.latency = 0.0
        """Seconds that the way from the wire to the host adds, as a network does."""
        self.spoil: Callable[[bytes], bytes] | None = None
        """What becomes of every reply, as on a line with one of `line_faults`."""
        self.delivered: deque[tuple[float, bytes]] = deque(maxlen=LOG_SIZE)
        """What reached a host whole, with any damage, and when."""
        self.log: deque[LogEntry] = deque(maxlen=LOG_SIZE)
        self.outcomes: deque[Outcome] = deque(maxlen=LOG_SIZE)
        self.bytes_carried = 0
        self.turnaround_total = 0.0
        self.collisions = 0
        self._ports: list[Gateway | Pty] = []
        self._faults: list[tuple[Fault, Predicate | None]] = []
        self._timeline = Timeline()
        self._bursts: list[_Burst] = []
        self._held_back: list[Outcome] = []
        self._host_done = 0.0
        self._last_arrival = 0.0
        self._random = random.Random(0)

    async def __aenter__(self) -> Self:
        """Return the bus, to be closed on leaving."""
        return self

    async def __aexit__(self, *_: object) -> None:
        """Close the bus."""
        await self.close()

    @property
    def connections(self) -> int:
        """Count the TCP connections that are open now."""
        return sum(p.connections for p in self._ports if isinstance(p, Gateway))

    @property
    def connections_made(self) -> int:
        """Count all TCP connections so far, including those turned away."""
        return sum(p.connections_made for p in self._ports if isinstance(p, Gateway))

    async def serve_tcp(
        self, port: int = 0, *, relisten_after: float = 0.0, deaf_for: float = 0.0
    ) -> str:
        """Act as a network serial gateway, and return its URL."""
        gateway = Gateway(
            port,
            lambda data: self._from_host(data, self.baudrate),
            lambda: self.single_client,
        )
        gateway.relisten_after, gateway.deaf_for = relisten_after, deaf_for
        self._ports.append(gateway)
        gateway.open()
        return f"socket://127.0.0.1:{gateway.port}"

    async def serve_pty(self, link: Path | None = None) -> str:
        """Act as a serial adapter, and return its path.

        Only a `link` keeps its path through `unplug` and `drop_connections`.
        """
        pty = Pty(link, self.baudrate, self._from_host)
        self._ports.append(pty)
        pty.open()
        return pty.path

    async def unplug(self) -> None:
        """Take every port away; the devices keep running."""
        for port in self._ports:
            port.close()

    async def plug(self) -> None:
        """Bring the ports back."""
        for port in self._ports:
            port.open()

    async def close(self) -> None:
        """Take every port away and abandon whatever is on the wire."""
        await self.unplug()
        self._timeline.clear()
        self._bursts.clear()

    def drop_connections(self) -> None:
        """Hang up on every host, which may come back at once."""
        for port in self._ports:
            port.hang_up()

    def freeze(self) -> None:
        """Die silently: TCP connections stay open and never carry anything again."""
        for port in self._ports:
            port.freeze()

    def thaw(self) -> None:
        """Let ptys and new TCP connections work again."""
        for port in self._ports:
            port.thaw()

    def inject(self, fault: Fault, when: Predicate | None = None) -> None:
        """Spoil the next exchange for which `when(request, reply)` is true.

        A reply takes one fault, the oldest that matches. `LoseRequest` strikes
        before there is a reply, so its predicate is given an empty one.
        """
        self._faults.append((fault, when))

    def send_raw(self, data: bytes) -> None:
        """Send bytes that nobody asked for, as soon as the wire is free."""
        self._send(None, data, asyncio.get_running_loop().time(), self.baudrate)

    def _wire_time(self, size: int, baudrate: int) -> float:
        return size * BITS_PER_BYTE / baudrate if self.paced else 0.0

    def _from_host(self, data: bytes, baudrate: int) -> None:
        start = max(asyncio.get_running_loop().time(), self._host_done)
        burst = _Burst(None, data, start, self._wire_time(len(data), baudrate))
        self._host_done = burst.end
        self.bytes_carried += len(data)
        if self.echo:
            self._deliver(burst)
        self._timeline.at(burst.end, partial(self._hear, data, burst.end, baudrate))

    def _hear(self, data: bytes, heard: float, baudrate: int) -> None:
        # Deadlines build on `heard`, not on the clock, so late timers do not add up.
        lost = self._take_fault(data, None)
        answers = [
            (device, reply)
            for device in self.devices
            if not lost and device.baudrate == baudrate
            for reply in device.receive(data)
        ]
        if not answers:
            self.log.append(LogEntry(heard, data, None))
            self.outcomes.append(Outcome(heard, data, None, lost))
        for device, reply in answers:
            self._answer(device, reply, heard, baudrate)

    def _take_fault(self, request: bytes, reply: bytes | None) -> Fault | None:
        for index, (fault, when) in enumerate(self._faults):
            if isinstance(fault, LoseRequest) != (reply is None):
                continue
            if when is None or when(request, reply or b""):
                del self._faults[index]
                return fault
        return None

    def _answer(
        self, device: Device, reply: Reply, heard: float, baudrate: int
    ) -> None:
        fault = self._take_fault(reply.request, reply.data)
        lost = isinstance(fault, Lose | Disconnect)
        self.log.append(LogEntry(heard, reply.request, None if lost else reply.data))
        self.outcomes.append(Outcome(heard, reply.request, reply.data, fault))
        turnaround = reply.turnaround if self.paced else 0.0
        self.turnaround_total += turnaround
        data, start = reply.data, heard + turnaround
        match fault:
            case Lose():
                return
            case Disconnect():
                self._timeline.at(start, self.drop_connections)
                return
            case Join():
                self._held_back.append(self.outcomes[-1])
                return
            case Delay(seconds):
                start += seconds
            case Noise() | Corrupt() | Replace():
                data = fault.apply(data)
        if self.spoil:
            data = self.spoil(data)
        held, self._held_back = self._held_back, []
        data = b"".join(outcome.reply or b"" for outcome in held) + data
        self._send(device, data, start, baudrate, [*held, self.outcomes[-1]])

    def _send(
        self,
        sender: Device | None,
        data: bytes,
        start: float,
        baudrate: int,
        outcomes: Iterable[Outcome] = (),
    ) -> None:
        if not data:
            return
        burst = _Burst(sender, data, start, self._wire_time(len(data), baudrate))
        burst.outcomes += outcomes
        for other in sorted(self._bursts, key=lambda other: other.start):
            if not burst.overlaps(other):
                continue
            # A device cannot talk over itself, and raw bytes must arrive as given.
            if sender is other.sender or sender is None or other.sender is None:
                burst.start = other.end
            else:
                self.collisions += 1
                self._garble(burst, other)
                self._garble(other, burst)
        self.bytes_carried += len(data)
        self._bursts.append(burst)
        self._deliver(burst)

    def _garble(self, burst: _Burst, by: _Burst) -> None:
        for outcome in burst.outcomes:
            outcome.collision += (*burst.outcomes, *by.outcomes)
        # One fixed mask could cancel out of an XOR checksum.
        burst.data = bytes(byte ^ self._random.randint(1, 255) for byte in burst.data)

    def _deliver(self, burst: _Burst) -> None:
        size = len(burst.data)
        step = self.split or size
        for first in range(0, size, step):
            last = min(first + step, size)
            deadline = burst.start + burst.duration * (last / size)
            self._timeline.at(deadline, partial(self._write, burst, first, last))

    def _write(self, burst: _Burst, first: int, last: int) -> None:
        if last == len(burst.data) and burst in self._bursts:
            self._bursts.remove(burst)
        now = asyncio.get_running_loop().time()
        if self.latency or self._last_arrival >= now:
            # Bytes keep their order when the latency falls.
            self._last_arrival = max(self._last_arrival, now + self.latency)
            self._timeline.at(
                self._last_arrival, partial(self._arrive, burst, first, last)
            )
        else:
            self._arrive(burst, first, last)

    def _arrive(self, burst: _Burst, first: int, last: int) -> None:
        burst.is_whole &= any(port.is_carrying for port in self._ports)
        for port in self._ports:
            port.write(burst.data[first:last])
        if last < len(burst.data):
            return
        now = asyncio.get_running_loop().time()
        if burst.is_whole:
            self.delivered.append((now, burst.data))
        for outcome in burst.outcomes:
            outcome.ended = now
            outcome.is_intact = burst.is_whole and (outcome.reply or b"") in burst.data
