"""Frames: C0, then the stuffed IMEI and ciphertext, then C2."""

from binascii import crc_hqx

from ...links.errors import ProtocolError
from .xtea import BLOCK, Xtea

_START, _END, _ESCAPE = b"\xc0", b"\xc2", b"\xc4"
_IMEI_SIZE = 8
_CRC_SIZE = 2
MAX_RECORDS = 1024 - _CRC_SIZE
# The specification's limit, with room for a transparent packet that is over it.
_MAX_BODY = _IMEI_SIZE + 1024 + 2 * BLOCK
MAX_FRAME = 2 * _MAX_BODY + 2


class Splitter:
    """Cuts a stream into stuffed frame bodies, dropping what lies between them."""

    def __init__(self) -> None:
        self._unfinished = b""

    def feed(self, data: bytes) -> list[bytes]:
        *pieces, rest = (self._unfinished + data).split(_END)
        self._unfinished = _from_last_start(rest)
        return [frame[1:] for piece in pieces if (frame := _from_last_start(piece))]


def _from_last_start(data: bytes) -> bytes:
    start = data.rfind(_START)
    return data[start:] if start >= 0 and len(data) - start < MAX_FRAME else b""


def unpack(stuffed: bytes) -> tuple[str, bytes]:
    """A frame body's IMEI and ciphertext."""
    parts = [
        part.replace(b"\xc4\xc1", _START).replace(b"\xc4\xc3", _END)
        for part in stuffed.split(_ESCAPE * 2)
    ]
    if _ESCAPE in b"".join(parts):
        raise ProtocolError("bad escape")
    body = _ESCAPE.join(parts)
    if len(body) % BLOCK or not _IMEI_SIZE < len(body) <= _MAX_BODY:
        raise ProtocolError(f"a frame of {len(body)} bytes")
    return f"{int.from_bytes(body[:_IMEI_SIZE], 'little'):015}", body[_IMEI_SIZE:]


def decrypt(cipher: Xtea, ciphertext: bytes) -> bytes:
    """The records and their padding."""
    plain = cipher.decrypt(ciphertext)
    records = plain[:-_CRC_SIZE]
    if _crc(records) != plain[-_CRC_SIZE:]:
        raise ProtocolError("bad CRC")
    return records


def pack(imei: str, cipher: Xtea, records: bytes) -> bytes:
    """A whole frame."""
    padded = records + bytes(-(len(records) + _CRC_SIZE) % BLOCK)
    body = int(imei).to_bytes(_IMEI_SIZE, "little") + cipher.encrypt(
        padded + _crc(padded)
    )
    body = body.replace(_ESCAPE, _ESCAPE * 2)
    return _START + body.replace(_START, b"\xc4\xc1").replace(_END, b"\xc4\xc3") + _END


def _crc(data: bytes) -> bytes:
    return crc_hqx(data, 0xFFFF).to_bytes(_CRC_SIZE, "little")
