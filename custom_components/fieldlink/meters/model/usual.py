"""How much a meter can be expected to count. No I/O."""

from typing import NamedTuple

from ...const import DAY

# By unit, what is never worth a question.
_SMALL = {"m³": 5.0, "kWh": 200.0, "Gcal": 0.5}
_SMALL_IN_ANOTHER_UNIT = 500.0
_SMALL_IS_USED_IN = 10 * DAY
_AT_ONCE = 14 * DAY
_TIMES_THE_PACE = 3
PACE_PERIOD = 92 * DAY
"""The pace is taken over so long."""


class Usual(NamedTuple):
    """A meter's unit, and the units that it has lately counted in a second."""

    unit: str | None
    pace: float

    def allows(self, amount: float, seconds: float) -> bool:
        """Whether an amount that stands for so many seconds is believed unasked."""
        small = _SMALL.get(self.unit or "", _SMALL_IN_ANOTHER_UNIT)
        pace = max(self.pace, small / _SMALL_IS_USED_IN)
        at_once = max(small, self.pace * _AT_ONCE)
        return amount <= at_once + _TIMES_THE_PACE * pace * seconds
