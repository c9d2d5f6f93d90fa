"""A controller's system flags, and the alarm that each stands for."""

from collections.abc import Mapping
from typing import Any

from ...base.entities.alarms import TRACKER, Alarm
from ...base.runtime.state_file import StateFile
from ...protocols.terminal.models import FLAGS, MAINS, Description, Flag

_NO_ALARM = ("usb", "usb_power")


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


def alarm_levels(board: Description, flags: int) -> dict[Alarm, bool]:
    """Whether each of the board's alarms is on in this word of flags."""
    return {
        alarm_of(flag): bool(flags >> flag.bit & 1)
        for flag in flags_of(board)
        if flag.name not in _NO_ALARM
    }


def stored_alarms(state: StateFile, board: Description) -> Mapping[str, Any]:
    """What the tracker has stored, or else what release 0.2.0 has."""
    levels = alarm_levels(board, state.data.get("flags") or 0)
    return state.data.get(TRACKER) or {
        "raised": [alarm for alarm, is_on in levels.items() if is_on],
        "undelivered": state.data.get("undelivered", ()),
    }


async def async_store_alarms(state: StateFile, tracker: Mapping[str, Any]) -> None:
    """Store the tracker in place of what release 0.2.0 stored."""
    await state.async_update({TRACKER: tracker, "flags": None, "undelivered": None})


def alarm_of(flag: Flag) -> Alarm:
    """The alarm that a flag stands for."""
    number = flag_number(flag)
    source = f"{flag.channel[0]}_{number}" if flag.channel and number else "controller"
    return Alarm(flag.name, source)
