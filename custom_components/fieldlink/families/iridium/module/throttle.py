"""Keeps an output's fade, which is broadcast step by step, from flooding the recorder.

Sensors do not come this way: base/pacing.py has their rule.
"""

import asyncio
from typing import Any

from ....base.entities.descriptions import Key
from ....base.entities.device import Device

_INTERVAL = 0.5


class Throttle:
    """Publishes each key at most twice a second, and always its final value."""

    def __init__(self, device: Device) -> None:
        self._device = device
        self._loop = asyncio.get_running_loop()
        self._free_at: dict[Key[Any], float] = {}
        self._held: dict[Key[Any], Any] = {}
        self._timers: dict[Key[Any], asyncio.TimerHandle] = {}

    def publish(self, key: Key[Any], value: Any) -> None:
        now, free_at = self._loop.time(), self._free_at.get(key, 0.0)
        if key in self._timers:
            self._held[key] = value
        elif value == self._device.value(key):
            return
        elif now >= free_at:
            self._free_at[key] = now + _INTERVAL
            self._device.publish(key, value)
        else:
            self._held[key] = value
            self._timers[key] = self._loop.call_at(free_at, self.release, key)

    def release(self, key: Key[Any]) -> None:
        """Show what is held back now."""
        if timer := self._timers.pop(key, None):
            timer.cancel()
            self._free_at[key] = self._loop.time() + _INTERVAL
            self._device.publish(key, self._held.pop(key))

    def expect(self, key: Key[Any]) -> None:
        """Let the next value through at once, as the user has just acted."""
        self.release(key)
        self._free_at.pop(key, None)

    def stop(self) -> None:
        for key in list(self._timers):
            self.release(key)
