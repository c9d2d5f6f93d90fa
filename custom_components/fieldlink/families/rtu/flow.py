"""A logger's forms. It is asleep, so none of them needs contact with it."""

from collections.abc import Mapping
from typing import Any, ClassVar, override

from homeassistant.const import CONF_PORT, UnitOfTime
from probatio import Optional, Required

from ...base.forms.fields import PASSWORD, number_box, with_defaults
from ...base.forms.flow import FlowSteps, Result, Step, UserInput, show_form
from ...base.runtime.errors import Attempt
from ...base.runtime.text import as_text
from ...const import CONF_FAMILY, CONF_KEY, CONF_OVERDUE_AFTER, CONF_SYNC_CLOCK, DOMAIN
from ...links.errors import FieldlinkError
from ...meters import Meter, MeterSteps
from .call.ports import hold_port
from .coordinator import RtuCoordinator
from .listing import (
    LAST_PORT,
    USUAL_PORT,
    has_check_digit,
    measuring_inputs,
    parse_imei,
    parse_listen_address,
    parse_logger_key,
    require_counter,
    title_of,
)
from .logger_flow import LoggerSteps
from .queue.parameters import check_password
from .settings import (
    CONF_IMEI,
    CONF_LISTEN_ADDRESS,
    CONF_OUTPUT_EXPIRY,
    CONF_SETTINGS_PASSWORD,
    RtuSettings,
)

_MAX_NAMED = 5
_KEY = {Required(CONF_KEY): PASSWORD}
_LISTENING = {
    Required(CONF_PORT, default=USUAL_PORT): number_box(1, LAST_PORT),
    Optional(CONF_LISTEN_ADDRESS): str,
}


class RtuFlow(FlowSteps):
    """Adds, changes or replaces a logger, and asks for its key."""

    family = "rtu"
    _discovered: dict[str, Any]
    _doubted: dict[str, Any]
    """The entry data whose IMEI has a wrong check digit."""

    @override
    async def async_start(self, user_input: UserInput = None) -> Result:
        fields: dict[Any, Any] = {Required(CONF_IMEI): str, **_KEY, **_LISTENING}
        known: dict[str, Any] = {}
        if self.entry:
            known = {name: self.entry.data[name] for name in (CONF_IMEI, CONF_KEY)}
            fields = {
                Optional(CONF_IMEI): str,
                Optional(CONF_KEY): PASSWORD,
                **_LISTENING,
            }
        if user_input is None:
            return self.form(fields, None)
        try:
            data = await self._async_data(
                known | {k: v for k, v in user_input.items() if v != ""}
            )
        except FieldlinkError as err:
            return self.form(fields, user_input, err)
        if data[CONF_IMEI] == known.get(CONF_IMEI) or has_check_digit(data[CONF_IMEI]):
            return await self._async_save(data)
        self._doubted = data
        return await self.async_step_check_digit()

    async def async_step_check_digit(self, user_input: UserInput = None) -> Result:
        """Say that the IMEI looks mistyped. The same one is taken the second time."""
        shown = self._doubted[CONF_IMEI]
        with Attempt() as attempt:
            if user_input is not None:
                imei = parse_imei(user_input[CONF_IMEI])
                self._doubted = self._doubted | {CONF_IMEI: imei}
                if imei == shown or has_check_digit(imei):
                    return await self._async_save(self._doubted)
                shown = imei
        fields = {Required(CONF_IMEI, default=shown): str}
        return show_form(
            self.flow, "rtu_check_digit", fields, user_input, attempt.error, imei=shown
        )

    async def async_step_discovered(self, found: dict[str, Any]) -> Result:
        if await self.flow.async_set_unique_id(f"rtu_{found[CONF_IMEI]}"):
            return self.flow.async_abort(reason="already_configured")
        self._discovered = found
        self.flow.context["title_placeholders"] = {"name": title_of(found[CONF_IMEI])}
        return await self.async_step_key()

    async def async_step_key(self, user_input: UserInput = None) -> Result:
        """Ask for the key of a logger that is new, or whose frames do not decrypt."""
        known = dict(self.entry.data) if self.entry else self._discovered
        with Attempt() as attempt:
            if user_input is not None:
                data = await self._async_data(known | user_input)
                return await self._async_save(data)
        facts, step_id = {"imei": known[CONF_IMEI]}, "rtu_key"
        if not self.entry and (overdue := self._overdue_on(known[CONF_PORT])):
            facts["overdue"], step_id = as_text(", ".join(overdue)), "rtu_newcomer"
        return show_form(self.flow, step_id, _KEY, None, attempt.error, **facts)

    def _overdue_on(self, port: int) -> list[str]:
        """The names of a few loggers that a new one on this port may have replaced."""
        return [
            entry.title
            for entry in self.hass.config_entries.async_loaded_entries(DOMAIN)
            if isinstance(entry.runtime_data, RtuCoordinator)
            and entry.runtime_data.settings.port == port
            and entry.runtime_data.is_missing
        ][:_MAX_NAMED]

    steps: ClassVar[Mapping[str, Step]] = {
        "rtu_discovered": async_step_discovered,
        "rtu_key": async_step_key,
        "rtu_newcomer": async_step_key,
        "rtu_check_digit": async_step_check_digit,
    }
    discovery_step = "rtu_discovered"
    reauth_step = "rtu_key"

    async def _async_save(self, data: dict[str, Any]) -> Result:
        return await self.async_finish(data[CONF_IMEI], title_of(data[CONF_IMEI]), data)

    async def _async_data(self, typed: dict[str, Any]) -> dict[str, Any]:
        """Entry data from what was typed, if the port can be listened on."""
        data = {
            CONF_FAMILY: self.family,
            CONF_IMEI: parse_imei(typed.get(CONF_IMEI, "")),
            CONF_KEY: parse_logger_key(typed.get(CONF_KEY, "")),
            CONF_PORT: typed[CONF_PORT],
            CONF_LISTEN_ADDRESS: parse_listen_address(
                typed.get(CONF_LISTEN_ADDRESS, "")
            ),
        }
        address, port = data[CONF_LISTEN_ADDRESS], data[CONF_PORT]
        moves = bool(self.entry and self.entry.data[CONF_LISTEN_ADDRESS] != address)
        async with self.entry_unloaded(moves), hold_port(self.hass, address, port):
            pass
        return data


