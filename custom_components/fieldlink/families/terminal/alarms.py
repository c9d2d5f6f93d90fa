"""Turns changes of the system flags into alarm events."""

from collections.abc import Callable
import time
from typing import Any

from ...base.entities.alarms import ALARM, CLEARED, RAISED, alarm_attributes
from ...base.entities.device import Device
from ...base.runtime.state_file import StateFile
from ...protocols.terminal.models import FLAGS, MAINS, Description, Flag

_NO_ALARM = ("usb", "usb_power")
_MAX_UNDELIVERED = 100


def flags_of(board: Description) -> list[Flag]:
    """The flags that mean something on this board."""
    return [
        f for f in FLAGS if not f.channel or f.channel[1] in board.numbers(f.channel[0])
    ]


def flag_number(flag: Flag) -> int | None:
    """The number of its channel, where there are several."""
    return (
        flag.channel[1] if flag.channel and flag.channel != ("analog", MAINS) else None
    )


class Alarms:
    """Fires an alarm event for each flag that changes.

    The flags are stored, so a restart repeats no alarm and misses none that lasts.
    """

    def __init__(
        self, device: Device, state: StateFile, can_deliver: Callable[[], bool]
    ) -> None:
        self._device = device
        self._state = state
        self._can_deliver = can_deliver
        self._known: int | None = state.data.get("flags")
        self._undelivered: list[Any] = list(state.data.get("undelivered", ()))

    async def async_take(self, board: Description, flags: int) -> None:
        """Compare the flags with the known ones."""
        if flags == self._known:
            await self.async_deliver()
            return
        changed = 0 if self._known is None else flags ^ self._known
        self._known = flags
        for flag in flags_of(board):
            if changed >> flag.bit & 1 and flag.name not in _NO_ALARM:
                number = flag_number(flag)
                source = (
                    f"{flag.channel[0]}_{number}"
                    if flag.channel and number
                    else "controller"
                )
                attributes = alarm_attributes(flag.name, source, int(time.time()))
                self._undelivered.append(
                    [RAISED if flags >> flag.bit & 1 else CLEARED, attributes]
                )
        self._deliver()
        del self._undelivered[:-_MAX_UNDELIVERED]
        await self.async_store()

    async def async_deliver(self) -> None:
        """Fire the alarms that were kept until automations could take them."""
        if self._deliver():
            await self.async_store()

    async def async_store(self) -> None:
        await self._state.async_try_update(
            {"flags": self._known, "undelivered": list(self._undelivered)}
        )

    def _deliver(self) -> bool:
        if not self._undelivered or not self._can_deliver():
            return False
        for kind, attributes in self._undelivered:
            self._device.emit(ALARM.key, kind, attributes)
        self._undelivered.clear()
        return True
