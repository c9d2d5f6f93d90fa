"""A logger's actions. Each returns once its commands are queued."""

from collections.abc import Callable, Mapping
from datetime import datetime
import secrets
import struct
from typing import Any

from homeassistant.core import ServiceResponse, SupportsResponse
from homeassistant.helpers import config_validation as cv
from homeassistant.util import dt as dt_util
import probatio

from ...base.device import Device
from ...base.family import Action, ActionData
from ...base.fields import CONFIRM, hex_bytes, moment, number_between, one_of, positions
from ...base.parsing import parse_hex, parse_whole_number
from ...const import CONF_BAUDRATE
from ...links.errors import InputError
from ...protocols.rtu import records
from ...protocols.rtu.inputs import InputType
from ...protocols.rtu.parameters import BY_NAME, Form, Parameter, Trait, by_number
from .commands import write
from .coordinator import RtuCoordinator
from .queue import SETTING_LIFETIME

type _Build = Callable[[ActionData], list[bytes]]

_SCHEDULES = ("daily", "weekly", "monthly")
_DAYS_IN = {1: 7, 2: 31}
# Out of a queue, these would be stale or would end the call.
_SENT_BY_US = ("clock", "end_of_requests")
_WAIT_WHILE_ONLINE = 30
_WAIT = {probatio.Optional("wait"): number_between(0, 3600, whole=False)}
_U32 = number_between(0, 0xFFFFFFFF)


def _parameter(typed: str) -> Parameter:
    name = typed.strip().lower()
    if name in BY_NAME:
        parameter = BY_NAME[name]
    elif name.isdecimal() and len(name) <= 3 and int(name) < 256:
        parameter = by_number(int(name))
    else:
        raise InputError("rtu_unknown_parameter", value=typed)
    if Trait.SECRET in parameter.traits:
        raise InputError("rtu_secret_parameter")
    return parameter


def _read_parameter(data: ActionData) -> list[bytes]:
    return [records.read(_parameter(data["parameter"]).number)]


def _write_parameter(data: ActionData) -> list[bytes]:
    parameter, typed = _parameter(data["parameter"]), data["value"]
    if Trait.READ_ONLY in parameter.traits or parameter.name in _SENT_BY_US:
        raise InputError("rtu_read_only", name=parameter.name)
    if Trait.RISKY in parameter.traits and not data["confirm"]:
        raise InputError("rtu_needs_confirmation", name=parameter.name)
    parsers: dict[Form, Callable[[str], int | str | bytes]] = {
        Form.NUMBER: parse_whole_number,
        Form.TEXT: str.strip,
        Form.BYTES: lambda text: parse_hex(text, "invalid_hex"),
    }
    value = parsers[parameter.form](typed)
    if parameter.name.startswith("input_type_") and isinstance(value, int):
        parameter.encode(value)
        return _set_input_type(
            {"input": int(parameter.name[-1]), "type": InputType(value)}
        )
    return [records.write(parameter.number, parameter.encode(value))]


def _set_input_type(data: ActionData) -> list[bytes]:
    number, kind = data["input"], data["type"]
    if not kind.fits(number):
        raise InputError("rtu_type_does_not_fit", type=kind.name.lower(), number=number)
    return [write(f"input_type_{number}", kind)]


def _set_schedule(data: ActionData) -> list[bytes]:
    period, time = data["period"], data["time"]
    writes = [write("schedule_minute", 60 * time.hour + time.minute)]
    if period in _DAYS_IN:
        days = set(data.get("days", ()))
        if not days or max(days) > _DAYS_IN[period]:
            raise InputError("rtu_bad_days", last=_DAYS_IN[period])
        # The mask's layout is a guess, and a wrong one could silence the logger.
        if not data["confirm"]:
            raise InputError("rtu_needs_confirmation", name="schedule_days")
        mask = sum(1 << day - 1 for day in days)
        writes.append(write("schedule_days", mask.to_bytes(5, "little")))
    return [*writes, write("schedule_type", period)]


def _set_thresholds(data: ActionData) -> list[bytes]:
    if data.get("low", 0) > data.get("high", 0xFFFFFFFF):
        raise InputError("range_backwards")
    values = {limit: data[limit] for limit in ("low", "high") if limit in data}
    values["watch"] = int(data["enabled"])
    return [write(f"threshold_{name}_{data['input']}", v) for name, v in values.items()]


