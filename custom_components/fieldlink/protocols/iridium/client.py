"""Talks to one device on a bus."""

import asyncio
from collections.abc import Awaitable, Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial

from ...links.errors import InputError, NoReplyError, ProtocolError, RefusedError
from . import messages, replies
from .bus import REPLY_TIMEOUT, Bus, joined
from .listing import PointList
from .messages import ERRORS, Kind, Listing, Message
from .pacing import Turn
from .replies import Info, Point
from .values import Value, ValueType
from .writes import Writes

MAX_POINTS = 4096
EVERYTHING = (
    Listing.DEVICE_API | Listing.VARIABLES | Listing.CHANNEL_VALUES | Listing.RANGES
)
VALUES_ONLY = Listing.NO_NAMES | Listing.CHANNEL_VALUES
_ATTEMPTS = 3
FIRMWARE = "Firmware.bin"
_STREAM_BLOCK, _CIPHER_BLOCK = 128, 16
# The open waits for a restart, and the first block for the erase. The bootloader gives
# up after 3 s without a block, so the wait for any other has to be shorter.
_OPEN_WITHIN, _FIRST_BLOCK_WITHIN, _BLOCK_WITHIN = 10.0, 5.0, 2.0
_RESTART_WITHIN, _RESTART_POLL = 10.0, 0.05
_DESCRIBE = {
    Kind.LIST_TAGS: Kind.DESCRIBE_TAG,
    Kind.LIST_CHANNELS: Kind.DESCRIBE_CHANNEL,
}


