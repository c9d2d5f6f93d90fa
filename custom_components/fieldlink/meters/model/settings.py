"""What the user has said about a meter, as dated periods. No I/O."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields, replace
from typing import Any, NamedTuple, Self

from ...const import FOR_EVER
from .meter import KINDS, PULSES


class Period(NamedTuple):
    """A stretch with one weight and one dial. What is None carries on from before."""

    since: int = 0
    weight: float | None = None
    dial_at: int | None = None
    dial: float | None = None
    final_reading: float | None = None
    """What the meter that was taken out at `since` showed."""


@dataclass(frozen=True, slots=True)
class MeterSettings:
    """The user's settings for one kind of use on one input."""

    kind: str = PULSES
    name: str = ""
    periods: tuple[Period, ...] = (Period(),)
    prices: Mapping[str, Any] = field(default_factory=dict)
    """A stored `Price` for each date."""
    flow_alarm: bool | None = None
    """None leaves it on for water only."""
    no_flow_days: int = 0
    until: int = FOR_EVER
    earlier: tuple[MeterSettings, ...] = ()
    """What the input measured before, oldest first."""
    revision: int = 0
    """Rises with each change, so that the newer of two copies is known."""

    @classmethod
    def from_stored(cls, stored: Mapping[str, Any]) -> Self:
        periods = tuple(Period(*period) for period in stored["periods"])
        earlier = tuple(map(cls.from_stored, stored["earlier"]))
        return cls(**{**stored, "periods": periods, "earlier": earlier})

    def to_store(self) -> dict[str, Any]:
        return {each.name: getattr(self, each.name) for each in fields(self)} | {
            "periods": list(map(list, self.periods)),
            "prices": dict(self.prices),
            "earlier": [each.to_store() for each in self.earlier],
        }

    def weights(self, first: float) -> list[float]:
        """Each period's weight, given the one that the family assumes."""
        weights = [first]
        for period in self.periods:
            weights.append(period.weight or weights[-1])
        return weights[1:]

    def with_kind(self, kind: str, since: int | None) -> MeterSettings:
        """Another kind, for the past too or from a time on."""
        if kind == self.kind:
            return self
        if since is not None and since > self.periods[0].since:
            closed = replace(self, until=since, earlier=())
            earlier = (*self.earlier, closed)
            return MeterSettings(kind, "", (Period(since),), earlier=earlier)
        if KINDS[kind].unit == KINDS[self.kind].unit:
            return replace(self, kind=kind)
        # A weight, dial or price in another unit would be nonsense.
        first = Period(self.periods[0].since)
        return replace(self, kind=kind, periods=(first,), prices={})

    def with_weight(self, weight: float, since: int | None) -> MeterSettings:
        """Another weight, in place of the present one or from a time on."""
        if since is None:
            since = max((p.since for p in self.periods if p.weight), default=0)
        changed = self.with_period(since, weight=weight)
        start = changed.start(since)
        periods = (
            p._replace(weight=None) if p.since > start else p for p in changed.periods
        )
        return replace(changed, periods=tuple(periods))

    def with_dial(self, at: int, reading: float, since: int | None) -> MeterSettings:
        """A reading of the dial, in place of the present one or from a time on."""
        if since is None:
            since = max((p.since for p in self.periods if p.dial_at), default=0)
        return self.with_period(since, dial_at=at, dial=reading)

    def with_new_meter(
        self, at: int, first: float, final: float | None, weight: float | None
    ) -> MeterSettings:
        """A meter that took the old one's place."""
        periods = [
            # A dial that was read after the exchange was the new meter's.
            period._replace(dial_at=None, dial=None)
            if period.since < at < (period.dial_at or 0)
            else period
            for period in self.periods
        ]
        return replace(self, periods=tuple(periods)).with_period(
            at, weight=weight, dial_at=at, dial=first, final_reading=final
        )

    def with_period(self, since: int, **changes: Any) -> MeterSettings:
        """Change the period that begins at a time, which is begun if there is none."""
        since = self.start(since)
        periods = {period.since: period for period in self.periods}
        periods[since] = periods.get(since, Period(since))._replace(**changes)
        return replace(self, periods=tuple(periods[at] for at in sorted(periods)))

    def start(self, since: int) -> int:
        """A time, or the beginning of this kind of use if that is later."""
        return max(since, self.periods[0].since)
