"""Changes some outputs with a command that can only write them all."""

import asyncio
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from ...links.errors import FieldlinkError, NoReplyError, RefusedError
from ...protocols.terminal import commands
from ...protocols.terminal.models import Channel, Outputs, bit
from .options import CONF_PULSING

if TYPE_CHECKING:
    from .coordinator import TerminalCoordinator

_COMMANDED = "pulsing"
_WRITES = 2
_READS = 4


@dataclass(slots=True)
class _Batch:
    changes: dict[Channel, int] = field(default_factory=dict)
    unconfirmed: set[Channel] = field(default_factory=set)
    error: FieldlinkError | None = None


class OutputWriter:
    """Reads, changes what was asked, writes, and reads back."""

    def __init__(self, controller: TerminalCoordinator) -> None:
        self._controller = controller
        self._pulsing = [int(number) for number in controller.options[CONF_PULSING]]
        # A pulsing transistor reads as 0 half of the time, so it is what it was told.
        stored = controller.state.data.get(_COMMANDED, {})
        self._commanded: dict[str, bool] = {
            number: on for number, on in stored.items() if int(number) in self._pulsing
        }
        self._seen_on = 0
        self._gathering: tuple[_Batch, asyncio.Task[None]] | None = None

    async def async_store(self) -> None:
        await self._controller.state.async_try_update(
            {_COMMANDED: dict(self._commanded)}
        )

    def steadied(self, read: Outputs) -> Outputs:
        """The outputs, with each pulsing transistor at its commanded level."""
        if not self._pulsing:
            return read
        self._seen_on |= read.transistor
        return read.changed(
            {
                ("transistor", n): self._commanded.get(str(n), bit(self._seen_on, n))
                for n in self._pulsing
            }
        )

    async def async_set(self, changes: Mapping[Channel, int]) -> None:
        """Calls join one write for as long as its status is still being read."""
        controller = self._controller
        controller.require_available()
        if self._gathering is None:
            batch = _Batch()
            self._gathering = (batch, controller.spawn(self._async_run(batch)))
        batch, task = self._gathering
        batch.changes |= changes
        await asyncio.wait([task])
        if task.cancelled():
            raise FieldlinkError("interrupted", name=controller.entry.title)
        if batch.error:
            raise batch.error
        if failed := sorted(batch.unconfirmed & changes.keys()):
            names = ", ".join(f"{kind}_{number}" for kind, number in failed)
            raise RefusedError("terminal_output_not_confirmed", outputs=names)

    async def _async_run(self, batch: _Batch) -> None:
        controller = self._controller
        try:
            # The first caller has yet to add its changes.
            await asyncio.sleep(0)
            async with controller.status_lock:
                try:
                    before = await self._async_read(controller.status.outputs)
                finally:
                    self._gathering = None
                await self._async_write(batch, before)
        except FieldlinkError as err:
            batch.error = err

    async def _async_write(self, batch: _Batch, outputs: Outputs) -> None:
        changes = batch.changes
        pulsing = {
            str(number): bool(level)
            for (kind, number), level in changes.items()
            if kind == "transistor" and number in self._pulsing
        }
        if outputs.changed(changes) == outputs and not pulsing:
            return
        for _ in range(_WRITES):
            wanted, acknowledged = outputs.changed(changes), False
            with suppress(NoReplyError):
                await self._controller.client.run(commands.set_outputs(wanted))
                acknowledged = True
            if acknowledged and pulsing:
                self._commanded |= pulsing
                await self.async_store()
            outputs = await self._async_read(wanted)
            batch.unconfirmed = {
                c for c, level in changes.items() if outputs.level(*c) != level
            }
            if acknowledged or not batch.unconfirmed:
                return

    async def _async_read(self, expected: Outputs) -> Outputs:
        """A status has no checksum, so a surprise has to be read twice."""
        for _ in range(_READS):
            status = await self._controller.async_read_status(urgent=True)
            if status.outputs == expected:
                self._controller.show_outputs(expected)
                return expected
            expected = status.outputs
        raise RefusedError("terminal_outputs_unsteady")
