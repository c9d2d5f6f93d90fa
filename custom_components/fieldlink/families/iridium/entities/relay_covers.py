"""Covers on two relays, whose position is estimated from how long the motor ran."""

import asyncio
from functools import partial

from homeassistant.components.cover import CoverDeviceClass

from ....base.entities.descriptions import CoverDescription, CoverState
from ....base.runtime.supervisor import loop_time
from ....links.errors import InputError
from ....protocols.iridium.values import Value
from ..module.controls import Controls
from ..points.binding import Binding
from ..points.conversion import is_on
from ..points.roles import Assembly

_OPEN = 100
_UP, _DOWN = 1, -1
_TOLERANCE = 0.5
# A motor may be slower than typed. Its own end switch stops it.
_WHOLE_RUN = 1.2
# So many per cent past the estimated end, the cover is shown as having arrived.
_ARRIVED = 8
_SHOWN_EVERY = 0.5


def describe_relay_cover(controls: Controls, assembly: Assembly) -> CoverDescription:
    """A cover whose motor is run by two relays, for a time."""
    cover = RelayCover(controls, assembly)
    return CoverDescription(
        **assembly.fields,
        device_class=CoverDeviceClass.BLIND,
        reports_position=False,
        move_fn=cover.async_move,
        stop_fn=cover.async_stop,
        position_fn=cover.async_set_position,
    )


class RelayCover:
    """Runs the motor, and estimates the position from how long each relay was on.

    The estimate is a lowest and a highest position. They start as 0 and 100, and meet
    once the cover has run to an end. Our own commands count from when they were sent,
    since on a full bus their reports come late or never.
    """

    def __init__(self, controls: Controls, assembly: Assembly) -> None:
        choice = assembly.choice
        self._key = assembly.key
        self._name = choice["name"]
        self._device = controls.device
        self._relays = controls.relays
        self._router = controls.router
        up_time = choice["travel_time"]
        times = {_UP: up_time, _DOWN: choice.get("close_time", up_time)}
        self._speeds = {0: 0.0} | {way: way * _OPEN / times[way] for way in times}
        self._since = loop_time()
        self._ends = self._relays.estimate_of(self._key) or [0.0, _OPEN]
        """The estimate as of `_since`."""
        self._is_on: dict[int, bool | None] = dict.fromkeys(times)
        self._keys: dict[int, str] = {}
        self._reported_at: dict[int, float] = {}
        if not assembly.points:
            return
        for direction, role in ((_UP, "up"), (_DOWN, "down")):
            binding = controls.binding_of(assembly.points[role])
            self._keys[direction] = binding.key
            on_value = partial(self._on_value, direction, binding)
            controls.router.watch(binding, self._key, on_value)
            self._relays.watch(binding.key, partial(self._confirmed, direction))
            self._relays.limit(binding.key, _WHOLE_RUN * times[direction])
        self._relays.interlock(*self._keys.values())

    @property
    def _direction(self) -> int:
        return sum(direction for direction, on in self._is_on.items() if on)

    async def async_move(self, opens: bool) -> None:
        """Make a whole run from anywhere, so that any error in the estimate ends."""
        await self._relays.async_set(self._keys[_UP if opens else _DOWN], True)

    async def async_stop(self) -> None:
        await self._relays.async_stop(self._keys[self._direction or _UP])

    async def async_set_position(self, target: int) -> None:
        if target in (0, _OPEN):
            await self.async_move(bool(target))
        elif (position := self._position()) is None:
            raise InputError("iridium_position_unknown", name=self._name)
        elif round(position) == target:
            await self.async_stop()
        else:
            way = _UP if target > position else _DOWN
            await self._relays.async_run(
                self._keys[way],
                lambda: max(0, (target - (self._position() or 0)) / self._speeds[way]),
            )

    def _unbounded(self, at: float) -> list[float]:
        moved = self._speeds[self._direction] * (at - self._since)
        return [end + moved for end in self._ends]

    def _estimate(self, at: float) -> list[float]:
        return [min(_OPEN, max(0, end)) for end in self._unbounded(at)]

    def _moved_until(self) -> float:
        """Now, or when the "off" was sent whose answer is awaited."""
        running = self._keys.get(self._direction)
        return self._relays.switched_at(running, False) if running else loop_time()

    def _position(self) -> float | None:
        lowest, highest = self._estimate(self._moved_until())
        return lowest if highest - lowest <= _TOLERANCE else None

    def _show(self) -> bool:
        """Publish the state. True if the cover is still on its way."""
        lowest, highest = self._unbounded(self._moved_until())
        has_arrived = highest <= -_ARRIVED or lowest >= _OPEN + _ARRIVED
        position, direction = self._position(), 0 if has_arrived else self._direction
        shown = None if position is None else round(position)
        self._device.publish(self._key, CoverState(shown, direction))
        return bool(direction)

    async def _async_follow(self) -> None:
        while self._show():  # noqa: ASYNC110  # it is the time that moves the cover
            await asyncio.sleep(_SHOWN_EVERY)

    def _on_value(
        self, direction: int, binding: Binding, value: Value | None, _: bool
    ) -> None:
        on, key = is_on(binding.shown.range, value), binding.key
        self._reported_at[direction] = loop_time()
        # A read tells that a relay has switched, but not when.
        is_timely = self._router.is_news or self._relays.is_on_its_way(key, on)
        self._switch(direction, on, self._relays.switched_at(key, bool(on)), is_timely)

    def _confirmed(self, direction: int, on: bool, sent_at: float) -> None:
        # A write can be acknowledged and ignored, so a newer report stands.
        if self._reported_at.get(direction, 0.0) <= sent_at:
            self._switch(direction, on, sent_at, True)

    def _switch(
        self, direction: int, on: bool | None, at: float, is_timely: bool
    ) -> None:
        if on == (was_on := self._is_on[direction]):
            return
        at = max(at, self._since)
        # A run whose start or end was not seen may have had any length.
        is_lost = (None in (on, was_on) or not is_timely) and True in (on, was_on)
        self._ends = [0.0, _OPEN] if is_lost else self._estimate(at)
        if was_on:
            self._relays.note_running(self._keys[direction])
        self._since, self._is_on[direction] = at, on
        if on or was_on:
            # If Home Assistant is killed during a run, nobody knows when that ended.
            is_running = any(self._is_on.values())
            self._relays.keep_estimate(self._key, None if is_running else self._ends)
        self._relays.follow(self._key, self._async_follow())
