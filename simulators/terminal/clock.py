"""The calendar clock."""

from dataclasses import dataclass
from datetime import UTC, datetime, timedelta, tzinfo
import time
from typing import Literal

type Encoding = Literal["binary", "bcd"]


def encode_time(moment: datetime, encoding: Encoding) -> bytes:
    """Give year, month, day, hour, minute and second."""
    fields = (moment.year % 100, *moment.timetuple()[1:6])
    if encoding == "binary":
        return bytes(fields)
    return bytes.fromhex("".join(f"{value:02}" for value in fields))


def _decode_time(raw: bytes, encoding: Encoding) -> datetime | None:
    try:
        year, month, day, hour, minute, second = (
            int(f"{byte:x}") if encoding == "bcd" else byte for byte in raw
        )
        moment = datetime(2000 + year, month, day, hour, minute, second)  # noqa: DTZ001
    except ValueError:
        return None
    return moment if year < 100 else None


@dataclass(eq=False, kw_only=True)
class Clock:
    """Runs `clock_offset` seconds ahead of the zone's time.

    It keeps the UTC offset that held when it was made or last set, so it misses
    daylight saving changes. Bytes that are no date in its encoding stop it, and
    read back unchanged as `stopped_clock`.
    """

    zone: tzinfo = UTC
    clock_offset: float = 0.0
    clock_encoding: Encoding = "binary"
    stopped_clock: bytes | None = None

    def __post_init__(self) -> None:
        """Start running."""
        self.clock_writes: list[bytes] = []
        self._set_at = time.time()

    @property
    def clock(self) -> datetime:
        """The naive time that it shows while it runs."""
        local = datetime.fromtimestamp(self._set_at, self.zone).replace(tzinfo=None)
        return local + timedelta(seconds=time.time() - self._set_at + self.clock_offset)

    def _read_clock(self) -> bytes:
        return self.stopped_clock or encode_time(self.clock, self.clock_encoding)

    def _write_clock(self, raw: bytes) -> None:
        self.clock_writes.append(raw)
        moment = _decode_time(raw, self.clock_encoding)
        self.stopped_clock = None if moment else raw
        if moment:
            self._set_at = time.time()
            local = datetime.fromtimestamp(self._set_at, self.zone).replace(tzinfo=None)
            self.clock_offset = (moment - local).total_seconds()
