"""Lights that mix several dimmed outputs."""

import asyncio
from collections.abc import Sequence
from functools import partial

from homeassistant.components.light import ColorMode

from ....base.entities.descriptions import ColorLightDescription, ColorState, Key
from ....base.runtime.supervisor import async_all
from ....protocols.iridium.values import Value
from ..module.controls import Controls
from ..module.lamp import Lamp
from ..points.binding import Binding
from ..points.conversion import FULL, from_level
from ..points.roles import Assembly

USUAL_KELVIN = {"warm_kelvin": 2700, "cold_kelvin": 6500}
_MODES = {2: ColorMode.COLOR_TEMP, 3: ColorMode.RGB, 4: ColorMode.RGBW}
# An output that counts in per cent is off by up to so much.
_ROUNDING = 3
# Between these, no level is taken for the minimum or the maximum of a module.
_HIGHEST_MINIMUM, _LOWEST_MAXIMUM = 102, 128


def describe_color_light(
    controls: Controls, assembly: Assembly
) -> ColorLightDescription:
    """A light of red, green, blue and maybe white, or of warm and cold white."""
    light = ColorLight(controls, assembly)
    warm = assembly.choice.get("warm_kelvin", USUAL_KELVIN["warm_kelvin"])
    cold = assembly.choice.get("cold_kelvin", USUAL_KELVIN["cold_kelvin"])
    return ColorLightDescription(
        **assembly.fields,
        is_pushed=True,
        memory_key=light.memory_key,
        color_mode=_MODES[len(assembly.choice["points"])],
        kelvin=(warm, cold),
        set_fn=light.async_set,
    )


def _levels(state: ColorState) -> list[int]:
    scaled = (level * state.brightness / FULL for level in state.color)
    return [max(round(level), level > 0) for level in scaled]


class ColorLight:
    """Shows the outputs as a brightness and a colour, and remembers the last of both.

    The colour that was asked for is kept while the outputs agree with it. Worked out
    from them each time, it would drift whenever the light is dimmed. A module may hold
    an output at its minimum or maximum, so the memory is the brightness, the colour,
    and the levels that these came to.
    """

    def __init__(self, controls: Controls, assembly: Assembly) -> None:
        self.memory_key = Key[list[int]](f"{assembly.key}_last_lit")
        self._key = assembly.key
        self._device = controls.device
        self._lock = asyncio.Lock()
        self._lamps: list[Lamp] = []
        self._heard: list[int | None] = [None] * len(assembly.points)
        self._settled = [True] * len(assembly.points)
        self._is_commanded = False
        """The outputs are on their way to what our last command asked for."""
        self._ways: list[int] | None = None
        """Which way each was sent. None once one has gone the other way."""
        for place, channel in enumerate(assembly.points.values()):
            binding = controls.binding_of(channel)
            self._lamps.append(controls.lamp(binding))
            on_value = partial(self._on_value, place, binding)
            controls.router.watch(binding, self._key, on_value)

    async def async_set(
        self, brightness: int | None, color: tuple[int, ...] | None
    ) -> None:
        async with self._lock:
            last, _ = self._memory()
            if not self._is_commanded and (shown := self._state()) and shown.brightness:
                last = shown
            wanted = ColorState(
                last.brightness if brightness is None else brightness,
                color or last.color,
            )
            self._remember(wanted if any(_levels(wanted)) else last)
            levels = _levels(wanted)
            pairs = zip(levels, self._heard, strict=True)
            ways = [level - (heard or 0) for level, heard in pairs]
            self._ways = ways if any(levels) else None
            try:
                await async_all(map(Lamp.async_set, self._lamps, levels, strict=True))
            except Exception:
                self._ways = None
                raise
            finally:
                self._is_commanded = True
                self._device.publish(self._key, self._state())
                self._device.expect_change(self._key)

    def _memory(self) -> tuple[ColorState, list[int]]:
        stored, size = self._device.value(self.memory_key) or [], len(self._lamps)
        if len(stored) not in (1 + size, 1 + 2 * size):
            stored = [FULL] * (1 + size)
        state = ColorState(stored[0], tuple(stored[1 : 1 + size]))
        return state, stored[1 + size :] or _levels(state)

    def _remember(self, state: ColorState, levels: Sequence[int | None] = ()) -> None:
        reached = (level or 0 for level in levels)
        self._device.publish(
            self.memory_key, [state.brightness, *state.color, *reached]
        )

    def _state(self) -> ColorState | None:
        levels = [level for level in self._heard if level is not None]
        if len(levels) < len(self._heard):
            return None
        last, reached = self._memory()
        if not (top := max(levels)):
            return ColorState(0, last.color)
        agrees = _is_limited if self._ways else _is_near
        if all(map(_is_near, levels, reached, strict=True)) or all(
            map(agrees, levels, _levels(last), strict=True)
        ):
            return last
        return ColorState(top, tuple(round(FULL * level / top) for level in levels))

    def _on_value(
        self, place: int, binding: Binding, value: Value | None, settled: bool
    ) -> None:
        before, now = self._heard[place], from_level(binding.shown.range, value)
        self._heard[place], self._settled[place] = now, settled
        if (
            self._ways
            and before
            and now is not None
            and _turns(self._ways[place], now - before)
        ):
            self._ways = None
        state = self._state()
        if all(self._settled) and not self._lock.locked():
            if state and state.brightness:
                is_new = self._is_commanded or state != self._memory()[0]
                self._remember(state, self._heard if is_new else self._memory()[1])
            self._is_commanded, self._ways = False, None
        self._device.publish(self._key, state)


def _is_near(level: int, wanted: int) -> bool:
    return abs(level - wanted) <= _ROUNDING


def _is_limited(level: int, wanted: int) -> bool:
    """Whether a level is the wanted one, or may be the module's limit for that."""
    is_limit = wanted < level <= _HIGHEST_MINIMUM or _LOWEST_MAXIMUM <= level < wanted
    return is_limit or _is_near(level, wanted)


def _turns(way: int, step: int) -> bool:
    """Whether an output moves against the way that it was sent, as from the wall."""
    return step != 0 and way * step <= 0 and (way != 0 or abs(step) > _ROUNDING)
