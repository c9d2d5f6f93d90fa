"""The codes with which a meter refuses a request."""

from enum import IntEnum


class Error(IntEnum):
    """An error code of the registrars. That other meters share them is a guess."""

    FUNCTION = 1
    MASK = 2
    LENGTH = 3
    PARAMETER = 4
    LOCKED = 5
    RANGE = 6
    ARCHIVE_TYPE = 7
    TOO_MANY = 8


type Result = bytes | Error
