"""Fields that all forms and actions share, and at which field an error is shown."""

from collections.abc import Callable, Collection, Iterable, Mapping
from datetime import datetime, timedelta
from typing import Any

from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers import config_validation as cv, selector
from homeassistant.util import dt as dt_util
import probatio

from ...links.errors import InputError
from ..runtime.errors import translated_errors
from ..runtime.parsing import parse_day, parse_hex, parse_number, reading_field

PASSWORD = selector.TextSelector({"type": selector.TextSelectorType.PASSWORD})
# Text, as a browser's number box drops a decimal comma in some languages.
TYPED_NUMBER = probatio.All(probatio.Coerce(str), selector.TextSelector())


CONFIRM = {probatio.Optional("confirm", default=False): cv.boolean}
_DROPDOWN = selector.SelectSelectorMode.DROPDOWN
_BANNER = "base"

# The fields that can be at fault, and their errors. Any other error, such as a
# device that does not answer, could have several causes and stays a banner.
_ERRORS_BY_FIELDS = {
    "device": (
        "invalid_device port_missing cannot_open line_not_shareable hid_ambiguous "
        "hid_bootloader can_interface_unknown can_needs_host logger_line_unfit "
        "logger_unknown logger_has_no_port"
    ),
    "baudrate": "line_speed_conflict can_bitrate line_other_speed gateway_keeps_speed "
    "line_heard_at_other_speed",
    "address": "pulsar_address_needed pulsar_invalid_address line_other_address",
    "port local_port": "port_taken",
    "listen_address": "invalid_listen_address listen_address_conflict cannot_listen",
    "imei": "rtu_bad_imei",
    "key secret": "invalid_key iridium_wrong_key",
    "cipher": "iridium_key_without_cipher",
    "framing": "iridium_wrong_framing",
    "pin": "iridium_bad_pin",
    "warm_kelvin": "iridium_kelvin_order",
    "radio_tags": "umka200_bad_dev_eui",
    "transmitters": "pulsar_followed_elsewhere",
    "value settings_password": "rtu_bad_pin rtu_bad_text",
    "confirm": "rtu_needs_confirmation",
    "name": "invalid_name name_taken",
    "note": "invalid_note",
    "groups": "not_a_group",
    "lock_on_close": "door_needs_contact",
    "readers": "door_needs_reader",
    "output": "output_taken not_a_door_output",
    "exit_button": "not_an_exit_button",
    "cards": "invalid_card card_taken card_ambiguous too_many_cards",
    "doors": "not_a_door",
    "schedule": "schedule_was_deleted schedule_needs_doors",
    "end valid_until": "range_backwards",
    "change_from": "meter_past_with_date",
    "hours_3": "meter_zones_overlap",
    "dial": "meter_dial_too_low",
}
FIELDS_BY_ERROR = {
    error: fields.split()
    for fields, errors in _ERRORS_BY_FIELDS.items()
    for error in errors.split()
}


class _Number(selector.NumberSelector):
    """A number box that also takes a decimal comma, and gives integers for step 1."""

    def __call__(self, data: Any) -> float:
        try:
            number = super().__call__(parse_number(data))
        except InputError as err:
            raise probatio.Invalid("expected a number") from err
        if self.config["step"] != 1:
            return number
        if number != int(number):
            raise probatio.Invalid("expected a whole number")
        return int(number)


def number_box(
    lowest: float, highest: float, step: float = 1, unit: str | None = None
) -> selector.NumberSelector:
    """A form's number field."""
    config = selector.NumberSelectorConfig(
        min=lowest, max=highest, step=step, mode=selector.NumberSelectorMode.BOX
    )
    if unit:
        config["unit_of_measurement"] = unit
        config["translation_key"] = "time"
    return _Number(config)


class _Speed(selector.SelectSelector):
    def __call__(self, data: Any) -> int:
        return int(super().__call__(str(data)))


def speed_choice(baudrates: Iterable[int]) -> selector.SelectSelector:
    """A form's baud rate field. Its default has to be text."""
    return _Speed({"options": list(map(str, baudrates)), "mode": _DROPDOWN})


def choice(
    options: Iterable[str], translation_key: str, *, multiple: bool = False
) -> selector.SelectSelector:
    """A form's choice between translated options."""
    return selector.SelectSelector(
        {
            "options": [str(option) for option in options],
            "translation_key": translation_key,
            "multiple": multiple,
            "mode": selector.SelectSelectorMode.LIST if multiple else _DROPDOWN,
        }
    )


