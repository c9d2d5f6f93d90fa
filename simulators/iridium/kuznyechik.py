"""The block cipher of GOST R 34.12-2015."""

from functools import cache, reduce
from operator import xor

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
_PI_INVERSE = bytes(_PI.index(byte) for byte in range(256))
_TAPS = (148, 32, 133, 16, 194, 192, 1, 251, 1, 192, 194, 16, 133, 32, 148, 1)


def _multiply(a: int, b: int) -> int:
    product = 0
    while b:
        product ^= a if b & 1 else 0
        a = a << 1 ^ (0x1C3 if a & 0x80 else 0)
        b >>= 1
    return product


def _feedback(block: bytes) -> bytes:
    return bytes([reduce(xor, map(_multiply, _TAPS, block, strict=True))])


@cache
def _columns(*, inverse: bool) -> list[list[int]]:
    """Tabulate the linear step for each byte at each position."""
    columns = []
    for position in range(16):
        block = bytes(index == position for index in range(16))
        for _ in range(16):
            if inverse:
                block = block[1:] + _feedback(block[1:] + block[:1])
            else:
                block = _feedback(block) + block[:-1]
        column = [0]
        for bit in range(8):
            image = int.from_bytes(bytes(_multiply(byte, 1 << bit) for byte in block))
            column += [entry ^ image for entry in column]
        columns.append(column)
    return columns


def _mix(state: int, *, inverse: bool = False) -> int:
    columns = _columns(inverse=inverse)
    return reduce(xor, map(list.__getitem__, columns, state.to_bytes(16), strict=True))


def _substitute(state: int, box: bytes) -> int:
    return int.from_bytes(state.to_bytes(16).translate(box))


class Kuznyechik:
    """Enciphers single blocks of 16 bytes."""

    def __init__(self, key: bytes) -> None:
        if len(key) != 32:
            raise ValueError("A Kuznyechik key has 32 bytes")
        left, right = int.from_bytes(key[:16]), int.from_bytes(key[16:])
        self._keys = [left, right]
        for step in range(1, 33):
            left, right = _mix(_substitute(left ^ _mix(step), _PI)) ^ right, left
            if step % 8 == 0:
                self._keys += left, right

    def encrypt(self, block: bytes, /) -> bytes:
        state = int.from_bytes(block)
        for key in self._keys[:-1]:
            state = _mix(_substitute(state ^ key, _PI))
        return (state ^ self._keys[-1]).to_bytes(16)

    def decrypt(self, block: bytes, /) -> bytes:
        state = int.from_bytes(block) ^ self._keys[-1]
        for key in reversed(self._keys[:-1]):
            state = _substitute(_mix(state, inverse=True), _PI_INVERSE) ^ key
        return state.to_bytes(16)
