"""The table of parameters: sizes, ranges, access and factory values."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from enum import Enum, IntEnum, auto
from typing import Literal

type Model = Literal["rtu102", "rtu602"]


class Param(IntEnum):
    """The parameters that the model does more with than store."""

    CLOCK = 1
    COUNTERS = 2
    KEY = 10
    IMEI = 11
    FIRMWARE = 13
    RESTART = 17
    FACTORY_RESET = 34
    SIGNAL = 36
    OPERATOR = 37
    MODEM_TIME = 38
    BATTERY = 39
    SCHEDULE_TYPE = 45
    SCHEDULE_MINUTE = 46
    SCHEDULE_DAYS = 47
    TIME_ZONE = 48
    TELEMETRY_MASK = 50
    SEND_HISTORY = 53
    STOP_HISTORY = 54
    END = 55
    BAND = 61
    NO_SPORADIC = 69
    BATTERY_BEFORE = 79
    BATTERY_AFTER = 80
    LOCK_PASSWORD = 100
    LOCK = 101
    LOCKED = 102
    RESET_INPUTS = 105
    CHARGE_USED = 110
    RESET_CHARGE_USED = 111
    ERASE = 112
    TRANSPARENT = 118
    SERIAL_PACKET_SIZE = 120
    NETWORK_STATUS = 126
    EXTERNAL_POWER = 128
    FACTORY_PASSWORD = 149
    USER_PASSWORD = 150
    ENTER_PASSWORD = 151


class Result(IntEnum):
    """The answer to a write or a read."""

    DONE = 0
    UNSUPPORTED = 1
    BAD_FORMAT = 2
    ERROR = 3
    LOCKED = 4


class InputType(IntEnum):
    """What is wired to an input."""

    COUNTER = 0
    SIGNAL = 1
    LEAK = 2
    TEMPERATURE = 3
    TAMPER = 4
    OFF = 5
    DS18B20 = 6
    HOUR_METER = 7
    FAST_COUNTER = 8
    CURRENT_LOOP = 9
    GAS_METER = 10
    CO2 = 11


class Schedule(IntEnum):
    """How often the logger calls."""

    DAILY = 0
    WEEKLY = 1
    MONTHLY = 2
    HOURLY = 3  # Real units report 3; its meaning is a guess.


class Access(Enum):
    """What a server may do with a parameter."""

    READ_WRITE = auto()
    READ = auto()
    WRITE = auto()
    NONE = auto()


# Input or output number -> parameter.
COUNTER = dict(enumerate(range(18, 22), 1))
INPUT_STATE = dict(enumerate((30, 31, 32, 33, 91, 92), 1))
INPUT_TYPE = dict(enumerate(range(93, 99), 1))
OUTPUT_AUTOMATIC = dict(enumerate(range(152, 156), 1))
OUTPUT = dict(enumerate(range(176, 180), 1))

INPUT_SETTINGS = (*range(22, 30), *range(87, 91), *range(93, 100), *range(106, 110))

# In the order of their mask bits. The specification leaves bit 59 out; 131 fits it.
MASKED = (
    *(0, 1, 2, 9, 13, *range(18, 34), 36, 37, 38, 39, 45, 46, 47, 48, 49, 51, 52),
    *(61, 68, 79, 80, *range(87, 99), 77, 106, 107, 108, 109, 110, 114, 115),
    *(126, 128, 130, 131, 140, 141, 148),
)
UNDOCUMENTED = (*range(198, 209), 221, 222, 223, 224)

_NBIOT_ONLY = (116, 117, 126, 131, *range(140, 149))
_RTU602_ONLY = (63, *range(118, 125), *range(132, 140))


@dataclass(frozen=True)
class Definition:
    """One row of the table."""

    size: int
    default: bytes
    allowed: range | frozenset[int] | None = None
    signed: bool = False
    text: bool = False
    access: Access = Access.READ_WRITE

    def accepts(self, value: bytes) -> bool:
        """Tell whether a written value has the right size and range."""
        if self.text:
            return 1 <= len(value) <= self.size
        number = int.from_bytes(value, "little", signed=self.signed)
        return len(value) == self.size and (not self.allowed or number in self.allowed)


def _number(
    size: int, default: int = 0, low: int = 0, high: int | None = None
) -> Definition:
    allowed = range(low, 256**size if high is None else high + 1)
    value = default.to_bytes(size, "little", signed=low < 0)
    return Definition(size, value, allowed, signed=low < 0)


def _flag(default: int = 0) -> Definition:
    return _number(1, default, 0, 1)


def _text(size: int, default: str = "") -> Definition:
    return Definition(size, default.encode().ljust(size, b"\0"), text=True)


def _reading(definition: Definition) -> Definition:
    return replace(definition, access=Access.READ)


def _command(definition: Definition) -> Definition:
    return replace(definition, access=Access.WRITE)


def _each(numbers: Iterable[int], definition: Definition) -> dict[int, Definition]:
    return dict.fromkeys(numbers, definition)


def _input_type(default: InputType, allowed: Iterable[int]) -> Definition:
    return Definition(1, bytes([default]), frozenset(allowed))


TABLE: dict[int, Definition] = {
    0: _number(4, 3600, 60),
    1: _number(4),
    2: _number(16),
    **_each((3, 70), _text(4, "7391")),
    **_each((4, 71), _text(32, "internet")),
    **_each((5, 72), _text(32, "gdata")),
    **_each((6, 73), _text(32, "apn-secret")),
    7: _text(32, "meters.example"),
    8: _text(8, "10102"),
    9: _reading(_text(21, "8970102000012345678")),
    10: replace(_text(16), access=Access.NONE),
    11: _reading(_text(16)),
    12: _reading(_text(16, "250020001234567")),
    13: _reading(_text(16, "RTU02.01.0032")),
    17: _command(_number(4)),
    **_each(COUNTER.values(), _number(4)),
    **_each((22, 23, 24, 25, 87, 88), _number(4, 1570, 0, 2500)),
    **_each((26, 27, 28, 29, 89, 90), _number(4, 5600, 2500, 100_000)),
    **_each(INPUT_STATE.values(), _reading(_number(1))),
    34: _command(_number(4, 0, 0, 0)),
    35: _flag(),
    36: _reading(_number(1, 22)),
    37: _reading(_text(17, "MegaFon")),
    38: _reading(_number(4, 5359)),
    39: _reading(_number(4, 3475)),
    **_each((40, 42, 43, 44, 58), _reading(_flag(1))),
    41: _reading(_number(1, 3)),
    45: _number(1, Schedule.DAILY, 0, 3),
    46: _number(2, 480, 0, 1440),
    47: _number(5, 0xFFFFFFFF),
    48: _number(1, 3, -12, 12),
    **_each((49, 51, 56, 57, 59, 60, 63, 69, 74, 81, 84, 99, 103, 104), _flag()),
    50: _number(8, 2**60 - 1),
    52: _reading(_number(4, 261, -300, 2000)),
    53: _command(_number(8)),
    **_each((54, 55, 105, 111, 112), _command(_number(1, 0, 0, 0))),
    61: _text(32, "EGSM_DCS_MODE"),
    62: _number(1, 2, 0, 2),
    **_each(range(64, 68), _number(4, 1200)),
    68: _number(1, 24, 1, 24),
    75: _number(1, 25, 1, 31),
    76: _text(16),
    77: _number(1, 3, 0, 9),
    78: _number(2, 180, 60, 600),
    79: _reading(_number(4, 3478)),
    80: _reading(_number(4)),
    **_each((82, 85), _number(2, 60, 10, 365)),
    **_each((83, 86), _number(2, 3, 1, 10)),
    93: _input_type(InputType.COUNTER, range(12)),
    94: _input_type(InputType.COUNTER, range(11)),
    **_each((95, 96), _input_type(InputType.COUNTER, {*range(11)} - {6})),
    97: _input_type(InputType.LEAK, (1, 2, 4, 5)),
    98: _input_type(InputType.TAMPER, (1, 2, 4, 5)),
    **_each((100, 101), _command(_text(32))),
    102: _reading(_flag()),
    **_each(range(106, 110), _flag(1)),
    110: _reading(_number(4, 412)),
    113: _command(_number(4, 9600, 300, 115_200)),
    114: _reading(_number(1)),
    115: _reading(Definition(12, (560).to_bytes(2, "little") * 6)),
    **_each((116, 117), _text(32, "25002")),
    118: _flag(1),
    119: _number(2, 100, 10),
    120: _number(2, 1024, 1, 1024),
    121: _number(4, 9600, 600, 115_200),
    **_each((122, 125), _number(1, 0, 0, 2)),
    **_each((123, 134), _number(1, 0, 0, 3)),
    **_each((124, 139), _flag()),
    126: _reading(Definition(128, b"-808,-777,230,199168,0,167,3754,1,-108")),
    128: _reading(_flag()),
    130: _reading(Definition(128, b"RTU102")),
    # Bands 3, 8 and 20.
    **_each((131, 142, 143, 144, 145), _number(16, 0x80084)),
    **_each((132, 135), _text(32)),
    133: _text(8),
    136: _reading(_number(1)),
    **_each((137, 138), _number(4, 60, 1)),
    **_each((140, 141), _number(1, 1, 1)),
    146: _text(16, "192.0.2.1"),
    147: _text(16, "192.0.2.2"),
    148: _reading(_number(1, 1)),
    **_each((149, 150, 151), _command(_text(16))),
    **_each(range(152, 160), _flag()),
    **_each(range(160, 168), _number(4)),
    **_each(range(168, 172), Definition(1, b"\xff", frozenset((0, 1, 2, 3, 0xFF)))),
    **_each(range(172, 176), _number(1, 0, 0, 7)),
    **_each(OUTPUT.values(), _flag()),
    # Undocumented, with the values that real firmware sends. That of 224 varies.
    198: _number(2),
    199: _number(4, 7200),
    200: _number(4, 10800),
    201: _number(4, 2),
    202: _number(1, 3),
    **_each((203, 206), _number(1, 5)),
    **_each((204, 207, 208), _number(1)),
    205: _number(1, 10),
    221: _number(1, 1),
    222: _number(2, 2900),
    223: _number(2, 600),
    224: _number(4, 1843),
}


def defaults(model: Model, nbiot: bool) -> dict[int, bytes]:
    """Return the factory values of the parameters that this variant has."""
    table = dict(TABLE)
    if nbiot:
        table[Param.FIRMWARE] = _text(16, "RTU02.02.0041")
        table[Param.OPERATOR] = _text(17, "25002")
        table[Param.BAND] = _text(32)
    if model == "rtu602":
        table[Param.FIRMWARE] = _text(16, "RTU600.04.0018")
        table[Param.EXTERNAL_POWER] = _flag(1)
        table[130] = Definition(128, b"RTU602")
    return {
        int(number): definition.default
        for number, definition in sorted(table.items())
        if (nbiot or number not in _NBIOT_ONLY)
        and (model == "rtu602" or number not in _RTU602_ONLY)
    }
