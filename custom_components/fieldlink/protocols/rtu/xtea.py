"""XTEA in ECB mode, with little-endian words.

ECB blocks are independent, so all of them run at once, as 64-bit lanes of one big
integer. A lane holds one 32-bit word; its upper half takes the carries, and the bits
that a right shift brings down from the next lane. A mask clears both after each step.
"""

from itertools import pairwise
import struct

BLOCK = 8
_WORD = 0xFFFFFFFF
_DELTA = 0x9E3779B9
_CYCLES = 32


class Xtea:
    """One 16-byte key."""

    def __init__(self, key: bytes) -> None:
        words = struct.unpack("<4I", key)
        sums = [cycle * _DELTA & _WORD for cycle in range(_CYCLES + 1)]
        self._forward = [
            ((old + words[old & 3]) & _WORD, (new + words[new >> 11 & 3]) & _WORD)
            for old, new in pairwise(sums)
        ]
        # Subtracting would borrow across lanes, so add the complement and one.
        self._backward = [(b ^ _WORD, a ^ _WORD) for a, b in reversed(self._forward)]

    def encrypt(self, data: bytes) -> bytes:
        low, high, ones, mask = _lanes(data)
        for first, second in self._forward:
            low = (low + ((high << 4 ^ high >> 5) + high ^ first * ones)) & mask
            high = (high + ((low << 4 ^ low >> 5) + low ^ second * ones)) & mask
        return (high << 32 | low).to_bytes(len(data), "little")

    def decrypt(self, data: bytes) -> bytes:
        low, high, ones, mask = _lanes(data)
        for first, second in self._backward:
            high = (high + ones + ((low << 4 ^ low >> 5) + low ^ first * ones)) & mask
            low = (low + ones + ((high << 4 ^ high >> 5) + high ^ second * ones)) & mask
        return (high << 32 | low).to_bytes(len(data), "little")


def _lanes(data: bytes) -> tuple[int, int, int, int]:
    ones = int.from_bytes(b"\1\0\0\0\0\0\0\0" * (len(data) // BLOCK), "little")
    mask, whole = ones * _WORD, int.from_bytes(data, "little")
    return whole & mask, whole >> 32 & mask, ones, mask
