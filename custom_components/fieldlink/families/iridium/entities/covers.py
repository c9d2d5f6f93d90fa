"""Covers whose module runs the motor itself."""

from functools import partial

from homeassistant.components.cover import CoverDeviceClass
from homeassistant.const import Platform

from ....base.entities.descriptions import CoverDescription, CoverState, Key
from ....protocols.iridium.values import Value
from ..module.controls import Controls
from ..module.writer import ExpectedValue
from ..points.binding import Binding
from ..points.conversion import from_level, to_level
from ..points.roles import Assembly

_OPEN = 100


def describe_cover(controls: Controls, assembly: Assembly) -> CoverDescription:
    """A cover whose module has commands, or a position, or both."""
    cover, chosen = ModuleCover(controls, assembly), assembly.choice["points"]
    return CoverDescription(
        **assembly.fields,
        device_class=CoverDeviceClass.BLIND,
        is_pushed=True,
        memory_key=Key(f"{assembly.key}_was_closed_last"),
        reports_position=cover.reports_position,
        move_fn=cover.async_move,
        stop_fn=cover.async_stop if "stop" in chosen else None,
        position_fn=cover.async_set_position if "position" in chosen else None,
    )


class ModuleCover:
    """Passes commands to a module that runs the motor itself.

    Up and down channels that hold a state may be the motor's own relays, so they are
    interlocked like those.
    """

    def __init__(self, controls: Controls, assembly: Assembly) -> None:
        self._key = assembly.key
        self._points = points = assembly.points
        self._is_inverted = assembly.choice["inverted"]
        self._controls = controls
        self._write = controls.async_write
        self._relays = controls.relays
        self._device = controls.device
        position = None
        if channel := points.get("position"):
            position = controls.binding_of(channel)
        if tag := points.get("position_tag"):
            position = Binding(Platform.COVER, channel, tag)
        self._position = position
        self.reports_position = bool(position and position.tag)
        if position:
            on_value = partial(self._on_value, position)
            controls.router.watch(position, self._key, on_value, fades=True)
        ways = [points[role] for role in ("down", "up") if role in points]
        switches = filter(None, map(controls.relay_of, ways))
        self._pair = [
            b.key for b in switches if not self._relays.is_interlocked(b.main)
        ]
        if len(set(self._pair)) == 2:
            self._relays.interlock(*self._pair)
        else:
            self._pair.clear()

    async def async_move(self, opens: bool) -> None:
        if self._pair:
            await self._relays.async_set(self._pair[opens], True)
        elif command := self._points.get("up" if opens else "down"):
            await self._write(command, True, self._expected(_OPEN * opens))
        else:
            await self.async_set_position(_OPEN * opens)

    async def async_stop(self) -> None:
        stop, write = self._points["stop"], self._write
        if self._pair:
            await self._relays.async_stop(self._pair[0])
            # The interlock refuses every command in the group of its channels.
            write = (
                write
                if self._controls.relay_of(stop)
                else self._controls.writer.async_write
            )
        await write(stop, True)

    async def async_set_position(self, position: int) -> None:
        channel = self._points["position"]
        level = to_level(channel.range, self._turned(position), _OPEN)
        await self._write(channel, level, self._expected(position))

    def _turned(self, position: int) -> int:
        return _OPEN - position if self._is_inverted else position

    def _expected(self, position: int) -> ExpectedValue | None:
        if (binding := self._position) is None:
            return None
        level = to_level(binding.shown.range, self._turned(position), _OPEN)
        return ExpectedValue(binding, level)

    def _on_value(self, binding: Binding, value: Value | None, _: bool) -> None:
        level = from_level(binding.shown.range, value, _OPEN)
        position = None if level is None else self._turned(level)
        self._device.publish(self._key, CoverState(position))
