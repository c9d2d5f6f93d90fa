"""Prices by date and time of day. No I/O."""

from collections.abc import Iterator, Mapping
from datetime import date, datetime, time, timedelta, tzinfo
from functools import lru_cache
from typing import Any, NamedTuple, Self

MINUTES_IN_A_DAY = 1440


class Zone(NamedTuple):
    """A price for parts of the day, given in minutes after local midnight."""

    price: float
    spans: tuple[tuple[int, int], ...]


class Price(NamedTuple):
    """What a unit costs, outside the zones and in them."""

    base: float
    zones: tuple[Zone, ...] = ()

    @classmethod
    def from_stored(cls, stored: Any) -> Self:
        if isinstance(stored, int | float):
            return cls(stored)
        base, zones = stored
        return cls(
            base, tuple(Zone(price, tuple(map(tuple, spans))) for price, spans in zones)
        )

    def to_store(self) -> Any:
        zones = [[price, list(map(list, spans))] for price, spans in self.zones]
        return [self.base, zones] if zones else self.base

    def at(self, minute: int) -> float:
        for price, spans in self.zones:
            if any(start <= minute < end for start, end in spans):
                return price
        return self.base


class Tariff:
    """A meter's prices. Each holds from local midnight until the next one's date."""

    def __init__(self, stored: Mapping[str, Any], zone: tzinfo) -> None:
        self._prices = [
            (date.fromisoformat(day), Price.from_stored(price))
            for day, price in sorted(stored.items())
        ]
        self._zone = zone
        self.has_zones = any(price.zones for _, price in self._prices)

    def changes(self, start: int, end: int) -> dict[int, float]:
        """The price at `start`, and each change of it up to `end`, in order."""
        changes = {start: 0.0}
        for at, price in self._changes_around(start, end):
            if at < end:
                changes[max(at, start)] = price
        return changes

    def _changes_around(self, start: int, end: int) -> Iterator[tuple[int, float]]:
        first, last = (
            datetime.fromtimestamp(at, self._zone).date() for at in (start, end)
        )
        ends = [*(day for day, _ in self._prices[1:]), date.max]
        for (since, price), until in zip(self._prices, ends, strict=False):
            if not price.zones:
                yield from _changes_in_a_day(price, since, self._zone)
                continue
            day = max(since, first)
            while day < until and day <= last:
                yield from _changes_in_a_day(price, day, self._zone)
                day += timedelta(days=1)


@lru_cache(maxsize=2048)
def _changes_in_a_day(
    price: Price, day: date, zone: tzinfo
) -> tuple[tuple[int, float], ...]:
    edges = {edge for _, spans in price.zones for span in spans for edge in span}
    midnight = datetime.combine(day, time(), zone)
    return tuple(
        (int((midnight + timedelta(minutes=minute)).timestamp()), price.at(minute))
        for minute in sorted({0, *edges} - {MINUTES_IN_A_DAY})
    )
