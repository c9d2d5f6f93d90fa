"""XTEA in ECB mode, a block at a time. Benchmarks use it as their baseline."""

import struct

CYCLES = 32
DELTA = 0x9E3779B9
MASK = 0xFFFFFFFF


def xtea_encrypt(key: bytes, data: bytes) -> bytes:
    """Encrypt whole 8-byte blocks, with little-endian data and key words."""
    k = struct.unpack("<4I", key)
    result = bytearray()
    for start in range(0, len(data), 8):
        a, b = struct.unpack_from("<2I", data, start)
        total = 0
        for _ in range(CYCLES):
            a = (a + (((b << 4 ^ b >> 5) + b) ^ (total + k[total & 3]))) & MASK
            total = (total + DELTA) & MASK
            b = (b + (((a << 4 ^ a >> 5) + a) ^ (total + k[total >> 11 & 3]))) & MASK
        result += struct.pack("<2I", a, b)
    return bytes(result)


def xtea_decrypt(key: bytes, data: bytes) -> bytes:
    """Undo `xtea_encrypt`."""
    k = struct.unpack("<4I", key)
    result = bytearray()
    for start in range(0, len(data), 8):
        a, b = struct.unpack_from("<2I", data, start)
        total = DELTA * CYCLES & MASK
        for _ in range(CYCLES):
            b = (b - (((a << 4 ^ a >> 5) + a) ^ (total + k[total >> 11 & 3]))) & MASK
            total = (total - DELTA) & MASK
            a = (a - (((b << 4 ^ b >> 5) + b) ^ (total + k[total & 3]))) & MASK
        result += struct.pack("<2I", a, b)
    return bytes(result)
