"""A wired meter's options: its meters' settings, and how often to poll."""

from typing import override

from homeassistant.config_entries import ConfigFlowResult
from homeassistant.const import UnitOfTime

from ...base.forms.fields import number_box, with_defaults
from ...base.forms.flow import UserInput, show_form
from ...const import CONF_POLL_INTERVAL
from ...meters import Meter, MeterSteps
from .settings import WiredSettings
from .totals import meters_of

_BEHAVIOUR = {CONF_POLL_INTERVAL: number_box(5, 86400, unit=UnitOfTime.SECONDS)}


class MeterOptionsFlow(MeterSteps[WiredSettings]):
    """The menu `pulsar_meter`, and the step `pulsar_meter_behaviour`."""

    settings_type = WiredSettings

    @override
    def meters(self) -> list[Meter]:
        return list(meters_of(self.hass, self.config_entry).values())

    async def async_step_pulsar_meter(
        self, user_input: UserInput = None
    ) -> ConfigFlowResult:
        steps = [*self.meter_menu(), "pulsar_meter_behaviour"]
        return self.async_show_menu(step_id="pulsar_meter", menu_options=steps)

    async_step_init = async_step_pulsar_meter

    async def async_step_pulsar_meter_behaviour(
        self, user_input: UserInput = None
    ) -> ConfigFlowResult:
        if user_input is not None:
            return self.save(user_input)
        fields = with_defaults(_BEHAVIOUR, vars(self.settings))
        return show_form(self, "pulsar_meter_behaviour", fields)
