"""UMKa100 radio tags, and the reader's side of the air."""

from collections import deque
from dataclasses import dataclass, field
import math
import struct
from typing import Literal

from .cards import next_tick

_BROADCAST = bytes(8)
_AIR_TIME = 0.05


@dataclass(eq=False)
class RadioTag:
    """A tag that beacons every `period` seconds, from when a reader first looks.

    Beacons are worked out at each request, so a change to `in_range` counts from
    the request before it.
    """

    dev_eui: bytes
    rssi: int = -83
    period: float = 1.0
    in_range: bool = True
    answers: dict[str, str] = field(default_factory=lambda: {"PASS 0,100": "PASS=OK"})
    subnet: int = 2
    battery: int = 217
    signal: int = 64
    received: list[str] = field(default_factory=list, init=False)

    def native_record(self) -> bytes:
        """Describe the tag for 04/03; the service packet copies the one example."""
        packet = b"\x07\x00\x8c" + self.dev_eui[4:] + b"\x88\x00"
        return self.dev_eui + self.rssi.to_bytes(2, signed=True) + packet

    def adm20_record(self) -> bytes:
        """Describe the tag for LG."""
        serial, period = int.from_bytes(self.dev_eui[4:]), math.ceil(self.period)
        return struct.pack(
            "<IIBHBB", serial, serial, self.subnet, period, self.battery, self.signal
        )


@dataclass
class _Message:
    """A text for one tag or all, and what became of it."""

    target: bytes
    text: str
    deadline: float
    delivered_to: set[RadioTag] = field(default_factory=set)
    answer: str = ""
    answered_at: float = math.inf

    def deliver(self, tag: RadioTag, when: float) -> None:
        if (
            when > self.deadline
            or tag in self.delivered_to
            or self.target not in (tag.dev_eui, _BROADCAST)
        ):
            return
        self.delivered_to.add(tag)
        tag.received.append(self.text)
        arrival = when + _AIR_TIME
        if self.text in tag.answers and arrival < min(self.answered_at, self.deadline):
            self.answer, self.answered_at = tag.answers[self.text], arrival


class Radio:
    """The table of tags heard, and the last message sent."""

    def __init__(self, size: int) -> None:
        """Start empty; a full table forgets its oldest entry."""
        self.tags: dict[bytes, RadioTag] = {}
        self.entries: deque[RadioTag] = deque(maxlen=size)
        self._next_beacon: dict[RadioTag, float] = {}
        self._message: _Message | None = None
        self._waits_for_contact = False

    def restart(self, ready: float) -> None:
        """Forget everything, including the beacons sent before `ready`."""
        self.entries.clear()
        self._message = None
        for tag, due in self._next_beacon.items():
            if due < ready:
                self._next_beacon[tag] = next_tick(due, tag.period, ready)

    def catch_up(self, now: float) -> None:
        """Hear the beacons sent since the last call."""
        beacons = {tag: self._next_beacon.get(tag, now) for tag in self.tags.values()}
        self._next_beacon = beacons
        for tag, due in sorted(beacons.items(), key=lambda item: item[1]):
            if due > now:
                break
            beacons[tag] = next_tick(due, tag.period, now)
            if not tag.in_range:
                continue
            if tag not in self.entries:
                self.entries.append(tag)
            if self._message and self._waits_for_contact:
                self._message.deliver(tag, due)

    def take(self) -> RadioTag | None:
        """Remove the oldest entry."""
        return self.entries.popleft() if self.entries else None

    def transmit(self, arguments: bytes, now: float, *, at_once: bool) -> None:
        """Send the text of a 04/00 or 04/02 request, giving up on any earlier one."""
        target, timeout = struct.unpack_from(">8sH", arguments)
        self._message = _Message(
            target, arguments[18:].decode("latin-1"), now + timeout
        )
        self._waits_for_contact = not at_once
        for tag in self.tags.values():
            if at_once and tag.in_range:
                self._message.deliver(tag, now)

    def outcome(self, now: float) -> bytes | Literal["running", "timeout"]:
        """Return the answer to the last message, or why there is none."""
        if self._message is None:
            return b""
        if now >= self._message.answered_at:
            return self._message.answer.encode("latin-1")
        return "running" if now < self._message.deadline else "timeout"