def pick(
    labels: Mapping[str, str],
    *,
    multiple: bool = False,
    typed: bool = False,
    clearable: bool = False,
    is_list: bool = False,
) -> selector.SelectSelector:
    """A form's choice between things that were found."""
    options = [selector.SelectOptionDict(value=v, label=labels[v]) for v in labels]
    config = selector.SelectSelectorConfig(
        options=options, multiple=multiple, custom_value=typed
    )
    if clearable:
        # A short list would be radio buttons, which cannot be unticked.
        config["mode"] = _DROPDOWN
    elif is_list:
        config["mode"] = selector.SelectSelectorMode.LIST
    return selector.SelectSelector(config)


def with_defaults(
    fields: Mapping[str, Any], values: Mapping[str, Any]
) -> dict[Any, Any]:
    """A form's fields, each of which can be left at the value of its name."""
    return {probatio.Optional(key, default=values[key]): fields[key] for key in fields}


def number_between(
    lowest: float, highest: float, *, whole: bool = True
) -> Callable[[object], float]:
    """An action's number field, with a translated error."""

    def validate(value: object) -> float:
        with translated_errors():
            number = parse_number(value)
            if not lowest <= number <= highest or (whole and number != int(number)):
                key = "whole_number_out_of_range" if whole else "number_out_of_range"
                raise InputError(key, value=value, lowest=lowest, highest=highest)
        return int(number) if whole else number

    return validate


def one_of[T](options: Mapping[str, T]) -> Callable[[object], T]:
    """An action's choice, in either letter case, with a translated error."""

    def validate(value: object) -> T:
        # YAML reads a bare off as false.
        name = "off" if value is False else str(value).strip().lower()
        with translated_errors():
            if name not in options:
                raise InputError(
                    "not_an_option", value=value, options=", ".join(options)
                )
        return options[name]

    return validate


def positions(names: Iterable[str]) -> dict[str, int]:
    """Options for `one_of` that stand for their place in a list."""
    return {name: position for position, name in enumerate(names)}


def hex_bytes(limit: int) -> Callable[[object], bytes]:
    """An action's field of bytes in hex."""

    def validate(value: object) -> bytes:
        with translated_errors():
            # YAML would have read 0012 as a number, and lost its zeros.
            if not isinstance(value, str):
                raise InputError("invalid_hex")
            data = parse_hex(value, "invalid_hex") if len(value) <= 6 * limit else b""
            if not 0 < len(data) <= limit:
                raise InputError("wrong_amount_of_data", limit=limit)
        return data

    return validate


def moment(value: object) -> datetime:
    """An action's date and time. Without a zone it is local time."""
    with translated_errors():
        return _parse_moment(value)


def typed_moment(typed: Mapping[str, Any], name: str) -> datetime:
    """The date and time in a form's field, which is local."""
    with reading_field(name):
        return _parse_moment(typed[name])


def day_start(value: object, days_later: int = 0) -> datetime | None:
    """The local midnight at which a typed day begins, or a later one. None if empty."""
    if (day := parse_day(value)) is None:
        return None
    return dt_util.start_of_local_day(day + timedelta(days_later))


def _parse_moment(value: object) -> datetime:
    parsed = dt_util.parse_datetime(str(value).strip())
    if parsed is None or not 2000 <= parsed.year < 2100:
        raise InputError("invalid_date")
    return dt_util.as_utc(parsed)


DURATION: dict[Any, Any] = {
    probatio.Optional("duration", default=3): number_between(0.1, 3600, whole=False)
}
"""A pulse's field."""


def field_at_fault(
    error: str, fields: Collection[Any], typed: Mapping[str, Any]
) -> str:
    """The field's name, or that of the banner if no single field can be named."""
    suspects = [name for name in FIELDS_BY_ERROR.get(error, ()) if name in fields]
    if len(suspects) > 1:
        suspects = [name for name in suspects if typed.get(name) not in (None, "")]
    return suspects[0] if len(suspects) == 1 else _BANNER


def checked_list(validate: Callable[[Any], object]) -> probatio.All[Any]:
    """A list whose items are checked, and stay as they are typed."""

    def check(item: object) -> object:
        try:
            with translated_errors():
                validate(item)
        except HomeAssistantError as err:
            raise probatio.Invalid(str(err)) from err
        return item

    return probatio.All(probatio.EnsureList(), [check])
