"""A logger's options: its meters, its behaviour, and the secrets to send it."""

from collections.abc import Mapping
import re
from typing import Any, override

from homeassistant.config_entries import ConfigEntryState, ConfigFlowResult
from homeassistant.const import UnitOfTime
import probatio

from ...base.forms.fields import PASSWORD, choice, number_box
from ...base.forms.flow import UserInput, show_form
from ...const import CONF_OVERDUE_AFTER, CONF_SYNC_CLOCK
from ...links.errors import FieldlinkError, InputError
from ...meters import Meter, MeterSteps
from ...protocols.rtu.inputs import ALL_MEASURING_INPUTS, InputType
from ...protocols.rtu.parameters import BY_NAME
from .queue.command_queue import SETTING_LIFETIME
from .settings import CONF_OUTPUT_EXPIRY, CONF_SETTINGS_PASSWORD, DEFAULTS
from .state.commands import write
from .state.meters import input_meter

_SECRETS = (
    "sim_pin_1",
    "sim_pin_2",
    "apn_password_1",
    "apn_password_2",
    "settings_password",
    "lock_password",
    "serial_server_login",
)
_LONGEST_PASSWORD = BY_NAME["lock"].size - 1


class RtuOptionsFlow(MeterSteps):
    """A logger's options: its meters, its behaviour and its secrets."""

    defaults = DEFAULTS
    choose_step = "rtu_input"
    settings_step = "rtu_meter"

    async def async_step_rtu(self, user_input: UserInput = None) -> ConfigFlowResult:
        steps = [*self.meter_menu(), "rtu_behaviour", "rtu_secret"]
        return self.async_show_menu(step_id="rtu", menu_options=steps)

    async_step_init = async_step_rtu

    async_step_rtu_input = MeterSteps.async_step_meter_choose
    async_step_rtu_meter = MeterSteps.async_step_meter_settings

    @override
    def meters(self) -> list[Meter]:
        """Each input as a counter, so that it can be described ahead of a call."""
        return [
            input_meter(self.config_entry, number, InputType.COUNTER)
            for number in self._measuring_inputs()
        ]

    def _measuring_inputs(self) -> tuple[int, ...]:
        """The model's, or any model's until the first call has told which it is."""
        entry = self.config_entry
        is_loaded = entry.state is ConfigEntryState.LOADED
        model = entry.runtime_data.store.state.model if is_loaded else None
        return model.measuring_inputs if model else ALL_MEASURING_INPUTS

    async def async_step_rtu_behaviour(
        self, user_input: UserInput = None
    ) -> ConfigFlowResult:
        options, error = self.current, None
        if user_input is not None:
            password = user_input.get(CONF_SETTINGS_PASSWORD, "")
            if (
                len(password) <= _LONGEST_PASSWORD
                and password.isascii()
                and password.isprintable()
            ):
                clearable = (CONF_OVERDUE_AFTER, CONF_SETTINGS_PASSWORD)
                return self.save(user_input, clearable=clearable)
            error = InputError("rtu_bad_text", limit=_LONGEST_PASSWORD)
        fields = {
            probatio.Optional(CONF_SYNC_CLOCK, default=options[CONF_SYNC_CLOCK]): bool,
            probatio.Optional(
                CONF_OUTPUT_EXPIRY, default=options[CONF_OUTPUT_EXPIRY]
            ): number_box(0.1, 840, 0.1, UnitOfTime.HOURS),
            probatio.Optional(CONF_OVERDUE_AFTER): number_box(
                1, 2400, unit=UnitOfTime.HOURS
            ),
            probatio.Optional(CONF_SETTINGS_PASSWORD): PASSWORD,
        }
        return show_form(self, "rtu_behaviour", fields, user_input or options, error)

    async def async_step_rtu_secret(
        self, user_input: UserInput = None
    ) -> ConfigFlowResult:
        error = None
        if self.config_entry.state is not ConfigEntryState.LOADED:
            return self.async_abort(reason="not_loaded")
        if user_input is not None:
            try:
                record = _secret_record(user_input)
                await self.config_entry.runtime_data.queue.async_add(
                    [record], SETTING_LIFETIME
                )
            except FieldlinkError as err:
                error = err
            else:
                return self.async_abort(reason="rtu_queued")
        fields = {
            probatio.Required("parameter"): choice(_SECRETS, "rtu_secret"),
            probatio.Required("value"): PASSWORD,
            probatio.Required("confirm", default=False): bool,
        }
        return show_form(self, "rtu_secret", fields, user_input, error)


def _secret_record(typed: Mapping[str, Any]) -> bytes:
    name, value = typed["parameter"], typed["value"]
    if not typed["confirm"]:
        raise InputError("rtu_needs_confirmation", name=name)
    if name.startswith("sim_pin") and not re.fullmatch(
        r"[0-9]{4}", value := value.strip()
    ):
        raise InputError("rtu_bad_pin")
    if len(value) > _LONGEST_PASSWORD and name == "lock_password":
        raise InputError("rtu_bad_text", limit=_LONGEST_PASSWORD)
    return write(name, value)
