"""The kinds of entity that can be assembled, and the points that each one takes."""

from collections.abc import Callable, Iterable
import re
from typing import Any, NamedTuple

from homeassistant.const import Platform

from ....base.entities.descriptions import Key
from ....base.runtime.parsing import reading_field
from ....links.errors import InputError
from ....protocols.iridium.units import PERCENT, UNITS
from ....protocols.iridium.values import NUMBERS, ValueType
from ..settings import AssemblySettings
from . import names
from .binding import Binding
from .conversion import bounds
from .inventory import Inventory, PointSpec
from .mapping import RELAY
from .names import is_disruptive, is_system

_NUMBER = frozenset(NUMBERS)
_COMMAND = frozenset((ValueType.NONE, ValueType.BOOL))
_STATE = _NUMBER | {ValueType.BOOL}
_THERMOSTAT = 8
DEGREES = ("°C", "°F", "K")
# Without a unit, a setpoint's range has to be one of degrees Celsius.
_COLDEST, _HOTTEST = -60, 255
_ROOM_TEMPERATURE = 18


class Role(NamedTuple):
    """A place for one point in an assembled entity."""

    point_kind: str
    """`channel`, `tag`, or `relay` for a channel that is a switch."""
    types: frozenset[ValueType]
    likely_name: re.Pattern[str]
    is_required: bool = True
    is_plausible: Callable[[PointSpec], bool] = lambda _: True
    """Whether a point's unit and range allow it. Only such are offered."""


class Assembly(NamedTuple):
    """An assembled entity: what the user chose, and the points that it stands for."""

    key: Key[Any]
    choice: AssemblySettings
    points: dict[str, PointSpec]
    """By role. Empty if any is gone."""

    @property
    def fields(self) -> dict[str, Any]:
        """What the description of every kind has."""
        name = self.choice["name"]
        return {"key": self.key, "name": name, "is_complete": bool(self.points)}


def _is_level(point: PointSpec) -> bool:
    return point.range.units in (0, PERCENT) and point.api.subdevice != RELAY


def _is_temperature(point: PointSpec) -> bool:
    return not point.range.units or UNITS.get(point.range.units) in DEGREES


def _is_setpoint(point: PointSpec) -> bool:
    limits = point.range
    is_plain = limits.lowest >= _COLDEST and limits.highest <= _HOTTEST
    is_offset = 0 < limits.highest == -limits.lowest < _ROOM_TEMPERATURE
    return _is_temperature(point) and bool(limits.units or is_plain) and not is_offset


def _output(name: re.Pattern[str], is_required: bool = True) -> Role:
    return Role("channel", _NUMBER, name, is_required, _is_level)


KINDS: dict[str, dict[str, Role]] = {
    "cover": {
        "up": Role("channel", _COMMAND, names.UP, False),
        "down": Role("channel", _COMMAND, names.DOWN, False),
        "stop": Role("channel", _COMMAND, names.STOP, False),
        "position": _output(names.POSITION, False),
        "position_tag": Role("tag", _NUMBER, names.POSITION, False, _is_level),
    },
    "relay_cover": {
        "up": Role("relay", _STATE | _COMMAND, names.UP),
        "down": Role("relay", _STATE | _COMMAND, names.DOWN),
    },
    "climate": {
        "setpoint": Role("channel", _NUMBER, names.SETPOINT, True, _is_setpoint),
        "temperature": Role("tag", _NUMBER, names.TEMPERATURE, True, _is_temperature),
        "power": Role("channel", _STATE, names.POWER, False),
        "heating": Role("tag", _STATE, names.HEATING, False),
    },
    "color_light": {
        "red": _output(names.RED),
        "green": _output(names.GREEN),
        "blue": _output(names.BLUE),
        "white": _output(names.WHITE, False),
    },
    "white_light": {
        "warm": _output(names.WARM),
        "cold": _output(names.COLD),
    },
}


def candidates(
    role: Role, inventory: Inventory, bindings: list[Binding]
) -> dict[int, PointSpec]:
    """The points that can fill a role, by id."""
    points = {
        "tag": list(inventory.tags.values()),
        "channel": [c for c in inventory.channels.values() if not is_system(c)],
        "relay": [b.main for b in bindings if b.platform is Platform.SWITCH],
    }[role.point_kind]
    return {point.id: point for point in points if point.type in role.types}


def used_points(choice: AssemblySettings) -> set[tuple[bool, int]]:
    """An assembled entity's points: whether each is a tag, and its id."""
    roles = KINDS[choice["kind"]]
    return {
        (roles[name].point_kind == "tag", n) for name, n in choice["points"].items()
    }


def moves_relay(channel: PointSpec, switch: Binding) -> bool:
    """Whether a channel is a switch's own, or a command of the same DeviceAPI relay."""
    is_related = channel.api.subdevice == RELAY or channel == switch.channel
    return is_related and switch.is_moved_by(channel)


