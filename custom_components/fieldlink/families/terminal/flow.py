"""A controller's forms. Only the device that the user chose is ever spoken to."""

from typing import Any, override

from homeassistant.const import UnitOfTime
from probatio import Optional, Required

from ...base.forms.fields import (
    PASSWORD,
    choice,
    number_box,
    pick,
    speed_choice,
    with_defaults,
)
from ...base.forms.flow import FlowSteps, OptionSteps, Result, UserInput, show_form
from ...base.runtime.errors import Attempt
from ...base.runtime.parsing import parse_key
from ...base.runtime.text import translated
from ...const import CONF_BAUDRATE
from ...links import hid
from ...links.station import Station
from ...protocols.terminal.client import TerminalClient
from ...protocols.terminal.clock import Encoding
from ...protocols.terminal.keys import HASHES
from ...protocols.terminal.models import MAINS
from .entities import MEASURES
from .settings import CONF_SECRET, REPLY_TIMEOUT, TerminalSettings

_BAUDRATES = (1200, 2400, 4800, 9600, 19200, 38400, 57600, 115200, 230400)
_FIELDS = {Required(CONF_BAUDRATE, default="115200"): speed_choice(_BAUDRATES)}
_SECRET_SIZE = 16
_OPTIONS: dict[str, Any] = {
    "poll_interval": number_box(0.2, 60, 0.1, UnitOfTime.SECONDS),
    "temperature_scale": choice(("16", "10", "100", "2", "1"), "temperature_scale"),
    **{f"analog_{n}": choice(MEASURES, "analog_measures") for n in range(1, MAINS)},
    "pulsing_transistors": pick({str(n): str(n) for n in range(1, 9)}, multiple=True),
    "sync_clock": bool,
    "clock_encoding": choice(("auto", *Encoding), "clock_encoding"),
    "gsm_on_flags": number_box(0, 255),
    "hash": choice(HASHES, "terminal_hash"),
}


class TerminalFlow(FlowSteps):
    """The step `terminal`."""

    family = "terminal"
    special_schemes = ("hid",)

    @override
    async def async_start(self, user_input: UserInput = None) -> Result:
        with Attempt() as attempt:
            if user_input is not None:
                data = await self.async_line_data(user_input)
                async with self.own_line_released(data):
                    serial = await self.async_try_line(
                        data, REPLY_TIMEOUT, _async_serial
                    )
                name = translated(self.hass, "common.terminal")
                title = f"{name} {serial[-6:]}" if serial else name
                return await self.async_finish(serial, title, data)
        devices = await self.hass.async_add_executor_job(hid.list_devices)
        offered = {
            d.url: f"{d.name} ({d.url})" for d in devices if d.ids != hid.BOOTLOADER
        }
        return await self.async_line_form(
            _FIELDS, user_input, attempt.error, other_ports=offered
        )


async def _async_serial(station: Station) -> str | None:
    client = TerminalClient(station)
    await client.describe()
    return await client.get_serial()


class TerminalOptionsFlow(OptionSteps[TerminalSettings]):
    """A controller's options, in one form."""

    settings_type = TerminalSettings

    async def async_step_terminal(self, user_input: UserInput = None) -> Result:
        with Attempt() as attempt:
            if user_input is not None:
                changed = dict(user_input)
                if secret := changed.pop(CONF_SECRET, ""):
                    changed[CONF_SECRET] = parse_key(secret, _SECRET_SIZE).hex()
                return self.save(changed)
        fields = with_defaults(_OPTIONS, vars(self.settings))
        fields[Optional(CONF_SECRET)] = PASSWORD
        return show_form(self, "terminal", fields, user_input, attempt.error)

    async_step_init = async_step_terminal
