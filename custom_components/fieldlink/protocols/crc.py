"""The checksum of Pulsar and iRidium frames. A line needs it too, to know them."""

from ..links.crc import crc16

__all__ = ["crc16"]
