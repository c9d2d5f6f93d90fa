"""Adding a receiver, and picking the first transmitters."""

from collections.abc import Mapping
import re
from typing import Any, ClassVar, override

from homeassistant.config_entries import ConfigFlowResult
from homeassistant.const import CONF_ADDRESS
import probatio

from ...base.fields import TYPED_NUMBER, speed_choice
from ...base.flow import FlowSteps, Step, UserInput, show_form
from ...base.parsing import without_separators
from ...const import CONF_BAUDRATE, CONF_FAMILY
from ...links.errors import FieldlinkError, InputError, NoReplyError
from ...links.station import Station
from ...protocols.pulsar.client import REPLY_TIMEOUT, PulsarClient
from ...protocols.pulsar.framing import BROADCAST
from .transmitter_form import TransmitterForm

_BAUDRATES = (1200, 2400, 4800, 9600, 19200, 38400, 57600, 115200)
_FIELDS: dict[Any, Any] = {
    probatio.Required(CONF_BAUDRATE, default="9600"): speed_choice(_BAUDRATES),
    probatio.Optional(CONF_ADDRESS): TYPED_NUMBER,
}


def _address(typed: str) -> str:
    digits = without_separators(typed).lstrip("№#")
    if not re.fullmatch(r"0*[0-9]{0,8}", digits):
        raise InputError("pulsar_invalid_address")
    return digits.lstrip("0").zfill(len(BROADCAST))


class PulsarFlow(FlowSteps):
    """The steps `pulsar`, `pulsar_sharing` and `pulsar_follow`."""

    family = "pulsar"
    _data: dict[str, Any]
    _form: TransmitterForm

    @override
    async def async_start(self, user_input: UserInput = None) -> ConfigFlowResult:
        if user_input is None:
            return await self.async_line_form(_FIELDS, None)
        try:
            address = _address(user_input.get(CONF_ADDRESS, ""))
            self._data = await self.async_line_data(
                user_input | {CONF_ADDRESS: address}
            )
            neighbours = await self.async_neighbours(self._data)
            families = {neighbour.data[CONF_FAMILY] for neighbour in neighbours}
            if address == BROADCAST and self.family in families:
                raise InputError("pulsar_address_needed")
            async with self.own_line_released(self._data):
                await self.async_try_line(
                    self._data, REPLY_TIMEOUT, self._async_identify
                )
        except FieldlinkError as err:
            return await self.async_line_form(_FIELDS, user_input, err)
        if families - {self.family}:
            return show_form(self.flow, "pulsar_sharing", {})
        return await self.async_step_follow()

    async def async_step_sharing(
        self, user_input: UserInput = None
    ) -> ConfigFlowResult:
        return await self.async_step_follow()

    async def async_step_follow(self, user_input: UserInput = None) -> ConfigFlowResult:
        address, error, options = self._data[CONF_ADDRESS], None, {}
        is_known = self.hass.config_entries.async_entry_for_domain_unique_id(
            self.flow.handler, f"{self.family}_{address}"
        )
        if user_input is not None:
            try:
                options = self._form.options(user_input)
            except InputError as err:
                error = err
        if options or self.entry or is_known or not self._form.listing:
            title = f"Pulsar {address}"
            return await self.async_finish(address, title, self._data, options)
        fields = self._form.fields()
        return show_form(self.flow, "pulsar_follow", fields, user_input, error)

    steps: ClassVar[Mapping[str, Step]] = {
        "pulsar_sharing": async_step_sharing,
        "pulsar_follow": async_step_follow,
    }

    async def _async_identify(self, station: Station) -> None:
        client = PulsarClient(station, self._data[CONF_ADDRESS])
        if client.address == BROADCAST:
            try:
                await client.find()
            except NoReplyError as err:
                raise FieldlinkError("pulsar_nobody_answers") from err
        self._data[CONF_ADDRESS] = client.address
        self._form = TransmitterForm(self.hass, await client.list_transmitters())
