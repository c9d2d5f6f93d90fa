"""CRC-16/MODBUS, which iRidium and Pulsar both use."""


def _entry(byte: int) -> int:
    for _ in range(8):
        byte = byte >> 1 ^ (0xA001 if byte & 1 else 0)
    return byte


_TABLE = tuple(map(_entry, range(256)))


def crc16(data: bytes, crc: int = 0xFFFF) -> bytes:
    """Low byte first, as it is sent."""
    for byte in data:
        crc = crc >> 8 ^ _TABLE[(crc ^ byte) & 0xFF]
    return crc.to_bytes(2, "little")
