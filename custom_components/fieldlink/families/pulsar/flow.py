"""Adding a receiver, and picking the first transmitters."""

from collections.abc import Mapping
from contextlib import suppress
from typing import ClassVar, override

from homeassistant.const import CONF_ADDRESS

from ...base.forms.flow import Result, Step, UserInput, show_form
from ...base.runtime.errors import Attempt
from ...links.errors import FieldlinkError, InputError, NoReplyError, RefusedError
from ...links.station import Station
from ...protocols.pulsar.client import PulsarClient
from ...protocols.pulsar.device import BRIEF_TIMEOUT, REPLY_TIMEOUT
from ...protocols.pulsar.framing import BROADCAST
from ...protocols.pulsar.records import Listed
from ..pulsar_line import PulsarLineSteps
from .definitions import following
from .field_form import transmitter_field
from .settings import CONF_TRANSMITTERS


class PulsarFlow(PulsarLineSteps):
    """The steps `pulsar`, `pulsar_sharing` and `pulsar_follow`."""

    family = "pulsar"
    timeout = REPLY_TIMEOUT
    _listing: dict[int, Listed]

    @override
    async def async_identified(self) -> Result:
        if self.has_other_neighbours:
            return show_form(self.flow, "pulsar_sharing", {})
        return await self.async_step_follow()

    async def async_step_sharing(self, user_input: UserInput = None) -> Result:
        return await self.async_step_follow()

    async def async_step_follow(self, user_input: UserInput = None) -> Result:
        address, options = self.data[CONF_ADDRESS], {}
        is_known = self.hass.config_entries.async_entry_for_domain_unique_id(
            self.flow.handler, f"{self.family}_{address}"
        )
        with Attempt() as attempt:
            if user_input is not None:
                chosen = user_input[CONF_TRANSMITTERS]
                options = following(self.hass, None, self._listing, chosen)
        if options or self.entry or is_known or not self._listing:
            title = f"Pulsar {address}"
            return await self.async_finish(address, title, self.data, options)
        fields = transmitter_field(self.hass, self._listing, ())
        return show_form(self.flow, "pulsar_follow", fields, user_input, attempt.error)

    @override
    async def async_add_unheard(self) -> Result:
        self._listing = {}
        return await self.async_step_follow()

    steps: ClassVar[Mapping[str, Step]] = {
        "pulsar_channel": PulsarLineSteps.async_step_channel,
        "pulsar_away": PulsarLineSteps.async_step_away,
        "pulsar_sharing": async_step_sharing,
        "pulsar_follow": async_step_follow,
    }

    @override
    async def async_identify(self, station: Station) -> None:
        client = PulsarClient(station, self.data[CONF_ADDRESS])
        if client.address == BROADCAST:
            try:
                await client.find()
            except NoReplyError as err:
                with suppress(NoReplyError):
                    await client.find_old_meter(BRIEF_TIMEOUT)
                    await _async_refuse_meter(client)
                raise station.explained(
                    FieldlinkError("pulsar_nobody_answers")
                ) from err
        self.data[CONF_ADDRESS] = client.address
        try:
            listing = await client.list_transmitters()
        except RefusedError:
            await _async_refuse_meter(client)
            raise
        # An old meter refuses with the code 0, which passes for an empty list.
        if not listing:
            await _async_refuse_meter(client)
        self._listing = listing


async def _async_refuse_meter(client: PulsarClient) -> None:
    if await client.is_wired_meter():
        raise InputError("pulsar_is_a_meter")
