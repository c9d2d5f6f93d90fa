"""An entity and the points behind it, and the entity types that a point can have."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from homeassistant.const import EntityCategory, Platform

from ....base.entities.descriptions import Key
from ....protocols.iridium.values import NUMBERS, ValueType
from .inventory import PointSpec

BUTTON_STATE, PRESSED, RELEASED = 1, 2, 3
PRESSES: dict[int, tuple[str, dict[str, int]]] = {
    PRESSED: ("press_start", {}),
    RELEASED: ("press_end", {}),
    4: ("single_press", {}),
    5: ("multi_press", {"press_count": 2}),
    6: ("multi_press", {"press_count": 3}),
    7: ("panic", {}),
    8: ("long_press_start", {}),
    9: ("long_press_repeat", {}),
    10: ("long_press_end", {}),
}
WITH_OWN_ENTITY = (7, 9)
"""These tags also keep an event entity of their own, which users may have enabled."""
# The first platform that takes a type is its default.
CHANNEL_TYPES: dict[Platform, frozenset[ValueType]] = {
    Platform.NUMBER: frozenset(NUMBERS),
    Platform.SWITCH: frozenset((ValueType.BOOL, *NUMBERS)),
    Platform.LIGHT: frozenset((ValueType.BOOL, *NUMBERS)),
    Platform.TEXT: frozenset((ValueType.STRING, ValueType.BYTES)),
    Platform.DATETIME: frozenset((ValueType.TIME,)),
    Platform.BUTTON: frozenset((ValueType.NONE, ValueType.BOOL)),
}
TAG_TYPES: dict[Platform, frozenset[ValueType]] = {
    Platform.SENSOR: frozenset(ValueType) - {ValueType.NONE, ValueType.BOOL},
    Platform.BINARY_SENSOR: frozenset((ValueType.BOOL, *NUMBERS)),
    Platform.EVENT: frozenset(ValueType),
}


@dataclass(frozen=True, slots=True)
class Binding:
    """One entity, and the points behind it."""

    platform: Platform
    channel: PointSpec | None = None
    tag: PointSpec | None = None
    commands: tuple[PointSpec, PointSpec] | None = None
    """The channels that DeviceAPI names for switching on and off."""
    prefix: str = ""
    """For its key, where another entity may have the usual one."""
    presses: Mapping[int, PointSpec] = field(default_factory=dict)
    """A button's tags, by DeviceAPI function."""
    category: EntityCategory | None = None
    is_extra: bool = False
    """Reachable, but off by default."""

    @property
    def main(self) -> PointSpec:
        points = (self.channel, self.tag, *self.presses.values())
        return next(point for point in points if point)

    @property
    def shown(self) -> PointSpec:
        """The point whose value it shows."""
        return self.tag or self.main

    def is_moved_by(self, channel: PointSpec) -> bool:
        """Whether it is its channel, or a command of the same relay or dimmer."""
        if self.channel is None:
            return False
        is_command = not channel.type and channel.api.group
        is_of_its_thing = bool(is_command) and channel.thing == self.channel.thing
        return is_of_its_thing or channel in (self.channel, *(self.commands or ()))

    @property
    def key(self) -> Key[Any]:
        if self.presses:
            return Key(f"button_{self.main.api.group}")
        kind = self.prefix or ("channel" if self.channel else "tag")
        return Key(f"{kind}_{self.main.id}")
