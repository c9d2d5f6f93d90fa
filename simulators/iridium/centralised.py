"""A server that speaks the centralised header and forwards to the bus.

Only the header's layout is published. The checksum, its place in the size, and the
cipher's envelope are taken to be the bus's; address 0 is taken to mean everybody.
"""

from contextlib import suppress
from dataclasses import replace

from .cursor import Cursor, MalformedError, TruncatedError, u32
from .links import Hub, StreamLink
from .messages import MESSAGE_LIMIT, ErrorCode, MessageType
from .packets import Header, Packet, with_crc, without_crc

_MARK = 0x77
_ADDRESSED = 0x08
_CRC = 0x80
_LONG_SIZE = 0x20
_VERSION_1 = 0x08
_EVERYBODY = (0, 0xFFFFFFFF)
_BROADCASTS = (
    MessageType.SEARCH,
    MessageType.SET_ADDRESS,
    MessageType.SET_VARIABLE,
    MessageType.GET_VARIABLE,
)


class CentralisedLink(StreamLink):
    """Hangs up at a damaged packet. A login, if demanded, can never be given."""

    def __init__(self, bus: Hub, *, login: bool, addressed: bool, crc: bool) -> None:
        super().__init__(bus)
        self._login = login
        self._addressed = addressed
        self._crc = crc
        self._host = 0

    def consume(self, stream: bytes) -> bytes:
        while stream:
            cursor = Cursor(stream)
            try:
                packet = self._read(cursor)
            except TruncatedError:
                break
            except MalformedError:
                # The port is still reading from the socket that this closes.
                self.bus.clock.later(0, self.port.hang_up)
                return b""
            stream = stream[cursor.position :]
            if self._login:
                self._refuse(packet)
            elif packet:
                self.bus.packet_from_host(self, packet)
        return stream

    def show_packet(self, data: bytes) -> None:
        if not self._login:
            self._send(data)

    def _send(self, data: bytes) -> None:
        try:
            header, payload = Header.unwrap(Cursor(data))
        except MalformedError:
            self.write(data)
            return
        mark, addresses = _MARK, b""
        if self._addressed:
            mark |= _ADDRESSED
            addresses = u32(header.source) + u32(header.destination or 0)
        if not self._crc:
            payload = payload[:-2]
        flags = _CRC * self._crc | _VERSION_1 | header.cipher
        self.write(bytes([mark, flags, len(payload)]) + addresses + payload)

    def _read(self, cursor: Cursor) -> bytes:
        """Turn one packet into a bus packet, or into none if the bus cannot take it."""
        mark = cursor.u8()
        if mark & 0x77 != _MARK:
            raise MalformedError
        flags = cursor.u8()
        size = cursor.u16() if flags & _LONG_SIZE else cursor.u8()
        addresses = (cursor.u32(), cursor.u32()) if mark & _ADDRESSED else None
        body = without_crc(cursor.take(size)) if flags & _CRC else cursor.take(size)
        if len(body) > MESSAGE_LIMIT:
            return b""
        payload = with_crc(body)
        if addresses:
            self._host = addresses[0] & 0xFF
        header = Header(self._host, cipher=flags & 7)
        if not addresses:
            destination = self._implied_destination(header.wrap(payload))
        elif addresses[1] in _EVERYBODY:
            destination = None
        elif (destination := addresses[1]) > 0xFF:
            return b""
        return replace(header, destination=destination).wrap(payload)

    def _implied_destination(self, broadcast: bytes) -> int | None:
        """Let the first device stand for the other end of the connection."""
        with suppress(MalformedError, IndexError):
            kind = Packet.decode(broadcast, cipher=self.bus.cipher).message.type
            return None if kind in _BROADCASTS else self.bus.devices[0].address
        return None

    def _refuse(self, data: bytes) -> None:
        with suppress(MalformedError):
            request = Packet.decode(data, cipher=self.bus.cipher)
            body = bytes([ErrorCode.LOGIN])
            message = replace(request.message, body=body, reply=True, error=True)
            header = request.header.reply_from(request.header.destination or 0)
            self._send(Packet(header, message).encode(cipher=self.bus.cipher))
