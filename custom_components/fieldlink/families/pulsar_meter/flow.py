"""A wired meter's forms: its address, its model and channels, and its options."""

from collections.abc import Mapping
from typing import ClassVar, override

from homeassistant.const import CONF_ADDRESS, CONF_MODEL, UnitOfTime
import probatio

from ...base.forms.fields import choice, number_box
from ...base.forms.flow import Result, Step, UserInput, show_form
from ...const import CONF_OVERDUE_AFTER
from ...links.errors import FieldlinkError
from ...links.station import Station
from ...meters import Meter, MeterSteps
from ...protocols.pulsar.framing import BROADCAST
from ...protocols.pulsar.meter_client import MeterClient
from ...protocols.pulsar.meter_models import NAMED, TYPE_IDS
from ..pulsar_line import PulsarLineSteps, poll_field
from .listing import TIMEOUT, Identity, async_identity, title_of
from .settings import WiredSettings
from .totals import meters_of

_BEHAVIOUR = {
    CONF_OVERDUE_AFTER: number_box(1, 2400, unit=UnitOfTime.HOURS),
}


class MeterFlow(PulsarLineSteps):
    """The step `pulsar_meter`, and `pulsar_meter_model` if the type is unknown."""

    family = "pulsar_meter"
    timeout = TIMEOUT
    _found: Identity

    @override
    async def async_identified(self) -> Result:
        if self._found.type_id not in TYPE_IDS:
            return await self.async_step_model()
        return await self._async_finish(self._found.models[0])

    async def async_step_model(self, user_input: UserInput = None) -> Result:
        if user_input is not None:
            return await self._async_finish(user_input[CONF_MODEL])
        models = self._found.models
        stored = self.entry and self.entry.data[CONF_MODEL]
        field = probatio.Required(
            CONF_MODEL, default=stored if stored in models else models[0]
        )
        return show_form(
            self.flow,
            "pulsar_meter_model",
            {field: choice(models, "wired_model")},
            address=self.data[CONF_ADDRESS],
        )

    @override
    async def async_add_unheard(self) -> Result:
        """Its model and channels are filled in when it first answers."""
        unheard = {} if self.entry else Identity(None, {}).data(next(iter(NAMED)))
        address = self.data[CONF_ADDRESS]
        return await self.async_finish(address, title_of(address), self.data | unheard)

    steps: ClassVar[Mapping[str, Step]] = {
        "pulsar_meter_model": async_step_model,
        "pulsar_meter_channel": PulsarLineSteps.async_step_channel,
        "pulsar_meter_away": PulsarLineSteps.async_step_away,
    }

    async def _async_finish(self, model: str) -> Result:
        address = self.data[CONF_ADDRESS]
        data = self.data | self._found.data(model)
        new = WiredSettings.from_stored(data)
        if self.entry and not WiredSettings.of(self.entry).can_become(new):
            return self.flow.async_abort(reason="pulsar_meter_other_channels")
        return await self.async_finish(address, title_of(address), data)

    @override
    async def async_identify(self, station: Station) -> None:
        client = MeterClient(station, self.data[CONF_ADDRESS])
        if client.address == BROADCAST and not await client.find_either_way():
            raise station.explained(FieldlinkError("pulsar_meter_nobody_answers"))
        self._found = await async_identity(client)
        self.data[CONF_ADDRESS] = client.address


class MeterOptionsFlow(MeterSteps[WiredSettings]):
    """The menu `pulsar_meter`, and the step `pulsar_meter_behaviour`."""

    settings_type = WiredSettings

    @override
    def meters(self) -> list[Meter]:
        return list(meters_of(self.hass, self.config_entry).values())

    async def async_step_pulsar_meter(self, user_input: UserInput = None) -> Result:
        steps = [*self.meter_menu(), "pulsar_meter_behaviour"]
        return self.async_show_menu(step_id="pulsar_meter", menu_options=steps)

    async_step_init = async_step_pulsar_meter

    async def async_step_pulsar_meter_behaviour(
        self, user_input: UserInput = None
    ) -> Result:
        return self.edit(
            "pulsar_meter_behaviour",
            poll_field(self.config_entry.data) | _BEHAVIOUR,
            user_input,
        )
