"""The settings that a reader keeps in itself, and which pass to its replacement."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from ...base.runtime.state_file import StateFile
from ...base.runtime.supervisor import part
from ...links.errors import NoReplyError, RefusedError
from ...protocols.umka200 import native
from ...protocols.umka200.client import Umka200Client
from ...protocols.umka200.framing import Command
from ...protocols.umka200.models import LlsFormat, LlsSource
from .rounds import ATTEMPTS

_PULLED_UP, _LLS = "pulled_up", "lls"
_READER = "settings_of"
"""In the state file: the serial number of the reader that has these settings."""
_LLS_WRITERS: dict[str, Any] = {
    "address": native.set_lls_address,
    "source": lambda slot, value: native.set_lls_source(slot, LlsSource(value)),
    "format": lambda slot, value: native.set_lls_format(slot, LlsFormat(value)),
}
LLS_FIELDS = tuple(_LLS_WRITERS)


def lls_command(slot: int, name: str, value: int) -> Command[None]:
    """The command that sets one field of an LLS slot."""
    command: Command[None] = _LLS_WRITERS[name](slot, value)
    return command


@part
class OwnSettings:
    """Remembers the input's pull as it was last seen, and the LLS fields last set."""

    _client: Umka200Client
    _state: StateFile

    async def async_note_pull(self, pull: str | None) -> None:
        if pull and (pull == "up") != self._state.data.get(_PULLED_UP):
            await self._state.async_try_update({_PULLED_UP: pull == "up"})

    async def async_note_lls(self, slot: int, changes: Mapping[str, int]) -> None:
        new = {f"{slot} {name}": int(value) for name, value in changes.items()}
        await self._state.async_try_update({_LLS: self._state.data.get(_LLS, {}) | new})

    async def async_pass_on(self, serial_number: str | None) -> None:
        """Write them to a reader that the user has put in the old one's place."""
        stored = self._state.data
        if stored.get(_READER, serial_number) != serial_number:
            await self._async_write(stored)
        await self._state.async_try_update({_READER: serial_number})

    async def _async_write(self, stored: Mapping[str, Any]) -> None:
        commands = [native.set_pull(stored[_PULLED_UP])] if _PULLED_UP in stored else []
        for key, value in stored.get(_LLS, {}).items():
            slot, name = key.split()
            commands.append(lls_command(int(slot), name, value))
        for command in commands:
            # Other firmware may lack a setting, which must not keep the door shut.
            with suppress(RefusedError, NoReplyError):
                await self._client.run(command)
        # If it was the line that was silent, this raises, and all is tried again.
        await self._client.poll(native.GET_INPUT, ATTEMPTS)
