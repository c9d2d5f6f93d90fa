"""A model of the TELEOFIS RTU102, RTU602 and RTU800 pulse loggers."""

from .call import Call
from .crc import crc16
from .events import Event, EventCode
from .faults import Faults
from .frames import FrameError
from .logger import Logger
from .parameters import InputType, Param, Result, Schedule
from .xtea import xtea_decrypt, xtea_encrypt

__all__ = [
    "Call",
    "Event",
    "EventCode",
    "Faults",
    "FrameError",
    "InputType",
    "Logger",
    "Param",
    "Result",
    "Schedule",
    "crc16",
    "xtea_decrypt",
    "xtea_encrypt",
]
