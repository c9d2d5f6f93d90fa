"""Reads the settings of release 0.2.0, which were dated periods, as entries."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
import math
from typing import Any

from .entries import (
    DatedPrice,
    Detail,
    DetailName,
    Dial,
    Exchange,
    Kind,
    MeterEntry,
    Weight,
)
from .meter import KINDS, PULSES

# That release booked whatever the readings at an exchange gave.
_ANY_AMOUNT = 1e12
_UNSET: dict[DetailName, object] = {"name": "", "flow_alarm": None, "no_flow_days": 0}


def upgraded_entries(stored: Mapping[str, Any]) -> tuple[MeterEntry, ...]:
    """The entries from which the same figures follow."""
    entries: list[MeterEntry] = []
    for era, each in enumerate((*stored.get("earlier", ()), stored)):
        for entry in _entries_of(each):
            has_unit = not isinstance(entry, Kind | Detail)
            unit = KINDS[each["kind"]].unit if has_unit else None
            entries.append(replace(entry, id=len(entries) + 1, era=era, unit=unit))
    return tuple(entries)


def _entries_of(stored: Mapping[str, Any]) -> Iterator[MeterEntry]:
    kind, start = stored["kind"], stored["periods"][0][0]
    if kind != PULSES or start:
        yield Kind(kind=kind, since=start)
    for name, unset in _UNSET.items():
        if stored.get(name, unset) != unset:
            yield Detail(name=name, value=stored[name])
    for day, price in stored["prices"].items():
        yield DatedPrice(day=day, price=price)
    last_dial = math.inf
    for since, weight, read_at, dial, final in stored["periods"]:
        # An exchange was stored as a dial from its time on. A dial that only aligned a
        # meter came alone, was above the one before, and had the second of its typing.
        is_dial_then = dial is not None and read_at == since
        is_new = is_dial_then and (weight or dial < last_dial or since % 60 == 0)
        if is_exchange := since > start and (
            kind == PULSES or final is not None or is_new
        ):
            yield Exchange(
                since=since,
                first_reading=dial if is_dial_then else None,
                final_reading=final,
                weight=weight,
                first_confirmed=_ANY_AMOUNT,
                final_confirmed=_ANY_AMOUNT,
            )
        elif weight:
            yield Weight(since=since, weight=weight)
        if dial is not None and not (is_exchange and is_dial_then):
            yield Dial(since=since, read_at=read_at, reading=dial)
        last_dial = last_dial if dial is None else dial
