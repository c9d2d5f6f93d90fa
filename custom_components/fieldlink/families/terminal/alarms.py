"""Turns changes of the system flags into alarm events."""

import time
from typing import TYPE_CHECKING, Any

from ...base.alarms import CLEARED, RAISED, alarm_attributes
from ...protocols.terminal.models import FLAGS, MAINS, Description, Flag

if TYPE_CHECKING:
    from .coordinator import TerminalCoordinator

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
    """The flags are stored: a restart repeats no alarm and misses none that lasts."""

    def __init__(self, controller: TerminalCoordinator) -> None:
        self._controller = controller
        self._known: int | None = controller.state.data.get("flags")
        self._undelivered: list[Any] = list(
            controller.state.data.get("undelivered", ())
        )

    def take(self, flags: int) -> bool:
        """True if there is something new to store."""
        controller = self._controller
        if flags == self._known and not (
            self._undelivered and controller.automations_listen
        ):
            return False
        changed = 0 if self._known is None else flags ^ self._known
        self._known = flags
        for flag in flags_of(controller.client.description):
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
        self.deliver()
        del self._undelivered[:-_MAX_UNDELIVERED]
        return True

    def deliver(self) -> bool:
        """True if there was something, and automations were there to take it."""
        device = self._controller.device
        if not self._undelivered or not self._controller.automations_listen:
            return False
        was_available = device.available
        for kind, attributes in self._undelivered:
            device.emit("alarm", kind, attributes)
        self._undelivered.clear()
        device.set_available(was_available)
        return True

    async def async_store(self) -> None:
        await self._controller.state.async_try_update(
            {"flags": self._known, "undelivered": list(self._undelivered)}
        )
