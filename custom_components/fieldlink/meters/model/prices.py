"""Prices by date and time of day, and the rules for changing them. No I/O."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta, tzinfo
from functools import lru_cache
from itertools import pairwise
from typing import Any, NamedTuple, Self

from ...base.runtime.parsing import reading_field
from ...links.errors import InputError
from .entries import DatedPrice
from .settings import Edit, MeterSettings

MINUTES_IN_A_DAY = 1440
ZONES = 3
"""The first is the rest of the day."""
ZONE_FIELDS = (("price_2", "hours_2"), ("price_3", "hours_3"))
ALWAYS = "2000-01-01"
"""The day of a price that holds for all time."""
_YEARS = range(2000, 2100)

type Hours = tuple[tuple[int, int], ...]
"""Parts of a day, in minutes after local midnight."""


class Zone(NamedTuple):
    """A price for parts of the day."""

    price: float
    spans: Hours


class Rate(NamedTuple):
    """The zone of a moment, and its price. None before the first price."""

    zone: int = 0
    price: float | None = None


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

    def at(self, minute: int) -> Rate:
        for number, (price, spans) in enumerate(self.zones, 1):
            if any(start <= minute < end for start, end in spans):
                return Rate(number, price)
        return Rate(0, self.base)


def hours_text(spans: Hours) -> str:
    """Hours as they are typed, such as "23:00-07:00"."""
    starts = {end: start for start, end in spans}
    ends = dict(spans)
    if MINUTES_IN_A_DAY in starts and 0 in ends and starts[MINUTES_IN_A_DAY]:
        ends[starts[MINUTES_IN_A_DAY]] = ends.pop(0)
    return ", ".join(
        "-".join(f"{minute // 60:02}:{minute % 60:02}" for minute in span)
        for span in ends.items()
    )


class Tariff:
    """A meter's prices. Each holds from local midnight until the next one's date."""

    def __init__(self, stored: Mapping[str, Any], zone: tzinfo) -> None:
        self._prices = [
            (date.fromisoformat(day), Price.from_stored(price))
            for day, price in sorted(stored.items())
        ]
        self._zone = zone
        self.has_zones = any(price.zones for _, price in self._prices)

    def changes(self, start: int, end: int) -> dict[int, Rate]:
        """The rate at `start`, and each change of it up to `end`, in order."""
        changes = {start: Rate()}
        for at, rate in self._changes_around(start, end):
            if at < end or at <= start:
                changes[max(at, start)] = rate
        return changes

    def between(self, start: int, end: int) -> list[Price]:
        """The prices that hold at some time in a period."""
        first, last = self._day(start), self._day(end - 1)
        return [
            p for since, until, p in self._spans() if since <= last and until > first
        ]

    def begins_after(self, start: int) -> bool:
        return not self._prices or self._prices[0][0] > self._day(start)

    def _day(self, at: int) -> date:
        return datetime.fromtimestamp(at, self._zone).date()

    def _spans(self) -> Iterator[tuple[date, date, Price]]:
        ends = [*(day for day, _ in self._prices[1:]), date.max]
        for (since, price), until in zip(self._prices, ends, strict=False):
            yield since, until, price

    def _changes_around(self, start: int, end: int) -> Iterator[tuple[int, Rate]]:
        first, last = self._day(start), self._day(end)
        for since, until, price in self._spans():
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
) -> tuple[tuple[int, Rate], ...]:
    edges = {edge for _, spans in price.zones for span in spans for edge in span}
    midnight = datetime.combine(day, time(), zone)
    return tuple(
        (int((midnight + timedelta(minutes=minute)).timestamp()), price.at(minute))
        for minute in sorted({0, *edges} - {MINUTES_IN_A_DAY})
    )


class ZoneChange(NamedTuple):
    """What was typed for a zone. None stays as it is, and no hours end the zone."""

    price: float | None = None
    spans: Hours | None = None


@dataclass(frozen=True, kw_only=True)
class PriceChange:
    """What was typed for a price. What is None stays as it is on that day."""

    base: float | None = None
    zones: tuple[ZoneChange, ...] = ()
    day: date | None = None
    """None is today, or for a first price all time. Alone, it moves the last price."""
    withdrawn: Collection[int] = ()
    is_own: bool = False
    """It was typed as a first price, whatever prices the meter shares."""

    @property
    def has_price(self) -> bool:
        return self.base is not None or any(zone != ZoneChange() for zone in self.zones)


def price_edit(
    settings: MeterSettings, change: PriceChange, today: date, shared: Mapping[str, Any]
) -> Edit:
    """The entries for a change of prices. `shared` hold where there are no others."""
    withdrawn = change.withdrawn
    kept = [e for e in settings.eras[-1].all_of(DatedPrice) if e.id not in withdrawn]
    own = {each.day: each.price for each in kept}
    if change.day and change.day.year not in _YEARS:
        with reading_field("price_from"):
            raise InputError("invalid_date")
    usual_day = today.isoformat() if own or (shared and not change.is_own) else ALWAYS
    day = change.day.isoformat() if change.day else usual_day
    if not change.has_price:
        return Edit(_moved(kept, day) if change.day else (), withdrawn)
    held = next((p[max(d)] for p in (own, shared) if (d := _up_to(p, day))), None)
    price = _merged(None if held is None else Price.from_stored(held), change)
    # With a date it may end a price that is entered later, so it is kept.
    if price.to_store() == held and (
        day in own or (_up_to(own, day) and not change.day)
    ):
        return Edit((), withdrawn)
    return Edit([DatedPrice(day=day, price=price.to_store())], withdrawn)


def stored_price_changes(stored: Mapping[str, Any]) -> Iterator[PriceChange]:
    """The changes that give these stored prices."""
    for day, each in sorted(stored.items()):
        base, zones = Price.from_stored(each)
        given = (
            *(ZoneChange(*zone) for zone in zones),
            *[ZoneChange(None, ())] * ZONES,
        )
        yield PriceChange(base=base, zones=given, day=date.fromisoformat(day))


def _up_to(prices: Mapping[str, Any], day: str) -> list[str]:
    return [each for each in prices if each <= day]


def _moved(prices: list[DatedPrice], day: str) -> list[DatedPrice]:
    if not prices:
        with reading_field("price"):
            raise InputError("meter_price_missing")
    last = max(prices, key=lambda each: each.day)
    if day == last.day:
        return []
    if day in {each.day for each in prices}:
        with reading_field("price_from"):
            raise InputError("meter_price_day_taken")
    return [DatedPrice(day=day, price=last.price, replaces=last.id)]


def _merged(held: Price | None, change: PriceChange) -> Price:
    zones = []
    for number, names in enumerate(ZONE_FIELDS):
        known = (held.zones if held else ())[number : number + 1]
        old = next((ZoneChange(*zone) for zone in known if zone.spans), ZoneChange())
        (new,) = change.zones[number : number + 1] or [ZoneChange()]
        price = old.price if new.price is None else new.price
        spans = old.spans if new.spans is None else new.spans
        if spans != () and (price is None) != (spans is None):
            with reading_field(names[price is not None]):
                raise InputError("meter_zone_incomplete")
        # A zone with no hours keeps the number of the next.
        zones.append(Zone(price or 0.0, spans) if spans else Zone(0.0, ()))
    while zones and not zones[-1].spans:
        zones.pop()
    if (base := held.base if held and change.base is None else change.base) is None:
        with reading_field("price"):
            raise InputError("meter_zone_incomplete")
    all_spans = sorted(span for zone in zones for span in zone.spans)
    if any(end > start for (_, end), (start, _) in pairwise(all_spans)):
        raise InputError("meter_zones_overlap")
    return Price(base, tuple(zones))
