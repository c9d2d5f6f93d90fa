"""The rule for when a changed value is written, which keeps the recorder quiet."""

from collections.abc import Callable
from datetime import datetime, timedelta
from functools import partial
import math
from typing import Any

from homeassistant.components.sensor import SensorDeviceClass, SensorStateClass

from .common import LAST_CONTACTS
from .descriptions import (
    ClimateDescription,
    ClimateState,
    Description,
    Key,
    SensorDescription,
)

PRESENT = Key[bool]("presence")
"""Whether a device is in range or connected, if its family can tell."""

# Jitter is written once it has been still for a minute, or else every five.
_STILL_FOR, _JITTER_INTERVAL = 60.0, 300.0
_PUSH_INTERVAL = 0.5
# A device that cannot tell is present while its contacts are at most this far apart.
_PRESENT_FOR = timedelta(minutes=5)

# The least real change, as an amount and as a share of the value. The larger counts.
type _Band = tuple[float, float]
_DEFAULT_BAND = (0.0, 0.02)
_BANDS: dict[str | None, _Band] = {
    "°C": (0.3, 0.0),
    "K": (0.3, 0.0),
    "°F": (0.5, 0.0),
    "dBm": (10.0, 0.0),
    "dB": (3.0, 0.0),
    "%": (2.0, 0.0),
    "V": (0.05, 0.02),
    "A": (0.02, 0.02),
    "lx": (2.0, 0.1),
    "ppm": (50.0, 0.05),
    "rpm": (60.0, 0.03),
    "hPa": (0.5, 0.0),
    "mmHg": (0.5, 0.0),
    "Hz": (0.0, 0.004),
}
_BANDS_BY_NAME: dict[str | None, _Band] = {"raw_signal": (10.0, 0.0)}


class Throttle:
    """Decides when one entity shows a new value. This one holds back only bursts."""

    def __init__(self, shortest_interval: float = 0.0) -> None:
        self._shortest_interval = shortest_interval
        self._shown: Any = None
        self._shown_at = -math.inf

    def note_shown(self, value: Any, now: float) -> None:
        self._shown, self._shown_at = value, now

    def due(self, value: Any, now: float) -> float:
        """When to show a value that has just come, unless another follows it."""
        if value is None or self._shown is None:
            return now
        return self._due(value, now)

    def _due(self, value: Any, now: float) -> float:
        return self._shown_at + self._shortest_interval


class _MeasurementThrottle(Throttle):
    """Shows a real change at once, and jitter seldom."""

    def __init__(
        self, is_jitter: Callable[[Any, Any], bool], shortest_interval: float = 0.0
    ) -> None:
        super().__init__(shortest_interval)
        self._is_jitter = is_jitter

    def _due(self, value: Any, now: float) -> float:
        if self._is_jitter(self._shown, value):
            return min(now + _STILL_FOR, self._shown_at + _JITTER_INTERVAL)
        return super()._due(value, now)


class _ContactThrottle(Throttle):
    """Shows a time of last contact when its device comes, and when it has gone."""

    def __init__(self, is_present: Callable[[], bool | None]) -> None:
        super().__init__()
        self._is_present = is_present
        self._latest: datetime | None = None

    def note_shown(self, value: Any, now: float) -> None:
        super().note_shown(value, now)
        self._latest = value

    def _due(self, value: Any, now: float) -> float:
        before, self._latest = self._latest, value
        if (is_present := self._is_present()) is not None:
            return math.inf if is_present else now
        if before is not None and before < value <= before + _PRESENT_FOR:
            return now + _PRESENT_FOR.total_seconds()
        return now


def is_last_contact(description: Description) -> bool:
    """Whether it describes the time at which a device was last heard."""
    return (
        description.device_class == SensorDeviceClass.TIMESTAMP
        and description.translation_key in LAST_CONTACTS
    )


def throttle_for(
    description: Description, is_present: Callable[[], bool | None]
) -> Throttle | None:
    """An entity's throttle, or None if its values are never held back."""
    interval = _PUSH_INTERVAL if description.is_pushed else 0.0
    if isinstance(description, ClimateDescription):
        band = _BANDS.get(description.temperature_unit, _DEFAULT_BAND)
        return _MeasurementThrottle(partial(_is_thermostat_jitter, band), interval)
    if isinstance(description, SensorDescription):
        if is_last_contact(description):
            return _ContactThrottle(is_present)
        if description.state_class == SensorStateClass.MEASUREMENT:
            return _MeasurementThrottle(_jitter_test(description), interval)
    return Throttle(interval) if interval else None


def _jitter_test(description: SensorDescription[Any]) -> Callable[[Any, Any], bool]:
    unit = description.native_unit_of_measurement
    if band := _BANDS_BY_NAME.get(description.translation_key) or _BANDS.get(unit):
        return partial(_is_within, band)
    # Near zero a share is no measure, but a change too small to be displayed is.
    decimals = description.suggested_display_precision
    band = (0.0 if decimals is None else 10.0**-decimals, _DEFAULT_BAND[1])
    if unit is None:
        # A whole number without a unit is a count or a code.
        return lambda old, new: isinstance(new, float) and _is_within(band, old, new)
    return partial(_is_within, band)


def _is_within(band: _Band, old: object, new: object) -> bool:
    if not isinstance(old, int | float) or not isinstance(new, int | float):
        return False
    amount, share = band
    # Rounded, so that 21.3 less 21.0 is no smaller than 0.3.
    return round(abs(new - old), 9) < max(amount, share * abs(old))


def _is_thermostat_jitter(band: _Band, old: ClimateState, new: ClimateState) -> bool:
    return old._replace(temperature=new.temperature) == new and _is_within(
        band, old.temperature, new.temperature
    )
