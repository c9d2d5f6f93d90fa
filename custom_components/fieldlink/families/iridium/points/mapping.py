"""Which entities a device's tags and channels make. No I/O."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from itertools import dropwhile, takewhile

from homeassistant.const import EntityCategory, Platform

from ....protocols.iridium.units import PERCENT
from ....protocols.iridium.values import NUMBERS, ValueType
from ..settings import Override
from . import names
from .binding import (
    BUTTON_STATE,
    CHANNEL_TYPES,
    PRESSES,
    TAG_TYPES,
    WITH_OWN_ENTITY,
    Binding,
)
from .inventory import Inventory, PointSpec
from .names import is_disruptive, is_system

RELAY, BUTTON, DIMMER = 1, 2, 4
# DeviceAPI functions: the channel that sets, the tags that tell, on and off commands.
_ACTUATORS = {
    RELAY: (Platform.SWITCH, 4, (1,), (5, 6)),
    DIMMER: (Platform.LIGHT, 1, (2, 1), (3, 7)),
}

type ByFunction = dict[int, PointSpec]
type Exists = Callable[[Platform, str], bool]
"""Whether the entity with that key is in the registry."""


def default_platform(
    types: Mapping[Platform, frozenset[ValueType]], point: PointSpec
) -> Platform:
    """What a point becomes when nothing more is known of it."""
    return next(platform for platform, taken in types.items() if point.type in taken)


def uniquely_linked(inventory: Inventory) -> set[int]:
    """The tags whose broadcast can be told from every other tag's."""
    uses = Counter(n for tag in inventory.tags.values() for n in tag.variables)
    return {
        tag.id
        for tag in inventory.tags.values()
        if tag.variables and uses[tag.variables[0]] == 1
    }


def bindings(
    inventory: Inventory, overrides: Mapping[str, Override], exists: Exists
) -> list[Binding]:
    """A device's entities: the user's choices, by DeviceAPI, by name, the rest."""
    points = _Unassigned(inventory)
    usual = bindings(inventory, {}, exists) if overrides else []
    wanted = list(points.overridden(overrides, usual, exists))
    found = [*points.by_device_api(wanted, exists), *points.by_name(exists)]
    found += points.left_over([*wanted, *found])
    return [*wanted, *map(_guarded, found)]


def off_channel(inventory: Inventory, level: PointSpec) -> PointSpec | None:
    """The command that switches off the output which this channel dims."""
    commands = _commands_of(inventory, level)
    if level.api.subdevice == DIMMER:
        *_, (_, function) = _ACTUATORS[DIMMER]
        return next((c for c in commands if c.api.function == function), None)
    offs = [c for c in commands if names.means_off(c.name)]
    return offs[0] if len(offs) == 1 and level.type in NUMBERS else None


def _commands_of(inventory: Inventory, level: PointSpec) -> list[PointSpec]:
    """The valueless channels of its group. Without groups, those that follow it."""
    channels = inventory.channels.values()
    if level.api.group:
        return [c for c in channels if not c.type and c.thing == level.thing]
    _, *following = dropwhile(lambda channel: channel.id != level.id, channels)
    return list(takewhile(lambda c: not (c.type or is_system(c)), following))


def _guarded(binding: Binding) -> Binding:
    if binding.channel and is_disruptive(binding.channel):
        return replace(binding, is_extra=True, category=EntityCategory.CONFIG)
    return binding


