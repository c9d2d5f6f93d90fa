"""The kinds of entity that can be assembled, and the points that each one takes."""

from collections.abc import Iterable
import re
from typing import Any, NamedTuple

from homeassistant.const import Platform

from ....base.entities.descriptions import Key
from ....links.errors import InputError
from ....protocols.iridium.units import UNITS
from ....protocols.iridium.values import NUMBERS, ValueType
from ..settings import AssemblySettings
from . import names
from .binding import Binding
from .inventory import Inventory, PointSpec
from .names import is_disruptive, is_system

_NUMBER = frozenset(NUMBERS)
_COMMAND = frozenset((ValueType.NONE, ValueType.BOOL))
_STATE = _NUMBER | {ValueType.BOOL}
_THERMOSTAT = 8
DEGREES = ("°C", "°F", "K")


class Role(NamedTuple):
    """A place for one point in an assembled entity."""

    point_kind: str
    """`channel`, `tag`, or `relay` for a channel that is a switch."""
    types: frozenset[ValueType]
    likely_name: re.Pattern[str]
    is_required: bool = True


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


KINDS: dict[str, dict[str, Role]] = {
    "cover": {
        "up": Role("channel", _COMMAND, names.UP, False),
        "down": Role("channel", _COMMAND, names.DOWN, False),
        "stop": Role("channel", _COMMAND, names.STOP, False),
        "position": Role("channel", _NUMBER, names.POSITION, False),
        "position_tag": Role("tag", _NUMBER, names.POSITION, False),
    },
    "relay_cover": {
        "up": Role("relay", _STATE | _COMMAND, names.UP),
        "down": Role("relay", _STATE | _COMMAND, names.DOWN),
    },
    "climate": {
        "setpoint": Role("channel", _NUMBER, names.SETPOINT),
        "temperature": Role("tag", _NUMBER, names.TEMPERATURE),
        "power": Role("channel", _STATE, names.POWER, False),
        "heating": Role("tag", _STATE, names.HEATING, False),
    },
    "color_light": {
        "red": Role("channel", _NUMBER, names.RED),
        "green": Role("channel", _NUMBER, names.GREEN),
        "blue": Role("channel", _NUMBER, names.BLUE),
        "white": Role("channel", _NUMBER, names.WHITE, False),
    },
    "white_light": {
        "warm": Role("channel", _NUMBER, names.WARM),
        "cold": Role("channel", _NUMBER, names.COLD),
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


def validate_assembly(
    chosen: AssemblySettings, others: Iterable[AssemblySettings]
) -> None:
    """Raise unless an entity can be assembled beside the others of its module."""
    points, used = chosen["points"], used_points(chosen)
    if len(used) < len(points):
        raise InputError("iridium_point_twice")
    if chosen["kind"] == "cover" and (
        ("up" in points) != ("down" in points) or not points.keys() & {"up", "position"}
    ):
        raise InputError("iridium_cover_needs_points")
    if chosen.get("warm_kelvin", 0) >= chosen.get("cold_kelvin", 1):
        raise InputError("iridium_kelvin_order")
    # Any other entity on one of its relays would get round the interlock.
    for other in others:
        has_relays = "relay_cover" in (chosen["kind"], other["kind"])
        if has_relays and used & used_points(other):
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
            and not is_disruptive(point)
            and not (name == "temperature" and point.id in reporting)
        ]
        # The points of one thing mostly share their group.
        things = {point.thing for point in likely.values()}
        free.sort(key=lambda point: point.thing not in things)
        named = [point for point in free if role.likely_name.search(point.name)]
        if fitting := named or [p for p in free if _fits_by_kind(name, role, p)]:
            likely[name] = fitting[0]
    return {name: point.id for name, point in likely.items()}


def _fits_by_kind(name: str, role: Role, point: PointSpec) -> bool:
    if name in ("setpoint", "temperature"):
        return UNITS.get(point.range.units) in DEGREES
    is_switch = point.type is ValueType.BOOL and point.api.subdevice == _THERMOSTAT
    return role.point_kind == "relay" or (name in ("power", "heating") and is_switch)
