"""Which entities a device's tags and channels make. No I/O."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
import re
from typing import Any

from homeassistant.const import EntityCategory, Platform

from ...protocols.iridium.units import PERCENT
from ...protocols.iridium.values import NUMBERS, ValueType
from .inventory import Inventory, Spot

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
    channel: Spot | None = None
    tag: Spot | None = None
    commands: tuple[Spot, Spot] | None = None
    """The channels that switch on and off."""
    presses: Mapping[int, Spot] = field(default_factory=dict)
    """A button's tags, by DeviceAPI function."""
    category: EntityCategory | None = None
    is_extra: bool = False
    """Reachable, but off by default."""

    @property
    def main(self) -> Spot:
        spots = (self.channel, self.tag, *self.presses.values())
        return next(spot for spot in spots if spot)

    @property
    def key(self) -> str:
        if self.presses:
            return f"button_{self.main.api.group}"
        return f"{'channel' if self.channel else 'tag'}_{self.main.id}"


def is_system(channel: Spot) -> bool:
    """Reboot, factory reset and PIN. Their numbers differ by revision."""
    subdevice, function, group = channel.api
    return (
        channel.id & _SYSTEM_BITS == _SYSTEM_BITS
        or bool(function and not subdevice and not group)
        or bool(_SYSTEM_NAME.search(channel.name) and not subdevice and not group)
    )


def is_secret(channel: Spot, revision: str) -> bool:
    """The PIN and the bus keys. Actions are recorded, so none may carry them."""
    pin = _SYSTEM_BITS + (2 if revision == "B" else 3)
    named_so = is_system(channel) and _SECRET_NAME.search(channel.name)
    return channel.id in (pin, *_KEY_CHANNELS) or bool(named_so)


def default_platform(
    types: Mapping[Platform, frozenset[ValueType]], spot: Spot
) -> Platform:
    """What a point becomes when nothing more is known of it."""
    return next(platform for platform, taken in types.items() if spot.type in taken)


def audible(inventory: Inventory) -> set[int]:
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
    """The user's choices first, then DeviceAPI, then names and types, then the rest."""
    pool = _Pool(inventory)
    chosen = [*pool.overridden(overrides), *pool.by_device_api(), *pool.by_name()]
    return [*chosen, *pool.left_over(chosen)]


class _Pool:
    """The points that no entity has taken yet."""

    def __init__(self, inventory: Inventory) -> None:
        self._inventory = inventory
        self._tags = dict(inventory.tags)
        self._channels = {
            n: spot for n, spot in inventory.channels.items() if not is_system(spot)
        }

    def overridden(self, overrides: Mapping[str, Any]) -> Iterator[Binding]:
        for key, choice in overrides.items():
            kind, _, number = key.partition("_")
            platform = Platform(choice["type"])
            spots, types = (
                (self._channels, CHANNEL_TYPES)
                if kind == "channel"
                else (self._inventory.tags, TAG_TYPES)
            )
            spot = spots.get(int(number))
            if spot is None or spot.type not in types[platform]:
                continue
            if kind == "tag":
                yield self._take(Binding(platform, tag=spot))
            else:
                yield self._take(
                    Binding(platform, spot, self._inventory.tags.get(choice.get("tag")))
                )

    def by_device_api(self) -> Iterator[Binding]:
        things: dict[tuple[int, int], tuple[dict[int, Spot], dict[int, Spot]]] = {}
        for side, spots in enumerate((self._channels, self._tags)):
            for spot in spots.values():
                thing = things.setdefault(
                    (spot.api.subdevice, spot.api.group), ({}, {})
                )
                thing[side].setdefault(spot.api.function, spot)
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
        """A channel and a tag of one group, name and type are one thing."""
        tags: dict[tuple[object, ...], list[Spot]] = {}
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
        """What belongs to a light, relay or button is a setting or a diagnostic."""
        owned = {
            (b.main.api.subdevice, b.main.api.group) for b in chosen if b.main.api.group
        }
        lights = [
            b for b in chosen if b.platform is Platform.LIGHT and not any(b.main.api)
        ]
        after_light = {
            "channel": _from_first(
                self._inventory.channels, [b.channel for b in lights]
            ),
            "tag": _from_first(self._inventory.tags, [b.tag for b in lights]),
        }
        for kind, spots in (("channel", self._channels), ("tag", self._tags)):
            for spot in spots.values():
                thing = (spot.api.subdevice, spot.api.group)
                is_extra = thing in owned or spot.id in after_light[kind]
                if kind == "channel":
                    is_setting = spot.type is not ValueType.NONE and (
                        is_extra or spot.api.subdevice
                    )
                    category = EntityCategory.CONFIG if is_setting else None
                    yield Binding(
                        default_platform(CHANNEL_TYPES, spot),
                        spot,
                        category=category,
                        is_extra=is_extra,
                    )
                else:
                    is_own = is_extra or (spot.api.function and not spot.api.subdevice)
                    category = EntityCategory.DIAGNOSTIC if is_own else None
                    yield Binding(
                        default_platform(TAG_TYPES, spot),
                        tag=spot,
                        category=category,
                        is_extra=is_extra,
                    )

    def _take(self, binding: Binding) -> Binding:
        for channel in filter(None, (binding.channel, *(binding.commands or ()))):
            self._channels.pop(channel.id, None)
        for tag in filter(None, (binding.tag, *binding.presses.values())):
            self._tags.pop(tag.id, None)
        return binding


def _likeness(spot: Spot) -> tuple[object, ...]:
    return spot.api.subdevice, spot.api.group, spot.name.casefold(), spot.type


def _is_level(channel: Spot) -> bool:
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


def _from_first(spots: Mapping[int, Spot], leaders: list[Spot | None]) -> set[int]:
    """Revision B has no groups, but lists each light ahead of what belongs to it."""
    ids = list(spots)
    return set(ids[min((ids.index(s.id) for s in leaders if s), default=len(ids)) :])
