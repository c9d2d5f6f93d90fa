"""A meter's list of entries, and which of them hold. No I/O."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple, Self

from ...const import FOR_EVER
from .entries import (
    DatedPrice,
    Detail,
    DetailName,
    Dial,
    Exchange,
    Kind,
    MeterEntry,
    NewDevice,
    Signature,
    Weight,
    entry_from_stored,
    entry_to_store,
    subject_of,
)
from .first_format import upgraded_entries
from .jumps import FAR
from .meter import KINDS, PULSES

_FORMAT = 2


class Edit(NamedTuple):
    """New entries, and the ids of those to withdraw and to bring back."""

    added: Iterable[MeterEntry] = ()
    withdrawn: Collection[int] = ()
    restored: Collection[int] = ()


@dataclass(frozen=True)
class Era:
    """A stretch in which an input measured one kind of thing. It has one statistic."""

    number: int
    kind: str
    since: int
    until: int
    entries: tuple[MeterEntry, ...]
    """Those that hold, in the order of entering."""

    @property
    def unit(self) -> str | None:
        return KINDS[self.kind].unit

    def all_of[E: MeterEntry](self, entry_type: type[E]) -> list[E]:
        """The entries of a type, in the order of their times."""
        found = (each for each in self.entries if isinstance(each, entry_type))
        return sorted(found, key=lambda each: each.since)

    def detail(self, name: DetailName) -> Any:
        """The detail that was entered last, or None."""
        return self._details.get(name)

    @cached_property
    def present(self) -> tuple[Exchange | None, NewDevice | None]:
        """The entries that have brought the present physical meter."""
        exchange = next(reversed(self.all_of(Exchange)), None)
        device = next(reversed(self.all_of(NewDevice)), None)
        if exchange and device and abs(exchange.since - device.since) > FAR:
            return (exchange, None) if exchange.since > device.since else (None, device)
        return exchange, device

    def detail_of(self, name: DetailName, *brought_by: MeterEntry | None) -> Any:
        """A detail of one physical meter. None if it has none."""
        times = {each.since for each in brought_by if each} or {self.since}
        found = None
        for each in self.entries:
            if each.since not in times:
                continue
            if isinstance(each, Detail) and each.name == name:
                found = each.value
            elif isinstance(each, Exchange) and name == "serial":
                found = each.serial or found
        return found or None

    @cached_property
    def verify_by(self) -> str | None:
        """The day by which the present physical meter has to be verified."""
        day: str | None = self.detail_of("verify_by", *self.present)
        return day

    @cached_property
    def prices(self) -> dict[str, Any]:
        return {each.day: each.price for each in self.all_of(DatedPrice)}

    @cached_property
    def _details(self) -> dict[DetailName, Any]:
        return {e.name: e.value for e in self.entries if isinstance(e, Detail)}


@dataclass(frozen=True)
class MeterSettings:
    """All that was ever entered for one input."""

    entries: tuple[MeterEntry, ...] = ()
    revision: int = 0
    """Rises with each change, so that the newer of two copies is known."""
    sensor: str = ""
    """The unique id of the meter's sensor, by which it is known while it is stopped."""
    lost_at: int | None = None
    """When these settings were last found without the journal that they were in."""

    @classmethod
    def from_stored(cls, stored: Mapping[str, Any]) -> Self:
        if "format" not in stored:
            return cls(upgraded_entries(stored), stored["revision"])
        entries = tuple(map(entry_from_stored, stored["entries"]))
        return cls(entries, stored["revision"], stored["sensor"], stored["lost_at"])

    def to_store(self) -> dict[str, Any]:
        return {
            "format": _FORMAT,
            "entries": list(map(entry_to_store, self.entries)),
            "revision": self.revision,
            "sensor": self.sensor,
            "lost_at": self.lost_at,
        }

    @cached_property
    def eras(self) -> list[Era]:
        """Oldest first. There is always one."""
        standing = [each for each in self.entries if not each.withdrawn]
        # What an entry has replaced is gone with all its earlier versions.
        gone = sorted(each.replaces for each in standing if each.replaces)
        replaced = {subject_of(self.entries[number - 1]): number for number in gone}
        standing = [e for e in standing if e.id > replaced.get(subject_of(e), 0)]
        latest = {subject_of(each): each for each in self._with_their_meters(standing)}
        holding = sorted(latest.values(), key=lambda each: each.id)
        kinds = {0: Kind(kind=PULSES)}
        kinds |= {each.era: each for each in holding if isinstance(each, Kind)}
        starts = sorted(kinds.values(), key=lambda each: each.since)
        ends = [*(each.since for each in starts[1:]), FOR_EVER]
        return [
            Era(start.era, start.kind, start.since, until, _holding_in(start, holding))
            for start, until in zip(starts, ends, strict=True)
        ]

    def edited(self, edit: Edit, signature: Signature) -> Self:
        """The settings after an edit. A new entry is for the era that is last then."""
        entries = [
            replace(each, withdrawn=signature if each.id in edit.withdrawn else None)
            if each.id in (edit.restored if each.withdrawn else edit.withdrawn)
            else each
            for each in self.entries
        ]
        for new in edit.added:
            entry = replace(new, id=len(entries) + 1, entered=signature)
            if not isinstance(entry, Kind):
                era = replace(self, entries=tuple(entries)).eras[-1]
                unit = None if isinstance(entry, Detail) else era.unit
                fitted = (e.id for e in era.all_of(Exchange) if e.since == entry.since)
                by = (
                    next(fitted, None)
                    if isinstance(entry, Weight | Dial | Detail)
                    else None
                )
                entry = replace(entry, era=era.number, unit=unit, fitted_by=by)
            entries.append(entry)
        return replace(self, entries=tuple(entries))

    def versions_of(self, entry: MeterEntry) -> set[int]:
        """The ids of an entry and of all that would hold again without it."""
        subjects, ids = {subject_of(self.entries[entry.id - 1])}, set[int]()
        for each in reversed(self.entries):
            if each.id in ids or subject_of(each) in subjects:
                subjects.add(subject_of(each))
                ids |= {each.id, each.replaces or each.id}
        return ids

    def _with_their_meters(self, entries: list[MeterEntry]) -> Iterator[MeterEntry]:
        """Each entry from the time that its physical meter now begins at."""
        exchanges = (each for each in entries if isinstance(each, Exchange))
        starts = {number: e.since for e in exchanges for number in self.versions_of(e)}
        for each in entries:
            if each.fitted_by is None:
                yield each
            elif each.fitted_by in starts:
                yield replace(each, since=starts[each.fitted_by])
            elif isinstance(each, Dial):
                yield replace(each, since=each.read_at)


def _holding_in(start: Kind, entries: list[MeterEntry]) -> tuple[MeterEntry, ...]:
    unit = KINDS[start.kind].unit
    return tuple(
        each
        for each in entries
        if each.era == start.era
        and (each.unit == unit or isinstance(each, Kind | Detail))
    )
