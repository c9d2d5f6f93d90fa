"""The rules for reading and writing a logger's parameters. No I/O."""

from collections.abc import Callable
import re

from ....base.runtime.parsing import parse_hex, parse_whole_number
from ....links.errors import InputError
from ....protocols.rtu import records
from ....protocols.rtu.inputs import INPUT_S, INPUTS, LEAK_INPUT, InputType, input_label
from ....protocols.rtu.models import RTU800, Model, require_model
from ....protocols.rtu.parameters import (
    BY_NAME,
    FIRST_EXTENDED,
    Form,
    Parameter,
    Trait,
    by_number,
)
from ..state.commands import write

SECRETS = (
    "sim_pin_1",
    "sim_pin_2",
    "apn_password_1",
    "apn_password_2",
    "settings_password",
    "lock_password",
    "serial_server_login",
)
# Out of a queue, these would be stale or would end the call.
_SENT_BY_US = ("clock", "end_of_requests")
_LAST_PARAMETER = max(parameter.number for parameter in BY_NAME.values())
_LONGEST_PASSWORD = BY_NAME["lock"].size - 1


def find_parameter(model: Model | None, typed: str) -> Parameter:
    """The parameter with this name or number, if it is no secret."""
    name = typed.strip().lower()
    if name in BY_NAME:
        parameter = BY_NAME[name]
    elif name.isdecimal() and len(name) <= 3 and int(name) <= _LAST_PARAMETER:
        parameter = by_number(int(name))
    else:
        raise InputError("rtu_unknown_parameter", value=typed)
    if Trait.SECRET in parameter.traits:
        raise InputError("rtu_secret_parameter")
    if parameter.number >= FIRST_EXTENDED:
        require_model(model, RTU800)
    return parameter


def write_record(model: Model | None, name: str, typed: str, *, confirm: bool) -> bytes:
    """The write of any parameter that may be written."""
    parameter = find_parameter(model, name)
    if Trait.READ_ONLY in parameter.traits or parameter.name in _SENT_BY_US:
        raise InputError("rtu_read_only", name=parameter.name)
    if Trait.RISKY in parameter.traits and not confirm:
        raise InputError("rtu_needs_confirmation", name=parameter.name)
    parsers: dict[Form, Callable[[str], int | str | bytes]] = {
        Form.NUMBER: parse_whole_number,
        Form.TEXT: str.strip,
        Form.BYTES: lambda text: parse_hex(text, "invalid_hex"),
    }
    value = parsers[parameter.form](typed)
    if parameter.group == "input_type" and isinstance(value, int):
        parameter.encode(value)
        return input_type_record(model, parameter.index, InputType(value))
    return records.write(parameter.number, parameter.encode(value))


def input_type_record(model: Model | None, number: int, kind: InputType) -> bytes:
    """The write of an input's type."""
    if number not in INPUTS:
        require_model(model, RTU800)
    if not kind.fits(INPUT_S if number == LEAK_INPUT and model is RTU800 else number):
        label = input_label(number)
        raise InputError("rtu_type_does_not_fit", type=kind.name.lower(), number=label)
    return write(f"input_type_{LEAK_INPUT if number == INPUT_S else number}", kind)


def check_password(password: str) -> None:
    """Raise unless a logger can have this password."""
    if not (
        len(password) <= _LONGEST_PASSWORD
        and password.isascii()
        and password.isprintable()
    ):
        raise InputError("rtu_bad_text", limit=_LONGEST_PASSWORD)


def secret_record(name: str, value: str, *, confirm: bool) -> bytes:
    """The write of one of the `SECRETS`."""
    if not confirm:
        raise InputError("rtu_needs_confirmation", name=name)
    if name.startswith("sim_pin") and not re.fullmatch(
        r"[0-9]{4}", value := value.strip()
    ):
        raise InputError("rtu_bad_pin")
    if len(value) > _LONGEST_PASSWORD and name == "lock_password":
        raise InputError("rtu_bad_text", limit=_LONGEST_PASSWORD)
    return write(name, value)
