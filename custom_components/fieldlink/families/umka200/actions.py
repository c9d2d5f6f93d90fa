"""The reader's actions."""

from dataclasses import asdict

from homeassistant.const import CONF_ADDRESS
from homeassistant.core import ServiceResponse, SupportsResponse
from homeassistant.helpers import config_validation as cv
from probatio import Optional, Required

from ...base.family import ActionCall, Actions
from ...base.forms.fields import DURATION, number_between, one_of, positions
from ...const import CONF_BAUDRATE
from ...links.errors import InputError, RefusedError, after_a_write
from ...protocols.umka200 import native
from ...protocols.umka200.client import Umka200Client
from ...protocols.umka200.models import BAUDRATES, LlsFormat, LlsSlot, LlsSource, Status
from . import line_actions
from .coordinator import Umka200Coordinator
from .entities import OUTPUT
from .own_settings import LLS_FIELDS, lls_command
from .settings import parse_dev_eui

_SLOTS = ("main", "extra_1", "extra_2", "extra_3")
_PASSWORD_PLACEHOLDER = "$password"

type Call = ActionCall[Umka200Coordinator]
ACTIONS = Actions[Umka200Coordinator]()


def _reader(call: Call) -> Umka200Coordinator:
    if call.device is not call.coordinator.device:
        raise InputError("umka200_not_a_reader")
    call.coordinator.availability.require()
    return call.coordinator


@ACTIONS.add(DURATION, controls=lambda call: {call.device: [OUTPUT]})
async def _pulse_output(call: Call) -> None:
    await _reader(call).output.async_pulse(call.data["duration"])


@ACTIONS.add(
    {
        Required("command"): cv.string,
        Optional("dev_eui"): cv.string,
        Optional("timeout", default=30): number_between(1, 3600),
        Optional("at_once", default=False): cv.boolean,
    },
    SupportsResponse.OPTIONAL,
)
async def _send_tag_command(call: Call) -> ServiceResponse:
    reader = call.coordinator
    dev_eui = reader.radio_tags.dev_eui_of(call.device)
    if (dev_eui is None) == ("dev_eui" not in call.data):
        raise InputError("umka200_which_tag")
    text, password = call.data["command"].strip(), reader.settings.tag_password
    if _PASSWORD_PLACEHOLDER in text:
        if not password:
            raise InputError("umka200_no_tag_password")
        text = text.replace(_PASSWORD_PLACEHOLDER, password)
    # The reader keeps one answer, so a second command would take the first one's.
    if reader.tag_command_lock.locked():
        raise RefusedError("umka200_tag_command_running")
    async with reader.tag_command_lock:
        reader.availability.require()
        answer = await reader.client.ask_tag(
            bytes.fromhex(dev_eui or parse_dev_eui(call.data["dev_eui"])),
            text,
            call.data["timeout"],
            at_once=call.data["at_once"],
        )
    if answer.status is Status.TIMEOUT:
        return {"status": "timeout", "answer": None}
    shown = answer.text
    if password:
        shown = shown.replace(password, _PASSWORD_PLACEHOLDER)
    return {"status": "answered", "answer": shown}


@ACTIONS.add({Required(CONF_ADDRESS): number_between(1, 255)})
async def _set_address(call: Call) -> None:
    await line_actions.async_set_address(_reader(call), call.data[CONF_ADDRESS])


@ACTIONS.add({Required(CONF_BAUDRATE): one_of({str(b): b for b in BAUDRATES})})
async def _set_speed(call: Call) -> None:
    await line_actions.async_set_speed(_reader(call), call.data[CONF_BAUDRATE])


async def _read_slots(client: Umka200Client) -> tuple[LlsSlot, ...]:
    return (await client.run(native.GET_LLS), *await client.run(native.GET_EXTRA_LLS))


@ACTIONS.add(response=SupportsResponse.ONLY)
async def _get_lls(call: Call) -> ServiceResponse:
    client = _reader(call).client
    return {
        name: {
            "address": client.address if slot.address is None else slot.address,
            "source": slot.source.name.lower(),
            "format": slot.format.name.lower(),
        }
        for name, slot in zip(_SLOTS, await _read_slots(client), strict=True)
    }


@ACTIONS.add(
    {
        Optional("slot", default="main"): one_of(positions(_SLOTS)),
        Optional("address"): number_between(0, 255),
        Optional("source"): one_of({s.name.lower(): s for s in LlsSource}),
        Optional("format"): one_of({f.name.lower(): f for f in LlsFormat}),
    }
)
async def _set_lls(call: Call) -> None:
    client, slot = _reader(call).client, call.data["slot"]
    changes = {name: call.data[name] for name in LLS_FIELDS if name in call.data}
    if not changes:
        raise InputError("nothing_to_set")
    if not slot and "address" in changes:
        raise InputError("umka200_main_slot_address")
    for written, (name, value) in enumerate(changes.items()):
        with after_a_write(bool(written)):
            await client.run(lls_command(slot, name, value))
    with after_a_write():
        stored = (await _read_slots(client))[slot]
    if any(getattr(stored, name) != value for name, value in changes.items()):
        raise RefusedError("not_confirmed")
    await call.coordinator.own_settings.async_note_lls(slot, changes)


@ACTIONS.add(response=SupportsResponse.ONLY)
async def _get_lora_keys(call: Call) -> ServiceResponse:
    keys = await _reader(call).client.run(native.GET_LORA_KEYS)
    return {name: value.hex().upper() for name, value in asdict(keys).items()}
