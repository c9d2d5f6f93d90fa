"""Adding a controller. Only the device that the user chose is ever spoken to."""

from typing import override

from homeassistant.config_entries import ConfigFlowResult
import probatio

from ...base.forms.fields import speed_choice
from ...base.forms.flow import FlowSteps, UserInput
from ...base.runtime.text import translated
from ...const import CONF_BAUDRATE
from ...links import hid
from ...links.errors import FieldlinkError
from ...links.station import Station
from ...protocols.terminal.client import TerminalClient
from .settings import REPLY_TIMEOUT

_BAUDRATES = (1200, 2400, 4800, 9600, 19200, 38400, 57600, 115200, 230400)
_FIELDS = {probatio.Required(CONF_BAUDRATE, default="115200"): speed_choice(_BAUDRATES)}


class TerminalFlow(FlowSteps):
    """The step `terminal`."""

    family = "terminal"
    special_schemes = ("hid",)

    @override
    async def async_start(self, user_input: UserInput = None) -> ConfigFlowResult:
        error = None
        if user_input is not None:
            try:
                data = await self.async_line_data(user_input)
                async with self.own_line_released(data):
                    serial = await self.async_try_line(
                        data, REPLY_TIMEOUT, _async_serial
                    )
            except FieldlinkError as err:
                error = err
            else:
                name = translated(self.hass, "common.terminal")
                title = f"{name} {serial[-6:]}" if serial else name
                return await self.async_finish(serial, title, data)
        devices = await self.hass.async_add_executor_job(hid.list_devices)
        offered = {
            d.url: f"{d.name} ({d.url})" for d in devices if d.ids != hid.BOOTLOADER
        }
        return await self.async_line_form(
            _FIELDS, user_input, error, other_ports=offered
        )


async def _async_serial(station: Station) -> str | None:
    client = TerminalClient(station)
    await client.describe()
    return await client.get_serial()
