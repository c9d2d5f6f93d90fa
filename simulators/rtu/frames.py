"""The envelope around records: padding, checksum, cipher, IMEI and stuffing."""

import re

from .crc import crc16
from .xtea import xtea_decrypt, xtea_encrypt

START = b"\xc0"
END = b"\xc2"
MAX_PLAINTEXT = 1024

_STUFFED = {START: b"\xc4\xc1", END: b"\xc4\xc3", b"\xc4": b"\xc4\xc4"}
_UNSTUFFED = {pair: byte for byte, pair in _STUFFED.items()}
_FRAME = re.compile(rb"\xc0[^\xc0\xc2]*\xc2")


class FrameError(ValueError):
    """A logger would not accept this frame."""


def seal(imei: str, key: bytes, records: bytes) -> bytes:
    """Wrap records for the wire."""
    padded = records + bytes(-(len(records) + 2) % 8)
    plain = padded + crc16(padded).to_bytes(2, "little")
    body = int(imei).to_bytes(8, "little") + xtea_encrypt(key, plain)
    return START + re.sub(rb"[\xc0\xc2\xc4]", lambda m: _STUFFED[m[0]], body) + END


def unseal(imei: str, key: bytes, frame: bytes) -> bytes:
    """Return the records with their padding, which only a parser can tell apart."""
    if not _FRAME.fullmatch(frame):
        raise FrameError("not one whole frame")
    try:
        body = re.sub(rb"(?s)\xc4.?", lambda m: _UNSTUFFED[m[0]], frame[1:-1])
    except KeyError:
        raise FrameError("bad escape") from None
    if len(body) % 8 or not 8 <= len(body) - 8 <= MAX_PLAINTEXT:
        raise FrameError("bad length")
    if int.from_bytes(body[:8], "little") != int(imei):
        raise FrameError("another logger's IMEI")
    plain = xtea_decrypt(key, body[8:])
    if crc16(plain[:-2]) != int.from_bytes(plain[-2:], "little"):
        raise FrameError("bad checksum")
    return plain[:-2]


def split(stream: bytes) -> tuple[list[bytes], bytes]:
    """Return the whole frames in `stream`, and the start of an unfinished one."""
    _, start, rest = stream.rpartition(START)
    return _FRAME.findall(stream), start + rest if start and END not in rest else b""