class _Unassigned:
    """The points that no entity has taken yet."""

    def __init__(self, inventory: Inventory) -> None:
        self._inventory = inventory
        self._tags = dict(inventory.tags)
        self._channels = {
            n: point for n, point in inventory.channels.items() if not is_system(point)
        }

    def overridden(
        self, overrides: Mapping[str, Override], usual: list[Binding], exists: Exists
    ) -> Iterator[Binding]:
        """The user's choices. A channel keeps its usual tag and commands."""
        by_channel = {b.channel.id: b for b in usual if b.channel}
        for key, choice in overrides.items():
            kind, _, number = key.partition("_")
            platform, tag_id = Platform(choice["type"]), choice.get("tag")
            points = self._channels if kind == "channel" else self._inventory.tags
            types = CHANNEL_TYPES if kind == "channel" else TAG_TYPES
            point = points.get(int(number))
            if point is None or point.type not in types[platform]:
                continue
            if kind == "tag":
                yield self._claim(Binding(platform, tag=point))
                continue
            before = by_channel.get(point.id, Binding(platform, point))
            tag = before.tag if tag_id is None else self._inventory.tags.get(tag_id)
            tag = None if choice.get("is_unpaired") else tag
            commands = before.commands if platform is before.platform else None
            yield (binding := Binding(platform, point, tag, commands))
            # An entity that the tag has had of its own stays.
            is_shown = tag and exists(default_platform(TAG_TYPES, tag), f"tag_{tag.id}")
            self._claim(
                replace(binding, tag=None) if is_shown and tag_id is None else binding
            )

    def by_device_api(self, wanted: list[Binding], exists: Exists) -> Iterator[Binding]:
        chosen = {(b.main.thing, b.main.api.function) for b in wanted if b.channel}
        things: dict[tuple[int, int], tuple[ByFunction, ByFunction]] = {}
        for side, points in enumerate((self._channels, self._tags)):
            for point in points.values():
                thing = things.setdefault(point.thing, ({}, {}))
                thing[side].setdefault(point.api.function, point)
        for (subdevice, group), (channels, tags) in things.items():
            if subdevice == BUTTON:
                presses = {f: tags[f] for f in (BUTTON_STATE, *PRESSES) if f in tags}
                if presses:
                    yield self._claim(Binding(Platform.EVENT, presses=presses))
            elif subdevice in _ACTUATORS and (
                found := _actuator(subdevice, channels, tags)
            ):
                # Commands make no entity beside the user's, unless they already have.
                is_chosen = ((subdevice, group), _ACTUATORS[subdevice][1]) in chosen
                if not is_chosen or exists(found.platform, found.key):
                    yield self._claim(found)

    def by_name(self, exists: Exists) -> Iterator[Binding]:
        """Pair each channel with a tag of the same group, name and type."""
        tags: dict[tuple[object, ...], list[PointSpec]] = {}
        for tag in self._tags.values():
            tags.setdefault(_likeness(tag), []).append(tag)
        for channel in list(self._channels.values()):
            if channel.type and (alike := tags.get(_likeness(channel))):
                platform = default_platform(CHANNEL_TYPES, channel)
                plain = self._claim(Binding(platform, channel, alike.pop(0)))
                yield from self._as_lights(plain, exists)

    def _as_lights(self, plain: Binding, exists: Exists) -> list[Binding]:
        """Make a light of a level. An entity that it already has stays."""
        channel, light = plain.main, replace(plain, platform=Platform.LIGHT)
        if not _is_level(channel):
            return [plain]
        commands = _commands_of(self._inventory, channel)
        has_commands = bool(channel.api.group) and len(commands) >= 2
        if names.POSITION.search(channel.name):
            return [
                light if has_commands and exists(light.platform, light.key) else plain
            ]
        if has_commands or names.LIGHT.search(channel.name):
            return [light]
        if names.COLOR.search(channel.name) or (
            len(commands) >= 2 and off_channel(self._inventory, channel)
        ):
            light = replace(light, prefix="light")
            return [light, plain] if exists(plain.platform, plain.key) else [light]
        return [plain]

    def left_over(self, chosen: list[Binding]) -> Iterator[Binding]:
        """Bind the rest. What belongs to a light, relay or button is a setting."""
        grouped = [b for b in chosen if b.main.api.group]
        paired = {b.main.thing for b in grouped}
        switched = {b.main.thing for b in grouped if b.platform is not Platform.NUMBER}
        owned = {
            b.main.thing
            for b in grouped
            if b.platform is Platform.LIGHT or b.main.api.subdevice in (RELAY, BUTTON)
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
                # Beside a setpoint or a position, readings and commands are in use.
                if kind == "channel":
                    things = paired if point.type else switched
                else:
                    things = owned if point.type else paired
                is_extra = point.thing in things or point.id in after_light[kind]
                if kind == "channel":
                    is_setting = point.type is not ValueType.NONE and (
                        is_extra or point.api.subdevice
                    )
                    category = EntityCategory.CONFIG if is_setting else None
                    platform = default_platform(CHANNEL_TYPES, point)
                    yield Binding(platform, point, category=category, is_extra=is_extra)
                else:
                    is_own = is_extra or (
                        point.api.function and not point.api.subdevice
                    )
                    category = EntityCategory.DIAGNOSTIC if is_own else None
                    platform = default_platform(TAG_TYPES, point)
                    yield Binding(
                        platform, tag=point, category=category, is_extra=is_extra
                    )

    def _claim(self, binding: Binding) -> Binding:
        for channel in filter(None, (binding.channel, *(binding.commands or ()))):
            self._channels.pop(channel.id, None)
        presses = (t for f, t in binding.presses.items() if f not in WITH_OWN_ENTITY)
        for tag in filter(None, (binding.tag, *presses)):
            self._tags.pop(tag.id, None)
        return binding


def _actuator(kind: int, channels: ByFunction, tags: ByFunction) -> Binding | None:
    """A relay or a dimmer, by the channel that sets it or else by its commands."""
    platform, sets, tells, (on, off) = _ACTUATORS[kind]
    has_both = on in channels and off in channels
    commands = (channels[on], channels[off]) if has_both else None
    channel = channels.get(sets)
    if channel is None or channel.type not in CHANNEL_TYPES[platform]:
        channel = commands and commands[0]
    elif platform is Platform.SWITCH:
        commands = None
    tag = next((tags[function] for function in tells if function in tags), None)
    return Binding(platform, channel, tag, commands) if channel else None


def _likeness(point: PointSpec) -> tuple[object, ...]:
    return point.thing, point.name.casefold(), point.type


def _is_level(channel: PointSpec) -> bool:
    limits = channel.range
    is_plain = limits.type in NUMBERS and limits.units in (0, PERCENT)
    is_byte = limits.type is ValueType.U8 and not limits.highest
    return is_plain and not limits.lowest and (limits.highest in (100, 255) or is_byte)


def _ids_from_first(
    points: Mapping[int, PointSpec], leaders: list[PointSpec | None]
) -> set[int]:
    """The ids from the first light on. Revision B has no groups, but lists in order."""
    ids = list(points)
    return set(ids[min((ids.index(s.id) for s in leaders if s), default=len(ids)) :])
