"""A wired meter's settings, and which models fit its channels."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar, Final, Self

from ...base.entry.settings import EntrySettings
from ...links.errors import InputError
from ...protocols.pulsar.meter_models import MODELS, NAMED, Measure

CONF_CHANNELS: Final = "channels"
CONF_TYPE_ID: Final = "type_id"
_DOUBLE = 8


@dataclass(frozen=True, kw_only=True)
class WiredSettings(EntrySettings):
    """A wired meter's entry data and options."""

    remote_defaults: ClassVar[Mapping[str, Any]] = {
        "poll_interval": 3600,
        "overdue_after": 3,
    }

    address: str
    model: str
    channels: Sequence[int]
    """Those of its model's channels that the meter has. None until it has answered."""
    poll_interval: float = 60
    overdue_after: float = 1
    """In hours."""

    @property
    def measures(self) -> dict[int, Measure]:
        """What each channel holds."""
        measures = MODELS[self.model].all_channels
        return {channel: measures[channel] for channel in self.channels}

    def can_become(self, other: Self) -> bool:
        """Whether the sums go on, as each belongs to its channel's number."""
        old, new = self.measures, other.measures
        return self.address == other.address or all(
            old[n] == new[n] for n in old.keys() & new
        )


def fitting_models(widths: Mapping[int, int], names: Iterable[str]) -> list[str]:
    """The models whose channels a meter has. The one that explains most leads."""
    present, has_doubles = widths.keys(), _DOUBLE in widths.values()
    fitting = [
        name
        for name in names
        if MODELS[name].channels.keys() <= present
        and (
            name not in NAMED
            or not has_doubles
            or Measure.COUNT in MODELS[name].channels.values()
        )
    ]
    if not fitting:
        raise InputError("pulsar_meter_unknown_channels")
    # A registrar explains any run of channels from 1, and no other set.
    is_run = list(present) == list(range(1, len(present) + 1))

    def misfit(name: str) -> tuple[bool, int]:
        model = MODELS[name]
        is_registrar = Measure.COUNT in model.channels.values()
        return is_registrar and not is_run, len(present - model.all_channels.keys())

    return sorted(fitting, key=misfit)
