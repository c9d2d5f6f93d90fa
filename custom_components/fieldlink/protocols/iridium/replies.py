"""What devices say about themselves, their tags and their channels."""

from dataclasses import dataclass, replace
from typing import NamedTuple

from .messages import Kind, Listing
from .values import Cursor, Range, Value

ASKED_FOR = 2
"""The event code of a search reply that was requested."""
_REVISION_B_TAIL = 16
_LAST_CLASS = 6
_BOOTLOADER_MODEL = "FM-808"


@dataclass(frozen=True, slots=True)
class Found:
    """A search reply. Revision B ends it after the hardware id."""

    group: int
    hardware_id: str
    event: int | None = None
    flags: int | None = None
    user_id: int | None = None
    changes: int | None = None


@dataclass(frozen=True, slots=True)
class Info:
    """A device's description of itself. The revision is A, B, or C for C and later."""

    name: str
    producer: str
    model: str
    hardware_id: str
    revision: str
    version: str
    channels: int
    tags: int
    group: int = 0
    platform: tuple[int, ...] = ()
    """Class, processor and operating system."""
    flags: int = 0
    profile: int = 0
    user_id: int | None = None
    changes: int | None = None

    @property
    def in_bootloader(self) -> bool:
        """Whether a bootloader runs. The vendor's sets no flag, but has its looks."""
        if self.flags & (0x80 if self.revision == "B" else 0x10):
            return True
        return not self.has_points and self.model == _BOOTLOADER_MODEL

    @property
    def has_points(self) -> bool:
        return bool(self.channels or self.tags)


class Api(NamedTuple):
    """DeviceAPI: the kind of thing, what the point does for it, and which one."""

    subdevice: int = 0
    function: int = 0
    group: int = 0


@dataclass(frozen=True, slots=True)
class Point:
    """A tag or a channel. What a reply did not cover is None."""

    id: int
    name: str | None = None
    api: Api | None = None
    value: Value | None = None
    range: Range | None = None
    variables: tuple[int, ...] | None = None
    is_owner: bool | None = None
    max_variables: int | None = None
    text: str | None = None
    write_needs_pin: bool | None = None
    read_needs_pin: bool | None = None


def found(body: bytes) -> Found:
    """A search reply."""
    cursor = Cursor(body)
    group, hardware_id = cursor.number(), cursor.text()
    return Found(
        group, hardware_id, *(map(cursor.number, (1, 1, 4, 2)) if cursor.left else ())
    )


def info(body: bytes) -> Info:
    """An info reply."""
    cursor = Cursor(body)
    group = cursor.number()
    name, producer, model, hardware_id = (cursor.text() for _ in range(4))
    is_old = cursor.left == _REVISION_B_TAIL
    platform, flags = tuple(cursor.take(3)), cursor.number()
    profile = cursor.number(1 if is_old else 2)
    version = ".".join(map(str, cursor.take(3 if is_old else 2)))
    channels, tags = cursor.number(4), cursor.number(4)
    # Revision A has its flags where B has the class.
    revision = "C" if not is_old else "A" if platform[0] > _LAST_CLASS else "B"
    described = Info(
        name,
        producer,
        model,
        hardware_id,
        revision,
        version,
        channels,
        tags,
        group,
        platform,
        flags,
        profile,
    )
    return (
        described
        if is_old
        else replace(described, user_id=cursor.number(4), changes=cursor.number(2))
    )


def listed(kind: int, body: bytes) -> list[Point]:
    """One part of a list, read by the flags that it carries itself."""
    cursor = Cursor(body)
    flags, _, count = _list_header(cursor)
    entry = _listed_tag if kind == Kind.LIST_TAGS else _listed_channel
    return [entry(cursor, flags) for _ in range(count)]


def list_header(body: bytes) -> tuple[int, int | None]:
    """A part's flags, and the place of its first point if it is of a window."""
    return _list_header(Cursor(body))[:2]


def _list_header(cursor: Cursor) -> tuple[int, int | None, int]:
    word = cursor.number(2)
    flags = word >> 8 & 0xFC
    return flags, cursor.number(2) if flags & Listing.WINDOW else None, word & 0x3FF


def _entry_start(cursor: Cursor, flags: int) -> tuple[int, str | None, Api | None]:
    number = cursor.number(4)
    name = None if flags & Listing.NO_NAMES.value else cursor.text()
    return (
        number,
        name,
        Api(*map(cursor.number, (2, 1, 1)))
        if flags & Listing.DEVICE_API.value
        else None,
    )


def _listed_tag(cursor: Cursor, flags: int) -> Point:
    start, value = _entry_start(cursor, flags), cursor.value()
    is_owner = variables = None
    if flags & Listing.VARIABLES.value:
        is_owner, variables = bool(cursor.number() & 1), cursor.variables(1)
    limits = cursor.range() if flags & Listing.RANGES.value else None
    return Point(*start, value, limits, variables, is_owner)


def _listed_channel(cursor: Cursor, flags: int) -> Point:
    start, variables, most = _entry_start(cursor, flags), None, None
    if flags & Listing.VARIABLES.value:
        variables = cursor.variables(header := cursor.number())
        most = cursor.number() if header & 0x20 else 0
    limits = cursor.range() if flags & Listing.RANGES.value else None
    value = cursor.value() if flags & Listing.CHANNEL_VALUES.value else None
    return Point(*start, value, limits, variables, max_variables=most)


def description(kind: int, body: bytes) -> Point:
    """The description of a tag or a channel."""
    cursor = Cursor(body)
    point = Point(cursor.number(4), range=cursor.range(), text=cursor.text())
    flags = cursor.number()
    if kind == Kind.DESCRIBE_TAG:
        return replace(
            point,
            is_owner=bool(flags & 0x80),
            variables=cursor.variables(cursor.left >= 2),
        )
    return replace(
        point,
        variables=cursor.variables(cursor.number()) if cursor.left else (),
        max_variables=(flags & 0x1F) + 1 if flags & 0x80 else 0,
        write_needs_pin=bool(flags & 0x40),
        read_needs_pin=bool(flags & 0x20),
    )


def value(body: bytes, id_size: int = 4) -> tuple[int, Value]:
    """Whose value it is, and the value: of a point, a variable (2) or Smart API (0)."""
    cursor = Cursor(body)
    return cursor.number(id_size), cursor.value()


def variable_set(body: bytes) -> tuple[int, Value] | None:
    """A set-variable broadcast. Revision B sends its get-variable as a short one."""
    if len(body) == 2:
        return None
    cursor = Cursor(body)
    data = cursor.value()
    return cursor.number(2), data


def address_set(body: bytes) -> tuple[str, int]:
    """Whom a set-address broadcast moves, and where to."""
    cursor = Cursor(body)
    return cursor.text(), cursor.number()


def stream_opened(body: bytes) -> tuple[str, int, int]:
    """Name, mode and the stream's id, which is 0 if it was not opened."""
    cursor = Cursor(body)
    return cursor.text(), cursor.number(), cursor.number()


def block_written(body: bytes) -> tuple[int, int, int]:
    """Stream, block, and the bytes taken."""
    cursor = Cursor(body)
    return cursor.number(), cursor.number(), cursor.number(2)