def _request_archive(data: ActionData) -> list[bytes]:
    start: datetime = data["start"]
    end: datetime = data.get("end", dt_util.utcnow())
    if start >= end:
        raise InputError("range_backwards")
    stamps = (int(start.timestamp()), int(end.timestamp()))
    return [write("request_archive", struct.pack("<II", *stamps))]


def _set_serial_mode(data: ActionData) -> list[bytes]:
    return [records.serial_mode(**{k: v for k, v in data.items() if k != "device_id"})]


def _send_serial(data: ActionData) -> list[bytes]:
    if not data["numbered"]:
        return [records.serial_send(data["data"])]
    timeout_ms = round(1000 * data["timeout"])
    return [records.serial_request(secrets.randbits(16), timeout_ms, data["data"])]


def _queued(
    verb: str, build: _Build, fields: Mapping[Any, Any]
) -> Action[RtuCoordinator]:
    async def run(
        logger: RtuCoordinator, _: Device, data: ActionData
    ) -> ServiceResponse:
        commands = build(data)
        kind, number = commands[-1][:2]
        lifetime: float = SETTING_LIFETIME
        if kind == records.DataId.WRITE:
            lifetime = logger.lifetime_of(by_number(number))
        elif verb == "send_serial":
            lifetime = logger.output_lifetime
        answers = any(key == "wait" for key in fields)
        online = answers and logger.calls.is_online
        wait = data.get("wait", _WAIT_WHILE_ONLINE if online else 0)
        return await logger.queue.async_add(commands, lifetime, wait)

    return Action(
        verb=verb,
        run=run,
        fields=fields,
        admin_only=True,
        response=SupportsResponse.OPTIONAL,
    )


async def _cancel_commands(logger: RtuCoordinator, _: Device, data: ActionData) -> None:
    await logger.queue.async_drop("cancelled", lambda command: True)


ACTIONS: tuple[Action[RtuCoordinator], ...] = (
    _queued(
        "set_schedule",
        _set_schedule,
        {
            probatio.Required("period"): one_of(positions(_SCHEDULES)),
            probatio.Required("time"): cv.time,
            probatio.Optional("days"): probatio.All(
                cv.ensure_list_csv, [number_between(1, 31)]
            ),
            **CONFIRM,
        },
    ),
    _queued(
        "set_input_type",
        _set_input_type,
        {
            probatio.Required("input"): number_between(1, 6),
            probatio.Required("type"): one_of({t.name.lower(): t for t in InputType}),
        },
    ),
    _queued(
        "set_thresholds",
        _set_thresholds,
        {
            probatio.Required("input"): number_between(1, 4),
            probatio.Optional("low"): _U32,
            probatio.Optional("high"): _U32,
            probatio.Optional("enabled", default=True): cv.boolean,
        },
    ),
    _queued(
        "request_archive",
        _request_archive,
        {probatio.Required("start"): moment, probatio.Optional("end"): moment},
    ),
    _queued(
        "read_parameter",
        _read_parameter,
        {probatio.Required("parameter"): cv.string, **_WAIT},
    ),
    _queued(
        "write_parameter",
        _write_parameter,
        {
            probatio.Required("parameter"): cv.string,
            probatio.Required("value"): cv.string,
            **CONFIRM,
        },
    ),
    _queued(
        "set_serial_mode",
        _set_serial_mode,
        {
            probatio.Optional("enabled", default=True): cv.boolean,
            probatio.Optional(CONF_BAUDRATE, default=9600): number_between(600, 115200),
            probatio.Optional("data_bits", default=8): number_between(8, 9),
            probatio.Optional("parity", default="none"): one_of(
                positions(records.PARITIES)
            ),
            probatio.Optional("stop_bits", default="1"): one_of(
                positions(records.STOP_BITS)
            ),
            probatio.Optional("gather_ms", default=100): number_between(1, 65535),
            probatio.Optional("packet_size", default=1000): number_between(1, 1024),
        },
    ),
    _queued(
        "send_serial",
        _send_serial,
        {
            probatio.Required("data"): hex_bytes(records.MAX_SERIAL_DATA),
            probatio.Optional("timeout", default=5): number_between(
                0.005, 60, whole=False
            ),
            probatio.Optional("numbered", default=True): cv.boolean,
            **_WAIT,
        },
    ),
    Action(verb="cancel_commands", run=_cancel_commands, admin_only=True),
)
