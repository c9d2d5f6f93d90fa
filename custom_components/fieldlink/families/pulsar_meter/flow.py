"""Adding a wired meter: its address, its model, and which channels it has."""

from collections.abc import Iterable, Mapping
from typing import Any, ClassVar, override

from homeassistant.config_entries import ConfigFlowResult
from homeassistant.const import CONF_ADDRESS, CONF_MODEL
import probatio

from ...base.forms.fields import TYPED_NUMBER, choice, speed_choice
from ...base.forms.flow import FlowSteps, Step, UserInput, show_form
from ...const import CONF_BAUDRATE, CONF_FAMILY
from ...links.errors import FieldlinkError, InputError
from ...links.station import Station
from ...protocols.pulsar.device import REPLY_TIMEOUT
from ...protocols.pulsar.framing import BAUDRATES, BROADCAST, parse_address
from ...protocols.pulsar.meter_client import MeterClient
from ...protocols.pulsar.meter_models import MODELS, NAMED, TYPE_IDS, Measure
from .settings import CONF_CHANNELS, CONF_TYPE_ID, channels_of

_FIELDS: dict[Any, Any] = {
    probatio.Required(CONF_BAUDRATE, default="9600"): speed_choice(BAUDRATES),
    probatio.Optional(CONF_ADDRESS): TYPED_NUMBER,
}
_SHORTEST_TIMEOUT = 0.5
_ANY_CHANNEL = sorted({n for model in NAMED.values() for n in model.all_channels})
_DOUBLE = 8


class MeterFlow(FlowSteps):
    """The step `pulsar_meter`, and `pulsar_meter_model` if the type is unknown."""

    family = "pulsar_meter"
    _data: dict[str, Any]
    _widths: dict[int, int]

    @override
    async def async_start(self, user_input: UserInput = None) -> ConfigFlowResult:
        if user_input is None:
            return await self.async_line_form(_FIELDS, None)
        try:
            address = parse_address(user_input.get(CONF_ADDRESS, ""))
            self._data = await self.async_line_data(
                user_input | {CONF_ADDRESS: address}
            )
            neighbours = await self.async_neighbours(self._data)
            if address == BROADCAST and any(
                entry.data[CONF_FAMILY].startswith("pulsar") for entry in neighbours
            ):
                raise InputError("pulsar_address_needed")
            async with self.own_line_released(self._data):
                await self.async_try_line(
                    self._data, _SHORTEST_TIMEOUT, self._async_identify
                )
            if not (model := TYPE_IDS.get(self._data[CONF_TYPE_ID])):
                return await self.async_step_model()
            if model not in self._fitting({model}):
                raise InputError("pulsar_meter_unknown_channels")
        except FieldlinkError as err:
            return await self.async_line_form(_FIELDS, user_input, err)
        return await self._async_finish(model)

    async def async_step_model(self, user_input: UserInput = None) -> ConfigFlowResult:
        if user_input is not None:
            return await self._async_finish(user_input[CONF_MODEL])
        if not (models := self._fitting(NAMED)):
            raise InputError("pulsar_meter_unknown_channels")
        stored = self.entry and self.entry.data[CONF_MODEL]
        field = probatio.Required(
            CONF_MODEL, default=stored if stored in models else models[0]
        )
        return show_form(
            self.flow,
            "pulsar_meter_model",
            {field: choice(models, "wired_model")},
            address=self._data[CONF_ADDRESS],
        )

    steps: ClassVar[Mapping[str, Step]] = {"pulsar_meter_model": async_step_model}

    def _fitting(self, names: Iterable[str]) -> list[str]:
        """The models whose channels the meter has. The one that explains most leads."""
        present, has_doubles = self._widths.keys(), _DOUBLE in self._widths.values()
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
        # A registrar explains any run of channels from 1, and no other set.
        is_run = list(present) == list(range(1, len(present) + 1))

        def misfit(name: str) -> tuple[bool, int]:
            model = MODELS[name]
            is_registrar = Measure.COUNT in model.channels.values()
            return is_registrar and not is_run, len(present - model.all_channels.keys())

        return sorted(fitting, key=misfit)

    async def _async_finish(self, model: str) -> ConfigFlowResult:
        address = self._data[CONF_ADDRESS]
        channels = sorted(self._widths.keys() & MODELS[model].all_channels)
        data = self._data | {CONF_MODEL: model, CONF_CHANNELS: channels}
        if (entry := self.entry) and address != entry.data[CONF_ADDRESS]:
            old, new = channels_of(entry.data), channels_of(data)
            # A sum belongs to its channel's number.
            if any(old[n] != new[n] for n in old.keys() & new):
                return self.flow.async_abort(reason="pulsar_meter_other_channels")
        return await self.async_finish(address, f"Pulsar {address}", data)

    async def _async_identify(self, station: Station) -> None:
        client = MeterClient(station, self._data[CONF_ADDRESS])
        if client.address == BROADCAST and not await client.find_either_way():
            raise FieldlinkError("pulsar_meter_nobody_answers")
        await client.ping(REPLY_TIMEOUT)
        if not await client.is_wired_meter():
            raise InputError("pulsar_meter_not_a_meter")
        type_id = await client.get_type_id()
        model = TYPE_IDS.get(type_id or 0)
        channels = MODELS[model].all_channels if model else _ANY_CHANNEL
        self._widths = await client.get_widths(channels)
        self._data |= {CONF_ADDRESS: client.address, CONF_TYPE_ID: type_id}
