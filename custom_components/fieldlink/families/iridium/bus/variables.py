"""The global variables that the user follows."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from homeassistant.const import Platform

from ....base.entities.descriptions import (
    BinarySensorDescription,
    Description,
    EventDescription,
    EventKey,
    Key,
    SensorDescription,
)
from ....base.entities.device import Device
from ....protocols.iridium.values import Value
from ..module.router import FIRED
from ..points.conversion import plain, shown_plainly
from ..points.inventory import PointSpec
from ..settings import VariableSettings

PLATFORMS = (Platform.SENSOR, Platform.BINARY_SENSOR, Platform.EVENT)


def _key(number: int) -> Key[Any]:
    return Key(f"variable_{number}")


class Variables:
    """Shows the followed variables.

    They are never asked for: linked channels follow the answer, and could move.
    """

    def __init__(
        self, device: Device, followed: Mapping[str, VariableSettings]
    ) -> None:
        self._device = device
        self._followed = {int(number): choice for number, choice in followed.items()}

    def entities(self) -> Iterator[Description]:
        for number, choice in self._followed.items():
            key, name = _key(number), choice["name"]
            if choice["type"] == Platform.EVENT:
                yield EventDescription(
                    key=EventKey(key),
                    name=name,
                    event_types=[FIRED],
                    translation_key="signal",
                )
            elif choice["type"] == Platform.SENSOR:
                yield SensorDescription(key=key, name=name, is_pushed=True)
            else:
                yield BinarySensorDescription(key=key, name=name)

    def keys_of(self, numbers: Iterable[int]) -> set[str]:
        return {_key(number) for number in numbers if number in self._followed}

    def heard(self, number: int, value: Value, *, is_event: bool) -> None:
        if (choice := self._followed.get(number)) is None:
            return
        key = _key(number)
        if choice["type"] == Platform.SENSOR:
            self._device.publish(key, shown_plainly(value))
        elif choice["type"] == Platform.BINARY_SENSOR:
            self._device.publish(key, None if value.data is None else bool(value.data))
        elif is_event:
            self._device.emit(EventKey(key), FIRED, {"value": plain(value)})

    def learn(self, tag: PointSpec | None, value: Value, has_changed: bool) -> None:
        """Learn from a linked tag a value whose broadcast we have not heard."""
        for number in tag.variables if tag else ():
            if has_changed or self._device.value(_key(number)) is None:
                self.heard(number, value, is_event=False)

    def forget(self) -> None:
        """Make them unknown, as what is broadcast during an outage is lost."""
        for number in self._followed:
            self._device.publish(_key(number), None)