class DeviceClient:
    """Reads are repeated when they go unanswered. Of writes, only urgent ones."""

    def __init__(self, bus: Bus, address: int, *, revision_b: bool = False) -> None:
        self.bus = bus
        self.address = address
        self.revision_b = revision_b
        self._writes = Writes(self)
        self._has_windows = True

    async def ask(
        self, *parts: Message, within: float = REPLY_TIMEOUT
    ) -> list[Message]:
        return await self.bus.request(
            self.address, list(parts), revision_b=self.revision_b, within=within
        )

    async def has_restarted(self, *, since: float) -> bool:
        """Wait for the device to announce itself, as it does when it starts."""
        with suppress(TimeoutError):
            async with asyncio.timeout(_RESTART_WITHIN):
                while self.bus.announced_at.get(self.address, 0) <= since:  # noqa: ASYNC110
                    await asyncio.sleep(_RESTART_POLL)
            return True
        return False

    async def ping(self, attempts: int = _ATTEMPTS) -> None:
        """Even a refusal shows that the device is there."""
        with suppress(RefusedError):
            await _repeated(lambda: self.ask(Message(Kind.PING)), attempts)

    async def info(self, attempts: int = _ATTEMPTS) -> Info:
        described = replies.info(
            (await _repeated(lambda: self.ask(messages.info()), attempts))[-1].body
        )
        self.revision_b = described.revision == "B"
        # New firmware may have brought them.
        self._has_windows = True
        return described

    async def list_points(self, kind: Kind, count: int, flags: int) -> list[Point]:
        """List as many points as the info gave. An empty list is never answered."""
        if count > MAX_POINTS:
            raise RefusedError("iridium_too_many_points", limit=MAX_POINTS)
        listed = PointList(kind, count, flags)
        while not listed.is_complete:
            await _repeated(partial(self._list_more, listed))
        return listed.points

    async def inventory(self, kind: Kind, count: int) -> list[Point]:
        """The points with ranges and links. Before revision D, each is asked for."""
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
        """Read a point. With a PIN, even 0, it is asked once: wrong tries count."""
        request = messages.about(kind, point, pin or 0)
        if pin is None:
            with suppress(NoReplyError):
                return self._value(await self.ask(request))
        # After a reply of full length a device ignores reads until it speaks again.
        await self.ping()
        return self._value(await self.ask(request))

    async def get_once(self, kind: Kind, point: int, attempts: int = 1) -> Value:
        """Read with no ping between, to learn quickly whether the device is there."""
        request = messages.about(kind, point)
        return self._value(await _repeated(lambda: self.ask(request), attempts))

    async def set(
        self,
        kind: Kind,
        point: int,
        value: Value,
        pin: int = 0,
        *,
        is_urgent: bool = False,
        on_sent: Callable[[], None] | None = None,
    ) -> None:
        """Write a point. An urgent write goes out at once, and is repeated."""
        send = self._writes.urgently if is_urgent else self._writes.alone
        await send(self._parts(kind, point, value, pin), on_sent)

    async def set_with_others(
        self, kind: Kind, point: int, value: Value, pin: int, turn: Turn
    ) -> None:
        """Write a short value, back to back with the others of its scene."""
        (write,) = self._parts(kind, point, value, pin)
        await self._writes.together(write, turn)

    async def smart_api(self) -> bytes:
        answers = await _repeated(lambda: self.ask(Message(Kind.SMART_API)))
        value = joined([replies.value(answer.body, 0)[1] for answer in answers])
        return value.data if value.type is ValueType.BYTES else b""

    async def write_stream(self, name: str, data: bytes, pin: int) -> None:
        """Write a file. No block is sent twice, as it would be written twice."""
        if name == FIRMWARE:
            await self._write_firmware(data, pin)
            return
        stream = await self._open_stream(name, pin)
        try:
            for block, part in enumerate(_blocks(data)):
                if not await self._write_block(stream, block, part):
                    raise RefusedError("iridium_no_space")
        finally:
            await self.ask(messages.close_stream(stream))

    def _parts(self, kind: Kind, point: int, value: Value, pin: int) -> list[Message]:
        link = self.bus.link
        parts = messages.set_point(kind, point, value, pin, link.room)
        # The vendor's code cannot do either in parts.
        if len(parts) > 1 and (pin or link.envelope):
            raise InputError("iridium_value_too_long")
        return parts

    async def _write_firmware(self, data: bytes, pin: int) -> None:
        if len(data) % _CIPHER_BLOCK:
            raise InputError("iridium_firmware_length")
        stream, unanswered = await self._open_stream(FIRMWARE, pin), 0
        for block, part in enumerate(_blocks(data)):
            try:
                if not await self._write_block(stream, block, part):
                    raise RefusedError("iridium_firmware_rejected")
                unanswered = 0
            except NoReplyError:
                # The old firmware is gone, and perhaps only the answer was lost. The
                # bootloader checks the whole image, so going on risks nothing.
                if (unanswered := unanswered + 1) >= _ATTEMPTS:
                    raise
        closed_at = asyncio.get_running_loop().time()
        with suppress(NoReplyError):
            await self.ask(messages.close_stream(stream))
        await self.has_restarted(since=closed_at)
        if not (await self.info()).has_points:
            raise RefusedError("iridium_firmware_rejected")

    async def _open_stream(self, name: str, pin: int) -> int:
        request = messages.open_stream(name, messages.STREAM_WRITE, pin)
        opened = await self.ask(request, within=_OPEN_WITHIN)
        if not (stream := replies.stream_opened(opened[-1].body)[2]):
            raise RefusedError("iridium_stream_not_opened")
        return stream

    async def _write_block(self, stream: int, block: int, data: bytes) -> bool:
        answers = await self.ask(
            messages.stream_block(stream, block, data),
            within=_BLOCK_WITHIN if block else _FIRST_BLOCK_WITHIN,
        )
        return replies.block_written(answers[-1].body)[2] == len(data)

    async def _list_more(self, listed: PointList) -> None:
        """Ask for what is missing. This fails only if it brings nothing new."""
        before, windowed = len(listed), self._has_windows and not self.revision_b

        def is_complete(part: Message) -> bool:
            if not listed.take(part.body):
                return False
            # Under encryption the vendor's code sets END on the wrong parts.
            return listed.is_answered if self.bus.link.envelope else part.is_last

        request = [listed.next_request(windowed=windowed)]
        try:
            async with self.bus.long_replies:
                await self.bus.request(
                    self.address, request, is_complete, revision_b=self.revision_b
                )
        except NoReplyError:
            if not len(listed):
                raise
        except RefusedError as err:
            if not (windowed and err.key == ERRORS[6]):
                raise
            self._has_windows = False
        if listed.has_windows is False:
            self._has_windows = False
        if not listed.is_answered:
            listed.ask_for_less()
        if len(listed) == before:
            raise ProtocolError("a list with a part missing")

    @staticmethod
    def _value(answers: list[Message]) -> Value:
        return joined([replies.value(answer.body)[1] for answer in answers])


def _blocks(data: bytes) -> list[bytes]:
    return [data[at : at + _STREAM_BLOCK] for at in range(0, len(data), _STREAM_BLOCK)]


async def _repeated[T](
    read: Callable[[], Awaitable[T]], attempts: int = _ATTEMPTS
) -> T:
    for _ in range(attempts - 1):
        with suppress(NoReplyError, ProtocolError):
            return await read()
    return await read()
