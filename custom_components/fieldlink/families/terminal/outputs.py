"""Changes some outputs with a command that can only write them all."""

import asyncio
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from ...links.errors import FieldlinkError, NoReplyError, RefusedError
from ...protocols.terminal import commands
from ...protocols.terminal.models import Channel, Outputs
from .options import CONF_PULSING
from .pulsing import PulseTrains

if TYPE_CHECKING:
    from .coordinator import TerminalCoordinator

RUN = -1
"""A fan's level that means: on, at its present or last speed."""
_RUNNING = "pulsing"
_WRITES = 2
_READS = 4


@dataclass(slots=True)
class _Batch:
    changes: dict[Channel, int] = field(default_factory=dict)
    unconfirmed: set[Channel] = field(default_factory=set)
    error: FieldlinkError | None = None

    def contradicts(self, changes: Mapping[Channel, int]) -> bool:
        return any(self.changes.get(c, level) != level for c, level in changes.items())


class OutputWriter:
    """Reads, changes what was asked, writes, and reads back."""

    def __init__(self, controller: TerminalCoordinator) -> None:
        self._controller = controller
        self.trains = PulseTrains(
            map(int, controller.options[CONF_PULSING]),
            controller.state.data.get(_RUNNING, {}),
        )
        self._last_speeds: dict[Channel, int] = {}
        self._gathering: tuple[_Batch, asyncio.Task[None]] | None = None

    async def async_store(self) -> None:
        await self._controller.state.async_try_update(
            {_RUNNING: {str(n): on for n, on in self.trains.running.items()}}
        )

    def note_speed(self, fan: Channel, speed: int) -> None:
        if speed:
            self._last_speeds[fan] = speed

    async def async_set(self, changes: Mapping[Channel, int]) -> None:
        """Calls join one write for as long as its status is still being read."""
        controller = self._controller
        while self._gathering and self._gathering[0].contradicts(changes):
            await asyncio.wait([self._gathering[1]])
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
        changes = {
            c: self._last_speeds.get(c, 100) if level == RUN else level
            for c, level in batch.changes.items()
        }
        pulsing = {
            number: bool(level)
            for (kind, number), level in changes.items()
            if kind == "transistor" and number in self.trains.running
        }
        if outputs.changed(changes) == outputs and not pulsing:
            return
        for _ in range(_WRITES):
            wanted, acknowledged = outputs.changed(changes), False
            with suppress(NoReplyError):
                await self._controller.client.run(commands.set_outputs(wanted))
                acknowledged = True
            if acknowledged and pulsing:
                for number, running in pulsing.items():
                    self.trains.command(number, running)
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
