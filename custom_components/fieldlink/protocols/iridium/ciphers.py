"""The envelope of an encrypted message: CRC, length and counter, in CBC from zero."""

from collections.abc import Callable
from enum import IntEnum
from typing import Protocol

from Crypto.Cipher import AES

from ...links.errors import ProtocolError
from ..crc import crc16
from .kuznyechik import BLOCK, Kuznyechik

MAX_SEALED = 236
_HEADER = 4


class CipherId(IntEnum):
    """The low bits of a packet's second byte. XOR has no published algorithm."""

    NONE = 0
    XOR = 1
    KUZNYECHIK = 2
    AES = 3


class BlockCipher(Protocol):
    """One block at a time."""

    def encrypt(self, block: bytes, /) -> bytes:
        """Encrypt a block."""

    def decrypt(self, block: bytes, /) -> bytes:
        """Decrypt a block."""


KEY_SIZES = {CipherId.KUZNYECHIK: 32, CipherId.AES: 16}
_CIPHERS: dict[CipherId, Callable[[bytes], BlockCipher]] = {
    CipherId.KUZNYECHIK: Kuznyechik,
    # No vendor code uses this one, so the envelope around it is a guess.
    CipherId.AES: lambda key: AES.new(key, AES.MODE_ECB),
}


def _xor(first: bytes, second: bytes) -> bytes:
    return (int.from_bytes(first) ^ int.from_bytes(second)).to_bytes(BLOCK)


def cbc_encrypt(cipher: BlockCipher, data: bytes, chain: bytes = bytes(BLOCK)) -> bytes:
    """Whole blocks, each mixed with the one before."""
    blocks = []
    for start in range(0, len(data), BLOCK):
        chain = cipher.encrypt(_xor(data[start : start + BLOCK], chain))
        blocks.append(chain)
    return b"".join(blocks)


class Envelope:
    """One bus's key."""

    def __init__(self, cipher_id: CipherId, key: bytes) -> None:
        self.cipher_id = cipher_id
        self.counter = 0
        self._cipher = _CIPHERS[cipher_id](key)

    def seal(self, message: bytes) -> bytes:
        body = bytes((len(message), self.counter)) + message
        self.counter = (self.counter + 1) % 256
        plain = crc16(body) + body
        missing = -len(plain) % BLOCK
        return cbc_encrypt(self._cipher, plain + bytes((missing,)) * missing)

    def open(self, data: bytes) -> bytes:
        if not data or len(data) % BLOCK:
            raise ProtocolError("a ciphertext of broken blocks")
        chain = bytes(BLOCK) + data
        plain = b"".join(
            _xor(self._cipher.decrypt(data[at : at + BLOCK]), chain[at : at + BLOCK])
            for at in range(0, len(data), BLOCK)
        )
        end = _HEADER + plain[2]
        if end > len(plain) or crc16(plain[2:end]) != plain[:2]:
            raise ProtocolError("another key")
        return plain[_HEADER:end]
