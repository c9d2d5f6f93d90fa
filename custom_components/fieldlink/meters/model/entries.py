"""What the user has said of a meter, as entries that are only added or withdrawn.

Of two entries of one type for one time, the later one holds. So withdrawing it brings
the earlier one back.
"""

from collections.abc import Mapping
from dataclasses import dataclass, fields
from typing import Any, Literal, NamedTuple

type DetailName = Literal[
    "name", "account", "serial", "verify_by", "parent", "flow_alarm", "no_flow_days"
]


class Signature(NamedTuple):
    """Who did something, and when. The name is empty where it is not known."""

    by: str = ""
    at: int = 0


_NOBODY = Signature()


@dataclass(frozen=True, kw_only=True, slots=True)
class MeterEntry:
    """What all entries have."""

    id: int = 0
    """Rises with each entry of a meter."""
    entered: Signature = _NOBODY
    withdrawn: Signature | None = None
    replaces: int | None = None
    """An entry for another time, which does not hold as long as this one does."""
    era: int = 0
    unit: str | None = None
    """What its figures are in. It rests while the meter's kind has another unit."""
    since: int = 0
    fitted_by: int | None = None
    """The exchange at which it begins. It moves with that, and rests without it."""


@dataclass(frozen=True, kw_only=True, slots=True)
class Kind(MeterEntry):
    """What an input's pulses stand for. Each era has its own."""

    kind: str


@dataclass(frozen=True, kw_only=True, slots=True)
class Weight(MeterEntry):
    """The units in one count."""

    weight: float


@dataclass(frozen=True, kw_only=True, slots=True)
class Dial(MeterEntry):
    """What a dial showed at `read_at`. It aligns the readings from `since` on."""

    read_at: int
    reading: float
    count: tuple[int, float] | None = None
    """For a dial that was typed as it was read: the latest count, with its time."""
    is_listed: bool = False
    """It is from a list, so another list can put it right."""


@dataclass(frozen=True, kw_only=True, slots=True)
class EyeReading(MeterEntry):
    """A reading that stands in for the counts of a silent device."""

    reading: float


@dataclass(frozen=True, kw_only=True, slots=True)
class Exchange(MeterEntry):
    """A meter that took the old one's place. What is None stays, or is not known."""

    first_reading: float | None = None
    final_reading: float | None = None
    weight: float | None = None
    serial: str | None = None
    source: str | None = None
    """Where the new meter's counts come from, such as a transmitter."""
    first_confirmed: float = 0.0
    final_confirmed: float = 0.0
    """The user has agreed that each reading books this much, however unusual."""


@dataclass(frozen=True, kw_only=True, slots=True)
class NewDevice(MeterEntry):
    """Another wired meter, as Reconfigure has shown. Nobody types this."""

    serial: str | None = None
    old_serial: str | None = None


@dataclass(frozen=True, kw_only=True, slots=True)
class DatedPrice(MeterEntry):
    """A stored `Price`, from the local midnight of a day."""

    day: str
    price: Any


@dataclass(frozen=True, kw_only=True, slots=True)
class Detail(MeterEntry):
    """Something that no figure follows from. Empty takes it away."""

    name: DetailName
    value: Any


_TYPES: dict[str, type[MeterEntry]] = {
    "kind": Kind,
    "weight": Weight,
    "dial": Dial,
    "reading": EyeReading,
    "exchange": Exchange,
    "device": NewDevice,
    "price": DatedPrice,
    "detail": Detail,
}
TYPE_NAMES = {entry_type: name for name, entry_type in _TYPES.items()}


def subject_of(entry: MeterEntry) -> tuple[object, ...]:
    """What two entries share if the later one takes the place of the earlier."""
    about = getattr(entry, "day", None) or getattr(entry, "name", None)
    return type(entry), entry.era, entry.unit, entry.since, about


def entry_to_store(entry: MeterEntry) -> dict[str, Any]:
    """An entry as JSON, without what has its default."""
    stored = {
        each.name: list(value) if isinstance(value, tuple) else value
        for each in fields(entry)
        if (value := getattr(entry, each.name)) != each.default
    }
    return {"type": TYPE_NAMES[type(entry)], **stored}


def entry_from_stored(stored: Mapping[str, Any]) -> MeterEntry:
    """The reverse of `entry_to_store`."""
    values = dict(stored)
    for name in values.keys() & {"entered", "withdrawn"}:
        values[name] = Signature(*values[name])
    if "count" in values:
        values["count"] = tuple(values["count"])
    return _TYPES[values.pop("type")](**values)
