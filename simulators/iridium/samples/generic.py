"""Invented devices whose points have no meaning: of every type, or very many."""

from typing import Unpack

from ..device import Device
from ..points import Channel, Tag
from ..values import Data, Range, Time, ValueType as T
from .common import CELSIUS, NO_RANGE, Options, link_tags, make_device

_ODD_VALUES: dict[T, tuple[Data, Range]] = {
    T.NONE: (None, NO_RANGE),
    T.BOOL: (True, Range(0, 1)),
    T.S8: (-5, Range(-100, 100, 1)),
    T.U8: (200, Range(0, 250, 5)),
    T.S16: (-1234, Range(-2000, 2000, 1)),
    T.U16: (230, Range(0, 400, 1, units=1110)),
    T.S32: (-100_000, Range(-1_000_000, 1_000_000, 1, units=1301)),
    T.U32: (4_000_000_000, NO_RANGE),
    T.F32: (22.25, CELSIUS),
    T.S64: (-(2**40), Range(-(2**63), 2**63 - 1, 1)),
    T.U64: (2**63 + 5, Range(0, 2**64 - 1, 1, units=1503)),
    T.F64: (1234.5678, Range(0, 1e6, 0.001, units=1504)),
    T.STRING: ("Кухня", Range(0, 1000, 1)),
    T.TIME: (Time((2021, 7, 19), (13, 45, 30, 250), 1), NO_RANGE),
    T.BYTES: (bytes([192, 168, 1, 10]), Range(0, 1000, 1)),
}


def odd_device(
    address: int = 15, *, linked: bool = False, **options: Unpack[Options]
) -> Device:
    """Build a device without DeviceAPI, with a tag and a channel of every type.

    Tag `1 + type` and channel `101 + type` have nothing to do with each other.
    """
    device = make_device(Device, address, "Odd device", options)
    device.device_api = False
    device.smart_api = bytes(number & 0xFF for number in range(300))
    device.streams = {"config": b"", "log": b"started\n" * 40}
    for kind, (value, limits) in _ODD_VALUES.items():
        for cls, first, role in (Tag, 1, "reading"), (Channel, 101, "setting"):
            point = cls(first + kind, f"{kind.name} {role}", kind, value, range=limits)
            point.description = f"A {role} of type {kind.value}"
            device.add(point)
    if linked:
        link_tags(device, device.tags)
    return device


def wide_device(
    tags: int,
    address: int = 20,
    *,
    first_variable: int = 20_000,
    **options: Unpack[Options],
) -> Device:
    """Build tags 1 to `tags`, linked to variables in a row, and no channels."""
    device = make_device(Device, address, "Wide device", options)
    limits = Range(0, 65535, 1, units=1301)
    for number in range(1, tags + 1):
        variable = first_variable + number - 1
        device.add(
            Tag(number, f"Power {number}", T.U16, range=limits, variable=variable)
        )
    return device
