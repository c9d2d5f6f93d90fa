"""Messages to and from a bus: framed, encrypted, and without our own echo."""

import asyncio
from collections import Counter, deque
from collections.abc import Callable
from functools import partial

from ...links.connection import Connection
from ...links.endpoint import Endpoint
from ...links.errors import LinkError, ProtocolError
from ...links.trace import FrameLog, Trace
from . import packets
from .carrier import Carrier, Framing
from .ciphers import MAX_SEALED, CipherId, Envelope
from .frame_log import log_message
from .messages import HEADER_SIZE, Kind, Message
from .packets import MAX_MESSAGE, Packet

# The vendor's scanner takes 254, and its configurator 0.
FIRST_CHOICE = 253
_QUIET = 0.05
_ECHOES_KEPT = 64
# They hold no PIN, no key and no value that could be one.
_PUBLIC = frozenset(
    (
        Kind.PING,
        Kind.SEARCH,
        Kind.INFO,
        Kind.LIST_TAGS,
        Kind.DESCRIBE_TAG,
        Kind.DESCRIBE_CHANNEL,
    )
)


class Link:
    """An address is a segment in its high byte, if there is one, and a local id."""

    def __init__(
        self,
        endpoint: Endpoint,
        speed: int,
        framing: Framing,
        envelope: Envelope | None,
        on_message: Callable[[int, Message, bool], None],
        on_lost: Callable[[LinkError], None],
    ) -> None:
        self.connection = Connection(endpoint, speed, self._received, on_lost)
        self.address = FIRST_CHOICE
        self.envelope = envelope
        self.heard_at = 0.0
        self.frames_heard = 0.0
        """All traffic, whoever it was for and whether or not it could be read."""
        self.variables_heard = 0
        self.dropped: Counter[str] = Counter()
        """Packets by why they were dropped."""
        self.trace = Trace()
        self._log = FrameLog("iridium", str(endpoint), str(endpoint))
        self._on_message = on_message
        self._on_lost = on_lost
        self._loop = asyncio.get_running_loop()
        self._carrier = Carrier(framing)
        self._carrier_of = 0
        self._sent: deque[bytes] = deque(maxlen=_ECHOES_KEPT)
        self._others: set[int] = set()
        self._quiet_timer: asyncio.TimerHandle | None = None

    @property
    def room(self) -> int:
        """The longest message."""
        return MAX_SEALED if self.envelope else MAX_MESSAGE

    @property
    def is_centralised(self) -> bool:
        return self._carrier.framing is Framing.CENTRALISED

    def send(
        self, message: Message, to: int | None, *, revision_b: bool = False
    ) -> None:
        data = message.encode()
        self._trace("sent", message, data)
        packet = Packet(data, self.address, to)
        if self.is_centralised:
            # A peer that gave no address is the only one there.
            packet = packet._replace(destination=to or None)
        elif to is not None and to > 0xFF:
            segment, own = to >> 8, 0 if revision_b else None
            packet = packet._replace(
                destination=to & 0xFF, destination_segment=segment, source_segment=own
            )
        if self.envelope:
            packet = packet._replace(
                body=self.envelope.seal(data), cipher=self.envelope.cipher_id
            )
        self._sent.append(packet.body)
        if self._log.is_enabled:
            log_message(self._log, "sent", packet, message)
        for chunk in self._carrier.writes(packet, revision_b=revision_b):
            self.connection.write(chunk)

    def avoid(self, address: int) -> None:
        """Someone else has this address."""
        if address <= 0xFF:
            self._others.add(address)
        if address == self.address:
            self.address = max(
                set(range(1, FIRST_CHOICE + 1)) - self._others, default=0
            )

    def reopen(self) -> None:
        self.connection.drop()
        self._on_lost(LinkError("connection_lost", device=self.connection.endpoint))

    async def close(self) -> None:
        if self._quiet_timer is not None:
            self._quiet_timer.cancel()
        self.reopen()
        await self.connection.close()

    def _received(self, data: bytes, *, settled: bool = False) -> None:
        if self._carrier_of != self.connection.number:
            self._carrier_of = self.connection.number
            self._carrier = Carrier(self._carrier.framing)
        self.frames_heard += self._carrier.frames_in(data)
        if self.is_centralised:
            self._received_central(data)
            return
        settled |= self.connection.endpoint.scheme == "udp"
        for raw in self._carrier.feed(data, self._loop.time(), settled=settled):
            try:
                self._deliver(packets.decode(raw))
            except packets.RevisionAError:
                self._drop("revision_a", raw)
            except ProtocolError:
                self._drop("damaged", raw)
        if self._quiet_timer is not None:
            self._quiet_timer.cancel()
            self._quiet_timer = None
        if self._carrier.mid_packet:
            self._quiet_timer = self._loop.call_later(
                _QUIET, partial(self._received, b"", settled=True)
            )

    def _received_central(self, data: bytes) -> None:
        try:
            for packet in self._carrier.feed_central(data):
                self._deliver(packet)
        except ProtocolError:
            self._drop("damaged", data)
            self.reopen()

    def _deliver(self, packet: Packet) -> None:
        source = (packet.source_segment or 0) << 8 | packet.source
        if source == self.address and packet.body in self._sent:
            return
        if source not in self._others and not self.is_centralised:
            self.avoid(source)
        if (data := self._opened(packet)) is None:
            return
        message = Message.decode(data)
        self.heard_at = self._loop.time()
        self.connection.mark_working()
        if self._log.is_enabled:
            log_message(self._log, "received", packet, message)
        if message.kind == Kind.SET_VARIABLE:
            self.variables_heard += 1
        else:
            self._trace("received", message, data)
        self._on_message(source, message, packet.destination in (None, self.address))

    def _opened(self, packet: Packet) -> bytes | None:
        envelope = self.envelope
        if packet.cipher != (envelope.cipher_id if envelope else CipherId.NONE):
            why = "xor" if packet.cipher == CipherId.XOR else "other_cipher"
            self._drop(why, packet.body)
            return None
        try:
            return envelope.open(packet.body) if envelope else packet.body
        except ProtocolError:
            self._drop("other_key", packet.body)
            return None

    def _drop(self, why: str, data: bytes) -> None:
        self.dropped[why] += 1
        self._log.raw("dropped", why, data, 3)

    def _trace(self, direction: str, message: Message, data: bytes) -> None:
        shown = None if message.kind in _PUBLIC else HEADER_SIZE if message.tid else 2
        self.trace.add(f"{direction}_{message.kind:02x}", shown, message=data)
