"""The controller's actions."""

import asyncio
from collections.abc import Callable
from datetime import datetime
from typing import Any

from homeassistant.core import ServiceResponse, SupportsResponse
from homeassistant.helpers import config_validation as cv
from homeassistant.util import dt as dt_util
import probatio

from ...base.family import ActionCall, Actions, EntityKeys
from ...base.forms.fields import CONFIRM, hex_bytes, moment, number_between
from ...links.errors import (
    InputError,
    LinkError,
    NoReplyError,
    RefusedError,
    after_a_write,
)
from ...protocols.terminal import commands, models
from ...protocols.terminal.client import TerminalClient
from ...protocols.terminal.framing import MAX_DATA
from ...protocols.terminal.log import Log
from .alarms import flags_of
from .coordinator import TerminalCoordinator
from .entities import bit_key, flag_key
from .settings import CONF_SECRET

MAX_LOG_RECORDS = 1000
_DEFAULT_LOG_RECORDS = 10
_MAX_RS232 = 1024
_RS232_POLL = 0.05
_OUTPUTS = {
    f"{kind}_{n}": (kind, n)
    for kind in (*models.SWITCHED, "fan")
    for n in range(1, models.CHANNELS[kind] + 1)
}
_U16 = number_between(0, 0xFFFF)

type Call = ActionCall[TerminalCoordinator]
ACTIONS = Actions[TerminalCoordinator]()


def _client(call: Call) -> TerminalClient:
    call.coordinator.availability.require()
    return call.coordinator.client


def _outputs_set(call: Call) -> EntityKeys:
    return {call.device: [bit_key(*channel) for channel in _changes(call)]}


@ACTIONS.add({probatio.Required("outputs"): dict}, controls=_outputs_set)
async def _set_outputs(call: Call) -> None:
    await call.coordinator.switches.async_set(_changes(call))


def _changes(call: Call) -> dict[models.Channel, int]:
    changes = {}
    for typed, level in call.data["outputs"].items():
        name = "_".join(str(typed).lower().replace("-", " ").split())
        kind, number = _OUTPUTS.get(name, ("fan", 0))
        if number not in call.coordinator.client.description.numbers(kind):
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


@ACTIONS.add(
    {
        probatio.Optional("count"): number_between(1, MAX_LOG_RECORDS),
        probatio.Optional("start"): moment,
        probatio.Optional("end"): moment,
    },
    SupportsResponse.ONLY,
    reads=lambda call: {call.device: ()},
)
async def _read_log(call: Call) -> ServiceResponse:
    client = _client(call)
    start, end = (_local(call.data.get(name)) for name in ("start", "end"))
    if start and end and start > end:
        raise InputError("range_backwards")
    if call.coordinator.log_lock.locked():
        raise RefusedError("terminal_log_busy")
    count = call.data.get("count", MAX_LOG_RECORDS if start else _DEFAULT_LOG_RECORDS)
    async with call.coordinator.log_lock:
        records = await Log(client.get_log_record).newest(count, start, end)
    return {
        "records": [_record(record, client.description) for record in records],
        "truncated": bool(start) and len(records) == count,
    }


def _local(time: datetime | None) -> datetime | None:
    return time and dt_util.as_local(time).replace(tzinfo=None)


def _record(record: models.LogRecord, board: models.Description) -> dict[str, Any]:
    status, time = record.status, record.time
    values: dict[str, Callable[[int], object]] = {
        "contact": lambda n: models.bit(status.contacts, n),
        "ttl_input": lambda n: models.bit(status.ttl_inputs, n),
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
        "control_loops": [
            n for n in range(1, 27) if models.bit(record.control_loops, n)
        ],
    }


@ACTIONS.add({probatio.Required("data"): hex_bytes(_MAX_RS232)})
async def _send_rs232(call: Call) -> None:
    async with call.coordinator.rs232_lock:
        for start in range(0, len(call.data["data"]), MAX_DATA):
            with after_a_write(bool(start)):
                await _client(call).run(
                    commands.send_rs232(call.data["data"][start:][:MAX_DATA])
                )


@ACTIONS.add(
    {probatio.Optional("timeout", default=1): number_between(0, 60, whole=False)},
    SupportsResponse.ONLY,
)
async def _receive_rs232(call: Call) -> ServiceResponse:
    """Wait for the first bytes, then take what follows without a pause."""
    received, now = b"", call.coordinator.hass.loop.time
    deadline = now() + call.data["timeout"]
    while len(received) < _MAX_RS232:
        try:
            received += (more := await _client(call).receive_rs232())
        except NoReplyError, LinkError:
            # The board has handed these bytes over, and will not again.
            if received:
                break
            raise
        if not more and (received or now() >= deadline):
            break
        await asyncio.sleep(_RS232_POLL)
    return {"data": received.hex(" ")}


def _key(call: Call) -> tuple[bytes, str]:
    controller = call.coordinator
    controller.availability.require()
    if (secret := controller.settings.secret) is None:
        raise InputError("terminal_no_secret")
    return bytes.fromhex(secret), controller.settings.hash


@ACTIONS.add()
async def _authenticate(call: Call) -> None:
    await call.coordinator.keys.authenticate(*_key(call))


@ACTIONS.add()
async def _end_session(call: Call) -> None:
    await _client(call).run(commands.END_SESSION)


@ACTIONS.add(response=SupportsResponse.ONLY)
async def _get_timeouts(call: Call) -> ServiceResponse:
    call.coordinator.availability.require()
    timeout, wait = await call.coordinator.keys.get_timeouts()
    return {"timeout": timeout, "wait": wait}


@ACTIONS.add({probatio.Required("timeout"): _U16, probatio.Required("wait"): _U16})
async def _set_timeouts(call: Call) -> None:
    try:
        await call.coordinator.keys.set_timeouts(
            (call.data["timeout"], call.data["wait"]), *_key(call)
        )
    except NoReplyError as err:
        raise RefusedError("terminal_hash_refused") from err


@ACTIONS.add(CONFIRM, SupportsResponse.OPTIONAL)
async def _create_secret(call: Call) -> ServiceResponse:
    if not call.data["confirm"]:
        raise InputError("terminal_needs_confirmation")

    async def create() -> str:
        client = _client(call)
        try:
            secret = (await client.run(commands.CREATE_SECRET)).hex()
        except (NoReplyError, LinkError) as err:
            raise RefusedError("terminal_secret_unknown") from err
        call.coordinator.update_options({CONF_SECRET: secret})
        return secret

    return {"secret": (await call.coordinator.tasks.async_run_to_end(create())).upper()}
