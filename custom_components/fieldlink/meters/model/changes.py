"""What the user can change of a meter's settings, and the rules for it."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from itertools import pairwise
import math
from typing import Any

from ...base.runtime.parsing import reading_field
from ...links.errors import InputError
from .configured import ConfiguredMeter
from .prices import Price
from .settings import MeterSettings

_LONGEST_NAME = 100
_PRICE_YEARS = range(2000, 2100)
# The browser's clock may be this far ahead of ours.
_CLOCK_SLACK = 300


@dataclass(frozen=True, kw_only=True)
class PriceChange:
    """A new price with its first day, and the days whose prices stay. None is all."""

    added: tuple[date, Price] | None = None
    kept: Collection[str] | None = None


@dataclass(frozen=True, kw_only=True)
class MeterChange:
    """New settings for a meter. What is None stays as it is."""

    kind: str
    name: str
    since: int | None = None
    """From when the kind, the weight and the dial hold. None is for the past too."""
    corrects_past: bool = False
    """The dial is meant for the past too, whatever the counts suggest."""
    kept_periods: Collection[int] | None = None
    weight: float | None = None
    dial: float | None = None
    prices: PriceChange = field(default_factory=PriceChange)
    flow_alarm: bool | None = None
    no_flow_days: int | None = None


def require_past(at: int, now: float, name: str) -> None:
    """Raise for the field of that name, if its time lies in the future."""
    if at > now + _CLOCK_SLACK:
        with reading_field(name):
            raise InputError("meter_date_in_future")


def require_described(configured: ConfiguredMeter) -> None:
    """Raise unless the user has said what the meter counts."""
    if not configured.is_utility:
        raise InputError("meter_not_described", name=configured.name)


def changed_prices(prices: Mapping[str, Any], change: PriceChange) -> dict[str, Any]:
    """The stored prices after a change."""
    kept = prices if change.kept is None else change.kept
    changed = {day: price for day, price in prices.items() if day in kept}
    if change.added:
        day, price = change.added
        spans = sorted(span for zone in price.zones for span in zone.spans)
        if any(end > start for (_, end), (start, _) in pairwise(spans)):
            raise InputError("meter_zones_overlap")
        if day.year not in _PRICE_YEARS:
            with reading_field("price_from"):
                raise InputError("invalid_date")
        changed[day.isoformat()] = price.to_store()
    return changed


def changed_settings(
    old: ConfiguredMeter,
    change: MeterChange,
    now: int,
    counts_since: Callable[[int], float],
) -> MeterSettings:
    """A meter's settings after a change."""
    if (since := change.since) is not None:
        if change.corrects_past:
            raise InputError("meter_past_with_date")
        require_past(since, now, "change_from")
    settings = old.with_kind(change.kind, since).settings
    first, *later = settings.periods
    if change.kept_periods is not None:
        later = [period for period in later if period.since in change.kept_periods]
    name = " ".join(change.name.split())[:_LONGEST_NAME]
    if settings.earlier != old.settings.earlier and name == old.settings.name:
        # That name stays with the statistic that has ended.
        name = ""
    prices = changed_prices(settings.prices, change.prices)
    settings = replace(settings, name=name, periods=(first, *later), prices=prices)
    new = old.with_settings(settings)
    if not new.is_utility:
        return settings
    if change.no_flow_days is not None:
        settings = replace(settings, no_flow_days=change.no_flow_days)
    if change.flow_alarm not in (None, new.has_flow_alarm):
        settings = replace(settings, flow_alarm=change.flow_alarm)
    if new.meter.kind:
        return settings
    return _with_weight_and_dial(
        old, old.with_settings(settings), change, now, counts_since
    )


def _with_weight_and_dial(
    old: ConfiguredMeter,
    new: ConfiguredMeter,
    change: MeterChange,
    now: int,
    counts_since: Callable[[int], float],
) -> MeterSettings:
    settings, since = new.settings, change.since
    known = (old.weights[-1], new.weights[-1]) if new.has_weight else ()
    if (weight := change.weight) and not any(math.isclose(weight, w) for w in known):
        settings = settings.with_weight(weight, since)
    if (dial := change.dial) is None:
        return settings
    if since is None and not _dial_corrects(settings, dial, change, counts_since):
        since = now
    return settings.with_dial(now, dial, since)


def _dial_corrects(
    settings: MeterSettings,
    dial: float,
    change: MeterChange,
    counts_since: Callable[[int], float],
) -> bool:
    """Whether a dial reading is meant for the past too.

    The first one is, and so is one that mends a typing error before anything more was
    counted. One that is less than the meter has counted must be another meter's.
    """
    read = [period for period in settings.periods if period.dial_at]
    present = read[-1] if read else settings.periods[0]
    fits = round(counts_since(present.since) * settings.weights(1.0)[-1], 6) <= dial
    if change.corrects_past:
        if not fits:
            raise InputError("meter_dial_too_low")
        return True
    return fits and not (present.dial_at and counts_since(present.dial_at))
