"""Reads a controller's status, and shows what can be believed of it."""

import asyncio
from collections import deque
from collections.abc import Iterable
from dataclasses import replace

from ...base.entities.device import Device
from ...base.runtime.state_file import StateFile
from ...base.runtime.supervisor import loop_time, part
from ...protocols.terminal.client import TerminalClient
from ...protocols.terminal.models import CHANNELS, SWITCHED, Outputs, Status, bit
from .alarms import flags_of
from .entities import bit_key, fan_key, flag_key, measurement_key

_TRIES_TO_AGREE = 4
# A probe gives this until its first measurement, so it counts only if it lasts.
_POWER_ON_DEGREES, _POWER_ON_TIME = 85.0, 2.5
_READS_REMEMBERED = 60
# One could be a flipped bit.
_PROOF = 2


@part
class StatusReader:
    """Polls the one status that serves every entity.

    There is no checksum, so a change of any bit has to be read twice.
    """

    _client: TerminalClient
    _device: Device
    _trains: PulseTrains
    _state: StateFile

    def __post_init__(self) -> None:
        self.status: Status
        self.lock = asyncio.Lock()
        """Held from reading a status until what follows from it is done."""
        self.last_speeds = {
            int(n): speed for n, speed in self._state.data.get("fan_speeds", {}).items()
        }
        """By fan: its last setting other than 0."""
        self._power_on_since: dict[int, float] = {}

    async def async_read(self, *, urgent: bool = False) -> Status:
        status = await self._client.get_status(urgent=urgent)
        return replace(status, outputs=self._trains.steadied(status.outputs))

    async def async_start_over(self) -> None:
        """Read and show everything, with nothing known to compare it to."""
        async with self.lock:
            for _ in range(_TRIES_TO_AGREE):
                first = await self.async_read()
                self.status = await self.async_read()
                if _bits(first) == _bits(self.status):
                    break
            self._power_on_since.clear()
            self._show_inputs(self.status)
            self.show_outputs(self.status.outputs)
            self._show_measurements(self.status)

    async def async_poll(self) -> None:
        async with self.lock:
            known, status = self.status, await self.async_read()
            if _bits(status) != _bits(known):
                status = _where_agreed(known, status, await self.async_read())
                self._show_inputs(status)
                self.show_outputs(status.outputs)
                await self.async_store()
            self.status = status
            self._show_measurements(status)

    async def async_store(self) -> None:
        """Keep what the board itself cannot tell after a restart."""
        await self._trains.async_store()
        speeds = {str(n): speed for n, speed in self.last_speeds.items()}
        await self._state.async_try_update({"fan_speeds": speeds})

    def show_outputs(self, outputs: Outputs) -> None:
        self.status = replace(self.status, outputs=outputs)
        for kind in SWITCHED:
            for n in range(1, CHANNELS[kind] + 1):
                self._device.publish(bit_key(kind, n), bool(outputs.level(kind, n)))
        for n in range(1, CHANNELS["fan"] + 1):
            self._device.publish(fan_key(n), speed := outputs.level("fan", n))
            if speed:
                self.last_speeds[n] = speed

    def _show_inputs(self, status: Status) -> None:
        masks = {"contact": status.contacts, "ttl_input": status.ttl_inputs}
        for kind, mask in masks.items():
            for n in range(1, CHANNELS[kind] + 1):
                self._device.publish(bit_key(kind, n), bit(mask, n))
        for flag in flags_of(self._client.description):
            self._device.publish(flag_key(flag), bool(status.flags >> flag.bit & 1))

    def _show_measurements(self, status: Status) -> None:
        device, now = self._device, loop_time()
        for n, degrees in enumerate(status.temperatures, 1):
            if degrees != _POWER_ON_DEGREES:
                self._power_on_since.pop(n, None)
            elif now - self._power_on_since.setdefault(n, now) < _POWER_ON_TIME:
                continue
            device.publish(measurement_key("temperature", n), degrees)
        others = {"analog": status.analog, "fan_speed": status.fan_speeds}
        for kind, values in others.items():
            for n, value in enumerate(values, 1):
                device.publish(measurement_key(kind, n), value and round(value, 2))


def _bits(status: Status) -> tuple[int, ...]:
    return (status.contacts, status.ttl_inputs, status.flags, *status.outputs)


def _where_agreed(known: Status, first: Status, second: Status) -> Status:
    """The second status, but as known wherever the two differ in a bit."""
    contacts, ttl_inputs, flags, *outputs = (
        a & b | old & (a ^ b)
        for old, a, b in zip(_bits(known), _bits(first), _bits(second), strict=True)
    )
    fans = len(SWITCHED)
    if first.outputs[fans:] != second.outputs[fans:]:
        outputs[fans:] = known.outputs[fans:]
    return replace(
        second,
        contacts=contacts,
        ttl_inputs=ttl_inputs,
        flags=flags,
        outputs=Outputs(*outputs),
    )


class PulseTrains:
    """Tells whether a pulsing transistor runs, although it often reads as 0.

    Each train stays as it was commanded, until reads contradict that for long.
    """

    def __init__(self, numbers: Iterable[int], state: StateFile) -> None:
        self._state = state
        stored = state.data.get("pulsing", {})
        self.running: dict[int, bool] = {}
        self._reads: dict[int, deque[bool]] = {}
        for number in numbers:
            self.command(number, stored.get(str(number), False))

    async def async_store(self) -> None:
        running = {str(number): on for number, on in self.running.items()}
        await self._state.async_try_update({"pulsing": running})

    def command(self, number: int, running: bool) -> None:
        self.running[number] = running
        self._reads[number] = deque([running], _READS_REMEMBERED)

    def steadied(self, read: Outputs) -> Outputs:
        """Note a read, and return it with each train at its level."""
        if not self.running:
            return read
        for number, reads in self._reads.items():
            reads.append(bit(read.transistor, number))
            needed = 1 if self.running[number] else _PROOF
            self.running[number] = reads.count(True) >= needed
        return read.changed({("transistor", n): on for n, on in self.running.items()})
