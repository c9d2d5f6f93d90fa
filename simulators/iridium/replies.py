"""The bodies in which a device describes itself."""

from collections.abc import Sequence
import struct

from .cursor import text, u16, u32
from .device import Device
from .messages import LIST_WINDOW, ErrorCode, Fields, RefusedError
from .points import Channel, Point, Tag

_API = 0x80
_NO_NAMES = 0x40
_VARIABLES = 0x20
_VALUES = 0x10
_RANGE = 0x04
_KNOWN_LIST_FLAGS = {"A": 0, "B": 0, "C": _API | _NO_NAMES, "D": 0xFC}
_BOOTLOADER_FLAGS = 0x2C
# The bootloader leaves the event, flags, user id and change counter unset. These
# flags lack 0x10, so that no host finds the bootloader's bit by luck.
_UNSET_FIELDS = bytes.fromhex("c7a5e84f00203d91")


def flags_of(device: Device) -> int:
    """Return the flags, with the bootloader's bit where the revision has it.

    The vendor's own bootloader does not set that bit.
    """
    if device.in_vendor_bootloader:
        return _BOOTLOADER_FLAGS
    bootloader = 0x80 if device.revision in "AB" else 0x10
    return device.flags | bootloader * device.in_bootloader


def search(device: Device, event: int) -> bytes:
    """Build a search reply."""
    body = bytes([device.group]) + text(device.hwid)
    if device.revision in "AB":
        return body
    if device.in_vendor_bootloader:
        return body + _UNSET_FIELDS
    return body + bytes([event, flags_of(device)]) + _marks(device)


def info(device: Device) -> bytes:
    """Build an info reply."""
    if device.in_vendor_bootloader:
        device = _as_bootloader(device)
    strings = (device.name, device.producer, device.model, device.hwid)
    head = bytes([device.group]) + b"".join(map(text, strings))
    counts = u32(len(device.channels)) + u32(len(device.tags))
    flags, version = flags_of(device), bytes(device.version)
    if device.revision == "A":
        return head + u32(flags) + version + b"\0" + counts
    head += bytes([device.device_class, device.processor, device.system, flags])
    if device.revision == "B":
        return head + bytes([device.profile]) + version + counts
    return head + u16(device.profile) + version[:2] + counts + _marks(device)


def tag_description(device: Device, tag: Tag) -> bytes:
    """Build the reply to 0x25."""
    link = u16(tag.variable) if tag.variable else b""
    return _description(device, tag) + bytes([_owns(tag) << 7]) + link


def channel_description(device: Device, channel: Channel) -> bytes:
    """Build the reply to 0x35."""
    flags = _count(channel.max_variables)
    flags |= channel.write_pin << 6 | channel.read_pin << 5
    linked = len(channel.variables)
    count = linked if device.revision in "AB" else _count(linked)
    ids = b"".join(map(u16, channel.variables))
    return _description(device, channel) + bytes([flags, count]) + ids


def listing(
    device: Device, points: Sequence[Tag | Channel], request: Fields, room: int
) -> list[bytes]:
    """Build a list in bodies of at most `room` bytes. An empty list has none."""
    flags = request.get("flags", 0) & _KNOWN_LIST_FLAGS[device.revision]
    if not device.device_api:
        flags &= ~_API
    windowed = flags & LIST_WINDOW
    if device.revision in "CD" and ("first" if windowed else "flags") not in request:
        raise RefusedError(ErrorCode.MALFORMED)
    first = 0
    if windowed:
        first = request["first"]
        points = points[first:][: request["count"] or None]
    room -= 4 if windowed else 2

    parts: list[list[bytes]] = []
    free = 0
    for point in points:
        entry = _entry(device, point, flags, room)
        if len(entry) > free:
            parts.append([])
            free = room
        parts[-1].append(entry)
        free -= len(entry)

    bodies = []
    for entries in parts:
        head = u16(flags << 8 | len(entries)) + (u16(first) if windowed else b"")
        bodies.append(head + b"".join(entries))
        first += len(entries)
    return bodies


def _as_bootloader(device: Device) -> Device:
    return Device(
        device.address,
        device.hwid,
        device.revision,
        device.name,
        producer="iRidium LTD",
        model="FM-808",
        flags=_BOOTLOADER_FLAGS,
    )


def _entry(device: Device, point: Tag | Channel, flags: int, room: int) -> bytes:
    before, after = u32(point.id), b""
    if not flags & _NO_NAMES:
        before += text(point.name)
    if flags & _API:
        before += struct.pack("<HBB", *point.api)
    limits = _range(device, point) if flags & _RANGE else b""
    if isinstance(point, Tag):
        if flags & _VARIABLES:
            after = bytes([_owns(point)]) + u16(point.variable)
        after += limits
    else:
        before += (_links(device, point) if flags & _VARIABLES else b"") + limits
        if not flags & _VALUES:
            return before
    # An entry cannot span messages, so a long value loses its end.
    value = point.typed.cut(room - len(before) - len(after))[0]
    return before + value.encode() + after


def _links(device: Device, channel: Channel) -> bytes:
    variables, maximum = channel.variables, channel.max_variables
    if device.pads_variables:
        variables = variables + [0] * (maximum - len(variables))
    header = _count(len(variables)) | (0x20 if maximum else 0)
    ids = b"".join(map(u16, variables))
    return bytes([header]) + ids + (bytes([maximum]) if maximum else b"")


def _count(number: int) -> int:
    return 0x80 | number - 1 if number else 0


def _owns(tag: Tag) -> bool:
    return tag.owner and bool(tag.variable)


def _marks(device: Device) -> bytes:
    return u32(device.user_id) + u16(device.change_count)


def _range(device: Device, point: Point) -> bytes:
    return point.range.encode(point.type, with_units=device.revision in "CD")


def _description(device: Device, point: Point) -> bytes:
    return u32(point.id) + _range(device, point) + text(point.description)
