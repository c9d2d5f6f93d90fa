"""The envelope in which a keyed bus carries its messages."""

from typing import Literal, Protocol

from Crypto.Cipher import AES

from .crc import crc16
from .cursor import Cursor, MalformedError, u16
from .kuznyechik import Kuznyechik

type CipherName = Literal["kuznyechik", "aes"]

XOR_MARKER = 1
SEALED_MESSAGE_LIMIT = 236
_BLOCK = 16


class _BlockCipher(Protocol):
    def encrypt(self, block: bytes, /) -> bytes: ...
    def decrypt(self, block: bytes, /) -> bytes: ...


class Cipher:
    """CBC from a zero vector, begun anew for every packet."""

    def __init__(self, name: CipherName, key: bytes) -> None:
        self.marker = {"kuznyechik": 2, "aes": 3}[name]
        self._blocks: _BlockCipher = (
            AES.new(key, AES.MODE_ECB) if name == "aes" else Kuznyechik(key)
        )

    def seal(self, message: bytes, counter: int) -> bytes:
        inner = bytes([len(message), counter & 0xFF]) + message
        plain = u16(crc16(inner)) + inner
        padding = -len(plain) % _BLOCK
        chain = [bytes(_BLOCK)]
        for block in _split(plain + bytes([padding] * padding)):
            chain.append(self._blocks.encrypt(_xor(block, chain[-1])))
        return b"".join(chain[1:])

    def open(self, sealed: bytes) -> bytes:
        if len(sealed) % _BLOCK:
            raise MalformedError
        deciphered = b"".join(map(self._blocks.decrypt, _split(sealed)))
        cursor = Cursor(_xor(deciphered, (bytes(_BLOCK) + sealed)[: len(sealed)]))
        crc, head = cursor.u16(), cursor.take(2)
        message = cursor.take(head[0])
        if crc != crc16(head + message):
            raise MalformedError
        return message


def _split(data: bytes) -> list[bytes]:
    return [data[at : at + _BLOCK] for at in range(0, len(data), _BLOCK)]


def _xor(a: bytes, b: bytes) -> bytes:
    return (int.from_bytes(a) ^ int.from_bytes(b)).to_bytes(len(a))
