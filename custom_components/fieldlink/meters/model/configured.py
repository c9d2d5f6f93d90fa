"""A meter and its settings together: all that its figures are worked out from."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import tzinfo
from functools import cached_property
from typing import Any, Self

from ...const import FOR_EVER
from .entries import DatedPrice, Detail, Exchange, NewDevice, Weight, entry_to_store
from .meter import KINDS, Meter, Quantity
from .settings import Era, MeterSettings


@dataclass(frozen=True)
class ConfiguredMeter:
    """A meter with the user's settings in one era. It feeds one statistic of use.

    It is safe to hand to the journal's thread.
    """

    meter: Meter
    settings: MeterSettings
    era: Era
    label: str
    """The sensor's name."""
    name: str
    """The statistic's name."""
    zone: tzinfo
    shared_prices: Mapping[str, Any] = field(default_factory=dict)

    @property
    def journal_id(self) -> str:
        first = self.meter.journal_id
        return f"{first}:{self.era.number}" if self.era.number else first

    @property
    def cost_journal_id(self) -> str:
        return f"{self.journal_id}:cost"

    @property
    def balance_journal_id(self) -> str:
        return f"{self.journal_id}:balance"

    @property
    def kind(self) -> str:
        return self.meter.kind or self.era.kind

    @property
    def quantity(self) -> Quantity:
        return self.meter.quantity or KINDS[self.kind]

    @property
    def is_utility(self) -> bool:
        """Whether it is water, gas, electricity or heat."""
        return self.kind in KINDS and self.quantity.unit is not None

    @property
    def is_spare(self) -> bool:
        """Whether it is an input that may have nothing on it, and was never set up."""
        return self.meter.may_be_unused and not self.settings.revision

    @cached_property
    def exchanges(self) -> list[Exchange]:
        """In the order of the times that were told."""
        return self.era.all_of(Exchange)

    @cached_property
    def weights(self) -> list[tuple[int, float]]:
        """Each weight, after the time from which it holds."""
        weights = {self.era.since: self.meter.weight}
        for each in self.era.entries:
            if isinstance(each, Weight | Exchange) and each.weight:
                weights[max(each.since, self.era.since)] = each.weight
            elif isinstance(each, Exchange) and each.source:
                weights[each.since] = self.meter.source(each.source).weight
        return sorted(weights.items())

    def weight_at(self, time: int = FOR_EVER) -> float:
        held = (weight for since, weight in reversed(self.weights) if since <= time)
        return next(held, self.weights[0][1])

    @property
    def has_weight(self) -> bool:
        """Whether it is known what a count stands for."""
        entered = (getattr(each, "weight", None) for each in self.era.entries)
        return self.meter.is_weighted or any(entered)

    def fitted_at(self, time: int = FOR_EVER) -> int:
        """When the physical meter of a time began, as it was told."""
        times = (each.since for each in self.exchanges if each.since <= time)
        return max((self.era.since, *times))

    def serial_of(
        self, exchange: Exchange | None, device: NewDevice | None
    ) -> str | None:
        """A physical meter's serial number. A wired one's is at first its address."""
        typed: str | None = self.era.detail_of("serial", exchange, device)
        if typed or not self.meter.shows_dial:
            return typed
        if exchange or device:
            return device.serial if device else None
        devices = self.era.all_of(NewDevice)
        return devices[0].old_serial if devices else self.meter.device_serial

    @cached_property
    def sources(self) -> list[str]:
        """The source that each exchange has brought, if it has brought one."""
        return [each.source for each in self.exchanges if each.source]

    @cached_property
    def all_series(self) -> list[str]:
        """The names of all series in which it has counts."""
        later = (self.meter.source(each).series for each in self.sources)
        return list(dict.fromkeys((self.meter.series, *later)))

    @cached_property
    def prices(self) -> dict[str, Any]:
        """By day. Shared prices hold until the meter's first own price."""
        own, shared = self.era.prices, self.shared_prices
        first = min(own, default="9999")
        return {day: price for day, price in shared.items() if day < first} | own

    @property
    def has_flow_alarm(self) -> bool:
        chosen = self.era.detail("flow_alarm")
        return self.is_utility and (self.kind == "water" if chosen is None else chosen)

    @property
    def no_flow_days(self) -> int:
        return int(self.era.detail("no_flow_days") or 0) if self.is_utility else 0

    @cached_property
    def fingerprint(self) -> str:
        """All the settings that its use and its dials follow from."""
        era = self.era
        entries = [
            entry_to_store(each)
            for each in era.entries
            if not isinstance(each, Detail | DatedPrice)
        ]
        lost_at, unit = self.settings.lost_at, self.quantity.unit
        return repr([unit, self.weights, self.all_series, era.until, lost_at, entries])

    @cached_property
    def cost_fingerprint(self) -> str:
        return repr([self.fingerprint, sorted(self.prices.items()), str(self.zone)])

    def with_settings(self, settings: MeterSettings) -> Self:
        """The meter in the last era of other settings."""
        return replace(self, settings=settings, era=settings.eras[-1])


def not_continued(meters: Sequence[ConfiguredMeter]) -> list[ConfiguredMeter]:
    """The meters, but for those whose counts an exchange has given to another."""
    taken = {name for each in meters for name in each.all_series[1:]}
    return [each for each in meters if each.meter.series not in taken]
