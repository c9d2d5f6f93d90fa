"""System channels, whose numbers differ between revisions."""

from typing import Literal

from .packets import Revision
from .points import Api, Channel
from .values import Range, ValueType

type Role = Literal[
    "reboot", "name", "pin", "time", "factory_reset", "apply", "user_id"
]

_SYSTEM = 0xC0000000
_CHANNELS: dict[Role, tuple[str, ValueType, Range]] = {
    "reboot": ("Reboot", ValueType.NONE, Range()),
    "name": ("Name", ValueType.STRING, Range(0, 32, 1)),
    "pin": ("PIN", ValueType.U32, Range(0, 0xFFFFFFFF, 1)),
    "time": ("Date and time", ValueType.TIME, Range()),
    "factory_reset": ("Factory reset", ValueType.NONE, Range()),
    "apply": ("Apply", ValueType.NONE, Range()),
    "user_id": ("User ID", ValueType.U32, Range(0, 0xFFFFFFFF, 1)),
}
ROLES = tuple(_CHANNELS)


def system_channel(role: Role, revision: Revision) -> Channel | None:
    """Build the channel, if the revision has it."""
    number = ROLES.index(role) + 1
    old = revision in "AB"
    if old and role == "user_id":
        return None
    name, kind, limits = _CHANNELS[role]
    return Channel(
        _SYSTEM + number - old,
        name,
        kind,
        range=limits,
        api=Api(0, number, 0),
        max_variables=0,
        write_pin=True,
        read_pin=role == "pin",
    )
