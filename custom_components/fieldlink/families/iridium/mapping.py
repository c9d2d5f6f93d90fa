"""Which entities a device's tags and channels make. No I/O."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
import re
from typing import Any

from homeassistant.const import EntityCategory, Platform

from ...base.descriptions import Key
from ...protocols.iridium.units import PERCENT
from ...protocols.iridium.values import NUMBERS, ValueType
from .inventory import Inventory, PointSpec

RELAY, BUTTON, DIMMER = 1, 2, 4
_SYSTEM_BITS = 0xC0000000
_SYSTEM_NAME = re.compile(
    r"(?i)\b(reboot|restart|factory|pin)\b|перезагруз|заводск|\bпин\b"
)
_SECRET_NAME = re.compile(r"(?i)\b(pin|key|password|пин|ключ|пароль)\b")
_KEY_CHANNELS = tuple(0xE0000000 + number for number in (200, 210, 220))
_LIGHT_NAME = re.compile(r"(?i)bright|dimm|light|lamp|ярк|димм|свет|ламп")
# DeviceAPI functions: the channel that sets, the tags that tell, on and off commands.
_ACTUATORS = {
    RELAY: (Platform.SWITCH, 4, (1,), (5, 6)),
    DIMMER: (Platform.LIGHT, 1, (2, 1), (3, 7)),
}
BUTTON_STATE, PRESSED, RELEASED = 1, 2, 3
PRESSES: dict[int, tuple[str, dict[str, int]]] = {
    PRESSED: ("press_start", {}),
    RELEASED: ("press_end", {}),
    4: ("single_press", {}),
    5: ("multi_press", {"press_count": 2}),
    6: ("multi_press", {"press_count": 3}),
    8: ("long_press_start", {}),
    10: ("long_press_end", {}),
}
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
    """The channels that switch on and off."""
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
    def key(self) -> Key[Any]:
        if self.presses:
            return Key(f"button_{self.main.api.group}")
        return Key(f"{'channel' if self.channel else 'tag'}_{self.main.id}")


def is_system(channel: PointSpec) -> bool:
    """Whether it reboots, resets or sets the PIN. The numbers differ by revision."""
    subdevice, function, group = channel.api
    return (
        channel.id & _SYSTEM_BITS == _SYSTEM_BITS
        or bool(function and not subdevice and not group)
        or bool(_SYSTEM_NAME.search(channel.name) and not subdevice and not group)
    )


def is_secret(channel: PointSpec, revision: str) -> bool:
    """Whether it holds the PIN or a bus key, which a recorded action must not carry."""
    pin = _SYSTEM_BITS + (2 if revision == "B" else 3)
    named_so = is_system(channel) and _SECRET_NAME.search(channel.name)
    return channel.id in (pin, *_KEY_CHANNELS) or bool(named_so)


def default_platform(
    types: Mapping[Platform, frozenset[ValueType]], point: PointSpec
) -> Platform:
    """What a point becomes when nothing more is known of it."""
    return next(platform for platform, taken in types.items() if point.type in taken)


def uniquely_linked(inventory: Inventory) -> set[int]:
    """The tags whose broadcast can be told from every other tag's."""
    uses = Counter(
        variable for tag in inventory.tags.values() for variable in tag.variables
    )
    return {
        tag.id
        for tag in inventory.tags.values()
        if tag.variables and uses[tag.variables[0]] == 1
    }


def bindings(inventory: Inventory, overrides: Mapping[str, Any]) -> list[Binding]:
    """A device's entities: the user's choices, by DeviceAPI, by name, the rest."""
    points = _Unassigned(inventory)
    chosen = [*points.overridden(overrides), *points.by_device_api(), *points.by_name()]
    return [*chosen, *points.left_over(chosen)]


