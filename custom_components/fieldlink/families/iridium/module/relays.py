"""A device's switched outputs: their pulses, and pairs that drive one motor."""

import asyncio
from collections import Counter
from collections.abc import Awaitable, Callable, Coroutine
from functools import partial
import math
from typing import Any

from homeassistant.const import Platform

from ....base.entities.device import Device
from ....base.runtime.availability import Availability
from ....base.runtime.outputs import OFF_PENDING, OutputDriver, Reach
from ....base.runtime.state_file import StateFile
from ....base.runtime.supervisor import Job, Supervisor, async_all, loop_time, part
from ....links.errors import RefusedError
from ..points.binding import Binding
from ..points.conversion import FULL, is_on, to_level, to_value
from ..points.inventory import PointSpec
from ..points.names import is_disruptive
from .writer import ChannelWriter, ExpectedValue

POSITION = "position"
"""What the name of each cover's estimate in the state file begins with."""
# A motor has to stand before it is reversed, and a contact takes a moment to open.
_REVERSAL_PAUSE = 0.5
# On a bus that fades have filled, an answer takes seconds.
_PROMPT_ANSWER, _LONGEST_ANSWER = 0.1, 8.0


@part
class Relays:
    """Switches and pulses a device's outputs, by the keys of their switches.

    A relay that has an opposite goes on only after the device has confirmed a fresh
    "off" for that one, whatever state was last heard of it.
    """

    _hardware_id: str
    _state: StateFile
    _availability: Availability
    _tasks: Supervisor
    _reach: Reach
    _is_kept_for_a_door: Callable[[str], bool]
    """Also while the entry of the doors is not running."""

    def __post_init__(self) -> None:
        self._writer: ChannelWriter
        self._device: Device
        self._bindings: dict[str, Binding] = {}
        # They outlast a new inventory, as a pulse may be running.
        self._outputs: dict[str, OutputDriver] = {}
        self._opposites: dict[str, str] = {}
        self._locks: dict[frozenset[str], asyncio.Lock] = {}
        self._on_at: dict[str, float] = {}
        """When each was last not known to be off."""
        self._sent: dict[str, tuple[bool, float]] = {}
        """The value and the time of each write that is on its way."""
        self._watchers: dict[str, Callable[[bool, float], None]] = {}
        self._commands = Counter[str]()
        """How many commands have called off those before them."""
        self._stopping = set[str]()
        self._whole_runs: dict[str, float] = {}
        self._followers: dict[str, asyncio.Task[None]] = {}
        self._estimates: dict[str, list[float] | None] = {}

    @property
    def pulsing(self) -> list[OutputDriver]:
        return [output for output in self._outputs.values() if output.owes_off]

    @property
    def is_off_near(self) -> bool:
        """Whether an "off" might have to wait for the answer to a read made now."""
        return any(output.is_due(_LONGEST_ANSWER) for output in self._outputs.values())

    @property
    def serves_a_door(self) -> bool:
        return any(output.owner for output in self._outputs.values())

    def adopt(
        self, bindings: list[Binding], writer: ChannelWriter, device: Device
    ) -> None:
        """Use the switches of a new inventory."""
        self._writer, self._device = writer, device
        self._bindings = {b.key: b for b in bindings if b.platform is Platform.SWITCH}
        self._opposites.clear()
        self._watchers.clear()
        self._whole_runs.clear()
        while self._followers:
            self._followers.popitem()[1].cancel()
        for output in self._outputs.values():
            output.is_interlocked = False
        for key in self._bindings.keys() - self._outputs.keys():
            self._outputs[key] = OutputDriver(
                f"{OFF_PENDING}_{self._hardware_id}_{key}",
                self._state,
                self._availability,
                self._tasks,
                partial(self._async_write, key),
                partial(self._async_is_on, key),
                self._reach,
            )

    def interlock(self, first: str, second: str) -> None:
        """Keep these two from being on together."""
        self._opposites |= {first: second, second: first}
        for key in (first, second):
            self._outputs[key].is_interlocked = True
            self._outputs[key].owner = None

    def limit(self, key: str, seconds: float) -> None:
        """Make a relay's "on" a run of its motor for so long."""
        self._whole_runs[key] = seconds

    def follow(self, cover: str, work: Coroutine[Any, Any, None]) -> None:
        """Run what shows a cover's movement, in place of what did so before."""
        if earlier := self._followers.get(cover):
            earlier.cancel()
        self._followers[cover] = self._tasks.spawn(Job.ENTITIES, work, subject=cover)

    def driver(self, key: str) -> OutputDriver:
        return self._outputs[key]

    async def async_ask_door(self, channel: PointSpec, typed: Any) -> bool:
        """Give a write to the door whose relay it sets. False if there is none."""
        for key, binding in self._bindings.items():
            if (door := self._outputs[key].owner) is None:
                continue
            if binding.commands and channel in binding.commands:
                await door.async_switch(channel == binding.commands[0])
                return True
            if channel == binding.main:
                value = to_value(channel.range, typed)
                await door.async_switch(bool(is_on(channel.range, value)))
                return True
            if channel.api.group and channel.thing == binding.main.thing:
                await door.async_expect(None)
            elif is_disruptive(channel):
                # It may restart with its relays off, which releases an inverted lock.
                await door.async_expect(False)
        return False

    def watch(self, key: str, watcher: Callable[[bool, float], None]) -> None:
        """Pass on each confirmed write of a relay, with the time when it was sent."""
        self._watchers[key] = watcher

    def switched_at(self, key: str, on: bool) -> float:
        """When a change that is reported now took place. A report can be late."""
        sent, at = self._sent.get(key, (None, 0.0))
        return at if sent == on else loop_time()

    def is_on_its_way(self, key: str, on: bool | None) -> bool:
        """Whether we have sent this state, and await the answer."""
        return key in self._sent and self._sent[key][0] == on

    def is_of_a_door(self, channel: PointSpec) -> bool:
        """Whether a channel switches a door's relay."""
        return any(
            binding.is_moved_by(channel)
            and (self._outputs[key].owner or self._is_kept_for_a_door(key))
            for key, binding in self._bindings.items()
        )

    def is_interlocked(self, channel: PointSpec) -> bool:
        """Whether a channel switches one of a pair."""
        return any(self._bindings[key].is_moved_by(channel) for key in self._opposites)

    async def async_set(self, key: str, on: bool) -> None:
        if on and (seconds := self._whole_runs.get(key)):
            await self.async_run(key, lambda: seconds)
        else:
            self._supersede(key)
            switch = partial(self._outputs[key].async_set, on)
            await self._async_in_turn(key, switch, on)

    async def async_pulse(self, key: str, seconds: float) -> None:
        output = self._outputs[key]
        # At a door, opening at once matters more than the exact time.
        if output.owner or await self._async_wait_for_room(key):
            await self._async_in_turn(key, partial(output.async_pulse, seconds), True)

    async def async_run(self, key: str, seconds: Callable[[], float]) -> None:
        """Run a motor for a time, in place of whatever its relays were doing."""

        async def run() -> None:
            if await self._async_is_on(key) or self._outputs[key].owes_off:
                await self._outputs[key].async_set(False)
            await self._outputs[key].async_pulse(seconds())

        self._supersede(key)
        self._cut_short(key)
        if await self._async_wait_for_room(key):
            await self._async_in_turn(key, run, True)

    async def async_stop(self, key: str) -> None:
        """Switch off a relay and its opposite."""

        async def stop() -> None:
            # A run may have begun while this waited.
            self._cut_short(key)
            self._stopping.update(pair)
            try:
                await async_all(self._outputs[each].async_set(False) for each in pair)
            finally:
                self._stopping.difference_update(pair)

        pair = (key, self._opposites[key])
        self._supersede(key)
        self._cut_short(key)
        # On a full bus, the answer to a needless "off" can hold up one that is owed.
        if not self.pulsing or await self._async_wait_for_room(key):
            await self._async_in_turn(key, stop, False)

    def estimate_of(self, cover: str) -> list[float] | None:
        """A cover's lowest and highest position, if it stood when it was last seen."""
        stored = self._state.data.get(f"{POSITION}_{self._hardware_id}_{cover}")
        return self._estimates.get(cover, stored)

    def keep_estimate(self, cover: str, estimate: list[float] | None) -> None:
        self._estimates[cover] = estimate
        self._state.update_soon({f"{POSITION}_{self._hardware_id}_{cover}": estimate})

    def note_running(self, key: str) -> None:
        """Count the pause before a reversal from now."""
        self._on_at[key] = loop_time()

    def _supersede(self, key: str) -> None:
        """Call off what still waits to switch on a relay or its opposite."""
        self._commands.update({key, self._opposites.get(key, key)})

    def _cut_short(self, key: str) -> None:
        """End a motor's run now, whatever becomes of the command that follows."""
        for each in (key, self._opposites[key]):
            self._outputs[each].cut_short()

    async def _async_wait_for_room(self, key: str) -> bool:
        """Wait until a timed run can be exact. False if it was called off meanwhile.

        A module may serve no "off" until its answer to the "on" has got out.
        """
        before, pacer = self._commands[key], self._writer.pacer
        with pacer.ahead():
            await pacer.wait_for_room()
        return self._commands[key] == before

    async def _async_in_turn(
        self, key: str, work: Callable[[], Awaitable[None]], goes_on: bool
    ) -> None:
        async def guarded(opposite: str) -> None:
            pair = frozenset((key, opposite))
            async with self._locks.setdefault(pair, asyncio.Lock()):
                if goes_on:
                    await self._async_release(opposite)
                await work()

        with self._writer.pacer.ahead():
            if opposite := self._opposites.get(key):
                await self._tasks.async_run_to_end(guarded(opposite))
            else:
                await work()

    async def _async_release(self, key: str) -> None:
        binding, output = self._bindings[key], self._outputs[key]
        may_run = output.owes_off or self._device.value(binding.key) is not False
        await output.async_set(False)
        if may_run:
            self.note_running(key)
        stands_at = self._on_at.get(key, -math.inf) + _REVERSAL_PAUSE
        await asyncio.sleep(max(0, stands_at - loop_time()))
        # A write can be acknowledged and ignored, and a wall switch can undo it.
        if binding.tag and is_on(
            binding.tag.range, await self._writer.async_read(binding)
        ):
            raise RefusedError("iridium_opposite_relay_on", name=binding.main.name)

    async def _async_write(self, key: str, on: bool) -> None:
        if (binding := self._bindings.get(key)) is None:
            return
        channel, typed = binding.main, to_level(binding.main.range, FULL * on)
        if binding.commands:
            channel, typed = binding.commands[not on], True
        expected = ExpectedValue(binding, to_level(binding.shown.range, FULL * on))
        output = self._outputs[key]

        def note_sent() -> None:
            self._sent[key] = (on, now := loop_time())
            output.note_sent(now)

        write = partial(
            self._writer.async_write,
            channel,
            typed,
            expected,
            is_due=output.is_ending or not on,
            is_urgent=output.is_ending
            or key in self._stopping
            or (output.owes_off and not on and not output.is_beginning),
            on_sent=note_sent,
        )
        try:
            if output.is_beginning:
                await self._async_begin(binding, on, write())
            else:
                await write()
            if watcher := self._watchers.get(key):
                watcher(on, self.switched_at(key, on))
        finally:
            self._sent.pop(key, None)

    async def _async_begin(
        self, binding: Binding, on: bool, write: Coroutine[Any, Any, None]
    ) -> None:
        """Await the start of a timed run, but not an answer that the "off" would need.

        The relay's report does as well. On a full bus both come seconds late or never.
        """
        key, shown = binding.key, partial(self._device.value, binding.key)
        was_so = shown() == on
        answer = asyncio.create_task(self._tasks.async_run_to_end(write))
        try:
            while not (await asyncio.wait([answer], timeout=_PROMPT_ANSWER))[0]:
                if key not in self._sent:
                    continue
                if shown() == on and not was_so:
                    return
                if await self._writer.pacer.is_full() and not answer.done():
                    self._device.publish(key, None)
                    return
            answer.result()
        finally:
            answer.cancel()

    async def _async_is_on(self, key: str) -> bool:
        binding = self._bindings[key]
        if self._device.value(binding.key) is False or not binding.shown.type:
            return False
        return bool(is_on(binding.shown.range, await self._writer.async_read(binding)))
