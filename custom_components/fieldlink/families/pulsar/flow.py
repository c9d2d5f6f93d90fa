"""Adding a receiver, and picking the first transmitters."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any, ClassVar, override

from homeassistant.config_entries import ConfigFlowResult
from homeassistant.const import CONF_ADDRESS
import probatio

from ...base.forms.fields import TYPED_NUMBER, speed_choice
from ...base.forms.flow import FlowSteps, Step, UserInput, show_form
from ...const import CONF_BAUDRATE, CONF_FAMILY
from ...links.errors import FieldlinkError, InputError, NoReplyError, RefusedError
from ...links.station import Station
from ...protocols.pulsar.client import PulsarClient
from ...protocols.pulsar.device import BRIEF_TIMEOUT, REPLY_TIMEOUT
from ...protocols.pulsar.framing import BAUDRATES, BROADCAST, parse_address
from .transmitter_form import TransmitterForm

_FIELDS: dict[Any, Any] = {
    probatio.Required(CONF_BAUDRATE, default="9600"): speed_choice(BAUDRATES),
    probatio.Optional(CONF_ADDRESS): TYPED_NUMBER,
}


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
            address = parse_address(user_input.get(CONF_ADDRESS, ""))
            self._data = await self.async_line_data(
                user_input | {CONF_ADDRESS: address}
            )
            neighbours = await self.async_neighbours(self._data)
            families = {neighbour.data[CONF_FAMILY] for neighbour in neighbours}
            if address == BROADCAST and any(
                f.startswith(self.family) for f in families
            ):
                raise InputError("pulsar_address_needed")
            async with self.own_line_released(self._data):
                await self.async_try_line(
                    self._data, REPLY_TIMEOUT, self._async_identify
                )
        except FieldlinkError as err:
            return await self.async_line_form(_FIELDS, user_input, err)
        if any(not family.startswith(self.family) for family in families):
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
                with suppress(NoReplyError):
                    await client.find_old_meter(BRIEF_TIMEOUT)
                    await _async_refuse_meter(client)
                raise FieldlinkError("pulsar_nobody_answers") from err
        self._data[CONF_ADDRESS] = client.address
        try:
            listing = await client.list_transmitters()
        except RefusedError:
            await _async_refuse_meter(client)
            raise
        # An old meter refuses with the code 0, which passes for an empty list.
        if not listing:
            await _async_refuse_meter(client)
        self._form = TransmitterForm(self.hass, listing)


async def _async_refuse_meter(client: PulsarClient) -> None:
    if await client.is_wired_meter():
        raise InputError("pulsar_is_a_meter")
