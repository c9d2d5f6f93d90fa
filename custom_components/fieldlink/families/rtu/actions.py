"""A logger's actions. Each returns once its commands are queued."""

from collections.abc import Callable, Mapping
from datetime import datetime
import secrets
import struct
from typing import Any

from homeassistant.core import ServiceResponse, SupportsResponse
from homeassistant.helpers import config_validation as cv
from homeassistant.util import dt as dt_util
from probatio import All, Optional, Required

from ...base.family import Action, ActionCall, ActionData, Actions
from ...base.forms.fields import (
    CONFIRM,
    hex_bytes,
    moment,
    number_between,
    one_of,
    positions,
)
from ...const import CONF_BAUDRATE
from ...links.errors import InputError
from ...protocols.rtu import inputs, records
from ...protocols.rtu.models import Model
from ...protocols.rtu.parameters import by_number
from .coordinator import RtuCoordinator
from .queue.command_queue import SETTING_LIFETIME
from .queue.parameters import find_parameter, input_type_record, write_record
from .queue.schedule import MINUTES_BETWEEN_CALLS, PERIODS, schedule_records
from .state.commands import write

_WAIT_WHILE_ONLINE = 30
_WAIT = {Optional("wait"): number_between(0, 3600, whole=False)}
_U32 = number_between(0, 0xFFFFFFFF)

type Build = Callable[[Model | None, ActionData], list[bytes]]
ACTIONS = Actions[RtuCoordinator]()


def _input(typed: object) -> int:
    """An input's number, from that or from the vendor's label."""
    labels = {inputs.input_label(n): n for n in inputs.ALL_MEASURING_INPUTS}
    label = str(typed).replace(" ", "").upper()
    return labels.get(label) or int(number_between(1, inputs.INPUT_S)(typed))


def _queued(fields: Mapping[Any, Any]) -> Callable[[Build], None]:
    """Decorate a function that builds records, as the action that queues them."""

    def add(build: Build) -> None:
        async def run(call: ActionCall[RtuCoordinator]) -> ServiceResponse:
            logger = call.coordinator
            commands = build(logger.model, call.data)
            request = records.request_of(commands[-1])
            lifetime: float = SETTING_LIFETIME
            if request and request.value is not None:
                lifetime = logger.lifetime_of(by_number(request.number))
            elif build.__name__ == "_send_serial":
                lifetime = logger.output_lifetime
            online = "wait" in fields and logger.calls.is_online
            wait = call.data.get("wait", _WAIT_WHILE_ONLINE if online else 0)
            return await logger.queue.async_add(commands, lifetime, wait)

        run.__name__ = build.__name__
        ACTIONS.append(Action(run, fields, SupportsResponse.OPTIONAL))

    return add


@_queued({Required("parameter"): cv.string, **_WAIT})
def _read_parameter(model: Model | None, data: ActionData) -> list[bytes]:
    return [records.read(find_parameter(model, data["parameter"]).number)]


@_queued({Required("parameter"): cv.string, Required("value"): cv.string, **CONFIRM})
def _write_parameter(model: Model | None, data: ActionData) -> list[bytes]:
    return [
        write_record(model, data["parameter"], data["value"], confirm=data["confirm"])
    ]


@_queued(
    {
        Required("input"): _input,
        Required("type"): one_of({t.name.lower(): t for t in inputs.InputType}),
    }
)
def _set_input_type(model: Model | None, data: ActionData) -> list[bytes]:
    return [input_type_record(model, data["input"], data["type"])]


@_queued(
    {
        Required("input"): number_between(1, 4),
        Optional("low"): _U32,
        Optional("high"): _U32,
        Optional("enabled", default=True): cv.boolean,
    }
)
def _set_thresholds(model: Model | None, data: ActionData) -> list[bytes]:
    if data.get("low", 0) > data.get("high", 0xFFFFFFFF):
        raise InputError("range_backwards")
    values = {limit: data[limit] for limit in ("low", "high") if limit in data}
    values["watch"] = int(data["enabled"])
    return [write(f"threshold_{name}_{data['input']}", v) for name, v in values.items()]


@_queued(
    {
        Required("period"): one_of(positions(PERIODS)),
        Optional("time"): cv.time,
        Optional("every"): one_of(positions(MINUTES_BETWEEN_CALLS)),
        Optional("on_battery", default=False): cv.boolean,
        Optional("days"): All(cv.ensure_list_csv, [number_between(1, 31)]),
        **CONFIRM,
    }
)
def _set_schedule(model: Model | None, data: ActionData) -> list[bytes]:
    return schedule_records(
        model,
        data["period"],
        data.get("time"),
        data.get("days", ()),
        data.get("every"),
        on_battery=data["on_battery"],
        confirm=data["confirm"],
    )


@_queued({Required("start"): moment, Optional("end"): moment})
def _request_archive(model: Model | None, data: ActionData) -> list[bytes]:
    start: datetime = data["start"]
    end: datetime = data.get("end", dt_util.utcnow())
    if start >= end:
        raise InputError("range_backwards")
    stamps = (int(start.timestamp()), int(end.timestamp()))
    return [write("request_archive", struct.pack("<II", *stamps))]


@_queued(
    {
        Optional("enabled", default=True): cv.boolean,
        Optional(CONF_BAUDRATE, default=9600): number_between(600, 115200),
        Optional("data_bits", default=8): number_between(8, 9),
        Optional("parity", default="none"): one_of(positions(records.PARITIES)),
        Optional("stop_bits", default="1"): one_of(positions(records.STOP_BITS)),
        Optional("gather_ms", default=100): number_between(1, 65535),
        Optional("packet_size", default=1000): number_between(1, 1024),
    }
)
def _set_serial_mode(model: Model | None, data: ActionData) -> list[bytes]:
    return [records.serial_mode(**{k: v for k, v in data.items() if k != "device_id"})]


@_queued(
    {
        Required("data"): hex_bytes(records.MAX_SERIAL_DATA),
        Optional("timeout", default=5): number_between(0.005, 60, whole=False),
        Optional("numbered", default=True): cv.boolean,
        **_WAIT,
    }
)
def _send_serial(model: Model | None, data: ActionData) -> list[bytes]:
    if not data["numbered"]:
        return [records.serial_send(data["data"])]
    timeout_ms = round(1000 * data["timeout"])
    return [records.serial_request(secrets.randbits(16), timeout_ms, data["data"])]


@ACTIONS.add()
async def _cancel_commands(call: ActionCall[RtuCoordinator]) -> None:
    await call.coordinator.queue.async_drop("cancelled", lambda command: True)
