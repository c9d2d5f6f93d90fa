"""What receivers and wired meters both answer. All of it only reads."""

from contextlib import suppress
from datetime import datetime
import math
import random
import struct

from ...links.errors import NoReplyError, RefusedError
from ...links.station import Station
from .framing import BROADCAST, Call, Function, Reply
from .old_firmware import Search
from .records import DATE_SIZE, decode_date

REPLY_TIMEOUT = 5.0
ATTEMPTS = 2
BRIEF_TIMEOUT = 1.0
_PATIENCE_FACTOR = 3
_PROBES_IN_A_ROUND = 8
_ADDRESS = 1
# Heat meters have no channel 1.
_CHANNELS_OF_ANY_METER = (1, 3)


def channel_mask(*channels: int) -> bytes:
    """The four bytes that name channels, which count from 1."""
    return struct.pack("<I", sum(1 << channel - 1 for channel in channels))


class PulsarDevice:
    """Asks one device. A neighbour on the line waits for one exchange at most.

    A reply may take five seconds, and cards wait meanwhile. So a function that has
    been answered promptly gets less time, until it is once not answered.
    """

    def __init__(self, station: Station, address: str = BROADCAST) -> None:
        self.station = station
        station.longest_delay = REPLY_TIMEOUT
        self.address = address
        self._slowest: dict[Function, float] = {}
        self._probes = 0
        # A late reply to an earlier client must not match.
        self._last_id = random.randrange(0xFFFF)

    async def find(
        self, patience: float = REPLY_TIMEOUT, attempts: int = ATTEMPTS
    ) -> None:
        """Take the address of whoever answers a broadcast."""
        index = struct.pack("<H", _ADDRESS)
        reply = await self._call(
            Function.GET_PARAMETER, index, attempts, patience=patience
        )
        self.address = reply.address

    async def find_old_meter(self, patience: float = REPLY_TIMEOUT) -> None:
        """Take the address of a meter whose firmware ignores a broadcast."""
        self.address = await self.station.ask(Search(patience), silence_is_normal=True)

    async def ping(self, patience: float = REPLY_TIMEOUT) -> None:
        """Check that the device is there. Even a refusal shows that."""
        with suppress(RefusedError):
            attempts = 1 + (Function.GET_CLOCK in self._slowest)
            await self._call(Function.GET_CLOCK, attempts=attempts, patience=patience)

    async def knock(self) -> None:
        """Check briefly that it answers, or without an address that anybody does."""
        if self.address != BROADCAST:
            await self.ping(BRIEF_TIMEOUT)
            return
        try:
            with suppress(RefusedError):
                await self.find(BRIEF_TIMEOUT, attempts=1)
        except NoReplyError:
            await self.find_old_meter(BRIEF_TIMEOUT)

    async def probe(self) -> None:
        """Ping a device that may be gone. Most tries are brief, as cards wait."""
        is_brief = self._probes % _PROBES_IN_A_ROUND
        self._probes += 1
        await self.ping(self._brief_timeout() if is_brief else REPLY_TIMEOUT)
        self._probes = 1

    async def is_wired_meter(self) -> bool:
        """Whether it has channels, which no receiver does."""
        for channel in _CHANNELS_OF_ANY_METER:
            with suppress(RefusedError, NoReplyError):
                mask, patience = channel_mask(channel), self._brief_timeout()
                await self._call(Function.GET_CHANNELS, mask, patience=patience)
                return True
        return False

    async def get_parameter(self, number: int) -> bytes:
        reply = await self._call(Function.GET_PARAMETER, struct.pack("<H", number))
        return reply.payload

    async def get_clock(self) -> datetime | None:
        reply = await self._call(Function.GET_CLOCK)
        return self._logged("clock", decode_date(reply.payload[:DATE_SIZE]))

    def _brief_timeout(self) -> float:
        return min(max(BRIEF_TIMEOUT, 2 * self.station.slowest), REPLY_TIMEOUT)

    def _logged[T](self, name: str, meaning: T) -> T:
        self.station.log.decoded("received", name, meaning)
        return meaning

    async def _call(
        self,
        function: Function,
        payload: bytes = b"",
        attempts: int = ATTEMPTS,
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
