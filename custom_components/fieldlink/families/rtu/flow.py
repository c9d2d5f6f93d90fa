"""Adding a logger. It is asleep, so nothing here needs contact with it."""

from collections.abc import Mapping
from ipaddress import ip_address
import re
from typing import Any, ClassVar, override

from homeassistant.config_entries import ConfigFlowResult
from homeassistant.const import CONF_PORT
import probatio

from ...base.fields import PASSWORD, number_box
from ...base.flow import FlowSteps, Step, UserInput, show_form
from ...base.parsing import parse_key, without_separators
from ...const import CONF_FAMILY, CONF_KEY
from ...links.errors import FieldlinkError, InputError
from .listeners import hold_server
from .options import CONF_IMEI, CONF_LISTEN_ADDRESS

_ALL_ADDRESSES = "0.0.0.0"
_KEY_SIZE = 16
_KEY = {probatio.Required(CONF_KEY): PASSWORD}
_LISTENING = {
    probatio.Required(CONF_PORT, default=10102): number_box(1, 65535),
    probatio.Optional(CONF_LISTEN_ADDRESS): str,
}


class RtuFlow(FlowSteps):
    """The steps `rtu` and `rtu_key`."""

    family = "rtu"
    _discovered: dict[str, Any]

    @override
    async def async_start(self, user_input: UserInput = None) -> ConfigFlowResult:
        fields: dict[Any, Any] = {
            probatio.Required(CONF_IMEI): str,
            **_KEY,
            **_LISTENING,
        }
        known: dict[str, Any] = {}
        if self.entry:
            known = {name: self.entry.data[name] for name in (CONF_IMEI, CONF_KEY)}
            fields = {probatio.Optional(CONF_KEY): PASSWORD, **_LISTENING}
        if user_input is None:
            return self.form(fields, None)
        try:
            return await self._async_save(
                known | {k: v for k, v in user_input.items() if v != ""}
            )
        except FieldlinkError as err:
            return self.form(fields, user_input, err)

    async def async_step_discovered(self, found: dict[str, Any]) -> ConfigFlowResult:
        if await self.flow.async_set_unique_id(f"rtu_{found[CONF_IMEI]}"):
            return self.flow.async_abort(reason="already_configured")
        self._discovered = found
        self.flow.context["title_placeholders"] = {"name": f"RTU {found[CONF_IMEI]}"}
        return await self.async_step_key()

    async def async_step_key(self, user_input: UserInput = None) -> ConfigFlowResult:
        """Ask for the key of a logger that is new, or whose frames do not decrypt."""
        known = dict(self.entry.data) if self.entry else self._discovered
        error = None
        if user_input is not None:
            try:
                return await self._async_save(known | user_input)
            except FieldlinkError as err:
                error = err
        return show_form(self.flow, "rtu_key", _KEY, None, error, imei=known[CONF_IMEI])

    steps: ClassVar[Mapping[str, Step]] = {
        "rtu_discovered": async_step_discovered,
        "rtu_key": async_step_key,
    }
    discovery_step = "rtu_discovered"
    reauth_step = "rtu_key"

    async def _async_save(self, typed: dict[str, Any]) -> ConfigFlowResult:
        imei = re.sub(r"(?i)^imei|/", "", without_separators(typed.get(CONF_IMEI, "")))
        if not re.fullmatch(r"[0-9]{15}", imei):
            raise InputError("rtu_bad_imei")
        data = {
            CONF_FAMILY: self.family,
            CONF_IMEI: imei,
            CONF_KEY: parse_key(typed.get(CONF_KEY, ""), _KEY_SIZE).hex(),
            CONF_PORT: typed[CONF_PORT],
            CONF_LISTEN_ADDRESS: _parse_address(typed.get(CONF_LISTEN_ADDRESS, "")),
        }
        moves = (
            self.entry
            and self.entry.data[CONF_LISTEN_ADDRESS] != data[CONF_LISTEN_ADDRESS]
        )
        async with (
            self.entry_unloaded(bool(moves)),
            hold_server(self.hass, data[CONF_LISTEN_ADDRESS], data[CONF_PORT]),
        ):
            pass
        return await self.async_finish(imei, f"RTU {imei}", data)


def _parse_address(text: str) -> str:
    text = text.strip().strip("[]").lower()
    aliases = {"": _ALL_ADDRESSES, "all": _ALL_ADDRESSES, "localhost": "127.0.0.1"}
    try:
        return str(ip_address(aliases.get(text, text)))
    except ValueError:
        raise InputError("invalid_listen_address") from None
