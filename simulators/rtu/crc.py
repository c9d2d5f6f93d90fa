"""CRC-16/CCITT-FALSE, a bit at a time. Benchmarks use it as their baseline."""


def crc16(data: bytes) -> int:
    """Return the checksum of `data`."""
    crc = 0xFFFF
    for byte in data:
        crc ^= byte << 8
        for _ in range(8):
            crc = (crc << 1 ^ 0x1021 if crc & 0x8000 else crc << 1) & 0xFFFF
    return crc
