"""A logger's options: its meters, its behaviour, and the secrets to send it."""

from collections.abc import Mapping
import re
import time
from typing import Any

from homeassistant.config_entries import ConfigEntryState, ConfigFlowResult
from homeassistant.const import CONF_NAME, UnitOfTime
import probatio

from ...base.fields import PASSWORD, TYPED_NUMBER, choice, number_box, pick
from ...base.flow import OptionSteps, UserInput, show_form
from ...base.parsing import parse_number
from ...const import CONF_OVERDUE_AFTER, CONF_SYNC_CLOCK
from ...links.errors import FieldlinkError, InputError
from ...meters.form import price_fields, updated_prices
from ...meters.meter import KINDS
from ...protocols.rtu.inputs import ALL_MEASURING_INPUTS, InputType, input_label
from ...protocols.rtu.parameters import BY_NAME
from .commands import write
from .meters import input_meter
from .options import CONF_INPUTS, CONF_OUTPUT_EXPIRY, CONF_SETTINGS_PASSWORD, DEFAULTS
from .queue import SETTING_LIFETIME

_LITRES = "litres_per_pulse"
# The field that holds each kind's weight, and its presets.
_WEIGHTS = {
    "water": (_LITRES, ("10", "1", "100", "1000")),
    "gas": (_LITRES, ("10", "1", "100", "1000")),
    "electricity": ("pulses_per_kwh", ("1000", "500", "800", "1600", "3200", "6400")),
    "heat": ("pulses_per_kwh", ("1", "10", "100")),
    "heat_gcal": ("pulses_per_gcal", ("1000", "100", "10000")),
}
_SECRETS = (
    "sim_pin_1",
    "sim_pin_2",
    "apn_password_1",
    "apn_password_2",
    "settings_password",
    "lock_password",
    "serial_server_login",
)
_LONGEST_PASSWORD = BY_NAME["lock"].size - 1


