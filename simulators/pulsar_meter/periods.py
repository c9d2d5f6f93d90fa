"""The archive types, and the numbering of their records."""

from datetime import datetime, timedelta
from enum import IntEnum

_FIRST = datetime.fromisoformat("2000-01-01")


class Period(IntEnum):
    """An archive type. Records are numbered from the start of the year 2000."""

    HOUR = 1
    DAY = 2
    MONTH = 3
    HALF_HOUR = 4

    def number(self, moment: datetime) -> int:
        """Give the number of the last record stamped at or before a naive time."""
        if self is Period.MONTH:
            return (moment.year - _FIRST.year) * 12 + moment.month - 1
        return (moment - _FIRST) // _LENGTHS[self]

    def stamp(self, number: int) -> datetime:
        """Give the naive time of a record."""
        if self is Period.MONTH:
            years, months = divmod(number, 12)
            return _FIRST.replace(year=_FIRST.year + years, month=months + 1)
        return _FIRST + number * _LENGTHS[self]


_LENGTHS = {
    Period.HOUR: timedelta(hours=1),
    Period.DAY: timedelta(days=1),
    Period.HALF_HOUR: timedelta(minutes=30),
}
