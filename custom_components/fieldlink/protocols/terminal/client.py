"""Talks to one controller."""

import asyncio
from collections.abc import Awaitable, Callable
from contextlib import suppress
from copy import copy
from datetime import datetime

from ...links.errors import (
    LinkError,
    NoReplyError,
    ProtocolError,
    RefusedError,
    after_a_write,
)
from ...links.station import Station
from . import clock, commands, decoding
from .clock import Encoding
from .decoding import StatusDecoder
from .framing import Command, Describe, Packet, Shape
from .models import Description, LogRecord, Status

ATTEMPTS = 3
_RS232_KEPT = 4096
_CLOCK_SAMPLE = 0.5
_RECORD_STATUS_AT = slice(10, 67)


class TerminalClient:
    """Sends nothing but command 01 until that has had a plausible answer."""

    description: Description
    decoder: StatusDecoder

    def __init__(self, station: Station, counts_per_degree: int = 16) -> None:
        self.station = station
        self.shape = Shape()
        self.clock_encoding: Encoding | None = None
        self.is_identified = False
        """Set by the owner. Until then, only the serial number can be asked for."""
        self._counts_per_degree = counts_per_degree
        self._described_on: int | None = None
        self._get_status = commands.GET_STATUS
        self._rs232 = b""

    async def describe(self) -> None:
        self._described_on, self.is_identified = None, False
        self.shape, data = await _twice(
            lambda: self.station.ask(Describe(), attempts=ATTEMPTS)
        )
        self.description = decoding.description(data)
        self.station.log.decoded("received", "description", self.description)
        self.decoder = StatusDecoder(self.description, self._counts_per_degree)
        self._described_on = self.station.line.connection.number
        unasked = Packet(commands.RECEIVE_RS232, self.shape)
        self.station.line.receiver.unasked = (unasked, self._rs232_received)

    async def get_serial(self) -> str | None:
        """The serial number. None if the firmware has none, or lacks the command."""
        with suppress(NoReplyError):
            return decoding.serial_number(await self.read_twice(commands.GET_SERIAL))
        return None

    async def learn_status_size(self) -> None:
        """Knowing it, a status that has lost a byte is no reply."""
        size = await _twice(self._status_size)
        short = size == commands.STATUS_SIZE
        self._get_status = commands.GET_SHORT_STATUS if short else commands.GET_STATUS

    async def _status_size(self) -> int:
        return len(await self.poll(commands.GET_STATUS_OF_EITHER_SIZE, ATTEMPTS))

    async def get_status(self, *, urgent: bool = False) -> Status:
        request = self._request(self._get_status, self.decoder.is_plausible)
        data = await self.station.ask(request, urgent=urgent, attempts=ATTEMPTS)
        status = self.decoder.decode(data)
        self.station.log.decoded("received", "status", status)
        return status

    async def poll(self, command: Command, attempts: int = 1) -> bytes:
        return await self.station.ask(self._request(command), attempts=attempts)

    async def run(self, command: Command) -> bytes:
        """Go ahead of all polls, once. A reply that should repeat the request must."""
        data = await self.station.ask(self._request(command), urgent=True)
        if command.mirrored and not command.asks_for and data != command.data:
            # There is no checksum, so only the reply may be damaged.
            with after_a_write():
                raise RefusedError("not_confirmed")
        return data

    async def read_twice(self, command: Command) -> bytes:
        return await _twice(lambda: self.poll(command, ATTEMPTS))

    async def receive_rs232(self) -> bytes:
        # The reply joins the unasked packets, in the order of the wire.
        await self.run(commands.RECEIVE_RS232)
        received, self._rs232 = self._rs232, b""
        return received

    async def get_log_record(self, slot: int) -> LogRecord | None:
        data = await self.poll(commands.get_log_record(slot), ATTEMPTS)
        if not data[:10].strip(b"\0") or not data[:10].strip(b"\xff"):
            return None
        stamp = data[4:10]
        encoding = self.clock_encoding or clock.detect([stamp]) or Encoding.BINARY
        return LogRecord(
            int.from_bytes(data[:4], "little"),
            encoding.to_time(stamp),
            # A copy: an old record must not change the byte order of live values.
            copy(self.decoder).decode(data[_RECORD_STATUS_AT], trusted=True),
            int.from_bytes(data[_RECORD_STATUS_AT.stop :][:4], "little"),
        )

    async def get_clock(self) -> datetime | None:
        encoding = await self._detect_clock_encoding()
        if encoding is None:
            return None
        shown = encoding.to_time(await self.poll(commands.GET_CLOCK, ATTEMPTS))
        self.station.log.decoded("received", "clock", shown)
        return shown

    async def set_clock(self, now: Callable[[], datetime]) -> None:
        if (encoding := await self._detect_clock_encoding()) is None:
            raise RefusedError("terminal_clock_encoding_unknown")
        await self.run(commands.set_clock(encoding.to_bytes(now())))

    async def _detect_clock_encoding(self) -> Encoding | None:
        samples: list[bytes] = []
        while (
            not self.clock_encoding
            and len(samples) * _CLOCK_SAMPLE <= clock.SECONDS_TO_TELL + 1
        ):
            await asyncio.sleep(_CLOCK_SAMPLE if samples else 0)
            samples.append(await self.read_twice(commands.GET_CLOCK))
            self.clock_encoding = clock.detect(samples)
        return self.clock_encoding

    def _request(
        self, command: Command, check: Callable[[bytes], bool] | None = None
    ) -> Packet:
        connection = self.station.line.connection
        is_allowed = self.is_identified or command is commands.GET_SERIAL
        is_same = self._described_on == connection.number and connection.is_open
        if not (is_allowed and is_same):
            raise LinkError("connection_lost", device=connection.endpoint)
        return Packet(command, self.shape, check)

    def _rs232_received(self, data: bytes) -> None:
        self._rs232 = (self._rs232 + data)[-_RS232_KEPT:]


async def _twice[T](read: Callable[[], Awaitable[T]]) -> T:
    """Read until the same comes twice in a row, as there is no checksum."""
    last = await read()
    for _ in range(ATTEMPTS):
        if (again := await read()) == last:
            return again
        last = again
    raise ProtocolError("replies that never agree")
