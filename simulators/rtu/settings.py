"""How a logger treats a server's reads and writes."""

from collections.abc import Iterable
import struct

from .parameters import (
    COUNTER,
    INPUT_SETTINGS,
    INPUT_TYPE,
    OUTPUT,
    OUTPUT_AUTOMATIC,
    TABLE,
    Access,
    InputType,
    Param,
    Result,
    defaults,
)
from .recorder import Recorder

_COUNTER_OF = {param: number for number, param in COUNTER.items()}
_OUTPUT_OF = {param: number for number, param in OUTPUT.items()}
_SURVIVE_RESET = {Param.CLOCK, Param.COUNTERS, *_COUNTER_OF, *_OUTPUT_OF}
_PASSWORDS = {
    Param.LOCK_PASSWORD,
    Param.LOCK,
    Param.FACTORY_PASSWORD,
    Param.USER_PASSWORD,
    Param.ENTER_PASSWORD,
}
_NEVER_LOCKED = {
    Param.SEND_HISTORY,
    Param.STOP_HISTORY,
    Param.END,
    Param.LOCK,
    Param.ENTER_PASSWORD,
}


def read(logger: Recorder, param: int) -> tuple[Result, bytes]:
    """Return the result of a read, and the value."""
    if _access(logger, param) in (Access.READ, Access.READ_WRITE):
        return Result.DONE, logger.value(param)
    return Result.UNSUPPORTED, b""


def write(logger: Recorder, param: int, value: bytes) -> Result:
    """Check a write and carry it out, apart from its effects on the call."""
    if _access(logger, param) not in (Access.WRITE, Access.READ_WRITE):
        return Result.UNSUPPORTED
    if logger.locked and param not in _NEVER_LOCKED:
        return Result.LOCKED
    # A server in the field sends these two without their zero byte.
    if param in (Param.STOP_HISTORY, Param.END) and not value:
        return Result.DONE
    if not TABLE[param].accepts(value):
        return Result.BAD_FORMAT
    value = value.ljust(TABLE[param].size, b"\0")
    if param in _PASSWORDS:
        return _write_password(logger, param, value)
    if _impossible(logger, param, value):
        return Result.ERROR
    if TABLE[param].access is Access.WRITE:
        _run_command(logger, param)
    else:
        _store(logger, param, value)
    return Result.DONE


def _access(logger: Recorder, param: int) -> Access:
    if param not in logger.params:
        return Access.NONE
    return TABLE[param].access if param in TABLE else Access.READ


def _impossible(logger: Recorder, param: int, value: bytes) -> bool:
    if param in _OUTPUT_OF:
        return bool(logger.number(OUTPUT_AUTOMATIC[_OUTPUT_OF[param]]))
    if param in INPUT_TYPE.values() and value[0] == InputType.FAST_COUNTER:
        return not logger.number(Param.EXTERNAL_POWER)
    return False


def _store(logger: Recorder, param: int, value: bytes) -> None:
    number = int.from_bytes(value, "little")
    logger.params[param] = value
    if param == Param.CLOCK:
        logger.set_clock(number)
    elif param == Param.COUNTERS:
        logger.set_counters(*struct.unpack("<4I", value))
    elif param in _COUNTER_OF:
        logger.set_counter(_COUNTER_OF[param], number)
    elif param in _OUTPUT_OF:
        logger.set_output(_OUTPUT_OF[param], bool(number))


def _run_command(logger: Recorder, param: int) -> None:
    match param:
        case Param.FACTORY_RESET:
            _restore(logger, TABLE.keys() - _SURVIVE_RESET)
        case Param.RESET_INPUTS:
            _restore(logger, INPUT_SETTINGS)
        case Param.RESET_CHARGE_USED:
            logger.set_number(Param.CHARGE_USED, 0)
        case Param.ERASE:
            logger.erase_archive()
            logger.set_number(Param.MODEM_TIME, 0)
            _restore(logger, TABLE.keys() - _SURVIVE_RESET)


def _restore(logger: Recorder, params: Iterable[int]) -> None:
    factory = defaults(logger.model, logger.nbiot)
    for param in params:
        if param in factory and _access(logger, param) is Access.READ_WRITE:
            logger.params[param] = factory[param]


def _write_password(logger: Recorder, param: int, value: bytes) -> Result:
    match param:
        case Param.LOCK_PASSWORD if not all(
            0x20 <= byte <= 0x7F for byte in value.rstrip(b"\0")
        ):
            return Result.BAD_FORMAT
        case Param.LOCK:
            if value[0] > 1:
                return Result.BAD_FORMAT
            if value[1:].rstrip(b"\0") != logger.password(Param.LOCK_PASSWORD):
                return Result.ERROR
            logger.set_number(Param.LOCKED, value[0])
        case Param.ENTER_PASSWORD:
            if value.rstrip(b"\0") != logger.access_password:
                return Result.ERROR
            logger.password_entered = True
        case Param.FACTORY_PASSWORD if logger.password(param):
            return Result.ERROR
        case Param.USER_PASSWORD if not logger.access_password:
            return Result.ERROR
        case _:
            logger.params[param] = value
    return Result.DONE