class _Unassigned:
    """The points that no entity has taken yet."""

    def __init__(self, inventory: Inventory) -> None:
        self._inventory = inventory
        self._tags = dict(inventory.tags)
        self._channels = {
            n: point for n, point in inventory.channels.items() if not is_system(point)
        }

    def overridden(self, overrides: Mapping[str, Any]) -> Iterator[Binding]:
        for key, choice in overrides.items():
            kind, _, number = key.partition("_")
            platform = Platform(choice["type"])
            points, types = (
                (self._channels, CHANNEL_TYPES)
                if kind == "channel"
                else (self._inventory.tags, TAG_TYPES)
            )
            point = points.get(int(number))
            if point is None or point.type not in types[platform]:
                continue
            if kind == "tag":
                yield self._take(Binding(platform, tag=point))
            else:
                yield self._take(
                    Binding(
                        platform, point, self._inventory.tags.get(choice.get("tag"))
                    )
                )

    def by_device_api(self) -> Iterator[Binding]:
        things: dict[
            tuple[int, int], tuple[dict[int, PointSpec], dict[int, PointSpec]]
        ] = {}
        for side, points in enumerate((self._channels, self._tags)):
            for point in points.values():
                thing = things.setdefault(
                    (point.api.subdevice, point.api.group), ({}, {})
                )
                thing[side].setdefault(point.api.function, point)
        for (subdevice, _), (channels, tags) in things.items():
            if subdevice == BUTTON:
                if presses := {
                    f: tags[f] for f in (BUTTON_STATE, *PRESSES) if f in tags
                }:
                    yield self._take(Binding(Platform.EVENT, presses=presses))
            elif subdevice in _ACTUATORS:
                platform, sets, tells, (on, off) = _ACTUATORS[subdevice]
                commands = (
                    (channels[on], channels[off])
                    if on in channels and off in channels
                    else None
                )
                channel = channels.get(sets)
                if channel is None or channel.type not in CHANNEL_TYPES[platform]:
                    channel = commands and commands[0]
                elif platform is Platform.SWITCH:
                    commands = None
                if channel:
                    tag = next(
                        (tags[function] for function in tells if function in tags), None
                    )
                    yield self._take(Binding(platform, channel, tag, commands))

    def by_name(self) -> Iterator[Binding]:
        """Pair each channel with a tag of the same group, name and type."""
        tags: dict[tuple[object, ...], list[PointSpec]] = {}
        for tag in self._tags.values():
            tags.setdefault(_likeness(tag), []).append(tag)
        commands = Counter(
            c.api.group for c in self._channels.values() if c.type is ValueType.NONE
        )
        for channel in list(self._channels.values()):
            if channel.type is not ValueType.NONE and (
                alike := tags.get(_likeness(channel))
            ):
                has_commands = (
                    bool(channel.api.group) and commands[channel.api.group] >= 2
                )
                is_light = _is_level(channel) and (
                    has_commands or _LIGHT_NAME.search(channel.name)
                )
                platform = (
                    Platform.LIGHT
                    if is_light
                    else default_platform(CHANNEL_TYPES, channel)
                )
                yield self._take(Binding(platform, channel, alike.pop(0)))

    def left_over(self, chosen: list[Binding]) -> Iterator[Binding]:
        """Bind the rest. What belongs to a light, relay or button is a setting."""
        owned = {
            (b.main.api.subdevice, b.main.api.group) for b in chosen if b.main.api.group
        }
        lights = [
            b for b in chosen if b.platform is Platform.LIGHT and not any(b.main.api)
        ]
        after_light = {
            "channel": _ids_from_first(
                self._inventory.channels, [b.channel for b in lights]
            ),
            "tag": _ids_from_first(self._inventory.tags, [b.tag for b in lights]),
        }
        for kind, points in (("channel", self._channels), ("tag", self._tags)):
            for point in points.values():
                thing = (point.api.subdevice, point.api.group)
                is_extra = thing in owned or point.id in after_light[kind]
                if kind == "channel":
                    is_setting = point.type is not ValueType.NONE and (
                        is_extra or point.api.subdevice
                    )
                    category = EntityCategory.CONFIG if is_setting else None
                    yield Binding(
                        default_platform(CHANNEL_TYPES, point),
                        point,
                        category=category,
                        is_extra=is_extra,
                    )
                else:
                    is_own = is_extra or (
                        point.api.function and not point.api.subdevice
                    )
                    category = EntityCategory.DIAGNOSTIC if is_own else None
                    yield Binding(
                        default_platform(TAG_TYPES, point),
                        tag=point,
                        category=category,
                        is_extra=is_extra,
                    )

    def _take(self, binding: Binding) -> Binding:
        for channel in filter(None, (binding.channel, *(binding.commands or ()))):
            self._channels.pop(channel.id, None)
        for tag in filter(None, (binding.tag, *binding.presses.values())):
            self._tags.pop(tag.id, None)
        return binding


def _likeness(point: PointSpec) -> tuple[object, ...]:
    return point.api.subdevice, point.api.group, point.name.casefold(), point.type


def _is_level(channel: PointSpec) -> bool:
    limits = channel.range
    return (
        limits.type in NUMBERS
        and limits.units in (0, PERCENT)
        and not limits.lowest
        and (
            limits.highest in (100, 255)
            or (limits.type is ValueType.U8 and not limits.highest)
        )
    )


def _ids_from_first(
    points: Mapping[int, PointSpec], leaders: list[PointSpec | None]
) -> set[int]:
    """The ids from the first light on. Revision B has no groups, but lists in order."""
    ids = list(points)
    return set(ids[min((ids.index(s.id) for s in leaders if s), default=len(ids)) :])
