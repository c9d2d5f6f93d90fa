"""The controller's six clock bytes, in binary or in BCD."""

from datetime import datetime
from enum import StrEnum


class Encoding(StrEnum):
    """The specification does not say which."""

    BINARY = "binary"
    BCD = "bcd"

    def to_bytes(self, time: datetime) -> bytes:
        fields = (
            time.year % 100,
            time.month,
            time.day,
            time.hour,
            time.minute,
            time.second,
        )
        if self is Encoding.BINARY:
            return bytes(fields)
        return bytes.fromhex("".join(f"{field:02}" for field in fields))

    def to_time(self, raw: bytes) -> datetime | None:
        """Local time, or None if the bytes are no date in this encoding."""
        try:
            year, month, day, hour, minute, second = map(self._number, raw)
            return datetime(2000 + year, month, day, hour, minute, second)  # noqa: DTZ001
        except ValueError:
            return None

    def can_be_seconds(self, byte: int) -> bool:
        return self.to_time(b"\1\1\1\1\1" + bytes((byte,))) is not None

    def _number(self, byte: int) -> int:
        return byte if self is Encoding.BINARY else int(f"{byte:x}")


# Any eleven seconds in a row include one whose binary form is no BCD.
SECONDS_TO_TELL = 11


def detect(samples: list[bytes]) -> Encoding | None:
    """The encoding, if these readings of a running clock settle it."""
    dates = [e for e in Encoding if all(e.to_time(raw) for raw in samples)]
    if len(dates) == 1:
        return dates[0]
    seconds = {raw[-1] for raw in samples}
    if len(seconds) < 2:
        return None
    possible = [e for e in Encoding if all(map(e.can_be_seconds, seconds))]
    if len(possible) == 1:
        return possible[0]
    return Encoding.BCD if possible and len(seconds) >= SECONDS_TO_TELL else None
