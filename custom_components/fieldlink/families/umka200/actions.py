"""The reader's actions."""

from dataclasses import asdict
from typing import Any

from homeassistant.const import CONF_ADDRESS
from homeassistant.core import ServiceResponse, SupportsResponse
from homeassistant.helpers import config_validation as cv
import probatio

from ...base.entities.device import Device
from ...base.family import Action, ActionData
from ...base.forms.fields import DURATION, number_between, one_of, positions
from ...const import CONF_BAUDRATE
from ...links.errors import InputError, RefusedError
from ...protocols.umka200 import native
from ...protocols.umka200.client import Umka200Client
from ...protocols.umka200.models import (
    BAUDRATES,
    LLS_PREFIXES,
    LlsFormat,
    LlsSlot,
    LlsSource,
    Status,
)
from . import line_actions
from .coordinator import Umka200Coordinator
from .entities import OUTPUT
from .settings import parse_dev_eui

_SLOTS = ("main", "extra_1", "extra_2", "extra_3")
_PASSWORD_PLACEHOLDER = "$password"


def _require_reader(reader: Umka200Coordinator, device: Device) -> None:
    if device is not reader.device:
        raise InputError("umka200_not_a_reader")
    reader.availability.require()


def _client(reader: Umka200Coordinator, device: Device) -> Umka200Client:
    _require_reader(reader, device)
    return reader.client


async def _pulse_output(
    reader: Umka200Coordinator, device: Device, data: ActionData
) -> None:
    _require_reader(reader, device)
    await reader.output.async_pulse(data["duration"])


async def _send_tag_command(
    reader: Umka200Coordinator, device: Device, data: ActionData
) -> ServiceResponse:
    dev_eui = reader.radio_tags.dev_eui_of(device)
    if (dev_eui is None) == ("dev_eui" not in data):
        raise InputError("umka200_which_tag")
    text, password = data["command"].strip(), reader.settings.tag_password
    if _PASSWORD_PLACEHOLDER in text:
        if not password:
            raise InputError("umka200_no_tag_password")
        text = text.replace(_PASSWORD_PLACEHOLDER, password)
    # The reader keeps one answer, so a second command would take the first one's.
    if reader.tag_command_lock.locked():
        raise RefusedError("umka200_tag_command_running")
    async with reader.tag_command_lock:
        answer = await _client(reader, reader.device).ask_tag(
            bytes.fromhex(dev_eui or parse_dev_eui(data["dev_eui"])),
            text,
            data["timeout"],
            at_once=data["at_once"],
        )
    if answer.status is Status.TIMEOUT:
        return {"status": "timeout", "answer": None}
    shown = (
        answer.text.replace(password, _PASSWORD_PLACEHOLDER)
        if password
        else answer.text
    )
    return {"status": "answered", "answer": shown}


async def _set_address(
    reader: Umka200Coordinator, device: Device, data: ActionData
) -> None:
    _require_reader(reader, device)
    if data[CONF_ADDRESS] in LLS_PREFIXES:
        raise InputError("umka200_reserved_address")
    await line_actions.async_set_address(reader, data[CONF_ADDRESS])


async def _set_speed(
    reader: Umka200Coordinator, device: Device, data: ActionData
) -> None:
    _require_reader(reader, device)
    await line_actions.async_set_speed(reader, data[CONF_BAUDRATE])


async def _read_slots(client: Umka200Client) -> tuple[LlsSlot, ...]:
    return (await client.run(native.GET_LLS), *await client.run(native.GET_EXTRA_LLS))


async def _get_lls(
    reader: Umka200Coordinator, device: Device, data: ActionData
) -> ServiceResponse:
    client = _client(reader, device)
    return {
        name: {
            "address": client.address if slot.address is None else slot.address,
            "source": slot.source.name.lower(),
            "format": slot.format.name.lower(),
        }
        for name, slot in zip(_SLOTS, await _read_slots(client), strict=True)
    }


async def _set_lls(
    reader: Umka200Coordinator, device: Device, data: ActionData
) -> None:
    client, slot = _client(reader, device), data["slot"]
    writers: dict[str, Any] = {
        "address": native.set_lls_address,
        "source": native.set_lls_source,
        "format": native.set_lls_format,
    }
    changes = {name: data[name] for name in writers if name in data}
    if not changes:
        raise InputError("nothing_to_set")
    if not slot and "address" in changes:
        raise InputError("umka200_main_slot_address")
    for name, value in changes.items():
        await client.run(writers[name](slot, value))
    stored = (await _read_slots(client))[slot]
    if any(getattr(stored, name) != value for name, value in changes.items()):
        raise RefusedError("not_confirmed")


async def _get_lora_keys(
    reader: Umka200Coordinator, device: Device, data: ActionData
) -> ServiceResponse:
    keys = await _client(reader, device).run(native.GET_LORA_KEYS)
    return {name: value.hex().upper() for name, value in asdict(keys).items()}


ACTIONS: tuple[Action[Umka200Coordinator], ...] = (
    Action(
        verb="pulse_output",
        run=_pulse_output,
        entities=lambda _, device, __: {device: [OUTPUT]},
        fields=DURATION,
    ),
    Action(
        verb="send_tag_command",
        run=_send_tag_command,
        fields={
            probatio.Required("command"): cv.string,
            probatio.Optional("dev_eui"): cv.string,
            probatio.Optional("timeout", default=30): number_between(1, 3600),
            probatio.Optional("at_once", default=False): cv.boolean,
        },
        admin_only=True,
        response=SupportsResponse.OPTIONAL,
    ),
    Action(
        verb="set_address",
        run=_set_address,
        fields={probatio.Required(CONF_ADDRESS): number_between(1, 255)},
        admin_only=True,
    ),
    Action(
        verb="set_speed",
        run=_set_speed,
        fields={
            probatio.Required(CONF_BAUDRATE): one_of({str(b): b for b in BAUDRATES})
        },
        admin_only=True,
    ),
    Action(
        verb="get_lls", run=_get_lls, admin_only=True, response=SupportsResponse.ONLY
    ),
    Action(
        verb="set_lls",
        run=_set_lls,
        fields={
            probatio.Optional("slot", default="main"): one_of(positions(_SLOTS)),
            probatio.Optional("address"): number_between(0, 255),
            probatio.Optional("source"): one_of({s.name.lower(): s for s in LlsSource}),
            probatio.Optional("format"): one_of({f.name.lower(): f for f in LlsFormat}),
        },
        admin_only=True,
    ),
    Action(
        verb="get_lora_keys",
        run=_get_lora_keys,
        admin_only=True,
        response=SupportsResponse.ONLY,
    ),
)
