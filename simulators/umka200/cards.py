"""Cards and keys, and the tables that remember them."""

from collections import deque
from dataclasses import dataclass
import math
from typing import Literal

type Technology = Literal["rfid_125", "rfid_1356", "ibutton"]

UID_SIZES: dict[Technology, tuple[int, ...]] = {
    "rfid_125": (5,),
    "rfid_1356": (4, 7, 10),
    "ibutton": (4,),
}

# ATQA, low byte first and with the UID size in its top two bits, then SAK.
_ATQA_AND_SAK = {4: b"\x04\x00\x08", 7: b"\x44\x00\x00", 10: b"\x84\x00\x00"}


@dataclass(frozen=True)
class Presentation:
    """One tap or hold, whether or not the reader was awake to see it."""

    time: float
    technology: Technology
    uid: bytes
    held: bool


class CardTable:
    """The unread sightings of one technology, and the card that is held to it."""

    def __init__(self, size: int) -> None:
        """Start empty; a full table forgets its oldest entry."""
        self.entries: deque[bytes] = deque(maxlen=size)
        self.held: bytes | None = None
        self._next_sighting = math.inf

    def hold(self, uid: bytes | None, now: float) -> None:
        """Put a card in the field, or None to take it away."""
        self.held, self._next_sighting = uid, now

    def restart(self, ready: float) -> None:
        """Forget every entry; a card still held is seen afresh at `ready`."""
        self.entries.clear()
        self._next_sighting = ready

    def catch_up(self, now: float, interval: float | None) -> None:
        """Enter the held card if it has been seen since the last call."""
        if self.held is None or now < self._next_sighting:
            return
        if self.held not in self.entries:
            self.entries.append(self.held)
        self._next_sighting = next_tick(self._next_sighting, interval, now)

    def take(self, *, sticky: bool = False) -> bytes | None:
        """Remove the oldest entry; a sticky read falls back on the held card."""
        if self.entries:
            return self.entries.popleft()
        return self.held if sticky else None


def next_tick(origin: float, interval: float | None, now: float) -> float:
    """Return the first time after `now` in a series that includes `origin`."""
    if interval is None:
        return math.inf
    if not interval:
        return now
    # Without the margin, rounding could name the present tick a second time.
    return origin + (math.floor((now - origin) / interval + 1e-6) + 1) * interval


def describe_1356(uid: bytes) -> bytes:
    """Return the ATQA, SAK and padded UID of a 13.56 MHz card."""
    return _ATQA_AND_SAK[len(uid)] + uid.ljust(10, b"\0")
