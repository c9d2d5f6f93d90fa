"""Talks to one device on a bus."""

from collections.abc import Awaitable, Callable
from contextlib import suppress
from dataclasses import replace

from ...links.errors import InputError, NoReplyError, ProtocolError, RefusedError
from . import messages, replies
from .bus import Bus, joined
from .messages import Kind, Listing, Message
from .replies import Info, Point
from .values import Value, ValueType

MAX_POINTS = 4096
EVERYTHING = (
    Listing.DEVICE_API | Listing.VARIABLES | Listing.CHANNEL_VALUES | Listing.RANGES
)
VALUES_ONLY = Listing.NO_NAMES | Listing.CHANNEL_VALUES
_ATTEMPTS = 3
_STREAM_BLOCK = 128
_DESCRIBE = {
    Kind.LIST_TAGS: Kind.DESCRIBE_TAG,
    Kind.LIST_CHANNELS: Kind.DESCRIBE_CHANNEL,
}


class DeviceClient:
    """Reads are repeated when they go unanswered. Writes never are."""

    def __init__(self, bus: Bus, address: int, *, revision_b: bool = False) -> None:
        self.bus = bus
        self.address = address
        self.revision_b = revision_b
        self._owes_an_answer = False

    async def ask(self, *parts: Message) -> list[Message]:
        return await self.bus.request(
            self.address, list(parts), revision_b=self.revision_b
        )

    async def ping(self, attempts: int = _ATTEMPTS) -> None:
        """Even a refusal shows that the device is there."""
        with suppress(RefusedError):
            await _repeated(lambda: self.ask(Message(Kind.PING)), attempts)

    async def info(self) -> Info:
        described = replies.info(
            (await _repeated(lambda: self.ask(messages.info())))[-1].body
        )
        self.revision_b = described.revision == "B"
        return described

    async def list_points(self, kind: Kind, count: int, flags: int) -> list[Point]:
        """`count` comes from the info: an empty list is never answered."""
        if count > MAX_POINTS:
            raise RefusedError("iridium_too_many_points", limit=MAX_POINTS)
        return await _repeated(lambda: self._list(kind, count, flags)) if count else []

    async def inventory(self, kind: Kind, count: int) -> list[Point]:
        """Before revision D, ranges and links take a description of each point."""
        points = await self.list_points(kind, count, EVERYTHING)
        return [
            point
            if point.range and point.variables is not None
            else await self.describe(_DESCRIBE[kind], point)
            for point in points
        ]

    async def describe(self, kind: Kind, point: Point) -> Point:
        answers = await _repeated(lambda: self.ask(messages.about(kind, point.id)))
        described = replies.description(kind, answers[-1].body)
        return replace(described, name=point.name, api=point.api, value=point.value)

    async def get(self, kind: Kind, point: int, pin: int | None = None) -> Value:
        """With a PIN, even 0, it is asked once: each wrong try counts."""
        request = messages.about(kind, point, pin or 0)
        if pin is None:
            with suppress(NoReplyError):
                return self._value(await self.ask(request))
        # After a reply of full length a device ignores reads until it speaks again.
        await self.ping()
        return self._value(await self.ask(request))

    async def set(self, kind: Kind, point: int, value: Value, pin: int = 0) -> None:
        link = self.bus.link
        parts = messages.set_point(kind, point, value, pin, link.room)
        # The vendor's code cannot do either in parts.
        if len(parts) > 1 and (pin or link.envelope):
            raise InputError("iridium_value_too_long")
        # An acknowledgement may lack its TID, so a late one has to be out of the way.
        if self._owes_an_answer:
            await self.ping()
            self._owes_an_answer = False
        try:
            await self.ask(*parts)
        except NoReplyError:
            self._owes_an_answer = True
            raise

    async def smart_api(self) -> bytes:
        answers = await _repeated(lambda: self.ask(Message(Kind.SMART_API)))
        value = joined([replies.value(answer.body, 0)[1] for answer in answers])
        return value.data if value.type is ValueType.BYTES else b""

    async def write_stream(self, name: str, data: bytes, pin: int) -> None:
        opened = await self.ask(messages.open_stream(name, messages.STREAM_WRITE, pin))
        if not (stream := replies.stream_opened(opened[-1].body)[2]):
            raise RefusedError("iridium_stream_not_opened")
        try:
            for block, start in enumerate(range(0, len(data), _STREAM_BLOCK)):
                part = data[start : start + _STREAM_BLOCK]
                answers = await self.ask(messages.stream_block(stream, block, part))
                if replies.block_written(answers[-1].body)[2] != len(part):
                    raise RefusedError("iridium_no_space")
        finally:
            await self.ask(messages.close_stream(stream))

    async def _list(self, kind: Kind, count: int, flags: int) -> list[Point]:
        points: dict[int, Point] = {}

        def is_complete(part: Message) -> bool:
            points.update(
                (point.id, point) for point in replies.listed(kind, part.body)
            )
            # Under encryption the vendor's code sets END on the wrong parts.
            return len(points) >= count if self.bus.link.envelope else part.is_last

        request = [messages.list_points(kind, flags)]
        await self.bus.request(
            self.address, request, is_complete, revision_b=self.revision_b
        )
        if len(points) < count:
            raise ProtocolError("a list with a part missing")
        return list(points.values())

    @staticmethod
    def _value(answers: list[Message]) -> Value:
        return joined([replies.value(answer.body)[1] for answer in answers])


async def _repeated[T](
    read: Callable[[], Awaitable[T]], attempts: int = _ATTEMPTS
) -> T:
    for _ in range(attempts - 1):
        with suppress(NoReplyError, ProtocolError):
            return await read()
    return await read()
