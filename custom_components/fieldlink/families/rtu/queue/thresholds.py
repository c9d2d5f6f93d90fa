"""An input's thresholds, and the output that an RTU602 drives from them by itself."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import Self

from ....links.errors import InputError
from ....protocols.rtu.events import THRESHOLD_ZONES
from ....protocols.rtu.inputs import MEASURING_INPUTS
from ....protocols.rtu.models import RTU602, has_feature, require_model
from ....protocols.rtu.parameters import NO_OUTPUT
from ..state.commands import write
from ..state.logger import LoggerState

HIGHEST = 0xFFFFFFFF
_FIRST_WITH_THRESHOLDS = {"03": "0023", "04": "0020"}


@dataclass(frozen=True, kw_only=True)
class Thresholds:
    """What is watched at one input, in its raw unit. None leaves a setting as it is."""

    low: int | None = None
    high: int | None = None
    hysteresis: int | None = None
    output: int | None = None
    """From 1. None drives no output."""
    active_when: Collection[str] = ()
    """The `THRESHOLD_ZONES` in which that output is on."""
    largest_change: int | None = None
    base_value_seconds: int | None = None
    enabled: bool = True

    @classmethod
    def of(cls, state: LoggerState, number: int) -> Self:
        """What the logger has confirmed or is yet to be sent, as far as is known."""
        zones = state.intended(f"threshold_output_zones_{number}") or 0
        return cls(
            low=state.intended(f"threshold_low_{number}"),
            high=state.intended(f"threshold_high_{number}"),
            hysteresis=state.intended(f"threshold_hysteresis_{number}"),
            output=_output_of(state, number),
            active_when=[
                z for bit, z in enumerate(THRESHOLD_ZONES) if zones >> bit & 1
            ],
            largest_change=state.intended(f"largest_change_{number}"),
            base_value_seconds=state.intended("base_value_seconds"),
            enabled=state.intended(f"threshold_watch_{number}") != 0,
        )


def _output_of(state: LoggerState, number: int) -> int | None:
    index = state.intended(f"threshold_output_{number}")
    return None if index in (None, NO_OUTPUT) else (index or 0) + 1


def require_thresholds(state: LoggerState) -> None:
    """Raise if the logger is known to have none."""
    require_model(state.model, RTU602)
    if not has_feature(
        firmware := state.text("firmware") or "", _FIRST_WITH_THRESHOLDS
    ):
        raise InputError("rtu_no_thresholds", firmware=firmware)


def threshold_records(
    state: LoggerState, number: int, wanted: Thresholds
) -> list[bytes]:
    """The writes. An output is freed first, and follows the input only at the end."""
    output = wanted.output if wanted.enabled else None
    others = {_output_of(state, other) for other in MEASURING_INPUTS if other != number}
    _validate(wanted, output, others)
    values: dict[str, int | None] = {}
    if (before := _output_of(state, number)) not in (None, output, *others):
        values[f"output_automatic_{before}"] = 0
    limits = [
        (f"threshold_low_{number}", wanted.low),
        (f"threshold_high_{number}", wanted.high),
    ]
    # Low stays below high in between.
    rises = (wanted.low or 0) > (state.intended(f"threshold_high_{number}") or HIGHEST)
    values |= limits[::-1] if rises else limits
    values |= {
        f"threshold_hysteresis_{number}": wanted.hysteresis,
        f"largest_change_{number}": wanted.largest_change,
        "base_value_seconds": wanted.base_value_seconds,
    }
    # An output that was chosen in the vendor's configurator is not known, and stays.
    if output or before:
        zones = sum(
            1 << THRESHOLD_ZONES.index(zone) for zone in set(wanted.active_when)
        )
        values[f"threshold_output_{number}"] = output - 1 if output else NO_OUTPUT
        values[f"threshold_output_zones_{number}"] = zones
    values[f"threshold_watch_{number}"] = int(wanted.enabled)
    if output:
        values[f"output_automatic_{output}"] = 1
    return [write(name, value) for name, value in values.items() if value is not None]


def _validate(wanted: Thresholds, output: int | None, others: set[int | None]) -> None:
    if wanted.enabled and None in (wanted.low, wanted.high):
        raise InputError("rtu_thresholds_needed")
    if (wanted.low or 0) > (HIGHEST if wanted.high is None else wanted.high):
        raise InputError("rtu_thresholds_backwards")
    if output and not 0 < len(set(wanted.active_when)) < len(THRESHOLD_ZONES):
        raise InputError("rtu_zones_needed")
    if output and output in others:
        raise InputError("rtu_output_taken")
