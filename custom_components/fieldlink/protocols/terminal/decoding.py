"""The data of replies. Where the specification names no byte order, the values tell."""

from collections.abc import Callable
import struct

from ...links.errors import ProtocolError
from .commands import STATUS_SIZE
from .models import CHANNELS, Description, Gsm, Outputs, Status, bit

_OTHER = {"<": ">", ">": "<"}
_OUTPUTS_AT = slice(46, 53)
_PROBE_FAULTS_AT = 22


def description(data: bytes) -> Description:
    """Raises unless it could be a controller's."""
    masks = data[4:12]
    if not any(masks) or not data.strip(b"\xff"):
        raise ProtocolError("an implausible description")
    return Description(
        data[0], data[1], data[2], dict(zip(CHANNELS, masks, strict=True)), data[12:16]
    )


def serial_number(data: bytes) -> str | None:
    """Every fourth byte. Blank flash is no identity."""
    serial = data[:37:4]
    return (
        serial.hex().upper() if serial.strip(b"\0") and serial.strip(b"\xff") else None
    )


def gsm(data: bytes) -> Gsm:
    """The GSM module's state, as far as the reply covers it."""
    area, cell, balance = struct.unpack_from("<HHh", data, 16)
    return Gsm(
        area,
        cell,
        balance,
        *(struct.unpack_from("<BHBB", data, 22) if len(data) >= 27 else ()),
    )


def _is_measurement(value: float) -> bool:
    return value == 0 or 1e-6 < abs(value) < 1e5


class StatusDecoder:
    """Keeps to a byte order until the other makes more of the values possible."""

    def __init__(self, board: Description, counts_per_degree: int) -> None:
        self.float_order = self.word_order = "<"
        self._doubted = (False, False)
        self._board = board
        self._scale = counts_per_degree

    def is_plausible(self, data: bytes) -> bool:
        fans = data[_OUTPUTS_AT][3:]
        if not data[:STATUS_SIZE].strip(b"\xff") or any(
            fans[n - 1] > 100 for n in self._board.numbers("fan")
        ):
            return False
        # One channel may be broken for good; most of them at once are a shifted frame.
        needed = len(self._board.numbers("analog")) // 2
        return any(_count(self._analog(data, order)) >= needed for order in _OTHER)

    def decode(self, data: bytes, *, trusted: bool = False) -> Status:
        """A damaged frame may favour the other order, so that takes two in a row."""
        floats = _other_is_better(self._analog, data, self.float_order)
        words = _other_is_better(self._temperatures, data, self.word_order)
        if floats and (trusted or self._doubted[0]):
            self.float_order, floats = _OTHER[self.float_order], False
        if words and (trusted or self._doubted[1]):
            self.word_order, words = _OTHER[self.word_order], False
        self._doubted = (floats, words)
        return Status(
            data[0],
            data[1],
            self._analog(data, self.float_order),
            self._temperatures(data, self.word_order),
            struct.unpack_from(f"{self.word_order}4H", data, 38),
            Outputs(*data[_OUTPUTS_AT]),
            _flags(data),
        )

    def _analog(self, data: bytes, order: str) -> tuple[float | None, ...]:
        return tuple(
            value
            if bit(self._board.enabled["analog"], n) and _is_measurement(value)
            else None
            for n, value in enumerate(struct.unpack_from(f"{order}6f", data, 2), 1)
        )

    def _temperatures(self, data: bytes, order: str) -> tuple[float | None, ...]:
        usable = self._board.enabled["temperature"] & ~(
            _flags(data) >> _PROBE_FAULTS_AT
        )
        return tuple(
            counts / self._scale
            if bit(usable, n) and -55 <= counts / self._scale <= 125
            else None
            for n, counts in enumerate(struct.unpack_from(f"{order}6h", data, 26), 1)
        )


type _Values = tuple[float | None, ...]


def _flags(data: bytes) -> int:
    return int.from_bytes(data[53:STATUS_SIZE], "little")


def _count(values: _Values) -> int:
    return len(values) - values.count(None)


def _other_is_better(
    read: Callable[[bytes, str], _Values], data: bytes, order: str
) -> bool:
    return _count(read(data, _OTHER[order])) > _count(read(data, order))