def owned_keys(
    chosen: Iterable[AssemblySettings], inventory: Inventory, bindings: list[Binding]
) -> set[str]:
    """The keys of the entities that write the channels of these assembled ones."""
    used = {point for choice in chosen for point in used_points(choice)}
    channels = [inventory.channels[number] for is_tag, number in used if not is_tag]
    return {
        binding.key
        for binding in bindings
        for channel in channels
        if channel == binding.channel or moves_relay(channel, binding)
    }


def validate_assembly(
    chosen: AssemblySettings,
    others: Iterable[AssemblySettings],
    inventory: Inventory,
    bindings: list[Binding],
    of_doors: set[tuple[bool, int]],
) -> None:
    """Raise unless an entity can be assembled beside the others of its module."""
    points, used = chosen["points"], used_points(chosen)
    for name, role in KINDS[chosen["kind"]].items():
        with reading_field(name):
            if role.is_required and name not in points:
                raise InputError("iridium_point_missing")
    if len(used) < len(points):
        raise InputError("iridium_point_twice")
    if used & of_doors:
        raise InputError("iridium_relay_of_a_door")
    channels = [inventory.channels[number] for is_tag, number in used if not is_tag]
    # Without a stop, nothing would end the state that such a channel holds.
    stays_on = "stop" not in points and any(c.type is ValueType.BOOL for c in channels)
    if chosen["kind"] == "cover" and (
        stays_on or any(_is_relay(channel, bindings) for channel in channels)
    ):
        raise InputError("iridium_cover_on_relays")
    if chosen["kind"] == "cover" and (
        ("up" in points) != ("down" in points) or not points.keys() & {"up", "position"}
    ):
        raise InputError("iridium_cover_needs_points")
    if chosen.get("warm_kelvin", 0) >= chosen.get("cold_kelvin", 1):
        raise InputError("iridium_kelvin_order")
    # Any other entity on one of its relays would get round the interlock.
    for other in others:
        has_relays = {"relay_cover", "cover"} & {chosen["kind"], other["kind"]}
        shared = used & used_points(other)
        if has_relays and any(_holds_a_state(p, bindings) for p in shared):
            raise InputError("iridium_relay_taken")


def likely_points(
    kind: str,
    inventory: Inventory,
    bindings: list[Binding],
    used: set[tuple[bool, int]],
) -> dict[str, int]:
    """A guess at each role's point, among those that no assembled entity has."""
    likely: dict[str, PointSpec] = {}
    reporting = {b.tag.id for b in bindings if b.channel and b.tag}
    for name, role in KINDS[kind].items():
        is_tag = role.point_kind == "tag"
        taken = {
            p.id
            for n, p in likely.items()
            if KINDS[kind][n].point_kind == role.point_kind
        }
        free = [
            point
            for point in candidates(role, inventory, bindings).values()
            if (is_tag, point.id) not in used
            and point.id not in taken
            and role.is_plausible(point)
            and not is_disruptive(point)
            and not (kind == "cover" and not is_tag and _is_relay(point, bindings))
            and not (name == "temperature" and point.id in reporting)
            and not (is_tag and point.api.function and not any(point.thing))
        ]
        # The points of one thing mostly share their group.
        things = {point.thing for point in likely.values()}
        free.sort(key=lambda point: point.thing not in things)
        named = [point for point in free if role.likely_name.search(point.name)]
        if fitting := named or [p for p in free if _fits_by_kind(name, role, p)]:
            likely[name] = fitting[0]
        elif role.is_required:
            # What else fits by its name alone may belong to anything.
            break
    return {name: point.id for name, point in likely.items()}


def _is_relay(channel: PointSpec, bindings: list[Binding]) -> bool:
    """Whether a channel switches a plain relay, as far as its module says."""
    if channel.api.subdevice == RELAY or names.RELAY.search(channel.name):
        return True
    is_command = any(n.search(channel.name) for n in (names.UP, names.DOWN, names.STOP))
    reports = any(binding.channel == channel and binding.tag for binding in bindings)
    return channel.type is ValueType.BOOL and (reports or not is_command)


def _holds_a_state(point: tuple[bool, int], bindings: list[Binding]) -> bool:
    switches = (b.main.id for b in bindings if b.platform is Platform.SWITCH)
    return point in ((False, number) for number in switches)


def _fits_by_kind(name: str, role: Role, point: PointSpec) -> bool:
    if name in ("setpoint", "temperature"):
        # An offset or a hysteresis is in degrees too.
        reaches_a_room = bounds(point.range)[1] >= _ROOM_TEMPERATURE
        return UNITS.get(point.range.units) in DEGREES and reaches_a_room
    is_switch = point.type is ValueType.BOOL and point.api.subdevice == _THERMOSTAT
    return role.point_kind == "relay" or (name in ("power", "heating") and is_switch)
