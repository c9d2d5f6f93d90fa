"""Devices with something to work by hand: dimmers and button panels."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from typing import Literal

from .device import Device

type Press = Literal[
    "single", "double", "triple", "long", "down", "up", "long_start", "long_end"
]

BUTTON_TAGS = {
    "state": 1,
    "press": 2,
    "release": 3,
    "single": 4,
    "double": 5,
    "triple": 6,
    "long start": 8,
    "long repeat": 9,
    "long end": 10,
}
_CLICK = ("press", "release")
_PRESSES: dict[Press, tuple[str, ...]] = {
    "single": (*_CLICK, "single"),
    "double": (*_CLICK * 2, "double"),
    "triple": (*_CLICK * 3, "triple"),
    "long": ("press", "long start", "long repeat", "release", "long end"),
    "down": ("press",),
    "up": ("release",),
    "long_start": ("press", "long start"),
    "long_end": ("release", "long end"),
}


class ButtonPanel(Device):
    """Buttons whose tags have the ids `100 * button + function`."""

    def press(self, button: int, kind: Press = "single") -> None:
        """Fire the tags of a whole gesture, one straight after another."""
        for event in _PRESSES[kind]:
            if event in _CLICK:
                self.set_tag(100 * button + BUTTON_TAGS["state"], event == "press")
            self.set_tag(100 * button + BUTTON_TAGS[event])


@dataclass
class Lamp:
    """One output. After any change, `report` is given the level that it had before."""

    device: Device
    on_level: int
    report: Callable[[int], None] = lambda _: None
    level: int = 0
    target: int = 0
    _fades: int = 0

    def fade(self, target: int, seconds: float) -> None:
        """Go to a level through all those between, or at once if there is no time."""
        self._fades += 1
        self.target = target
        self.on_level = target or self.on_level
        distance = abs(target - self.level)
        if seconds and distance:
            self.report(self.level)
            self._plan(self._fades, seconds / distance)
        else:
            self._reach(target)

    def _plan(self, fade: int, interval: float) -> None:
        self.device.later(interval, partial(self._step, fade, interval))

    def _step(self, fade: int, interval: float) -> None:
        if fade != self._fades:
            return
        self._reach(self.level + (1 if self.target > self.level else -1))
        if self.level != self.target:
            self._plan(fade, interval)

    def _reach(self, level: int) -> None:
        before, self.level = self.level, level
        self.report(before)


@dataclass(eq=False)
class Dimmer(Device):
    """Lamps, by output number from 1."""

    lamps: dict[int, Lamp] = field(default_factory=dict, init=False, repr=False)

    def fade(self, output: int, level: int, seconds: float = 1.0) -> None:
        """Start a fade, of which a linked tag broadcasts every step."""
        self.lamps[output].fade(level, seconds)
