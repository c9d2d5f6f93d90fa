"""Lights that mix several dimmed outputs."""

import asyncio
from functools import partial

from homeassistant.components.light import ColorMode

from ....base.entities.descriptions import ColorLightDescription, ColorState, Key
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
    from them each time, it would drift whenever the light is dimmed.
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
        for place, channel in enumerate(assembly.points.values()):
            binding = controls.binding_of(channel)
            self._lamps.append(controls.lamp(binding))
            on_value = partial(self._on_value, place, binding)
            controls.router.watch(binding, self._key, on_value)

    async def async_set(
        self, brightness: int | None, color: tuple[int, ...] | None
    ) -> None:
        async with self._lock:
            last = self._remembered()
            if not self._is_commanded and (shown := self._state()) and shown.brightness:
                last = shown
            wanted = ColorState(
                last.brightness if brightness is None else brightness,
                color or last.color,
            )
            self._remember(wanted if any(_levels(wanted)) else last)
            try:
                sets = map(Lamp.async_set, self._lamps, _levels(wanted), strict=True)
                for outcome in await asyncio.gather(*sets, return_exceptions=True):
                    if outcome:
                        raise outcome
            finally:
                self._is_commanded = True
                self._device.publish(self._key, self._state())
                self._device.expect_change(self._key)

    def _remembered(self) -> ColorState:
        stored = self._device.value(self.memory_key) or []
        if len(stored) != 1 + len(self._lamps):
            return ColorState(FULL, (FULL,) * len(self._lamps))
        return ColorState(stored[0], tuple(stored[1:]))

    def _remember(self, state: ColorState) -> None:
        self._device.publish(self.memory_key, [state.brightness, *state.color])

    def _state(self) -> ColorState | None:
        levels = [level for level in self._heard if level is not None]
        if len(levels) < len(self._heard):
            return None
        last = self._remembered()
        if not (top := max(levels)):
            return ColorState(0, last.color)
        pairs = zip(levels, _levels(last), strict=True)
        if all(abs(level - wanted) <= _ROUNDING for level, wanted in pairs):
            return last
        return ColorState(top, tuple(round(FULL * level / top) for level in levels))

    def _on_value(
        self, place: int, binding: Binding, value: Value | None, settled: bool
    ) -> None:
        self._heard[place] = from_level(binding.shown.range, value)
        self._settled[place] = settled
        state = self._state()
        if all(self._settled) and not self._lock.locked():
            self._is_commanded = False
            if state and state.brightness:
                self._remember(state)
        self._device.publish(self._key, state)
