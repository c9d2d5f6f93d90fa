"""A meter and its settings together: all that its figures are worked out from."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import tzinfo
from typing import Any, Self

from .meter import KINDS, Meter, Quantity
from .settings import MeterSettings


@dataclass(frozen=True, slots=True)
class ConfiguredMeter:
    """A meter with the user's settings. It feeds one statistic, and one for its cost.

    It is safe to hand to the journal's thread.
    """

    journal_id: str
    meter: Meter
    settings: MeterSettings
    label: str
    """The sensor's name."""
    name: str
    """The statistic's name."""
    zone: tzinfo
    shared_prices: Mapping[str, Any] = field(default_factory=dict)

    @property
    def cost_journal_id(self) -> str:
        return f"{self.journal_id}:cost"

    @property
    def kind(self) -> str:
        return self.meter.kind or self.settings.kind

    @property
    def quantity(self) -> Quantity:
        return self.meter.quantity or KINDS[self.kind]

    @property
    def is_utility(self) -> bool:
        """Whether it is water, gas, electricity or heat."""
        return self.kind in KINDS and self.quantity.unit is not None

    @property
    def weights(self) -> list[float]:
        return self.settings.weights(self.meter.weight)

    @property
    def prices(self) -> dict[str, Any]:
        return {**self.shared_prices, **self.settings.prices}

    @property
    def has_flow_alarm(self) -> bool:
        chosen = self.settings.flow_alarm
        return self.is_utility and (self.kind == "water" if chosen is None else chosen)

    @property
    def has_weight(self) -> bool:
        """Whether it is known what a count stands for."""
        return self.meter.is_weighted or any(p.weight for p in self.settings.periods)

    def with_settings(self, settings: MeterSettings) -> Self:
        return replace(self, settings=settings)

    def with_kind(self, kind: str, since: int | None) -> Self:
        """The meter with another kind, unless its family has fixed that."""
        if self.meter.kind:
            return self
        return self.with_settings(self.settings.with_kind(kind, since))
