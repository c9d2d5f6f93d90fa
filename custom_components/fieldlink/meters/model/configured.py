"""A meter and its settings together: all that its figures are worked out from."""

from dataclasses import dataclass
from datetime import tzinfo
from typing import Any, Self

from homeassistant.core import HomeAssistant
from homeassistant.util import dt as dt_util

from ...base.runtime.text import translated
from .meter import KINDS, Meter, Quantity
from .settings import MeterSettings


@dataclass(frozen=True, slots=True)
class ConfiguredMeter:
    """One kind of use on one input. It is safe to hand to the journal's thread."""

    slot: str
    meter: Meter
    settings: MeterSettings
    label: str
    """The sensor's name."""
    name: str
    """The statistic's name."""
    zone: tzinfo

    @classmethod
    def all_of(
        cls, hass: HomeAssistant, meter: Meter, settings: MeterSettings
    ) -> list[Self]:
        """Each kind of use that the input has had. The present one is the last."""
        histories = []
        for index, each in enumerate((*settings.earlier, settings)):
            key = f"entity.sensor.input_{meter.kind or each.kind}.name"
            owner = f" ({meter.owner})"
            label = (
                each.name.removesuffix(owner)
                or meter.label
                or translated(hass, key, number=meter.input_name)
            )
            slot = f"{meter.slot}:{index}" if index else meter.slot
            zone = dt_util.get_default_time_zone()
            histories.append(
                cls(slot, meter, each, label, each.name or label + owner, zone)
            )
        return histories

    @property
    def cost_slot(self) -> str:
        return f"{self.slot}:cost"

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
        return {**self.meter.prices, **self.settings.prices}

    @property
    def has_flow_alarm(self) -> bool:
        chosen = self.settings.flow_alarm
        return self.is_utility and (self.kind == "water" if chosen is None else chosen)
