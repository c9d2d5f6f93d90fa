"""The means by which a device's entities act on its points."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from homeassistant.const import Platform

from ....base.entities.device import Device
from ....links.errors import InputError
from ..points.binding import Binding
from ..points.conversion import to_value
from ..points.inventory import Inventory, PointSpec
from ..points.mapping import bindings, off_channel
from ..points.roles import moves_relay
from ..settings import Override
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

    def relay_of(self, channel: PointSpec) -> Binding | None:
        """The switch that a channel moves."""
        switches = (b for b in self.bindings if b.platform is Platform.SWITCH)
        return next((b for b in switches if moves_relay(channel, b)), None)

    def require_switches(self, overrides: Mapping[str, Override]) -> None:
        """Raise if with these entity types a relay in use would be no switch."""
        after = bindings(self.inventory, overrides, lambda *_: False)
        for binding in (b for b in after if b.platform is not Platform.SWITCH):
            if binding.channel is None:
                continue
            if (before := self.binding_of(binding.channel)).platform is Platform.SWITCH:
                if self.relays.is_interlocked(before.main):
                    raise InputError("iridium_relay_stays_a_switch")
                if self.relays.is_of_a_door(before.main):
                    raise InputError("iridium_relay_of_a_door")
                if self.relays.driver(before.key).owes_off:
                    raise InputError("iridium_relay_owes_off")

    async def async_write(
        self, channel: PointSpec, typed: Any, expected: ExpectedValue | None = None
    ) -> None:
        """Write a channel as it is, unless it belongs to a cover or to a door."""
        if self.relays.is_interlocked(channel):
            raise InputError("iridium_cover_relay", name=channel.name)
        if await self.relays.async_ask_door(channel, typed):
            return
        if expected is None and channel.type and (own := self.binding_of(channel)).tag:
            expected = ExpectedValue(own, to_value(channel.range, typed).data)
        await self.writer.async_write(channel, typed, expected)
