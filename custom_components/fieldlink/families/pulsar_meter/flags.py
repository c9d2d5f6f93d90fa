"""A wired meter's error flags."""

from collections.abc import Iterator, Mapping

from ...base.entities.alarms import ALARM, Alarm, AlarmTracker
from ...base.entities.descriptions import Description
from ...base.entities.device import Device
from .entities import flag_sensor

_ALARMS = {
    "battery": "battery",
    "reed": "magnet",
    "reverse_flow": "reverse_flow",
    "supply_sensor": "probe_fault",
    "return_sensor": "probe_fault",
    "negative_difference": "temperature",
}
_ANY_OTHER = "meter_fault"


class ErrorFlags:
    """Shows a meter's error flags, and fires an alarm when one changes."""

    def __init__(
        self, masks: Mapping[str, int], device: Device, alarms: AlarmTracker
    ) -> None:
        self._masks = masks
        self._sensors = {name: flag_sensor(name) for name in masks}
        self._device = device
        self._alarms = alarms

    def entities(self) -> Iterator[Description]:
        yield from self._sensors.values()
        if self._sensors:
            yield ALARM

    def show(self, errors: float | None) -> None:
        """Show a word of error flags. None is unknown, and changes no alarm."""
        for name, mask in sorted(self._masks.items()):
            is_set = None if errors is None else bool(int(errors) & mask)
            self._device.publish(self._sensors[name].key, is_set)
            self._alarms.observe(Alarm(_ALARMS.get(name, _ANY_OTHER), name), is_set)
