"""Changes some outputs with a command that can only write them all."""

import asyncio
from collections.abc import Callable, Mapping
from contextlib import AsyncExitStack, suppress
from dataclasses import dataclass, field
from functools import partial

from ...base.runtime.availability import Availability
from ...base.runtime.outputs import OFF_PENDING, OutputDriver
from ...base.runtime.supervisor import Job, Supervisor, part
from ...links.errors import FieldlinkError, NoReplyError, RefusedError
from ...protocols.terminal import commands
from ...protocols.terminal.client import TerminalClient
from ...protocols.terminal.models import CHANNELS, SWITCHED, Channel, Outputs
from .status import PulseTrains, StatusReader

RUN = -1
"""A fan's level that means: on, at its present or last speed."""
_WRITES = 3
_READS = 4
_LONGEST_TRAIN_PAUSE = 3.0
_TRAIN_POLL = 0.03
# One could be a flipped bit.
_SIGHTINGS_OF_A_TRAIN = 2


@dataclass(slots=True)
class _Batch:
    changes: dict[Channel, int] = field(default_factory=dict)
    unconfirmed: set[Channel] = field(default_factory=set)
    error: FieldlinkError | None = None
    is_gathering: bool = True
    is_written: bool = False

    def contradicts(self, changes: Mapping[Channel, int]) -> bool:
        return any(self.changes.get(c, level) != level for c, level in changes.items())

    def check(self, changes: Mapping[Channel, int]) -> None:
        """Raise unless these of its changes were confirmed."""
        if self.error:
            self.error.may_be_done |= self.is_written
            raise self.error
        if failed := sorted(self.unconfirmed & changes.keys()):
            names = ", ".join(f"{kind}_{number}" for kind, number in failed)
            raise RefusedError("terminal_output_not_confirmed", outputs=names)


