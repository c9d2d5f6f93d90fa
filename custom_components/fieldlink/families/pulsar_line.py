"""The first step of both Pulsar flows: the line, its speed and the device's address."""

from abc import abstractmethod
from collections.abc import Mapping
from typing import Any, ClassVar, override

from homeassistant.const import CONF_ADDRESS, UnitOfTime
from probatio import Optional, Required

from ..base.entry.lines import line_pool
from ..base.entry.settings import SHORTEST_PAID_POLL, is_behind_a_logger, logger_port
from ..base.forms.fields import TYPED_NUMBER, number_box, speed_choice
from ..base.forms.flow import FlowSteps, Result, UserInput, show_form
from ..base.forms.speeds import async_ask_at_other_speeds, speed_offer
from ..base.runtime.errors import Attempt
from ..const import CONF_BAUDRATE, CONF_FAMILY, CONF_POLL_INTERVAL
from ..links.causes import Cause
from ..links.errors import FieldlinkError, InputError, LinkError
from ..links.remote import ChannelError, is_away
from ..links.station import Station
from ..protocols.pulsar.device import PulsarDevice
from ..protocols.pulsar.framing import (
    BAUDRATES,
    BROADCAST,
    USUAL_BAUDRATE,
    parse_address,
)

# Only these are documented. A faster one could be a terminal controller's.
_SPEEDS_BY_LIKELIHOOD = (9600, 19200, 4800, 2400, 1200)
_FIELDS: dict[Any, Any] = {
    Required(CONF_BAUDRATE, default=str(USUAL_BAUDRATE)): speed_choice(BAUDRATES),
    Optional(CONF_ADDRESS): TYPED_NUMBER,
}


def poll_field(data: Mapping[str, Any]) -> dict[str, Any]:
    """The field for the time between polls, which cost money behind a logger."""
    shortest = SHORTEST_PAID_POLL if is_behind_a_logger(data) else 5
    return {CONF_POLL_INTERVAL: number_box(shortest, 86400, unit=UnitOfTime.SECONDS)}


class PulsarLineSteps(FlowSteps):
    """Finds a Pulsar device on a line, and hands over to the family's own steps."""

    special_schemes = ("rtu",)
    timeout: ClassVar[float]
    _typed: dict[str, Any]
    data: dict[str, Any]
    has_other_neighbours = False
    """Whether the line also has devices that are not Pulsar's."""

    @abstractmethod
    async def async_identify(self, station: Station) -> None:
        """Check the device, and put its address into `data`."""

    @abstractmethod
    async def async_identified(self) -> Result:
        """The next step. An error is shown in the first."""

    @abstractmethod
    async def async_add_unheard(self) -> Result:
        """Finish without a word from the device, whose logger is away."""

    @override
    async def async_start(self, user_input: UserInput = None) -> Result:
        if user_input is None:
            return await self._async_first_form(None)
        self._typed = user_input
        try:
            await self._async_check_line(user_input)
            async with self.own_line_released(self.data):
                await self._async_try_or_offer_a_speed()
            return await self.async_identified()
        except ChannelError as err:
            return show_form(self.flow, f"{self.family}_channel", {}, None, err)
        except FieldlinkError as err:
            if is_away(err) and self._needs_no_answer():
                return show_form(self.flow, f"{self.family}_away", {})
            return await self._async_first_form(user_input, err)

    async def async_step_channel(self, user_input: UserInput = None) -> Result:
        """Queue the settings that a logger's port needs, and try again."""
        endpoint = self.line_use(self.data).endpoint
        with Attempt() as attempt:
            if port := line_pool(self.hass).remote.find(endpoint):
                await port.async_set_up(self.data[CONF_BAUDRATE])
            return await self.async_start(self._typed)
        return await self._async_first_form(self._typed, attempt.error)

    async def async_step_away(self, user_input: UserInput = None) -> Result:
        return await self.async_add_unheard()

    def _needs_no_answer(self) -> bool:
        """Whether the address is known, and is not another than the entry's."""
        address = self.data[CONF_ADDRESS]
        is_same = self.entry is None or self.entry.data[CONF_ADDRESS] == address
        return bool(address != BROADCAST and is_same)

    async def _async_first_form(
        self, typed: UserInput, error: FieldlinkError | None = None
    ) -> Result:
        offered = line_pool(self.hass).remote.offered.items()
        loggers = {
            logger_port(imei): port.name for imei, port in offered if port.exists
        }
        by_name = dict(sorted(loggers.items(), key=lambda item: item[1].casefold()))
        return await self.async_line_form(
            _FIELDS, typed, error, other_ports=by_name or None
        )

    async def _async_check_line(self, typed: dict[str, Any]) -> None:
        address = parse_address(typed.get(CONF_ADDRESS, ""))
        self.data = await self.async_line_data(typed | {CONF_ADDRESS: address})
        are_pulsar = {
            neighbour.data[CONF_FAMILY].startswith("pulsar")
            for neighbour in await self.async_neighbours(self.data)
        }
        # They would all answer a broadcast at once.
        if address == BROADCAST and True in are_pulsar:
            raise InputError("pulsar_address_needed")
        self.has_other_neighbours = False in are_pulsar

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

        async def ask(trial: dict[str, Any], station: Station) -> dict[str, Any]:
            await PulsarDevice(station, trial[CONF_ADDRESS]).knock()
            return trial

        if found := await async_ask_at_other_speeds(
            self,
            self.data,
            _SPEEDS_BY_LIKELIHOOD,
            cause=cause,
            timeout=self.timeout,
            ask=ask,
        ):
            raise speed_offer("line_other_speed", found)
