"""The actions that move a reader to another address or speed. Its entry follows."""

import asyncio
from contextlib import suppress

from homeassistant.const import CONF_ADDRESS

from ...base.entry.lines import async_entries_on_line
from ...base.runtime.supervisor import loop_time
from ...const import CONF_BAUDRATE, CONF_FAMILY
from ...links.errors import FieldlinkError, InputError, LinkError, NoReplyError
from ...protocols.umka200 import native
from ...protocols.umka200.client import Umka200Client
from ...protocols.umka200.framing import Command
from ...protocols.umka200.models import LLS_PREFIXES, BusSettings
from .coordinator import Umka200Coordinator
from .entities import OUTPUT

_RETURN_TIMEOUT = 10.0
_RETURN_POLL = 0.5


async def async_set_address(reader: Umka200Coordinator, address: int) -> None:
    """Change the address, unless something else has it."""
    if address in LLS_PREFIXES:
        raise InputError("umka200_reserved_address")
    if address == reader.client.address:
        return
    endpoint = reader.station.line.connection.endpoint
    for entry in await async_entries_on_line(reader.hass, endpoint, reader.entry):
        if (entry.data[CONF_FAMILY], entry.data[CONF_ADDRESS]) == ("umka200", address):
            raise InputError("address_taken", address=address)
    occupant = Umka200Client(reader.station, address)
    if await occupant.is_there(attempts=2) and not await _is_ours(reader, occupant):
        raise InputError("address_taken", address=address)
    wanted = BusSettings(reader.settings.baudrate, address)
    await reader.tasks.async_run_to_end(
        _async_move(reader, native.set_address(address), wanted)
    )


async def async_set_speed(reader: Umka200Coordinator, baudrate: int) -> None:
    """Change the speed, unless that would leave neighbours behind."""
    # Behind a raw gateway, the entry's speed says nothing of the reader's.
    stored = await reader.client.run(native.GET_BUS_SETTINGS)
    if baudrate == stored.baudrate == reader.settings.baudrate:
        return
    endpoint = reader.station.line.connection.endpoint
    if reader.line_is_shared or await async_entries_on_line(
        reader.hass, endpoint, reader.entry
    ):
        raise InputError("umka200_line_is_shared")
    wanted = BusSettings(baudrate, reader.client.address)
    await reader.tasks.async_run_to_end(
        _async_move(reader, native.set_speed(baudrate), wanted)
    )


async def _is_ours(reader: Umka200Coordinator, client: Umka200Client) -> bool:
    """Whether the reader itself answers there, as it may at every address over USB."""
    found = (await client.run(native.GET_IDENTITY)).unique
    return found is not None and found == reader.serial_number


async def _async_move(
    reader: Umka200Coordinator, write: Command[None], wanted: BusSettings
) -> None:
    # The restart that the change may need would drop the output.
    if reader.output.owes_off or reader.device.value(OUTPUT):
        raise InputError("umka200_output_is_on")
    line, entry = reader.station.line, reader.entry
    old_speed = line.connection.baudrate
    moved = entry.data | {CONF_BAUDRATE: wanted.baudrate, CONF_ADDRESS: wanted.address}
    async with reader.polling_paused():
        if accepted := await _async_write(reader.client, write, wanted):
            reader.hass.config_entries.async_update_entry(entry, data=moved)
        if wanted.baudrate != old_speed:
            line.reopen(wanted.baudrate)
        # A raw gateway's speed is the user's to change; until then nothing answers.
        new_speed = wanted.address == reader.client.address
        out_of_reach = new_speed and not line.connection.endpoint.sets_speed
        if found := not out_of_reach and await _async_find(reader, wanted.address):
            reader.hass.config_entries.async_update_entry(entry, data=moved)
        elif not accepted and wanted.baudrate != old_speed:
            line.reopen(old_speed)
        if not (found or (accepted and out_of_reach)):
            raise FieldlinkError("umka200_lost_after_change")


async def _async_write(
    client: Umka200Client, write: Command[None], wanted: BusSettings
) -> bool:
    """Whether the reader is known to have accepted the change.

    It is unpublished whether a change applies at once. A reader that still answers
    as before is therefore restarted.
    """
    accepted = False
    with suppress(NoReplyError, LinkError):
        await client.run(write)
        accepted = True
    with suppress(NoReplyError, LinkError):
        stored = await client.run(native.GET_BUS_SETTINGS)
        if accepted := accepted or stored == wanted:
            await client.run(native.REBOOT, attempts=1)
    return accepted


async def _async_find(reader: Umka200Coordinator, address: int) -> bool:
    deadline = loop_time() + _RETURN_TIMEOUT
    while loop_time() < deadline:
        await asyncio.sleep(_RETURN_POLL)
        reader.station.start_over()
        with suppress(FieldlinkError):
            await reader.async_check_identity(Umka200Client(reader.station, address))
            return True
    return False
