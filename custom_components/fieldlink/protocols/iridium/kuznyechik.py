"""Kuznyechik, the block cipher of GOST R 34.12-2015.

A block is one integer. Substitution and the linear step are folded into sixteen tables,
one for each byte, so that a round is sixteen look-ups.
"""

from functools import cache, reduce
from operator import getitem, xor

BLOCK = 16
_PI = bytes.fromhex(
    "fceedd11cf6e3116fbc4fada23c5044de977f0db932e99ba1736f1bb14cd5fc1"
    "f918655ae25cef21811c3c428b018e4f058402aee36a8fa0060bed987fd4d31f"
    "eb342c51eac848abf22a68a2fd3aceccb5700e56080c7612bf7213479cb75d87"
    "15a19629107b9ac7f391786f9d9eb2b13275193dff358a7e6d54c680c3bd0d57"
    "dff524a93ea843c9d779d6f67c22b903e00fecde7a94b0bcdce828504e330a4a"
    "a79760731e0062441ab83882649f2641ad454692275e552f8ca3a57d69d5953b"
    "0758b34086ac1df730376be488d9e789e11b83494c3ff8fe8d53aa90cad88561"
    "207167a42d2b095bcb9b25d0bee56c5259a674d2e6f4b4c0d166afc2394b63b6"
)
_PI_INVERSE = bytes(map(_PI.index, range(256)))
_TAPS = (148, 32, 133, 16, 194, 192, 1, 251, 1, 192, 194, 16, 133, 32, 148, 1)

type _Tables = list[list[int]]


def _multiply(a: int, b: int) -> int:
    product = 0
    while b:
        product ^= a if b & 1 else 0
        a, b = a << 1 ^ (0x1C3 if a & 0x80 else 0), b >> 1
    return product


def _tap(block: bytes) -> bytes:
    return bytes((reduce(xor, map(_multiply, block, _TAPS, strict=True)),))


def _linear_tables(*, inverse: bool) -> _Tables:
    """The step is linear, so the image of each single bit gives all the rest."""
    tables = []
    for position in range(BLOCK):
        block = (1 << 8 * (BLOCK - 1 - position)).to_bytes(BLOCK)
        for _ in range(BLOCK):
            block = (
                block[1:] + _tap(block[1:] + block[:1])
                if inverse
                else _tap(block) + block[:-1]
            )
        table = [0]
        for shift in range(8):
            image = int.from_bytes(bytes(_multiply(byte, 1 << shift) for byte in block))
            table += [entry ^ image for entry in table]
        tables.append(table)
    return tables


@cache
def _tables() -> tuple[_Tables, _Tables, _Tables]:
    forward, backward = _linear_tables(inverse=False), _linear_tables(inverse=True)
    return (
        [[table[byte] for byte in _PI] for table in forward],
        [[table[byte] for byte in _PI_INVERSE] for table in backward],
        backward,
    )


def _look_up(tables: _Tables, block: int) -> int:
    return int(reduce(xor, map(getitem, tables, block.to_bytes(BLOCK), strict=True)))


class Kuznyechik:
    """One 32-byte key."""

    def __init__(self, key: bytes) -> None:
        self._forward, self._backward, self._unmix = _tables()
        left, right = int.from_bytes(key[:BLOCK]), int.from_bytes(key[BLOCK:])
        self._keys = [left, right]
        for step in range(1, 33):
            constant = self._forward[-1][_PI_INVERSE[step]]
            left, right = _look_up(self._forward, left ^ constant) ^ right, left
            if step % 8 == 0:
                self._keys += (left, right)
        self._unmixed_keys = [_look_up(self._unmix, key) for key in self._keys[:0:-1]]

    def encrypt(self, block: bytes) -> bytes:
        state = int.from_bytes(block)
        for key in self._keys[:-1]:
            state = _look_up(self._forward, state ^ key)
        return (state ^ self._keys[-1]).to_bytes(BLOCK)

    def decrypt(self, block: bytes) -> bytes:
        state = _look_up(self._unmix, int.from_bytes(block)) ^ self._unmixed_keys[0]
        for key in self._unmixed_keys[1:]:
            state = _look_up(self._backward, state) ^ key
        plain = int.from_bytes(state.to_bytes(BLOCK).translate(_PI_INVERSE))
        return (plain ^ self._keys[0]).to_bytes(BLOCK)
