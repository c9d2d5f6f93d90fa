"""Talks to one receiver."""

from collections.abc import Callable
from contextlib import suppress
from datetime import datetime
from itertools import takewhile
import math
import random
import struct

from ...links.errors import NoReplyError, ProtocolError, RefusedError
from ...links.station import Station
from .fragments import Assembler
from .framing import BROADCAST, Call, Function, Reply
from .records import (
    DATE_SIZE,
    Listed,
    Message,
    decode_block,
    decode_date,
    decode_dates,
    encode_date,
)

REPLY_TIMEOUT = 5.0
MAX_TRANSMITTERS = 5000
_ATTEMPTS = 2
_PATIENCE_FACTOR = 3
_ADDRESS, _VERSION = 1, 2


class PulsarClient:
    """Asks one receiver. A neighbour on the line waits for one exchange at most.

    A reply may take five seconds, and cards wait meanwhile. So a function that has
    been answered promptly gets less time, until it is once not answered.
    """

    def __init__(self, station: Station, address: str = BROADCAST) -> None:
        self.station = station
        station.longest_delay = REPLY_TIMEOUT
        self.address = address
        self.assembler = Assembler()
        self.silences = 0
        """Requests for dates and messages that held the line for a whole time-out."""
        self._slowest: dict[Function, float] = {}
        self._silent_block: int | None = None
        # A late reply to an earlier client must not match.
        self._last_id = random.randrange(0xFFFF)

    async def find(self) -> None:
        """Take the address of whoever answers a broadcast."""
        reply = await self._call(Function.GET_PARAMETER, struct.pack("<H", _ADDRESS))
        self.address = reply.address

    async def ping(self, patience: float = REPLY_TIMEOUT) -> None:
        """Check that the receiver is there. Even a refusal shows that."""
        with suppress(RefusedError):
            attempts = 1 + (Function.GET_CLOCK in self._slowest)
            await self._call(Function.GET_CLOCK, attempts=attempts, patience=patience)

    async def get_parameter(self, number: int) -> bytes:
        reply = await self._call(Function.GET_PARAMETER, struct.pack("<H", number))
        return reply.payload

    async def get_version(self) -> str | None:
        """Its type is unpublished and unused bytes are junk: keep what comes twice."""
        try:
            reads = [await self.get_parameter(_VERSION) for _ in range(2)]
        except RefusedError:
            return None
        words = (struct.unpack_from(f"<{len(read) // 2}H", read) for read in reads)
        steady = takewhile(lambda pair: pair[0] == pair[1], zip(*words, strict=False))
        return ".".join(str(word) for word, _ in steady) or None

    async def get_clock(self) -> datetime | None:
        reply = await self._call(Function.GET_CLOCK)
        return self._logged("clock", decode_date(reply.payload[:DATE_SIZE]))

    async def set_clock(self, now: Callable[[], datetime]) -> None:
        # Once only: a second try would set a time that has passed.
        reply = await self._call(Function.SET_CLOCK, encode_date(now()), 1, urgent=True)
        if not reply.payload.startswith(b"\1"):
            raise RefusedError("pulsar_clock_refused")

    async def list_transmitters(self) -> dict[int, Listed]:
        """Blocks count from 0 or 1. The end is any block that brings nobody new."""
        found: dict[int, Listed] = {}
        for number in range(MAX_TRANSMITTERS):
            known = len(found)
            found |= {item.address: item for item in await self._block(number)}
            if (number and len(found) == known) or len(found) >= MAX_TRANSMITTERS:
                break
        return found

    async def get_dates(self, transmitter: int) -> list[datetime] | None:
        """At most 40, in no known order. None if the receiver refuses."""
        payload = await self._data(Function.GET_DATES, struct.pack("<I", transmitter))
        return None if payload is None else self._logged("dates", decode_dates(payload))

    async def get_message(self, transmitter: int, at: datetime) -> Message | None:
        date = encode_date(at)
        message = await self.assembler.assemble(
            lambda offset, length: self._data(
                Function.GET_MESSAGE,
                struct.pack("<IH6sH", transmitter, offset, date, length),
            ),
            date,
        )
        return self._logged("message", message)

    def _logged[T](self, name: str, meaning: T) -> T:
        self.station.log.decoded("received", name, meaning)
        return meaning

    async def _block(self, number: int) -> list[Listed]:
        """Silence may mark the end too. Where it did before, it is heard out once."""
        for _ in range(1 if number == self._silent_block else _ATTEMPTS):
            try:
                payload = await self._ask(Function.GET_LIST, struct.pack("<H", number))
            except RefusedError as err:
                if err.key == "pulsar_no_such_function":
                    raise
                return []
            if payload is not None:
                return self._logged("list", decode_block(payload))
        self._silent_block = number
        return []

    async def _data(self, function: Function, payload: bytes) -> bytes | None:
        """No code is published for "nothing there", so every refusal means that."""
        try:
            if (data := await self._ask(function, payload)) is None:
                self.silences += 1
                raise ProtocolError("silence from a receiver that is there")
        except RefusedError:
            return None
        return data

    async def _ask(self, function: Function, payload: bytes) -> bytes | None:
        """None if the receiver is there, but does not answer this."""
        try:
            return (await self._call(function, payload, attempts=1)).payload
        except NoReplyError:
            await self.ping()
            return None

    async def _call(
        self,
        function: Function,
        payload: bytes = b"",
        attempts: int = _ATTEMPTS,
        *,
        urgent: bool = False,
        patience: float = REPLY_TIMEOUT,
    ) -> Reply:
        self._last_id = self._last_id % 0xFFFF + 1
        call = Call(self.address, function, payload, self._last_id.to_bytes(2))
        while True:
            slowest = self._slowest.pop(function, math.inf)
            call.patience = min(patience, _PATIENCE_FACTOR * slowest)
            try:
                reply = await self.station.ask(call, urgent=urgent)
            except NoReplyError:
                attempts -= 1
                if not attempts:
                    raise
            except RefusedError:
                self._note_wait(function, slowest)
                raise
            else:
                self._note_wait(function, slowest)
                return reply

    def _note_wait(self, function: Function, slowest: float) -> None:
        known = slowest if math.isfinite(slowest) else 0.0
        self._slowest[function] = max(known, self.station.last_wait)
