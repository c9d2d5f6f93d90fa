"""The first step of both Pulsar flows: the line, its speed and the device's address."""

from abc import abstractmethod
from contextlib import suppress
import math
from typing import Any, ClassVar, override

from homeassistant.const import CONF_ADDRESS
from probatio import Optional, Required

from ..base.forms.fields import TYPED_NUMBER, speed_choice
from ..base.forms.flow import FlowSteps, Result, UserInput
from ..const import CONF_BAUDRATE, CONF_FAMILY
from ..links.causes import Cause
from ..links.errors import FieldlinkError, InputError, LinkError, NoReplyError
from ..links.station import Station
from ..protocols.pulsar.device import PulsarDevice
from ..protocols.pulsar.framing import (
    BAUDRATES,
    BROADCAST,
    USUAL_BAUDRATE,
    parse_address,
)

_SPEEDS_BY_LIKELIHOOD = sorted(
    BAUDRATES, key=lambda n: abs(math.log(n / USUAL_BAUDRATE))
)
_FIELDS: dict[Any, Any] = {
    Required(CONF_BAUDRATE, default=str(USUAL_BAUDRATE)): speed_choice(BAUDRATES),
    Optional(CONF_ADDRESS): TYPED_NUMBER,
}


class PulsarLineSteps(FlowSteps):
    """Finds a Pulsar device on a line, and hands over to the family's own steps."""

    timeout: ClassVar[float]
    data: dict[str, Any]
    has_other_neighbours = False
    """Whether the line also has devices that are not Pulsar's."""

    @abstractmethod
    async def async_identify(self, station: Station) -> None:
        """Check the device, and put its address into `data`."""

    @abstractmethod
    async def async_identified(self) -> Result:
        """The next step. An error is shown in the first."""

    @override
    async def async_start(self, user_input: UserInput = None) -> Result:
        if user_input is None:
            return await self.async_line_form(_FIELDS, None)
        try:
            address = parse_address(user_input.get(CONF_ADDRESS, ""))
            self.data = await self.async_line_data(user_input | {CONF_ADDRESS: address})
            are_pulsar = {
                neighbour.data[CONF_FAMILY].startswith("pulsar")
                for neighbour in await self.async_neighbours(self.data)
            }
            # They would all answer a broadcast at once.
            if address == BROADCAST and True in are_pulsar:
                raise InputError("pulsar_address_needed")
            self.has_other_neighbours = False in are_pulsar
            async with self.own_line_released(self.data):
                await self._async_try_or_offer_a_speed()
            return await self.async_identified()
        except FieldlinkError as err:
            return await self.async_line_form(_FIELDS, user_input, err)

    async def _async_try_or_offer_a_speed(self) -> None:
        cause: Cause | None = None

        async def identify(station: Station) -> None:
            nonlocal cause
            try:
                await self.async_identify(station)
            finally:
                cause = None if station.replies else station.cause

        try:
            await self.async_try_line(self.data, self.timeout, identify)
        except FieldlinkError as err:
            if cause and not isinstance(err, LinkError):
                await self._async_offer_a_speed(cause)
            raise

    async def _async_offer_a_speed(self, cause: Cause) -> None:
        """Raise with the speed at which the device answers, if there is one."""

        async def ask(station: Station) -> None:
            await PulsarDevice(station, self.data[CONF_ADDRESS]).knock()

        for trial in await self.async_other_speeds(
            self.data, _SPEEDS_BY_LIKELIHOOD, cause
        ):
            with suppress(NoReplyError, LinkError):
                await self.async_try_line(trial, self.timeout, ask)
                error = InputError("line_other_speed", baudrate=trial[CONF_BAUDRATE])
                error.offer = {CONF_BAUDRATE: trial[CONF_BAUDRATE]}
                raise error
