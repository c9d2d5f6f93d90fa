"""Every command of the controller."""

from dataclasses import replace

from .framing import MAX_DATA, Command
from .models import Outputs

_ANY = range(MAX_DATA + 1)
_EMPTY = (0,)
STATUS_SIZE = 57
LOG_SLOTS = 16384

GET_STATUS = Command("get_status", 0x02, 0, (57, 58))
# Announces 58 and sends 57, as the specification's table has it.
GET_SHORT_STATUS = replace(GET_STATUS, least=STATUS_SIZE, known_short=True)
GET_STATUS_OF_EITHER_SIZE = replace(GET_STATUS, least=STATUS_SIZE)
GET_CLOCK = Command("get_clock", 0x04, 0, (6,))
GET_SERIAL = Command("get_serial", 0x22, 0x21, range(37, MAX_DATA + 1), least=37)
RECEIVE_RS232 = Command(
    "receive_rs232", 0x0C, 1, _ANY, asks_for=MAX_DATA, mirrored=True, secret=True
)
GET_GSM = Command("get_gsm", 0x0E, 0, range(22, 35), least=22, secret=True)
RESTART_GSM = Command("restart_gsm", 0x0E, 8, _EMPTY, mirrored=True, is_write=True)
CREATE_SECRET = Command(
    "create_secret", 0x0F, 1, (16,), secret=True, patience=5.0, is_write=True
)
END_SESSION = Command("end_session", 0x0F, 2, (1,), least=0, is_write=True)
GET_CHALLENGE = Command("get_challenge", 0x0F, 3, (4,), secret=True)
GET_TIMEOUTS = Command("get_timeouts", 0x0F, 5, (4,))


def _echoed(
    name: str, code: int, address: int, data: bytes, *, secret: bool = False
) -> Command:
    return Command(
        name,
        code,
        address,
        (len(data),),
        data,
        mirrored=True,
        secret=secret,
        is_write=True,
    )


def set_outputs(outputs: Outputs) -> Command:
    """Write every output at once."""
    return Command("set_outputs", 0x03, 0, _EMPTY, bytes(outputs), is_write=True)


def set_clock(raw: bytes) -> Command:
    """Six bytes in the clock's own encoding."""
    return Command("set_clock", 0x05, 0, _EMPTY, raw, is_write=True)


def get_log_record(slot: int) -> Command:
    """The slot is in address bytes 1 and 2. Byte 0 numbers the reply's two parts."""
    address = slot << 8
    return Command(
        "get_log_record", 0x0B, address, (50,), reply_addresses=(address, address + 1)
    )


def send_rs232(data: bytes) -> Command:
    """Send bytes out of the board's own serial port."""
    return _echoed("send_rs232", 0x0C, 0, data, secret=True)


def power_gsm_on(flags: int) -> Command:
    """The meaning of the flags' bits is lost from the specification."""
    return _echoed("power_gsm_on", 0x0E, 9, bytes((flags,)))


def power_gsm_off(*, soft: bool) -> Command:
    """Switch the modem off."""
    return _echoed("power_gsm_off", 0x0E, 10, bytes((soft,)))


def submit_hash(digest: bytes) -> Command:
    """Send the hash. The reply holds no verdict."""
    return _echoed("submit_hash", 0x0F, 0, digest, secret=True)


def set_timeouts(timeouts: bytes, digest: bytes) -> Command:
    """Set the timeouts. It is answered only if the hash is right."""
    return _echoed("set_timeouts", 0x0F, 4, timeouts + digest, secret=True)