class RtuOptionsFlow(MeterSteps[RtuSettings], LoggerSteps):
    """A logger's options: its meters, its behaviour, and what it is sent."""

    settings_type = RtuSettings
    choose_step = "rtu_input"
    settings_step = "rtu_meter"

    async def async_step_rtu(self, user_input: UserInput = None) -> Result:
        steps = [*self.meter_menu(), "rtu_behaviour", *self.logger_menu()]
        return self.async_show_menu(step_id="rtu", menu_options=steps)

    async_step_init = async_step_rtu

    async_step_rtu_input = MeterSteps.async_step_meter_choose
    async_step_rtu_meter = MeterSteps.async_step_meter_settings

    @override
    def meters(self) -> list[Meter]:
        return measuring_inputs(self.config_entry)

    @override
    def check_meter(self, meter: Meter) -> None:
        require_counter(self.config_entry, meter)

    async def async_step_rtu_behaviour(self, user_input: UserInput = None) -> Result:
        with Attempt() as attempt:
            if user_input is not None:
                check_password(user_input.get(CONF_SETTINGS_PASSWORD, ""))
                clearable = (CONF_OVERDUE_AFTER, CONF_SETTINGS_PASSWORD)
                return self.save(user_input, clearable=clearable)
        expiry = number_box(0.1, 840, 0.1, UnitOfTime.HOURS)
        always = {CONF_SYNC_CLOCK: bool, CONF_OUTPUT_EXPIRY: expiry}
        fields = with_defaults(always, vars(self.settings)) | {
            Optional(CONF_OVERDUE_AFTER): number_box(1, 2400, unit=UnitOfTime.HOURS),
            Optional(CONF_SETTINGS_PASSWORD): PASSWORD,
        }
        shown = user_input or self.config_entry.options
        return show_form(self, "rtu_behaviour", fields, shown, attempt.error)
