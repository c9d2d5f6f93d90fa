"""A model of the TELEOFIS RTU102 and RTU602 pulse loggers."""

from .crc import crc16
from .events import Event, EventCode
from .faults import Faults
from .frames import FrameError
from .logger import Logger
from .parameters import InputType, Param, Result, Schedule
from .session import Call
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
