"""The options' steps that queue settings for the logger itself."""

from dataclasses import asdict, replace
from typing import Any

from homeassistant.config_entries import ConfigEntryState
from homeassistant.const import UnitOfTime
from homeassistant.helpers import config_validation as cv, selector
from homeassistant.util import dt as dt_util
from probatio import Optional, Required

from ...base.forms.fields import PASSWORD, choice, number_box, pick
from ...base.forms.flow import OptionSteps, Result, UserInput, show_form
from ...base.runtime.errors import Attempt
from ...protocols.rtu.events import THRESHOLD_ZONES
from ...protocols.rtu.inputs import MEASURING_INPUTS, OUTPUTS
from .coordinator import RtuCoordinator
from .queue.command_queue import SETTING_LIFETIME
from .queue.parameters import SECRETS, secret_record
from .queue.schedule import (
    MINUTES_BETWEEN_CALLS,
    PERIODS,
    schedule_in_force,
    schedule_records,
)
from .queue.thresholds import HIGHEST, Thresholds, require_thresholds, threshold_records
from .queue.time_zone import logger_offset, offset_text, our_offset, zone_records
from .settings import RtuSettings

_RAW = number_box(0, HIGHEST)
_SECRET: dict[Any, Any] = {
    Required("parameter"): choice(SECRETS, "rtu_secret"),
    Required("value"): PASSWORD,
    Required("confirm", default=False): bool,
}
_THRESHOLDS: dict[Any, Any] = {
    Optional("enabled", default=True): bool,
    **{Optional(name): _RAW for name in ("low", "high", "hysteresis")},
    Optional("output"): pick({str(n): str(n) for n in OUTPUTS}, clearable=True),
    Optional("active_when"): choice(THRESHOLD_ZONES, "rtu_zone", multiple=True),
    Optional("largest_change"): _RAW,
    Optional("base_value_seconds"): number_box(1, 3600, unit=UnitOfTime.SECONDS),
}
_DAYS = {str(day): str(day) for day in range(1, 32)}
_SCHEDULE: dict[Any, Any] = {
    Required("period", default=PERIODS[0]): choice(PERIODS, "rtu_period"),
    Optional("time"): selector.TimeSelector(),
    Optional("days"): pick(_DAYS, multiple=True),
    Optional("every"): pick({n: n for n in MINUTES_BETWEEN_CALLS}, clearable=True),
    Optional("on_battery", default=False): bool,
    Optional("confirm", default=False): bool,
}


class LoggerSteps(OptionSteps[RtuSettings]):
    """Queues a secret, a schedule with its time zone, or an input's thresholds."""

    _input: int

    @property
    def _logger(self) -> RtuCoordinator | None:
        is_loaded = self.config_entry.state is ConfigEntryState.LOADED
        return self.config_entry.runtime_data if is_loaded else None

    def logger_menu(self) -> list[str]:
        """These steps, less the one for thresholds if the logger has none."""
        with Attempt() as attempt:
            if logger := self._logger:
                require_thresholds(logger.store.state)
        thresholds = [] if attempt.error else ["rtu_watched_input"]
        return ["rtu_schedule", *thresholds, "rtu_secret"]

    async def async_step_rtu_secret(self, user_input: UserInput = None) -> Result:
        if (logger := self._logger) is None:
            return self.async_abort(reason="not_loaded")
        with Attempt() as attempt:
            if user_input is not None:
                name, value = user_input["parameter"], user_input["value"]
                record = secret_record(name, value, confirm=user_input["confirm"])
                return await self._async_queue(logger, [record])
        return show_form(self, "rtu_secret", _SECRET, user_input, attempt.error)

    async def async_step_rtu_schedule(self, user_input: UserInput = None) -> Result:
        if (logger := self._logger) is None:
            return self.async_abort(reason="not_loaded")
        state, now = logger.store.state, dt_util.now()
        with Attempt() as attempt:
            if user_input is not None:
                zone = (
                    zone_records(state, now) if user_input.get("set_time_zone") else []
                )
                records = [*zone, *_schedule(logger, user_input)]
                return await self._async_queue(logger, records)
        shown = user_input or schedule_in_force(state)
        theirs, ours = logger_offset(state, now), our_offset(now)
        if theirs is None or theirs == ours:
            return show_form(self, "rtu_schedule", _SCHEDULE, shown, attempt.error)
        fields = {Optional("set_time_zone", default=True): bool, **_SCHEDULE}
        zones = {"theirs": offset_text(theirs), "ours": offset_text(ours)}
        return show_form(
            self, "rtu_schedule_zone", fields, shown, attempt.error, **zones
        )

    async_step_rtu_schedule_zone = async_step_rtu_schedule

    async def async_step_rtu_watched_input(
        self, user_input: UserInput = None
    ) -> Result:
        if user_input is None:
            numbers = pick({str(n): str(n) for n in MEASURING_INPUTS})
            return show_form(self, "rtu_watched_input", {Required("input"): numbers})
        self._input = int(user_input["input"])
        return await self.async_step_rtu_thresholds()

    async def async_step_rtu_thresholds(self, user_input: UserInput = None) -> Result:
        if (logger := self._logger) is None:
            return self.async_abort(reason="not_loaded")
        state, number = logger.store.state, self._input
        with Attempt() as attempt:
            if user_input is not None:
                output = int(user_input["output"]) if "output" in user_input else None
                wanted = replace(Thresholds(**user_input), output=output)
                records = threshold_records(state, number, wanted)
                return await self._async_queue(logger, records)
        known = asdict(Thresholds.of(state, number))
        shown = user_input or {k: v for k, v in known.items() if v is not None}
        value = state.number(f"counter_{number}")
        facts = {"input": str(number), "now": "?" if value is None else str(value)}
        return show_form(
            self, "rtu_thresholds", _THRESHOLDS, shown, attempt.error, **facts
        )

    async def _async_queue(
        self, logger: RtuCoordinator, records: list[bytes]
    ) -> Result:
        await logger.queue.async_add(records, SETTING_LIFETIME)
        return self.async_abort(reason="rtu_queued")


def _schedule(logger: RtuCoordinator, typed: dict[str, Any]) -> list[bytes]:
    return schedule_records(
        logger.model,
        PERIODS.index(typed["period"]),
        cv.time(typed["time"]) if "time" in typed else None,
        [int(day) for day in typed.get("days", ())],
        MINUTES_BETWEEN_CALLS.index(typed["every"]) if "every" in typed else None,
        on_battery=typed["on_battery"],
        confirm=typed["confirm"],
    )
