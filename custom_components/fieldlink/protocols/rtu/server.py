"""Turns the traffic on a port into calls from known loggers."""

import asyncio
from collections import Counter, deque
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field

from ...links.errors import ProtocolError
from ...links.listener import Listener, Peer, Sender, Stream
from ...links.trace import FrameLog
from . import framing
from .frame_log import log_received, log_sent
from .xtea import Xtea

IDLE_TIME = 180.0
MAX_CALLS_OF_A_LOGGER = 8
MAX_BAD_FRAMES = 5
_PAUSE_AT = 8
_IMEI_SIZE = 8
_FRAME_START = b"\xc0"
_MAX_UNREAD = 256


class Call:
    """The valid frames that one logger sends from one place."""

    def __init__(
        self, logger: Logger, peer: Peer, place: Hashable, line: str = ""
    ) -> None:
        self.genuine = False
        """Set by whoever can tell that this is the logger and not a recording of it."""
        self.is_idle = False
        """Whether every frame so far has been dealt with."""
        self._closed = False
        self.is_datagram = isinstance(peer, Sender)
        self._logger = logger
        self._peer = peer
        self._place = place
        self._log = FrameLog("rtu", logger.imei, line, logger.imei)
        self._unread: deque[bytes] = deque()
        self._changed = asyncio.Event()

    def send(self, record: bytes) -> None:
        if not self._closed:
            if self._log.is_enabled:
                log_sent(self._log, record)
            self._peer.send(
                framing.pack(self._logger.imei, self._logger.cipher, record)
            )

    async def receive(self) -> bytes | None:
        """The next frame's records, or None at the end of the call."""
        while not self._unread:
            if self._closed:
                return None
            self._peer.set_paused(False)
            self._changed.clear()
            self.is_idle = True
            try:
                async with asyncio.timeout(IDLE_TIME):
                    await self._changed.wait()
            except TimeoutError:
                self.close()
        return self._unread.popleft()

    def deliver(self, records: bytes) -> None:
        if self._log.is_enabled:
            log_received(self._log, records)
        if len(self._unread) < _MAX_UNREAD:
            self._unread.append(records)
            self.is_idle = False
            self._changed.set()
        if len(self._unread) >= _PAUSE_AT:
            self._peer.set_paused(True)

    def close(self) -> None:
        if not self._closed:
            self._closed = True
            self._changed.set()
            self._peer.close()
            del self._logger.calls[self._place]
            if not self.genuine:
                # The first frame may yet show that it was; a flood's rest is dropped.
                while len(self._unread) > _PAUSE_AT:
                    self._unread.pop()


@dataclass(slots=True, eq=False)
class Logger:
    """A logger that may call."""

    imei: str
    cipher: Xtea
    on_call: Callable[[Call], None]
    on_bad_frame: Callable[[], None]
    calls: dict[Hashable, Call] = field(default_factory=dict)


class Server:
    """Says nothing to anyone who has not produced a valid frame."""

    def __init__(
        self, address: str, on_unknown: Callable[[str], None], line: str = ""
    ) -> None:
        self.address = address
        self.listener = Listener(self._opened, self._datagram)
        self.counts: Counter[str] = Counter()
        self.last_unknown = ""
        """The IMEI in the last frame that was for no known logger."""
        self._on_unknown = on_unknown
        self._loggers: dict[str, Logger] = {}
        self._line = line
        self._log = FrameLog("rtu", address, line)

    def add(self, logger: Logger) -> Callable[[], None]:
        """Serve a logger until the returned function is called."""
        self._loggers[logger.imei] = logger

        def remove() -> None:
            del self._loggers[logger.imei]
            for call in list(logger.calls.values()):
                call.close()

        return remove

    def _opened(self, stream: Stream) -> None:
        splitter = framing.Splitter()
        owner: Logger | None = None
        bad_frames = 0
        is_silent = True

        def received(data: bytes) -> None:
            nonlocal owner, bad_frames, is_silent
            if is_silent:
                is_silent = False
                self._count_unframed(data)
            for body in splitter.feed(data):
                if stream.is_closing:
                    return
                opened = self._open(body)
                if opened is None or owner not in (None, opened[0]):
                    bad_frames += 1
                    if bad_frames >= MAX_BAD_FRAMES:
                        stream.close()
                    continue
                owner, bad_frames = opened[0], 0
                stream.admit()
                stream.on_closed = self._deliver(*opened, stream, stream).close

        stream.on_data = received

    def _datagram(self, data: bytes, sender: Sender) -> None:
        self._count_unframed(data)
        bodies = framing.Splitter().feed(data[: 2 * framing.MAX_FRAME])
        for body in bodies[:MAX_BAD_FRAMES]:
            if (opened := self._open(body)) is None:
                return
            self._deliver(*opened, sender, sender.address)

    def _count_unframed(self, data: bytes) -> None:
        if _FRAME_START not in data:
            self.counts["unframed"] += 1

    def _open(self, body: bytes) -> tuple[Logger, bytes] | None:
        logger = None
        try:
            imei, ciphertext = framing.unpack(body)
            if logger := self._loggers.get(imei):
                return logger, framing.decrypt(logger.cipher, ciphertext)
        except ProtocolError:
            self._drop("undecipherable" if logger else "malformed", body)
            if logger:
                logger.on_bad_frame()
        else:
            self._drop("unknown_logger", body)
            self.last_unknown = imei
            self._on_unknown(imei)
        return None

    def _drop(self, why: str, body: bytes) -> None:
        self.counts[why] += 1
        # The IMEI is in the clear. Ciphertext in a log could be played back.
        self._log.raw("dropped", why, body, _IMEI_SIZE)

    def _deliver(
        self, logger: Logger, records: bytes, peer: Peer, place: Hashable
    ) -> Call:
        self.counts["valid"] += 1
        if call := logger.calls.get(place):
            call.deliver(records)
            return call
        if len(logger.calls) >= MAX_CALLS_OF_A_LOGGER:
            min(logger.calls.values(), key=lambda call: call.genuine).close()
        call = logger.calls[place] = Call(logger, peer, place, self._line)
        call.deliver(records)
        logger.on_call(call)
        return call
