"""How a logger treats a server's reads and writes."""

from collections.abc import Iterable
import struct

from .definitions import Access
from .parameters import (
    COUNTER,
    INPUT_SETTINGS,
    OUTPUT,
    OUTPUT_AUTOMATIC,
    InputType,
    Param,
    Result,
)
from .parameters_1_12 import FURTHER_COUNTER, FURTHER_INPUT_SETTINGS, OUTPUT_TIMER
from .recorder import Recorder

_COUNTER_OF = {param: number for number, param in COUNTER.items()}
_OUTPUT_OF = {param: number for number, param in OUTPUT.items()}
_TIMER_OF = {param: number for number, param in OUTPUT_TIMER.items()}
_SURVIVE_RESET = {
    Param.CLOCK,
    Param.COUNTERS,
    *_COUNTER_OF,
    *_OUTPUT_OF,
    *FURTHER_COUNTER.values(),
}
_FIRMWARE_READS = (Param.FIRMWARE_OFFSET, Param.FIRMWARE_MISSING)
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


def read(logger: Recorder, param: int, data: bytes = b"") -> tuple[Result, bytes]:
    """Return the result of a read, and the value. Only 14 and 15 look at `data`."""
    if _access(logger, param) not in (Access.READ, Access.READ_WRITE):
        return Result.UNSUPPORTED, b""
    if param in _FIRMWARE_READS and param in logger.variant.table:
        return logger.firmware_update.read(param, data)
    return Result.DONE, logger.value(param)


def write(logger: Recorder, param: int, value: bytes) -> Result:
    """Check a write and carry it out, apart from its effects on the call."""
    if _access(logger, param) not in (Access.WRITE, Access.READ_WRITE):
        return Result.UNSUPPORTED
    if logger.locked and param not in _NEVER_LOCKED:
        return Result.LOCKED
    # A server in the field sends these two without their zero byte.
    if param in (Param.STOP_HISTORY, Param.END) and not value:
        return Result.DONE
    row = logger.variant.table[param]
    if not row.accepts(value):
        return Result.BAD_FORMAT
    if param == Param.FIRMWARE_BLOCK:
        logger.firmware_update.write(value)
        return Result.DONE
    value = value.ljust(row.size, b"\0")
    if param in _PASSWORDS:
        return _write_password(logger, param, value)
    if _impossible(logger, param, value):
        return Result.ERROR
    if row.access is Access.WRITE:
        _run_command(logger, param, value)
    else:
        _store(logger, param, value)
    return Result.DONE


def _access(logger: Recorder, param: int) -> Access:
    if param not in logger.params:
        return Access.NONE
    row = logger.variant.table.get(param)
    return row.access if row else Access.READ


def _impossible(logger: Recorder, param: int, value: bytes) -> bool:
    # Guess: the timers need manual control, as the plain writes do.
    if output := _OUTPUT_OF.get(param) or _TIMER_OF.get(param):
        return bool(logger.number(OUTPUT_AUTOMATIC[output]))
    if (
        param in logger.variant.input_types.values()
        and value[0] == InputType.FAST_COUNTER
    ):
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


def _run_command(logger: Recorder, param: int, value: bytes) -> None:
    match param:
        case Param.FACTORY_RESET:
            _restore(logger, logger.params.keys() - _SURVIVE_RESET)
        case Param.RESET_INPUTS:
            _restore(logger, (*INPUT_SETTINGS, *FURTHER_INPUT_SETTINGS))
        case Param.RESET_CHARGE_USED:
            logger.set_number(Param.CHARGE_USED, 0)
        case Param.ERASE:
            logger.erase_archive()
            logger.set_number(Param.MODEM_TIME, 0)
            _restore(logger, logger.params.keys() - _SURVIVE_RESET)
        case _ if param in _TIMER_OF:
            seconds = int.from_bytes(value, "little")
            logger.set_output(_TIMER_OF[param], True, seconds=seconds)


def _restore(logger: Recorder, params: Iterable[int]) -> None:
    factory = logger.variant.factory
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
