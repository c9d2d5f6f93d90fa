"""What a UMKa200 reader can say."""

from dataclasses import dataclass, field
from enum import IntEnum, StrEnum

BAUDRATES = (9600, 19200, 115200)
OLDEST_FIRMWARE = (0, 4, 4)
LLS_PREFIXES = (0x31, 0x3E)
"""The first bytes of LLS frames, which a reader also listens for."""


class Status(IntEnum):
    """The first byte of a native reply."""

    OK = 0x00
    WRONG_SPEED = 0x01
    WRITE_ERROR = 0x04
    RUNNING = 0x05
    TIMEOUT = 0x06
    DEFAULTS = 0x07
    NO_DATA = 0x09


class Technology(StrEnum):
    """The kinds of card. Each has its own table in the reader."""

    RFID_125 = "rfid_125"
    RFID_1356 = "rfid_1356"
    IBUTTON = "ibutton"


class LlsSource(IntEnum):
    """Which id the reader passes off as a fuel level."""

    OFF = 0
    RFID_125 = 1
    UMKA100 = 2
    IBUTTON = 3
    RFID_1356 = 4


class LlsFormat(IntEnum):
    """Three bytes of that id, or five."""

    SHORT = 0
    FULL = 1


@dataclass(frozen=True, slots=True)
class Card:
    """A card or key."""

    technology: Technology
    uid: bytes
    atqa: int | None = field(default=None, compare=False)
    sak: int | None = field(default=None, compare=False)

    @property
    def tag_id(self) -> str:
        return self.uid.hex("-").upper()

    @property
    def decimal(self) -> int:
        """The ten-digit number printed on a 125 kHz card."""
        return int.from_bytes(self.uid[-4:])

    @property
    def wiegand26(self) -> str:
        return f"{self.uid[-3]:03}:{int.from_bytes(self.uid[-2:]):05}"


@dataclass(frozen=True, slots=True)
class Image:
    """One piece of software in the reader."""

    id: int
    version: str


@dataclass(frozen=True, slots=True)
class Versions:
    """The update is all zeros when none is waiting."""

    firmware: Image
    update: Image
    bootloader: Image


@dataclass(frozen=True, slots=True)
class Identity:
    """The factory's numbers."""

    dev_eui: bytes
    serial: str
    from_defaults: bool

    @property
    def unique(self) -> str | None:
        """What tells this reader from all others, if anything does."""
        if self.from_defaults:
            return None
        if self.serial.isascii() and self.serial.isalnum() and self.serial.strip("0"):
            return self.serial
        return self.dev_eui.hex().upper() if self.dev_eui.strip(b"\0\xff") else None


@dataclass(frozen=True, slots=True)
class BusSettings:
    """The stored RS-485 settings."""

    baudrate: int
    address: int


@dataclass(frozen=True, slots=True)
class LlsSlot:
    """One LLS output. The main one has the reader's own address."""

    source: LlsSource
    format: LlsFormat
    address: int | None = None


@dataclass(frozen=True, slots=True)
class InputState:
    """The discrete input."""

    is_set: bool
    pulled_up: bool


@dataclass(frozen=True, slots=True)
class Supply:
    """The supply voltage, as a 12-bit code over 40 V."""

    code: int

    @property
    def volts(self) -> float | None:
        return self.code * 40 / 0xFFF if self.code <= 0xFFF else None


@dataclass(frozen=True, slots=True)
class LoraKeys:
    """The reader's LoRa secrets."""

    dev_eui: bytes
    app_key: bytes = field(repr=False)
    app_session_key: bytes = field(repr=False)
    network_session_key: bytes = field(repr=False)


@dataclass(frozen=True, slots=True)
class Beacon:
    """A UMKa100 radio tag was heard. Its packet's layout is unpublished."""

    dev_eui: bytes
    rssi: int
    packet: bytes


@dataclass(frozen=True, slots=True)
class Adm20Beacon:
    """A radio tag as ADM20 reports it. The scales are unpublished."""

    serial: int
    tag_id: int
    subnet: int
    period: int
    battery: int
    signal: int


@dataclass(frozen=True, slots=True)
class TagAnswer:
    """How the last command to a radio tag stands."""

    status: Status
    text: str
