"""One dimmed output."""

import asyncio
from contextlib import nullcontext

from ....base.entities.descriptions import Key
from ....base.entities.device import Device
from ....base.runtime.supervisor import part
from ....protocols.iridium.pacing import Turn
from ....protocols.iridium.values import Value
from ..points.binding import Binding
from ..points.conversion import FULL, from_level, to_level
from ..points.inventory import PointSpec
from .writer import ChannelWriter, ExpectedValue


@part
class Lamp:
    """Sets a brightness, and remembers the last one at which the lamp was lit.

    The module's own memory is no use: each "off" overwrites it with the level of that
    moment, which may be the middle of a fade, or 0.
    """

    _binding: Binding
    _off: PointSpec | None
    """The channel that makes it dark, as level 0 may only be its minimum."""
    _device: Device
    _writer: ChannelWriter

    def __post_init__(self) -> None:
        self.memory_key = Key[int](f"{self._binding.key}_last_lit")
        self._lock = asyncio.Lock()
        self._brightness: int | None = None
        self._target: int | None = None
        """What our last command is fading it to."""

    def on_value(self, value: Value | None, settled: bool) -> None:
        """Follow the level that the device reports."""
        before = self._brightness
        now = self._brightness = from_level(self._binding.shown.range, value)
        is_rising = now is not None and before is not None and now > before
        if settled or now is None:
            self._target = None
        if now and (settled or (is_rising and self._target is None)):
            self._device.publish(self.memory_key, now)

    async def async_set(self, brightness: int | None) -> None:
        """Set the brightness. None is on, at the last one."""
        tag = self._binding.tag
        # An "off" must not find the lamp dark while an "on" waits for its turn.
        async with (
            self._lock,
            self._writer.pacer.turn()
            if tag and tag.variables
            else nullcontext() as turn,
        ):
            await self._async_set(brightness, turn)

    async def _async_set(self, brightness: int | None, turn: Turn | None) -> None:
        binding = self._binding
        if brightness is None:
            brightness = self._device.value(self.memory_key)
        if brightness == 0 and self._off and await self._async_is_dark():
            return
        command = self._off if brightness == 0 else None
        if binding.commands and (brightness is None or not binding.main.type):
            command = binding.commands[brightness == 0]
        target = FULL if brightness is None else brightness
        expected = ExpectedValue(binding, to_level(binding.shown.range, target))
        channel = command or binding.main
        typed = True if command else to_level(channel.range, target)
        if turn:
            await self._writer.async_start_fade(channel, typed, expected, turn)
        else:
            await self._writer.async_write(channel, typed, expected)
        self._target = brightness
        if brightness:
            self._device.publish(self.memory_key, brightness)

    async def _async_is_dark(self) -> bool:
        """Whether another "off" would only make a wall switch's "on" recall level 0."""
        if self._brightness != 0 or self._target:
            return False
        value = await self._writer.async_read(self._binding)
        return from_level(self._binding.shown.range, value) == 0
