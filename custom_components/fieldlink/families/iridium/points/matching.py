"""Whether one module can take the place of another. No I/O."""

from collections.abc import Iterator

from .inventory import Inventory, PointSpec
from .mapping import bindings
from .names import is_system


def can_replace(new: Inventory, old: Inventory) -> bool:
    """Whether each point that is in use is there, and no id means something else."""
    is_same_model = new.info.model == old.info.model
    needed = set(_in_use(old))
    for ours, theirs in ((old.tags, new.tags), (old.channels, new.channels)):
        for number, point in ours.items():
            if ours is old.channels and is_system(point):
                continue
            other = theirs.get(number)
            if other is None and point not in needed:
                continue
            if other is None or not _is_alike(point, other, is_same_model):
                return False
    return new.info.has_points


def _in_use(inventory: Inventory) -> Iterator[PointSpec]:
    """The points of the entities that are no settings and no diagnostics."""
    for binding in bindings(inventory, {}, lambda *_: False):
        if not (binding.is_extra or binding.category):
            yield from filter(None, (binding.channel, binding.tag))
            yield from binding.presses.values()


def _is_alike(one: PointSpec, other: PointSpec, is_same_model: bool) -> bool:
    """Revision B has neither units nor DeviceAPI, and an installer can change names."""
    facts = [
        (one.range.units, other.range.units),
        (one.api.subdevice, other.api.subdevice),
    ]
    known = [ours == theirs for ours, theirs in facts if ours and theirs]
    is_named_alike = one.name.casefold() == other.name.casefold()
    has_evidence = bool(known) or is_same_model or is_named_alike
    return one.type is other.type and all(known) and has_evidence