@part
class OutputWriter:
    """Reads the outputs, changes what was asked, writes, and reads back."""

    _client: TerminalClient
    _reader: StatusReader
    _trains: PulseTrains
    _availability: Availability
    _tasks: Supervisor

    def __post_init__(self) -> None:
        self._latest: tuple[_Batch, asyncio.Task[None]] | None = None

    async def async_set_fan(self, number: int, level: int | None) -> None:
        """Set a fan's speed. None turns it on at its last one."""
        await self.async_set({("fan", number): RUN if level is None else level})

    async def async_is_on(self, channel: Channel) -> bool:
        """Whether an output is on. One that was seen on is read again."""
        if not self._reader.status.outputs.level(*channel):
            return False
        async with self._reader.lock:
            outputs = await self._async_read(self._reader.status.outputs)
        return bool(outputs.level(*channel))

    async def async_set_alone(self, changes: Mapping[Channel, int]) -> None:
        """End a pulse on a controller that is unavailable or unloading."""
        batch = _Batch(dict(changes))
        await self._async_run(batch)
        batch.check(changes)

    async def async_set(self, changes: Mapping[Channel, int]) -> None:
        """Set outputs. Calls join one write while its status is still being read."""
        while (open_batch := self._open_batch()) and open_batch[0].contradicts(changes):
            await asyncio.wait([open_batch[1]])
        self._availability.require()
        if open_batch is None:
            batch = _Batch()
            open_batch = batch, self._tasks.spawn(Job.OUTPUTS, self._async_run(batch))
        batch, task = self._latest = open_batch
        batch.changes |= changes
        await asyncio.wait([task])
        if task.cancelled():
            raise FieldlinkError("interrupted", name=self._availability.name)
        batch.check(changes)

    def _open_batch(self) -> tuple[_Batch, asyncio.Task[None]] | None:
        latest = self._latest
        is_open = latest and latest[0].is_gathering and not latest[1].done()
        return latest if is_open else None

    async def _async_run(self, batch: _Batch) -> None:
        try:
            # The first caller has yet to add its changes.
            await asyncio.sleep(0)
            async with self._reader.lock:
                await self._async_check_trains(batch)
                before = await self._async_read(self._reader.status.outputs)
                batch.is_gathering = False
                await self._async_write(batch, before)
        except FieldlinkError as err:
            batch.error = err
        except Exception:
            batch.error = FieldlinkError("internal_error")
            raise

    async def _async_check_trains(self, batch: _Batch) -> None:
        """See each running train switch on. A write would restart a stopped one."""
        now = asyncio.get_running_loop().time
        deadline = now() + _LONGEST_TRAIN_PAUSE
        unproven = {
            number: _SIGHTINGS_OF_A_TRAIN
            for number, running in self._trains.running.items()
            if running and ("transistor", number) not in batch.changes
        }
        while unproven and now() < deadline:
            read = (await self._client.get_status(urgent=True)).outputs
            left = {n: k - read.level("transistor", n) for n, k in unproven.items()}
            await asyncio.sleep(_TRAIN_POLL if left == unproven else 0)
            unproven = {number: k for number, k in left.items() if k}
        for number in unproven:
            self._trains.command(number, False)

    async def _async_write(self, batch: _Batch, outputs: Outputs) -> None:
        changes = {
            c: self._reader.last_speeds.get(c[1], 100) if level == RUN else level
            for c, level in batch.changes.items()
        }
        pulsing = {
            number: bool(level)
            for (kind, number), level in changes.items()
            if kind == "transistor" and number in self._trains.running
        }
        if outputs.changed(changes) == outputs and not pulsing:
            return
        for _ in range(_WRITES):
            wanted, acknowledged = outputs.changed(changes), False
            with suppress(NoReplyError):
                await self._client.run(commands.set_outputs(wanted))
                acknowledged = True
            batch.is_written = True
            if acknowledged and pulsing:
                for number, running in pulsing.items():
                    self._trains.command(number, running)
                await self._trains.async_store()
            outputs = await self._async_read(wanted)
            batch.unconfirmed = {
                c for c, level in changes.items() if outputs.level(*c) != level
            }
            if acknowledged or not batch.unconfirmed:
                await self._reader.async_store()
                return

    async def _async_read(self, expected: Outputs) -> Outputs:
        """Read the outputs, twice if they are a surprise: a status has no checksum."""
        for _ in range(_READS):
            status = await self._reader.async_read(urgent=True)
            if status.outputs == expected:
                self._reader.show_outputs(expected)
                return expected
            expected = status.outputs
        raise RefusedError("terminal_outputs_unsteady")


@part
class Switches:
    """Sends every write of a switched output past its running pulse."""

    _writer: OutputWriter
    _add_output: Callable[..., OutputDriver]
    _availability: Availability
    _tasks: Supervisor

    def __post_init__(self) -> None:
        self.outputs = {
            (kind, n): self._add_output(
                f"{OFF_PENDING}_{kind}_{n}",
                partial(self._async_write, (kind, n)),
                partial(self._writer.async_is_on, (kind, n)),
            )
            for kind in SWITCHED
            for n in range(1, CHANNELS[kind] + 1)
        }

    async def async_set(self, changes: Mapping[Channel, int]) -> None:
        """Set several outputs and fans for good, in one write. A door sets its own."""
        doors = {
            c: d.owner for c, d in self.outputs.items() if d.owner and c in changes
        }
        for channel, door in doors.items():
            await door.async_expect(bool(changes[channel]))
        for channel, door in doors.items():
            await door.async_switch(bool(changes[channel]))
        if others := {c: level for c, level in changes.items() if c not in doors}:
            await self._tasks.async_run_to_end(self._async_set(others))

    async def _async_set(self, changes: Mapping[Channel, int]) -> None:
        async with AsyncExitStack() as stack:
            for channel in sorted(changes.keys() & self.outputs.keys()):
                await stack.enter_async_context(
                    self.outputs[channel].switched_for_good()
                )
            await self._writer.async_set(changes)

    async def _async_write(self, channel: Channel, on: bool) -> None:
        is_running = self._availability.available and not self._tasks.is_stopped
        if self.outputs[channel].is_ending and not is_running:
            await self._writer.async_set_alone({channel: on})
        else:
            await self._writer.async_set({channel: on})
