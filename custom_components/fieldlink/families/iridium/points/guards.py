"""The channels that must not be written by accident."""

from ....protocols.iridium.values import ValueType
from . import names
from .inventory import PointSpec

_SYSTEM_BITS = 0xC0000000
_KEY_CHANNELS = tuple(0xE0000000 + number for number in (200, 210, 220))


def is_system(channel: PointSpec) -> bool:
    """Whether it reboots, resets or sets the PIN. The numbers differ by revision."""
    subdevice, function, group = channel.api
    return (
        channel.id & _SYSTEM_BITS == _SYSTEM_BITS
        or bool(function and not subdevice and not group)
        or bool(names.SYSTEM.search(channel.name) and not subdevice and not group)
    )


def is_secret(channel: PointSpec, revision: str) -> bool:
    """Whether it holds the PIN or a bus key, which a recorded action must not carry."""
    pin = _SYSTEM_BITS + (2 if revision == "B" else 3)
    named_so = is_system(channel) and names.SECRET.search(channel.name)
    return channel.id in (pin, *_KEY_CHANNELS) or bool(named_so)


def is_disruptive(channel: PointSpec) -> bool:
    """Whether its name says that it restarts or wipes something."""
    is_command = channel.type in (ValueType.NONE, ValueType.BOOL)
    return bool(
        names.DISRUPTIVE.search(channel.name)
        or (is_command and names.DISRUPTIVE_COMMAND.search(channel.name))
    )
