"""The controller's actions."""

import asyncio
from collections.abc import Callable
from datetime import datetime
from typing import Any

from homeassistant.auth.permissions.const import POLICY_READ
from homeassistant.core import ServiceResponse, SupportsResponse
from homeassistant.helpers import config_validation as cv
from homeassistant.util import dt as dt_util
import probatio

from ...base.entities.device import Device
from ...base.family import Action, ActionData, EntityKeys
from ...base.forms.fields import CONFIRM, hex_bytes, moment, number_between
from ...links.errors import InputError, LinkError, NoReplyError, RefusedError
from ...protocols.terminal import commands
from ...protocols.terminal.client import TerminalClient
from ...protocols.terminal.framing import MAX_DATA
from ...protocols.terminal.log import Log
from ...protocols.terminal.models import (
    CHANNELS,
    SWITCHED,
    Channel,
    Description,
    LogRecord,
    bit,
)
from .alarms import flags_of
from .coordinator import TerminalCoordinator
from .entities import flag_key
from .settings import CONF_SECRET

MAX_LOG_RECORDS = 1000
_DEFAULT_LOG_RECORDS = 10
_MAX_RS232 = 1024
_RS232_POLL = 0.05
_OUTPUTS = {
    f"{kind}_{n}": (kind, n)
    for kind in (*SWITCHED, "fan")
    for n in range(1, CHANNELS[kind] + 1)
}
_U16 = number_between(0, 0xFFFF)


def _client(controller: TerminalCoordinator) -> TerminalClient:
    controller.availability.require()
    return controller.client


async def _set_outputs(
    controller: TerminalCoordinator, _: Device, data: ActionData
) -> None:
    await controller.switches.async_set(_changes(controller, data))


def _outputs_set(
    controller: TerminalCoordinator, device: Device, data: ActionData
) -> EntityKeys:
    changes = _changes(controller, data)
    return {device: [key for key, channel in _OUTPUTS.items() if channel in changes]}


def _changes(controller: TerminalCoordinator, data: ActionData) -> dict[Channel, int]:
    changes = {}
    for typed, level in data["outputs"].items():
        name = "_".join(str(typed).lower().replace("-", " ").split())
        kind, number = _OUTPUTS.get(name, ("fan", 0))
        if number not in controller.client.description.numbers(kind):
            raise InputError("terminal_no_such_output", name=typed)
        changes[kind, number] = _level(kind, level)
    if not changes:
        raise InputError("nothing_to_set")
    return changes


def _level(kind: str, typed: object) -> int:
    word = str(typed).strip().lower()
    if kind == "fan" and word not in ("on", "off", "true", "false"):
        return int(number_between(0, 100)(word.removesuffix("%")))
    try:
        return cv.boolean(word) * (100 if kind == "fan" else 1)
    except probatio.Invalid:
        raise InputError("not_an_option", value=typed, options="on, off") from None


async def _read_log(
    controller: TerminalCoordinator, _: Device, data: ActionData
) -> ServiceResponse:
    client = _client(controller)
    start, end = (_local(data.get(name)) for name in ("start", "end"))
    if start and end and start > end:
        raise InputError("range_backwards")
    if controller.log_lock.locked():
        raise RefusedError("terminal_log_busy")
    count = data.get("count", MAX_LOG_RECORDS if start else _DEFAULT_LOG_RECORDS)
    async with controller.log_lock:
        records = await Log(client.get_log_record).newest(count, start, end)
    return {
        "records": [_record(record, client.description) for record in records],
        "truncated": bool(start) and len(records) == count,
    }


def _local(time: datetime | None) -> datetime | None:
    return time and dt_util.as_local(time).replace(tzinfo=None)


def _record(record: LogRecord, board: Description) -> dict[str, Any]:
    status, time = record.status, record.time
    values: dict[str, Callable[[int], object]] = {
        "contact": lambda n: bit(status.contacts, n),
        "ttl_input": lambda n: bit(status.ttl_inputs, n),
        "analog": lambda n: (value := status.analog[n - 1]) and round(value, 2),
        "temperature": lambda n: status.temperatures[n - 1],
    }
    return {
        "number": record.number,
        "time": time
        and time.replace(tzinfo=dt_util.get_default_time_zone()).isoformat(),
        **{
            f"{kind}_{n}": read(n)
            for kind, read in values.items()
            for n in board.numbers(kind)
        },
        **{f"fan_speed_{n}": status.fan_speeds[n - 1] for n in board.numbers("fan")},
        **{
            name: status.outputs.level(kind, n)
            for name, (kind, n) in _OUTPUTS.items()
            if n in board.numbers(kind)
        },
        "flags": [
            flag_key(f).removeprefix("flag_")
            for f in flags_of(board)
            if status.flags >> f.bit & 1
        ],
        "control_loops": [n for n in range(1, 27) if bit(record.control_loops, n)],
    }


