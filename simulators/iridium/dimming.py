"""How the outputs of the vendor's example dimmer behave."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import partial
from typing import Literal

from .device import Device
from .points import Channel, Tag
from .values import Data

type Command = Literal["level", "on", "off", "up", "down", "to_minimum", "to_maximum"]
type Setting = Literal[
    "threshold", "minimum", "maximum", "power_on", "fault", "fade_in", "fade_out"
]
type Report = Literal["level", "on", "off", "minimum", "maximum", "connection"]

# These three push each other so as to stay in this order.
_LIMITS: tuple[Setting, ...] = ("threshold", "minimum", "maximum")
_SETTINGS: tuple[Setting, ...] = (*_LIMITS, "power_on", "fault", "fade_in", "fade_out")


class Output:
    """One lamp, with its channels and tags by role.

    Only `off` sets `last_level`, to the level of that moment.
    """

    def __init__(
        self,
        device: Device,
        channels: Mapping[Command | Setting, Channel],
        tags: Mapping[Report, Tag],
    ) -> None:
        self.channels = channels
        self.tags = tags
        self.level = self.target = self.last_level = 0
        self.settings: dict[Setting, int] = dict.fromkeys(_SETTINGS, 0)
        self._device = device
        self._saved_last_level = 0
        self._fades = 0
        channels["level"].on_write = lambda level: self.set_level(_number(level))
        channels["on"].on_write = lambda _: self.on()
        channels["off"].on_write = lambda _: self.off()
        channels["up"].on_write = lambda _: self._nudge(1)
        channels["down"].on_write = lambda _: self._nudge(-1)
        channels["to_minimum"].on_write = lambda _: self.set_level(0)
        channels["to_maximum"].on_write = lambda _: self.set_level(255)
        for setting in _SETTINGS:
            channels[setting].on_write = partial(self._write_setting, setting)

    def set_level(self, level: int) -> None:
        """Fade to a level within the limits; even 0 is raised to the minimum."""
        self._fade(self._clamp(level))

    def on(self) -> None:
        """Fade to the level at which the last `off` found the lamp."""
        self.set_level(self.last_level)

    def off(self) -> None:
        """Remember the present level, and fade to 0."""
        self.last_level = self.level
        self._fade(0)

    def configure(self, setting: Setting, value: int) -> None:
        """Change a setting as the installer did earlier, so with no stall."""
        self.settings[setting] = value
        if setting in _LIMITS:
            place = _LIMITS.index(setting)
            for lower in _LIMITS[:place]:
                self.settings[lower] = min(self.settings[lower], value)
            for higher in _LIMITS[place + 1 :]:
                self.settings[higher] = max(self.settings[higher], value)
            if self.target and self.target != self._clamp(self.target):
                self.set_level(self.target)
        for name, number in self.settings.items():
            self.channels[name].value = number

    def save(self) -> None:
        """Let the last level survive a reset."""
        self._saved_last_level = self.last_level

    def stop(self) -> None:
        """Go dark without a report, and forget what was not saved."""
        self.level = self.target = 0
        self.channels["level"].value = self.tags["level"].value = 0
        self.last_level = self._saved_last_level

    def start(self) -> None:
        """Rise to the power-on level, which is not clamped."""
        self._fade(self.settings["power_on"], timed=False)

    def _write_setting(self, setting: Setting, value: Data) -> None:
        if value != self.settings[setting]:
            self.configure(setting, _number(value))
            self._device.save_settings()

    def _clamp(self, level: int) -> int:
        return min(max(level, self.settings["minimum"]), self.settings["maximum"])

    def _nudge(self, step: int) -> None:
        start = self._clamp(self.level)
        if self._clamp(start + step) != start:
            self._fade(start + step)

    def _fade(self, target: int, *, timed: bool = True) -> None:
        self._fades += 1
        self.target = target
        # A read gives the present level, not what was written.
        self.channels["level"].value = self.level
        if self._device.transceiver:
            self._plan_step(timed=timed)
        else:
            self.channels["level"].value = self.tags["level"].value = target
            self.level = target

    def _plan_step(self, *, timed: bool) -> None:
        if self.level != self.target:
            time = self.settings["fade_in" if self.target > self.level else "fade_out"]
            milliseconds = time // 255 + 1 if timed else 1
            step = partial(self._step, self._fades, timed=timed)
            self._device.later(milliseconds / 1000, step)

    def _step(self, fade: int, *, timed: bool) -> None:
        if fade != self._fades:
            return
        before = self.level
        level = self.level = before + (1 if self.target > before else -1)
        self.channels["level"].value = level
        self._device.set_tag(self.tags["level"].id, level)
        events: tuple[tuple[Report, bool], ...] = (
            ("minimum", level == self.settings["minimum"]),
            ("maximum", level == self.settings["maximum"]),
            ("on", before == 0),
            ("off", level == 0),
        )
        for event, happened in events:
            if happened:
                self._device.set_tag(self.tags[event].id)
        self._plan_step(timed=timed)


@dataclass(eq=False)
class ExampleDimmer(Device):
    """The vendor's example dimmer, with its outputs by number from 1."""

    outputs: dict[int, Output] = field(default_factory=dict, init=False, repr=False)

    def save_settings(self) -> None:
        for output in self.outputs.values():
            output.save()
        super().save_settings()

    def on_start(self) -> None:
        for output in self.outputs.values():
            output.start()

    def on_stop(self) -> None:
        for output in self.outputs.values():
            output.stop()


def _number(value: Data) -> int:
    assert isinstance(value, int)
    return value
