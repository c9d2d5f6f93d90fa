"""The ring of log records."""

from dataclasses import dataclass, field
from datetime import datetime, timedelta

SLOTS = 16384


@dataclass
class Log:
    """Evenly spaced records that are worked out when read, then appended ones."""

    computed: int = 0
    first_time: datetime = datetime(2000, 1, 1)  # noqa: DTZ001
    period: float = 0.0
    state: bytes = b""
    appended: list[tuple[datetime, bytes]] = field(default_factory=list)

    @property
    def total(self) -> int:
        """Count every record ever made, overwritten ones included."""
        return self.computed + len(self.appended)

    def read(self, slot: int) -> tuple[int, datetime, bytes] | None:
        """Give the ordinal, time and state of the newest record to land in a slot."""
        if slot >= self.total:
            return None
        ordinal = slot + (self.total - 1 - slot) // SLOTS * SLOTS
        if ordinal >= self.computed:
            return ordinal, *self.appended[ordinal - self.computed]
        moment = self.first_time + timedelta(seconds=ordinal * self.period)
        return ordinal, moment, self.state