class RtuOptionsFlow(OptionSteps):
    """A logger's options: its meters, its behaviour and its secrets."""

    defaults = DEFAULTS
    _number: str
    _meter: dict[str, Any]

    async def async_step_rtu(self, user_input: UserInput = None) -> ConfigFlowResult:
        steps = ["rtu_input", "rtu_behaviour", "rtu_secret"]
        return self.async_show_menu(step_id="rtu", menu_options=steps)

    async_step_init = async_step_rtu

    async def async_step_rtu_input(
        self, user_input: UserInput = None
    ) -> ConfigFlowResult:
        if user_input is None:
            numbers = {str(n): input_label(n) for n in self._measuring_inputs()}
            fields = {
                probatio.Required("input", default="1"): pick(numbers),
                probatio.Required("kind", default="water"): choice(KINDS, "meter_kind"),
            }
            return show_form(self, "rtu_input", fields)
        self._number, kind = user_input["input"], user_input["kind"]
        known = self.current[CONF_INPUTS].get(self._number, {})
        # A weight, dial or price in another unit would be nonsense.
        same_unit = KINDS[known.get("kind", "pulses")].unit == KINDS[kind].unit
        self._meter = (known if same_unit else {}) | {"kind": kind}
        return await self.async_step_rtu_meter()

    async def async_step_rtu_meter(
        self, user_input: UserInput = None
    ) -> ConfigFlowResult:
        error, entry = None, self.config_entry
        if user_input is not None:
            try:
                inputs = self.current[CONF_INPUTS] | {
                    self._number: self._described(user_input)
                }
            except InputError as err:
                error = err
            else:
                return self.save({CONF_INPUTS: inputs})
        meter = input_meter(
            self.hass,
            entry.title,
            str(entry.unique_id),
            int(self._number),
            InputType.COUNTER,
            self._meter,
        )
        values = user_input or {CONF_NAME: self._meter.get(CONF_NAME) or meter.name}
        unit = meter.quantity.unit or "1"
        return show_form(
            self,
            "rtu_meter",
            self._meter_fields(),
            values,
            error,
            number=input_label(int(self._number)),
            unit=unit,
        )

    def _measuring_inputs(self) -> tuple[int, ...]:
        """The model's, or any model's until the first call has told which it is."""
        entry = self.config_entry
        is_loaded = entry.state is ConfigEntryState.LOADED
        model = entry.runtime_data.store.state.model if is_loaded else None
        return model.measuring_inputs if model else ALL_MEASURING_INPUTS

    def _meter_fields(self) -> dict[Any, Any]:
        fields: dict[Any, Any] = {probatio.Optional(CONF_NAME): str}
        if self._meter["kind"] in _WEIGHTS:
            field, presets = _WEIGHTS[self._meter["kind"]]
            shown = presets[0]
            if weight := self._meter.get("weight"):
                shown = f"{weight * 1000 if field == _LITRES else 1 / weight:.10g}"
            offered = pick(
                {n: n for n in sorted({*presets, shown}, key=float)}, typed=True
            )
            fields[probatio.Required(field, default=shown)] = probatio.All(
                probatio.Coerce(str), offered
            )
            fields[probatio.Optional("dial")] = TYPED_NUMBER
        return fields | price_fields(self._meter.get("prices", {}))

    def _described(self, typed: Mapping[str, Any]) -> dict[str, Any]:
        meter = self._meter | {
            CONF_NAME: typed.get(CONF_NAME, "").strip()[:100],
            "prices": updated_prices(self._meter.get("prices", {}), typed),
        }
        if meter["kind"] in _WEIGHTS:
            field = _WEIGHTS[meter["kind"]][0]
            # "3,200" is printed on meters, and means thousands there.
            if re.fullmatch(r"[1-9]\d{0,2},\d{3}", typed[field].strip()):
                raise InputError("ambiguous_number")
            if not 1e-6 <= (number := parse_number(typed[field])) <= 1e9:
                raise InputError("invalid_weight")
            meter["weight"] = number / 1000 if field == _LITRES else 1 / number
        if typed.get("dial", "").strip():
            meter["dial"] = {
                "at": int(time.time()),
                "reading": parse_number(typed["dial"]),
            }
        return meter

    async def async_step_rtu_behaviour(
        self, user_input: UserInput = None
    ) -> ConfigFlowResult:
        options, error = self.current, None
        if user_input is not None:
            password = user_input.get(CONF_SETTINGS_PASSWORD, "")
            if (
                len(password) <= _LONGEST_PASSWORD
                and password.isascii()
                and password.isprintable()
            ):
                clearable = (CONF_OVERDUE_AFTER, CONF_SETTINGS_PASSWORD)
                return self.save(user_input, clearable=clearable)
            error = InputError("rtu_bad_text", limit=_LONGEST_PASSWORD)
        fields = {
            probatio.Optional(CONF_SYNC_CLOCK, default=options[CONF_SYNC_CLOCK]): bool,
            probatio.Optional(
                CONF_OUTPUT_EXPIRY, default=options[CONF_OUTPUT_EXPIRY]
            ): number_box(0.1, 840, 0.1, UnitOfTime.HOURS),
            probatio.Optional(CONF_OVERDUE_AFTER): number_box(
                1, 2400, unit=UnitOfTime.HOURS
            ),
            probatio.Optional(CONF_SETTINGS_PASSWORD): PASSWORD,
        }
        return show_form(self, "rtu_behaviour", fields, user_input or options, error)

    async def async_step_rtu_secret(
        self, user_input: UserInput = None
    ) -> ConfigFlowResult:
        error = None
        if self.config_entry.state is not ConfigEntryState.LOADED:
            return self.async_abort(reason="not_loaded")
        if user_input is not None:
            try:
                record = _secret_record(user_input)
                await self.config_entry.runtime_data.queue.async_add(
                    [record], SETTING_LIFETIME
                )
            except FieldlinkError as err:
                error = err
            else:
                return self.async_abort(reason="rtu_queued")
        fields = {
            probatio.Required("parameter"): choice(_SECRETS, "rtu_secret"),
            probatio.Required("value"): PASSWORD,
            probatio.Required("confirm", default=False): bool,
        }
        return show_form(self, "rtu_secret", fields, user_input, error)


def _secret_record(typed: Mapping[str, Any]) -> bytes:
    name, value = typed["parameter"], typed["value"]
    if not typed["confirm"]:
        raise InputError("rtu_needs_confirmation", name=name)
    if name.startswith("sim_pin") and not re.fullmatch(
        r"[0-9]{4}", value := value.strip()
    ):
        raise InputError("rtu_bad_pin")
    if len(value) > _LONGEST_PASSWORD and name == "lock_password":
        raise InputError("rtu_bad_text", limit=_LONGEST_PASSWORD)
    return write(name, value)
