"""The channels that count: their meters, and a filter for their polled totals."""

from homeassistant.components.sensor import SensorDeviceClass
from homeassistant.const import UnitOfEnergy, UnitOfVolume
from homeassistant.core import HomeAssistant

from ...base.entry.settings import EntryValues, identifier_of
from ...base.runtime.text import translated
from ...meters import Count, Counter, Meter, Quantity
from ...protocols.pulsar.meter_models import Measure
from .settings import WiredSettings

# In a second: 3,600 m³/h, and 100 Gcal/h.
_VOLUME, _ENERGY = Counter(1.0, large_step=2.0), Counter(0.03, large_step=0.2)
_CUBIC_METRES = Quantity(UnitOfVolume.CUBIC_METERS, "volume", SensorDeviceClass.VOLUME)
_GIGACALORIES = Quantity(UnitOfEnergy.GIGA_CALORIE, "energy", SensorDeviceClass.ENERGY)
# A heating circuit always flows, so its volume is no water meter with a leak alarm.
_TOTALS: dict[Measure, tuple[str | None, Quantity | None, Counter]] = {
    Measure.WATER: ("water", None, _VOLUME),
    Measure.COLD_WATER: ("water", None, _VOLUME),
    Measure.HOT_WATER: ("water", None, _VOLUME),
    Measure.WATER_INPUT: ("water", None, _VOLUME),
    Measure.REVERSE_WATER: ("volume", _CUBIC_METRES, _VOLUME),
    Measure.COOLANT: ("volume", _CUBIC_METRES, _VOLUME),
    Measure.HEAT: ("heat_gcal", None, _ENERGY),
    Measure.COOLING: ("cooling", _GIGACALORIES, _ENERGY),
    Measure.COUNT: (None, None, Counter()),
}
INPUTS = (Measure.WATER_INPUT, Measure.COUNT)


def meters_of(hass: HomeAssistant, entry: EntryValues) -> dict[int, Meter]:
    """An entry's meters, by channel."""
    settings, meters = WiredSettings.of(entry), {}
    channels = settings.measures
    inputs = [channel for channel, measure in channels.items() if measure in INPUTS]
    for channel, measure in channels.items():
        if measure not in _TOTALS:
            continue
        kind, quantity, counter = _TOTALS[measure]
        is_input, key = measure in INPUTS, f"{identifier_of(entry)}_{channel}"
        meters[channel] = Meter(
            key=key,
            series=key,
            device_id=identifier_of(entry),
            sensor_key=f"total_{channel}",
            device_name=entry.title,
            number=channel - inputs[0] + 1 if is_input else None,
            label=None if is_input else translated(hass, f"common.total_{measure}"),
            counter=counter,
            kind=kind,
            quantity=quantity,
            shows_dial=not is_input,
            is_weighted=True,
            may_be_unused=measure is Measure.WATER_INPUT,
            device_serial=settings.address,
        )
    return meters


class LiveTotal:
    """Keeps a false total off its sensor, until the next poll goes on from it."""

    def __init__(self, counter: Counter) -> None:
        self._counter = counter
        self._believed: Count | None = None
        self._polled: Count | None = None

    def believes(self, count: Count) -> bool:
        earlier = [known for known in (self._believed, self._polled) if known]
        self._polled = count
        if earlier and all(self._counter.is_leap(known, count) for known in earlier):
            return False
        self._believed = count
        return True
