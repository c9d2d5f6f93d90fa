"""A meter on the line: which requests it answers, how, and how soon."""

from collections.abc import Callable
from dataclasses import dataclass
import math
import time

from simulators.pulsar.frames import BROADCAST, SEARCH, bcd, frame, with_crc
from simulators.wire import Reply

from .archive import HEADER_SIZE, RECORD_SIZE, read_archive
from .deframer import TYPE_QUERY, Deframer
from .errors import Error, Result
from .reads import read_channels, read_clock, read_parameter, read_weights
from .state import MeterState, Write
from .writes import WRITES

_ARCHIVE = 0x06
# By function, the size of the request's payload and its handler.
_READS: dict[int, tuple[int, Callable[[MeterState, bytes], Result]]] = {
    0x01: (4, read_channels),
    0x04: (0, read_clock),
    _ARCHIVE: (18, read_archive),
    0x07: (4, read_weights),
    0x0A: (2, read_parameter),
}


@dataclass(eq=False, kw_only=True)
class Meter(MeterState):
    """A wired water meter, heat meter or pulse registrar.

    Times are in seconds. The documents say only that a reply may take 5 s, so the
    delays are guesses.
    """

    turnaround: float = 0.02
    turnaround_jitter: float = 0.01  # At most this much is added to each reply.
    record_time: float = 0.002  # Added for each archive record.
    slow_every: int = 0  # Every so many replies take `slow_turnaround`; 0 is never.
    slow_turnaround: float = 4.5
    wake_time: float = 1.0  # It hears nothing for this long after power returns.

    def __post_init__(self) -> None:
        """Start powered and awake."""
        super().__post_init__()
        self._deframer = Deframer()
        self._powered_at: float | None = -math.inf
        self._replies = 0

    @property
    def powered(self) -> bool:
        """Whether the RS-485 side has its supply. Counting runs on the battery."""
        return self._powered_at is not None

    @powered.setter
    def powered(self, on: bool) -> None:
        if on != self.powered:
            self._powered_at = time.time() if on else None
            self._deframer = Deframer()

    def receive(self, data: bytes) -> list[Reply]:
        """Answer the requests that these bytes complete."""
        since = self._powered_at
        if since is None or since <= time.time() < since + self.wake_time:
            return []
        return [
            Reply(request, reply, self._delay(reply))
            for request in self._deframer.feed(data, self.address)
            if (reply := self._answer(request))
        ]

    def _answer(self, request: bytes) -> bytes | None:
        if request.startswith(SEARCH[:4]):
            known = self.firmware.answers_search and request == SEARCH
            return with_crc(SEARCH[:4] + bcd(self.address)) if known else None
        ignored = (
            request.startswith(bcd(BROADCAST)) and not self.firmware.answers_broadcast
        )
        if request[4:9] == TYPE_QUERY:
            return None if ignored else self._type_reply()
        function, payload, request_id = request[4], request[6:-4], request[-4:-2]
        if function in WRITES:
            self.writes.append(Write(function, payload))
        if ignored:
            return None
        self.requests.append((function, payload))
        result = self._run(function, payload)
        if isinstance(result, bytes):
            return frame(self.address, function, result, request_id)
        if self.firmware.error_codes:
            return frame(self.address, 0x00, bytes([result]), request_id)
        return frame(self.address, 0x00, bytes(self.firmware.zero_code_size), bytes(2))

    def _type_reply(self) -> bytes | None:
        # A guess: firmware without this query drops it for its false length byte.
        if not self.firmware.answers_type_query or self.model.type_id is None:
            return None
        type_id = self.model.type_id.to_bytes(2, "little")
        return with_crc(bcd(self.address) + TYPE_QUERY[:2] + type_id)

    def _run(self, function: int, payload: bytes) -> Result:
        if function in WRITES:
            return Error.LOCKED if self.locked else WRITES[function](self, payload)
        if function not in _READS:
            return Error.FUNCTION
        size, handler = _READS[function]
        return handler(self, payload) if len(payload) == size else Error.LENGTH

    def _delay(self, reply: bytes) -> float:
        self._replies += 1
        if self.slow_every and self._replies % self.slow_every == 0:
            return self.slow_turnaround
        delay = self.turnaround + self.random.uniform(0, self.turnaround_jitter)
        if reply[4] == _ARCHIVE and not reply.startswith(SEARCH[:4]):
            delay += len(reply[6 + HEADER_SIZE : -4]) // RECORD_SIZE * self.record_time
        return delay
