"""The GSM module, command 0E."""

from dataclasses import dataclass
import math
import struct
from typing import Literal

_ON, _REGISTERED, _SIM_2, _UDP, _LOG_UPLOAD = 0x01, 0x02, 0x04, 0x08, 0x10
_POWERED_DOWN, _SOFT_OFF, _RESTARTING, _WAITING = 0, 19, 21, 25

# Where the "on" command keeps: log upload, GPRS, SIM 2, on.
_CONTROL_BITS = {
    "as_status": (4, 3, 2, 0),
    "descending": (3, 2, 1, 0),
    "ascending": (0, 1, 2, 3),
}


@dataclass(eq=False, kw_only=True)
class Gsm:
    """A modem that starts out registered and idle."""

    # What the specification leaves open.
    status_length: Literal[22, 27, 34] = 34
    id_encoding: Literal["bcd", "u64"] = "bcd"
    bcd_padding: Literal["leading_0", "trailing_f"] = "leading_0"
    control_bits: Literal["as_status", "descending", "ascending"] = "as_status"
    restart_time: float = 10.0

    # Plain state.
    imei: str = "490154203237518"
    imsi: str = "250011234567890"
    lac: int = 7801
    cell: int = 20533
    balance: int = 150
    signal: int = 21
    flags: int = _ON | _REGISTERED
    mode: int = _WAITING
    submode: int = 0

    def __post_init__(self) -> None:
        """Start with an empty record of what really happened."""
        self.restarts = 0
        self.controls: list[tuple[int, bytes]] = []
        self._back_at = -math.inf

    def answer(self, address: int, data: bytes, now: float) -> bytes | None:
        """Carry out a request, and give the data of its reply."""
        match address, len(data):
            case 0x00, 0:
                return self._status(now)
            case 0x08, 0:
                self.restarts += 1
                self.flags, self.mode = self.flags | _ON | _REGISTERED, _WAITING
                self._back_at = now + self.restart_time
            case 0x09, 1:
                self._switch_on(data[0])
            case 0x0A, 1 if data[0] <= 1:
                self.flags, self.mode = 0, _SOFT_OFF if data[0] else _POWERED_DOWN
                self._back_at = -math.inf
            case _:
                return None
        self.controls.append((address, data))
        return data

    def _switch_on(self, control: int) -> None:
        meanings = (_LOG_UPLOAD, _UDP, _SIM_2, _ON | _REGISTERED)
        bits = zip(_CONTROL_BITS[self.control_bits], meanings, strict=True)
        flags = sum(meaning for bit, meaning in bits if control >> bit & 1)
        if flags & _ON:
            self.flags, self.mode = flags, _WAITING

    def _status(self, now: float) -> bytes:
        flags, mode = (
            (0, _RESTARTING) if now < self._back_at else (self.flags, self.mode)
        )
        radio = struct.pack("<HHhB", self.lac, self.cell, self.balance, self.signal)
        state = struct.pack("<HBB", flags, mode, self.submode)
        status = self._digits(self.imei) + self._digits(self.imsi) + radio + state
        return status.ljust(self.status_length, b"\0")[: self.status_length]

    def _digits(self, digits: str) -> bytes:
        if self.id_encoding == "u64":
            return int(digits or 0).to_bytes(8, "little")
        if self.bcd_padding == "trailing_f":
            return bytes.fromhex(digits.ljust(16, "f"))
        return bytes.fromhex(digits.zfill(16))
