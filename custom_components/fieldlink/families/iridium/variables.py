"""The global variables that the user follows."""

from collections.abc import Iterator, Mapping
from typing import Any

from homeassistant.const import Platform

from ...base.descriptions import (
    BinarySensorDescription,
    Description,
    EventDescription,
    SensorDescription,
)
from ...base.device import Device
from ...protocols.iridium.values import Value
from .calm import Calm
from .conversion import plain
from .entities import FIRED, shown_plainly
from .inventory import Spot

PLATFORMS = (Platform.SENSOR, Platform.BINARY_SENSOR, Platform.EVENT)


class Variables:
    """They are never asked for: linked channels follow the answer, and could move."""

    def __init__(self, device: Device, followed: Mapping[str, Any]) -> None:
        self.calm = Calm(device)
        self._device = device
        self._followed = {int(number): choice for number, choice in followed.items()}

    def entities(self) -> Iterator[Description]:
        for number, choice in self._followed.items():
            key, name = f"variable_{number}", choice["name"]
            if choice["type"] == Platform.EVENT:
                yield EventDescription(
                    key=key, name=name, event_types=[FIRED], translation_key="signal"
                )
            elif choice["type"] == Platform.SENSOR:
                yield SensorDescription(key=key, name=name)
            else:
                yield BinarySensorDescription(key=key, name=name)

    def heard(self, number: int, value: Value, *, is_event: bool) -> None:
        if (choice := self._followed.get(number)) is None:
            return
        key = f"variable_{number}"
        if choice["type"] == Platform.SENSOR:
            self.calm.publish(key, shown_plainly(value))
        elif choice["type"] == Platform.BINARY_SENSOR:
            self._device.publish(key, None if value.data is None else bool(value.data))
        elif is_event:
            self._device.emit(key, FIRED, {"value": plain(value)})

    def learn(self, tag: Spot | None, value: Value, *, has_changed: bool) -> None:
        """A linked tag tells a value that was never broadcast, or that we missed."""
        for number in tag.variables if tag else ():
            if has_changed or self._device.values.get(f"variable_{number}") is None:
                self.heard(number, value, is_event=False)

    def forget(self) -> None:
        """What was broadcast during an outage is lost."""
        self.calm.stop()
        for number in self._followed:
            self._device.publish(f"variable_{number}", None)
