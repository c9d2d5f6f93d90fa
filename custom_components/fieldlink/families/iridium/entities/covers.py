"""Covers, from a blind module's channels or from two relays."""

from functools import partial
from typing import Any

from homeassistant.components.cover import CoverDeviceClass
from homeassistant.const import Platform

from ....base.entities.descriptions import CoverDescription, CoverState
from ....base.runtime.supervisor import loop_time
from ....links.errors import InputError
from ....protocols.iridium.values import Value
from ..module.controls import Controls
from ..module.writer import ExpectedValue
from ..points.binding import Binding
from ..points.conversion import from_level, is_on, to_level
from ..points.roles import Assembly

_OPEN = 100
# Timing errors add up, so an estimate this close to an end is taken for the end.
_TOLERANCE = 1.0


def _common(assembly: Assembly) -> dict[str, Any]:
    return assembly.fields | {"device_class": CoverDeviceClass.BLIND}


def describe_cover(controls: Controls, assembly: Assembly) -> CoverDescription:
    """A cover whose module has commands, or a position, or both."""
    cover, chosen = ModuleCover(controls, assembly), assembly.choice["points"]
    return CoverDescription(
        **_common(assembly),
        is_pushed=True,
        reports_position=cover.reports_position,
        move_fn=cover.async_move,
        stop_fn=cover.async_stop if "stop" in chosen else None,
        position_fn=cover.async_set_position if "position" in chosen else None,
    )


def describe_relay_cover(controls: Controls, assembly: Assembly) -> CoverDescription:
    """A cover whose motor is run by two relays, for a time."""
    cover = RelayCover(controls, assembly)
    return CoverDescription(
        **_common(assembly),
        reports_position=False,
        move_fn=cover.async_move,
        stop_fn=cover.async_stop,
        position_fn=cover.async_set_position,
    )


class ModuleCover:
    """Passes commands to a module that runs the motor itself."""

    def __init__(self, controls: Controls, assembly: Assembly) -> None:
        self._key = assembly.key
        self._points = points = assembly.points
        self._is_inverted = assembly.choice["inverted"]
        self._writer = controls.writer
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

    async def async_move(self, opens: bool) -> None:
        if command := self._points.get("up" if opens else "down"):
            await self._writer.async_write(command, True, self._expected(_OPEN * opens))
        else:
            await self.async_set_position(_OPEN * opens)

    async def async_stop(self) -> None:
        await self._writer.async_write(self._points["stop"], True)

    async def async_set_position(self, position: int) -> None:
        channel = self._points["position"]
        level = to_level(channel.range, self._turned(position), _OPEN)
        await self._writer.async_write(channel, level, self._expected(position))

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


class RelayCover:
    """Runs the motor, and estimates the position from how long each relay was on.

    The estimate is a lowest and a highest position. They start as 0 and 100, and meet
    once the cover has run to an end. Our own commands count from when they were sent,
    since on a full bus their reports come late or never.
    """

    def __init__(self, controls: Controls, assembly: Assembly) -> None:
        self._key = assembly.key
        self._name = assembly.choice["name"]
        self._device = controls.device
        self._relays = controls.relays
        self._speed: float = _OPEN / assembly.choice["travel_time"]
        self._since = loop_time()
        self._ends = self._relays.estimate_of(self._key) or [0.0, _OPEN]
        """The estimate as of `_since`."""
        self._is_on: dict[int, bool | None] = {1: None, -1: None}
        self._keys: dict[int, str] = {}
        self._reported_at: dict[int, float] = {}
        if not assembly.points:
            return
        for direction, role in ((1, "up"), (-1, "down")):
            binding = controls.binding_of(assembly.points[role])
            self._keys[direction] = binding.key
            on_value = partial(self._on_value, direction, binding)
            controls.router.watch(binding, self._key, on_value)
            self._relays.watch(binding.key, partial(self._confirmed, direction))
        self._relays.interlock(*self._keys.values())

    @property
    def _direction(self) -> int:
        return sum(direction for direction, on in self._is_on.items() if on)

    async def async_move(self, opens: bool) -> None:
        """Run for the whole travel time, so that any error in the estimate ends."""
        key = self._keys[1 if opens else -1]
        await self._relays.async_run(key, lambda: _OPEN / self._speed)

    async def async_stop(self) -> None:
        await self._relays.async_stop(self._keys[self._direction or 1])

    async def async_set_position(self, target: int) -> None:
        if target in (0, _OPEN):
            await self.async_move(bool(target))
        elif (position := self._position()) is None:
            raise InputError("iridium_position_unknown", name=self._name)
        elif abs(target - position) < _TOLERANCE:
            await self.async_stop()
        else:
            await self._relays.async_run(
                self._keys[1 if target > position else -1],
                lambda: abs(target - (self._position() or 0)) / self._speed,
            )

    def _estimate(self, at: float) -> list[float]:
        moved = self._direction * self._speed * (at - self._since)
        return [min(_OPEN, max(0, end + moved)) for end in self._ends]

    def _position(self) -> float | None:
        lowest, highest = self._estimate(loop_time())
        if highest - lowest > _TOLERANCE:
            return None
        if highest < _TOLERANCE or lowest > _OPEN - _TOLERANCE:
            return _OPEN * round(lowest / _OPEN)
        return lowest

    def _on_value(
        self, direction: int, binding: Binding, value: Value | None, _: bool
    ) -> None:
        on = is_on(binding.shown.range, value)
        self._reported_at[direction] = loop_time()
        self._switch(direction, on, self._relays.switched_at(binding.key, bool(on)))

    def _confirmed(self, direction: int, on: bool, sent_at: float) -> None:
        # A write can be acknowledged and ignored, so a newer report stands.
        if self._reported_at.get(direction, 0.0) <= sent_at:
            self._switch(direction, on, sent_at)

    def _switch(self, direction: int, on: bool | None, at: float) -> None:
        if on == (was_on := self._is_on[direction]):
            return
        at = max(at, self._since)
        # A run whose start or end was not seen may have had any length.
        is_lost = None in (on, was_on) and True in (on, was_on)
        self._ends = [0.0, _OPEN] if is_lost else self._estimate(at)
        if was_on:
            self._relays.note_running(self._keys[direction])
        self._since, self._is_on[direction] = at, on
        if on or was_on:
            # If Home Assistant is killed during a run, nobody knows when that ended.
            is_running = any(self._is_on.values())
            self._relays.keep_estimate(self._key, None if is_running else self._ends)
        position = self._position()
        shown = None if position is None else round(position)
        self._device.publish(self._key, CoverState(shown, self._direction))
