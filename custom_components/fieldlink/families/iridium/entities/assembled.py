"""Makes the entities that the user has assembled from a device's points."""

from collections.abc import Callable

from ....base.entities.descriptions import AssembledDescription, Key
from ..module.controls import Controls
from ..points.roles import KINDS, Assembly, candidates
from ..settings import AssemblySettings
from .colors import describe_color_light
from .covers import describe_cover
from .relay_covers import describe_relay_cover
from .thermostats import describe_climate

_DESCRIBERS: dict[str, Callable[[Controls, Assembly], AssembledDescription]] = {
    "cover": describe_cover,
    "relay_cover": describe_relay_cover,
    "climate": describe_climate,
    "color_light": describe_color_light,
    "white_light": describe_color_light,
}


def assemble(
    controls: Controls, key: str, choice: AssemblySettings
) -> AssembledDescription:
    """Describe an entity. If one of its points is gone, it is given none of them."""
    roles, chosen = KINDS[choice["kind"]], choice["points"]
    found = {
        name: candidates(role, controls.inventory, controls.bindings).get(chosen[name])
        for name, role in roles.items()
        if name in chosen
    }
    points = {name: point for name, point in found.items() if point}
    assembly = Assembly(Key(key), choice, points if len(points) == len(found) else {})
    return _DESCRIBERS[choice["kind"]](controls, assembly)
