"""The means by which a device's entities act on its points."""

from dataclasses import dataclass, field
from typing import Any

from homeassistant.const import Platform

from ....base.entities.device import Device
from ....links.errors import InputError
from ..points.binding import Binding
from ..points.conversion import to_value
from ..points.inventory import Inventory, PointSpec
from ..points.mapping import off_channel
from .lamp import Lamp
from .relays import Relays
from .router import ValueRouter
from .writer import ChannelWriter, ExpectedValue


@dataclass
class Controls:
    """The parts that serve one inventory of a device."""

    inventory: Inventory
    bindings: list[Binding]
    device: Device
    router: ValueRouter
    writer: ChannelWriter
    relays: Relays
    _lamps: dict[int, Lamp] = field(default_factory=dict)

    def binding_of(self, channel: PointSpec) -> Binding:
        """A channel, with the tag that reports its state if it has one."""
        own = (b for b in self.bindings if b.channel and b.channel.id == channel.id)
        return next(own, Binding(Platform.BUTTON, channel))

    def lamp(self, binding: Binding) -> Lamp:
        """The one lamp of a channel, whichever entities dim it."""
        channel = binding.main
        if channel.id not in self._lamps:
            off = binding.commands[1] if binding.commands else None
            off = off or off_channel(self.inventory, channel)
            lamp = self._lamps[channel.id] = Lamp(
                binding, off, self.device, self.writer
            )
            self.router.watch(binding, binding.key, lamp.on_value, fades=True)
        return self._lamps[channel.id]

    async def async_write(self, channel: PointSpec, typed: Any) -> None:
        """Write a channel as it is, unless it belongs to a cover or to a door."""
        is_command = not channel.type and channel.api.group
        if self.relays.is_interlocked(
            channel.id, channel.thing if is_command else None
        ):
            raise InputError("iridium_cover_relay", name=channel.name)
        if await self.relays.async_ask_door(channel, typed):
            return
        binding, expected = self.binding_of(channel), None
        if channel.type and binding.tag:
            expected = ExpectedValue(binding, to_value(channel.range, typed).data)
        await self.writer.async_write(channel, typed, expected)
