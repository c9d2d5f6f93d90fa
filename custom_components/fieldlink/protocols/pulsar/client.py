"""Talks to one receiver."""

from collections.abc import Callable
from datetime import datetime
from itertools import takewhile
import struct

from ...links.errors import NoReplyError, ProtocolError, RefusedError
from ...links.station import Station
from .device import ATTEMPTS, REPLY_TIMEOUT, PulsarDevice
from .fragments import Assembler
from .framing import BROADCAST, Function
from .records import Listed, Message, decode_block, decode_dates, encode_date

__all__ = ["MAX_TRANSMITTERS", "REPLY_TIMEOUT", "PulsarClient"]

MAX_TRANSMITTERS = 5000
_VERSION = 2


class PulsarClient(PulsarDevice):
    """Asks one receiver."""

    def __init__(self, station: Station, address: str = BROADCAST) -> None:
        super().__init__(station, address)
        self.assembler = Assembler()
        self.silences = 0
        """Requests for dates and messages that held the line for a whole time-out."""
        self._silent_block: int | None = None

    async def get_version(self) -> str | None:
        """The version bytes that come twice: the type is unknown, the rest junk."""
        try:
            reads = [await self.get_parameter(_VERSION) for _ in range(2)]
        except RefusedError:
            return None
        words = (struct.unpack_from(f"<{len(read) // 2}H", read) for read in reads)
        steady = takewhile(lambda pair: pair[0] == pair[1], zip(*words, strict=False))
        return ".".join(str(word) for word, _ in steady) or None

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

    async def _block(self, number: int) -> list[Listed]:
        """Silence may mark the end too. Where it did before, it is heard out once."""
        for _ in range(1 if number == self._silent_block else ATTEMPTS):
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
        """The payload, or None if refused: no code is published for "not there"."""
        try:
            if (data := await self._ask(function, payload)) is None:
                self.silences += 1
                raise ProtocolError("silence from a receiver that is there")
        except RefusedError:
            return None
        return data

    async def _ask(self, function: Function, payload: bytes) -> bytes | None:
        """Ask once. None if the receiver is there, but does not answer this."""
        try:
            return (await self._call(function, payload, attempts=1)).payload
        except NoReplyError:
            await self.ping()
            return None
