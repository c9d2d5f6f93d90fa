"""A logger's forms. It is asleep, so none of them needs contact with it."""

from collections.abc import Mapping
from ipaddress import ip_address
import re
from typing import Any, ClassVar, override

from homeassistant.config_entries import ConfigEntryState
from homeassistant.const import CONF_PORT, UnitOfTime
from probatio import Optional, Required

from ...base.forms.fields import PASSWORD, choice, number_box, with_defaults
from ...base.forms.flow import FlowSteps, Result, Step, UserInput, show_form
from ...base.runtime.errors import Attempt
from ...base.runtime.parsing import parse_key, without_separators
from ...base.runtime.text import as_text
from ...const import CONF_FAMILY, CONF_KEY, CONF_OVERDUE_AFTER, CONF_SYNC_CLOCK, DOMAIN
from ...links.errors import FieldlinkError, InputError
from ...meters import Meter, MeterSteps
from ...protocols.rtu.inputs import ALL_MEASURING_INPUTS, InputType
from .call.ports import hold_port
from .coordinator import RtuCoordinator
from .queue.command_queue import SETTING_LIFETIME
from .queue.parameters import SECRETS, check_password, secret_record
from .settings import (
    CONF_IMEI,
    CONF_LISTEN_ADDRESS,
    CONF_OUTPUT_EXPIRY,
    CONF_SETTINGS_PASSWORD,
    RtuSettings,
)
from .state.meters import input_meter

_ALL_ADDRESSES = "0.0.0.0"
_KEY_SIZE = 16
_MAX_NAMED = 5
_KEY = {Required(CONF_KEY): PASSWORD}
_LISTENING = {
    Required(CONF_PORT, default=10102): number_box(1, 65535),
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
        if data[CONF_IMEI] == known.get(CONF_IMEI) or _has_check_digit(data[CONF_IMEI]):
            return await self._async_save(data)
        self._doubted = data
        return await self.async_step_check_digit()

    async def async_step_check_digit(self, user_input: UserInput = None) -> Result:
        """Say that the IMEI looks mistyped. The same one is taken the second time."""
        shown = self._doubted[CONF_IMEI]
        with Attempt() as attempt:
            if user_input is not None:
                imei = _parse_imei(user_input[CONF_IMEI])
                self._doubted = self._doubted | {CONF_IMEI: imei}
                if imei == shown or _has_check_digit(imei):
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
        self.flow.context["title_placeholders"] = {"name": f"RTU {found[CONF_IMEI]}"}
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
        return await self.async_finish(data[CONF_IMEI], f"RTU {data[CONF_IMEI]}", data)

    async def _async_data(self, typed: dict[str, Any]) -> dict[str, Any]:
        """Entry data from what was typed, if the port can be listened on."""
        data = {
            CONF_FAMILY: self.family,
            CONF_IMEI: _parse_imei(typed.get(CONF_IMEI, "")),
            CONF_KEY: parse_key(typed.get(CONF_KEY, ""), _KEY_SIZE).hex(),
            CONF_PORT: typed[CONF_PORT],
            CONF_LISTEN_ADDRESS: _parse_address(typed.get(CONF_LISTEN_ADDRESS, "")),
        }
        address, port = data[CONF_LISTEN_ADDRESS], data[CONF_PORT]
        moves = bool(self.entry and self.entry.data[CONF_LISTEN_ADDRESS] != address)
        async with self.entry_unloaded(moves), hold_port(self.hass, address, port):
            pass
        return data


def _parse_imei(text: str) -> str:
    imei = re.sub(r"(?i)^imei|/", "", without_separators(text))
    if not re.fullmatch(r"[0-9]{15}", imei):
        raise InputError("rtu_bad_imei")
    return imei


def _has_check_digit(imei: str) -> bool:
    """Luhn's test."""
    digits = (int(digit) * (1 + place % 2) for place, digit in enumerate(imei))
    return sum(sum(divmod(number, 10)) for number in digits) % 10 == 0


def _parse_address(text: str) -> str:
    text = text.strip().strip("[]").lower()
    aliases = {"": _ALL_ADDRESSES, "all": _ALL_ADDRESSES, "localhost": "127.0.0.1"}
    try:
        return str(ip_address(aliases.get(text, text)))
    except ValueError:
        raise InputError("invalid_listen_address") from None


class RtuOptionsFlow(MeterSteps[RtuSettings]):
    """A logger's options: its meters, its behaviour and its secrets."""

    settings_type = RtuSettings
    choose_step = "rtu_input"
    settings_step = "rtu_meter"

    async def async_step_rtu(self, user_input: UserInput = None) -> Result:
        steps = [*self.meter_menu(), "rtu_behaviour", "rtu_secret"]
        return self.async_show_menu(step_id="rtu", menu_options=steps)

    async_step_init = async_step_rtu

    async_step_rtu_input = MeterSteps.async_step_meter_choose
    async_step_rtu_meter = MeterSteps.async_step_meter_settings

    @override
    def meters(self) -> list[Meter]:
        """Each input as a counter, so that it can be described ahead of a call."""
        return [
            input_meter(self.config_entry, number, InputType.COUNTER)
            for number in self._measuring_inputs()
        ]

    @override
    def check_meter(self, meter: Meter) -> None:
        entry = self.config_entry
        is_loaded = entry.state is ConfigEntryState.LOADED
        if is_loaded and not entry.runtime_data.counts_pulses(meter.number):
            raise InputError("rtu_input_not_a_counter", number=meter.input_name)

    def _measuring_inputs(self) -> tuple[int, ...]:
        """The model's, or any model's until the first call has told which it is."""
        entry = self.config_entry
        is_loaded = entry.state is ConfigEntryState.LOADED
        model = entry.runtime_data.model if is_loaded else None
        return model.measuring_inputs if model else ALL_MEASURING_INPUTS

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

    async def async_step_rtu_secret(self, user_input: UserInput = None) -> Result:
        if self.config_entry.state is not ConfigEntryState.LOADED:
            return self.async_abort(reason="not_loaded")
        with Attempt() as attempt:
            if user_input is not None:
                record = secret_record(
                    user_input["parameter"],
                    user_input["value"],
                    confirm=user_input["confirm"],
                )
                await self.config_entry.runtime_data.queue.async_add(
                    [record], SETTING_LIFETIME
                )
                return self.async_abort(reason="rtu_queued")
        fields = {
            Required("parameter"): choice(SECRETS, "rtu_secret"),
            Required("value"): PASSWORD,
            Required("confirm", default=False): bool,
        }
        return show_form(self, "rtu_secret", fields, user_input, attempt.error)
