"""The controller's switched outputs, each of which can be pulsed."""

from collections.abc import Callable, Mapping
from contextlib import AsyncExitStack
from functools import partial

from ...base.runtime.availability import Availability
from ...base.runtime.outputs import OFF_PENDING, OutputDriver
from ...base.runtime.supervisor import Supervisor
from ...protocols.terminal.models import CHANNELS, SWITCHED, Channel
from .outputs import OutputWriter


class Switches:
    """Sends every write of a switched output past its running pulse."""

    def __init__(
        self,
        writer: OutputWriter,
        add_output: Callable[..., OutputDriver],
        availability: Availability,
        tasks: Supervisor,
    ) -> None:
        self.outputs = {
            (kind, n): add_output(
                f"{OFF_PENDING}_{kind}_{n}",
                partial(self._async_write, (kind, n)),
                partial(writer.async_is_on, (kind, n)),
            )
            for kind in SWITCHED
            for n in range(1, CHANNELS[kind] + 1)
        }
        self._writer = writer
        self._availability = availability
        self._tasks = tasks

    async def async_set(self, changes: Mapping[Channel, int]) -> None:
        """Set several outputs and fans for good, in one write."""
        await self._tasks.async_run_to_end(self._async_set(changes))

    async def _async_set(self, changes: Mapping[Channel, int]) -> None:
        async with AsyncExitStack() as stack:
            for channel in sorted(changes.keys() & self.outputs.keys()):
                await stack.enter_async_context(
                    self.outputs[channel].switched_for_good()
                )
            await self._writer.async_set(changes)

    async def _async_write(self, channel: Channel, on: bool) -> None:
        if on or (self._availability.available and not self._tasks.is_stopped):
            await self._writer.async_set({channel: on})
        else:
            await self._writer.async_set_alone({channel: on})
