"""The names of parameters and their values, and the table of revision 1.6."""

from dataclasses import replace
from enum import IntEnum
from typing import Literal

from .definitions import (
    Access as Access,  # noqa: PLC0414 (also public under this module)
    Definition as Definition,  # noqa: PLC0414
    choice,
    command,
    each,
    flag,
    number,
    reading,
    text,
)

type Model = Literal["rtu102", "rtu602", "rtu800"]


class Param(IntEnum):
    """The parameters that the model does more with than store."""

    LOG_INTERVAL = 0
    CLOCK = 1
    COUNTERS = 2
    KEY = 10
    IMEI = 11
    FIRMWARE = 13
    FIRMWARE_OFFSET = 14
    FIRMWARE_MISSING = 15
    FIRMWARE_BLOCK = 16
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
    SUMMER_TIME = 49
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
    SERIAL_PACKET_TIMEOUT = 119
    SERIAL_PACKET_SIZE = 120
    SERIAL_BAUDRATE = 121
    SAMPLING = 125
    NETWORK_STATUS = 126
    EXTERNAL_POWER = 128
    FACTORY_PASSWORD = 149
    USER_PASSWORD = 150
    ENTER_PASSWORD = 151
    OUTPUTS = 193
    UPLINK = 194
    SUMMER_SHIFT = 198
    ZONE_MINUTES = 208
    SCHEDULE_PERIOD = 209
    BATTERY_SCHEDULE = 210
    BATTERY_SCHEDULE_TYPE = 211
    BATTERY_SCHEDULE_MINUTE = 212
    BATTERY_SCHEDULE_DAYS = 213
    BATTERY_SCHEDULE_PERIOD = 214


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
    HOURLY = 3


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


TABLE: dict[int, Definition] = {
    0: number(4, 3600, 60),
    1: number(4),
    2: number(16),
    **each((3, 70), text(4, "7391")),
    **each((4, 71), text(32, "internet")),
    **each((5, 72), text(32, "gdata")),
    **each((6, 73), text(32, "apn-secret")),
    7: text(32, "meters.example"),
    8: text(8, "10102"),
    9: reading(text(21, "8970102000012345678")),
    10: replace(text(16), access=Access.NONE),
    11: reading(text(16)),
    12: reading(text(16, "250020001234567")),
    13: reading(text(16, "RTU02.01.0032")),
    17: command(number(4)),
    **each(COUNTER.values(), number(4)),
    **each((22, 23, 24, 25, 87, 88), number(4, 1570, 0, 2500)),
    **each((26, 27, 28, 29, 89, 90), number(4, 5600, 2500, 100_000)),
    **each(INPUT_STATE.values(), reading(number(1))),
    34: command(number(4, 0, 0, 0)),
    35: flag(),
    36: reading(number(1, 22)),
    37: reading(text(17, "MegaFon")),
    38: reading(number(4, 5359)),
    39: reading(number(4, 3475)),
    **each((40, 42, 43, 44, 58), reading(flag(1))),
    41: reading(number(1, 3)),
    45: number(1, Schedule.DAILY, 0, 3),
    46: number(2, 480, 0, 1440),
    47: number(5, 0xFFFFFFFF),
    48: number(1, 3, -12, 12),
    **each((49, 51, 56, 57, 59, 60, 63, 69, 74, 81, 84, 99, 103, 104), flag()),
    50: number(8, 2**60 - 1),
    52: reading(number(4, 261, -300, 2000)),
    53: command(number(8)),
    **each((54, 55, 105, 111, 112), command(number(1, 0, 0, 0))),
    61: text(32, "EGSM_DCS_MODE"),
    62: number(1, 2, 0, 2),
    **each(range(64, 68), number(4, 1200)),
    68: number(1, 24, 1, 24),
    75: number(1, 25, 1, 31),
    76: text(16),
    77: number(1, 3, 0, 9),
    78: number(2, 180, 60, 600),
    79: reading(number(4, 3478)),
    80: reading(number(4)),
    **each((82, 85), number(2, 60, 10, 365)),
    **each((83, 86), number(2, 3, 1, 10)),
    93: choice(InputType.COUNTER, range(12)),
    94: choice(InputType.COUNTER, range(11)),
    **each((95, 96), choice(InputType.COUNTER, {*range(11)} - {6})),
    97: choice(InputType.LEAK, (1, 2, 4, 5)),
    98: choice(InputType.TAMPER, (1, 2, 4, 5)),
    **each((100, 101), command(text(32))),
    102: reading(flag()),
    **each(range(106, 110), flag(1)),
    110: reading(number(4, 412)),
    113: command(number(4, 9600, 300, 115_200)),
    114: reading(number(1)),
    115: reading(Definition(12, (560).to_bytes(2, "little") * 6)),
    **each((116, 117), text(32, "25002")),
    118: flag(1),
    119: number(2, 100, 10),
    120: number(2, 1024, 1, 1024),
    121: number(4, 9600, 600, 115_200),
    **each((122, 125), number(1, 0, 0, 2)),
    **each((123, 134), number(1, 0, 0, 3)),
    **each((124, 139), flag()),
    126: reading(Definition(128, b"-808,-777,230,199168,0,167,3754,1,-108")),
    128: reading(flag()),
    130: reading(Definition(128, b"RTU102")),
    # Bands 3, 8 and 20.
    **each((131, 142, 143, 144, 145), number(16, 0x80084)),
    **each((132, 135), text(32)),
    133: text(8),
    136: reading(number(1)),
    **each((137, 138), number(4, 60, 1)),
    **each((140, 141), number(1, 1, 1)),
    146: text(16, "192.0.2.1"),
    147: text(16, "192.0.2.2"),
    148: reading(number(1, 1)),
    **each((149, 150, 151), command(text(16))),
    **each(range(152, 160), flag()),
    **each(range(160, 168), number(4)),
    **each(range(168, 172), Definition(1, b"\xff", frozenset((0, 1, 2, 3, 0xFF)))),
    **each(range(172, 176), number(1, 0, 0, 7)),
    **each(OUTPUT.values(), flag()),
    # Undocumented, with the values that real firmware sends. That of 224 varies.
    198: number(2),
    199: number(4, 7200),
    200: number(4, 10800),
    201: number(4, 2),
    202: number(1, 3),
    **each((203, 206), number(1, 5)),
    **each((204, 207, 208), number(1)),
    205: number(1, 10),
    221: number(1, 1),
    222: number(2, 2900),
    223: number(2, 600),
    224: number(4, 1843),
}


def defaults(model: Model, nbiot: bool) -> dict[int, bytes]:
    """Return the factory values of the parameters that a 1.6 logger has."""
    table = dict(TABLE)
    if nbiot:
        table[Param.FIRMWARE] = text(16, "RTU02.02.0041")
        table[Param.OPERATOR] = text(17, "25002")
        table[Param.BAND] = text(32)
    if model == "rtu602":
        table[Param.FIRMWARE] = text(16, "RTU600.04.0018")
        table[Param.EXTERNAL_POWER] = flag(1)
        table[130] = Definition(128, b"RTU602")
    return {
        int(param): definition.default
        for param, definition in sorted(table.items())
        if (nbiot or param not in _NBIOT_ONLY)
        and (model == "rtu602" or param not in _RTU602_ONLY)
    }