async def _send_rs232(
    controller: TerminalCoordinator, _: Device, data: ActionData
) -> None:
    async with controller.rs232_lock:
        for start in range(0, len(data["data"]), MAX_DATA):
            await _client(controller).run(
                commands.send_rs232(data["data"][start:][:MAX_DATA])
            )


async def _receive_rs232(
    controller: TerminalCoordinator, _: Device, data: ActionData
) -> ServiceResponse:
    """Wait for the first bytes, then take what follows without a pause."""
    received, now = b"", controller.hass.loop.time
    deadline = now() + data["timeout"]
    while len(received) < _MAX_RS232:
        try:
            received += (more := await _client(controller).receive_rs232())
        except NoReplyError, LinkError:
            # The board has handed these bytes over, and will not again.
            if received:
                break
            raise
        if not more and (received or now() >= deadline):
            break
        await asyncio.sleep(_RS232_POLL)
    return {"data": received.hex(" ")}


def _key(controller: TerminalCoordinator) -> tuple[bytes, str]:
    controller.availability.require()
    if (secret := controller.settings.secret) is None:
        raise InputError("terminal_no_secret")
    return bytes.fromhex(secret), controller.settings.hash


async def _authenticate(
    controller: TerminalCoordinator, _: Device, data: ActionData
) -> None:
    await controller.keys.authenticate(*_key(controller))


async def _end_session(
    controller: TerminalCoordinator, _: Device, data: ActionData
) -> None:
    await _client(controller).run(commands.END_SESSION)


async def _get_timeouts(
    controller: TerminalCoordinator, _: Device, data: ActionData
) -> ServiceResponse:
    controller.availability.require()
    timeout, wait = await controller.keys.get_timeouts()
    return {"timeout": timeout, "wait": wait}


async def _set_timeouts(
    controller: TerminalCoordinator, _: Device, data: ActionData
) -> None:
    try:
        await controller.keys.set_timeouts(
            (data["timeout"], data["wait"]), *_key(controller)
        )
    except NoReplyError as err:
        raise RefusedError("terminal_hash_refused") from err


async def _create_secret(
    controller: TerminalCoordinator, _: Device, data: ActionData
) -> ServiceResponse:
    if not data["confirm"]:
        raise InputError("terminal_needs_confirmation")

    async def create() -> str:
        client = _client(controller)
        try:
            secret = (await client.run(commands.CREATE_SECRET)).hex()
        except (NoReplyError, LinkError) as err:
            raise RefusedError("terminal_secret_unknown") from err
        controller.update_options({CONF_SECRET: secret})
        return secret

    return {"secret": (await controller.tasks.async_run_to_end(create())).upper()}


ACTIONS: tuple[Action[TerminalCoordinator], ...] = (
    Action(
        verb="set_outputs",
        run=_set_outputs,
        entities=_outputs_set,
        fields={probatio.Required("outputs"): dict},
    ),
    Action(
        verb="read_log",
        run=_read_log,
        policy=POLICY_READ,
        fields={
            probatio.Optional("count"): number_between(1, MAX_LOG_RECORDS),
            probatio.Optional("start"): moment,
            probatio.Optional("end"): moment,
        },
        response=SupportsResponse.ONLY,
    ),
    Action(
        verb="send_rs232",
        run=_send_rs232,
        fields={probatio.Required("data"): hex_bytes(_MAX_RS232)},
        admin_only=True,
    ),
    Action(
        verb="receive_rs232",
        run=_receive_rs232,
        fields={
            probatio.Optional("timeout", default=1): number_between(0, 60, whole=False)
        },
        admin_only=True,
        response=SupportsResponse.ONLY,
    ),
    Action(verb="authenticate", run=_authenticate, admin_only=True),
    Action(verb="end_session", run=_end_session, admin_only=True),
    Action(
        verb="get_timeouts",
        run=_get_timeouts,
        admin_only=True,
        response=SupportsResponse.ONLY,
    ),
    Action(
        verb="set_timeouts",
        run=_set_timeouts,
        fields={probatio.Required("timeout"): _U16, probatio.Required("wait"): _U16},
        admin_only=True,
    ),
    Action(
        verb="create_secret",
        run=_create_secret,
        fields=CONFIRM,
        admin_only=True,
        response=SupportsResponse.OPTIONAL,
    ),
)
