"""A logger's options: its meters, its behaviour, and the secrets to send it."""

from typing import override

from homeassistant.config_entries import ConfigEntryState, ConfigFlowResult
from homeassistant.const import UnitOfTime
import probatio

from ...base.forms.fields import PASSWORD, choice, number_box
from ...base.forms.flow import UserInput, show_form
from ...const import CONF_OVERDUE_AFTER, CONF_SYNC_CLOCK
from ...links.errors import FieldlinkError, InputError
from ...meters import Meter, MeterSteps
from ...protocols.rtu.inputs import ALL_MEASURING_INPUTS, InputType
from .queue.command_queue import SETTING_LIFETIME
from .queue.parameters import SECRETS, check_password, secret_record
from .settings import CONF_OUTPUT_EXPIRY, CONF_SETTINGS_PASSWORD, RtuSettings
from .state.meters import input_meter


class RtuOptionsFlow(MeterSteps[RtuSettings]):
    """A logger's options: its meters, its behaviour and its secrets."""

    settings_type = RtuSettings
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
        model = entry.runtime_data.model if is_loaded else None
        return model.measuring_inputs if model else ALL_MEASURING_INPUTS

    async def async_step_rtu_behaviour(
        self, user_input: UserInput = None
    ) -> ConfigFlowResult:
        options, error = vars(self.settings), None
        if user_input is not None:
            try:
                check_password(user_input.get(CONF_SETTINGS_PASSWORD, ""))
            except InputError as err:
                error = err
            else:
                clearable = (CONF_OVERDUE_AFTER, CONF_SETTINGS_PASSWORD)
                return self.save(user_input, clearable=clearable)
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
        return show_form(
            self,
            "rtu_behaviour",
            fields,
            user_input or self.config_entry.options,
            error,
        )

    async def async_step_rtu_secret(
        self, user_input: UserInput = None
    ) -> ConfigFlowResult:
        error = None
        if self.config_entry.state is not ConfigEntryState.LOADED:
            return self.async_abort(reason="not_loaded")
        if user_input is not None:
            try:
                record = secret_record(
                    user_input["parameter"],
                    user_input["value"],
                    confirm=user_input["confirm"],
                )
                await self.config_entry.runtime_data.queue.async_add(
                    [record], SETTING_LIFETIME
                )
            except FieldlinkError as err:
                error = err
            else:
                return self.async_abort(reason="rtu_queued")
        fields = {
            probatio.Required("parameter"): choice(SECRETS, "rtu_secret"),
            probatio.Required("value"): PASSWORD,
            probatio.Required("confirm", default=False): bool,
        }
        return show_form(self, "rtu_secret", fields, user_input, error)
