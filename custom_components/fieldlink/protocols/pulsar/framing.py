"""Frames: address, function, length, payload, id and CRC."""

from enum import IntEnum
import re
from typing import NamedTuple, override

from ...links.errors import InputError, RefusedError
from ...links.request import INCOMPLETE, NOT_A_REPLY, Request
from ...links.shapes import Shape
from ..crc import crc16

BROADCAST = "00000000"
BAUDRATES = (1200, 2400, 4800, 9600, 19200, 38400, 57600, 115200)
USUAL_BAUDRATE = 9600
LEAD_IN = 10
_HEADER, _TRAILER = 6, 4
_OVERHEAD = _HEADER + _TRAILER
_IDS_IN_FLIGHT = 16
_ERRORS = {1: "pulsar_no_such_function", 5: "pulsar_locked"}


class Function(IntEnum):
    """Parameters are never written: their numbers differ between models."""

    ERROR = 0x00
    GET_CHANNELS = 0x01
    GET_CLOCK = 0x04
    SET_CLOCK = 0x05
    GET_ARCHIVE = 0x06
    GET_PARAMETER = 0x0A
    GET_DATES = 0x10
    GET_MESSAGE = 0x11
    GET_LIST = 0x12


class Reply(NamedTuple):
    """Who answered, and with what."""

    address: str
    payload: bytes


def parse_address(typed: str) -> str:
    """An address in eight digits. A label such as 14_12345 begins with the year."""
    number = re.sub(r"^[0-9]{2}_", "", typed.strip().lstrip("№# "))
    digits = re.sub(r"[\s:\-‐‑–—]+", "", number)
    if not re.fullmatch(r"0*[0-9]{0,8}", digits):
        raise InputError("pulsar_invalid_address")
    return digits.lstrip("0").zfill(len(BROADCAST))


class Call(Request[Reply]):
    """A function of the device with this address, in eight digits."""

    shape = Shape.PULSAR
    lead_in = LEAD_IN

    def __init__(
        self, address: str, function: Function, payload: bytes, request_id: bytes
    ) -> None:
        self.name = function.name.lower()
        body = bytes.fromhex(address) + bytes((function, len(payload) + _OVERHEAD))
        body += payload + request_id
        self.frame = body + crc16(body)
        self._address = b"" if address == BROADCAST else body[:4]
        self.is_write = function is Function.SET_CLOCK
        self._function = function
        self._id = request_id

    @override
    def reply_size(self, data: bytes, settled: bool) -> int:
        if not data.startswith(self._address[: len(data)]):
            return NOT_A_REPLY
        if len(data) < _HEADER:
            return INCOMPLETE
        function, size = data[4:_HEADER]
        if function not in (self._function, Function.ERROR) or size < _OVERHEAD:
            return NOT_A_REPLY
        if len(data) < size:
            return INCOMPLETE
        # Old firmware gives its errors the id 0000.
        ids = (self._id,) if function else (self._id, bytes(2))
        is_ours = data[size - _TRAILER : size - 2] in ids and any(data[:4])
        is_sound = is_ours and crc16(data[: size - 2]) == data[size - 2 : size]
        return size if is_sound else NOT_A_REPLY

    @override
    def other_sender(self, frame: bytes) -> str | None:
        is_reply = frame[-_TRAILER:-2] == self._id and frame[4] in (self._function, 0)
        sender = frame[:4].hex()
        return sender if is_reply and sender.isdecimal() and any(frame[:4]) else None

    @override
    def may_be_from_its_device(self, frame: bytes) -> bool:
        """An id that is just before ours is that of an earlier request."""
        age = int.from_bytes(self._id) - int.from_bytes(frame[-_TRAILER:-2])
        return frame[:4] == self._address and 0 <= age < _IDS_IN_FLIGHT

    @override
    def is_damaged_reply(self, data: bytes) -> bool:
        """Whether two of its address, function, length and id are right."""
        if len(data) < _HEADER:
            return False
        signs = (
            data[:4] == self._address,
            data[4] == self._function,
            data[5] == len(data),
            data[-_TRAILER:-2] == self._id,
        )
        return sum(signs) >= 2

    @override
    def decode(self, reply: bytes) -> Reply:
        payload = reply[_HEADER:-_TRAILER]
        if reply[4] == Function.ERROR:
            code = payload[0] if payload else 0
            raise RefusedError(_ERRORS.get(code, "device_refused"), code=code)
        return Reply(reply[:4].hex(), payload)
