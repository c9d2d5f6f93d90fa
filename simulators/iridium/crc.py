"""CRC-16/MODBUS."""


def _entry(value: int) -> int:
    for _ in range(8):
        value = value >> 1 ^ (0xA001 if value & 1 else 0)
    return value


_TABLE = [_entry(byte) for byte in range(256)]


def crc16(data: bytes, start: int = 0xFFFF) -> int:
    """Return the checksum; CAN sender numbers use another `start`."""
    for byte in data:
        start = start >> 8 ^ _TABLE[(start ^ byte) & 0xFF]
    return start
