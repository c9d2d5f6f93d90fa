"""What the debug log may show of a logger's records: no password, PIN or SIM id."""

from ...links.trace import FrameLog, masked_hex
from . import records
from .parameters import Trait, by_number
from .records import Answer, Archive, DataId, Ping, Record, Telemetry

_HIDDEN = "hidden"


def is_secret(number: int) -> bool:
    """Whether a parameter's value must be hidden, as an unknown one's must."""
    parameter = by_number(number)
    return Trait.SECRET in parameter.traits or not parameter.size


def public_size(record: bytes) -> int | None:
    """How many bytes of one of our records may be shown. None is all."""
    if record[0] == DataId.SERIAL:
        return 4
    request = records.request_of(record)
    if request and request.value and is_secret(request.number):
        return len(record) - len(request.value)
    return None


def log_sent(log: FrameLog, record: bytes) -> None:
    """Log one of our records, before it is encrypted."""
    name = DataId(record[0]).name.lower()
    meaning: object = _HIDDEN if record[0] == DataId.SERIAL else tuple(record[1:])
    if request := records.request_of(record):
        number, value = request
        meaning = by_number(number).name if value is None else _values({number: value})
    log.raw("sent", name, record, public_size(record))
    log.decoded("sent", name, meaning)


def log_received(log: FrameLog, frame: bytes) -> None:
    """Log each record of a decrypted frame."""
    for record, raw in records.split(frame):
        name = type(record).__name__.lower()
        log.raw_text("received", name, _masked(record, raw))
        log.decoded("received", name, _meaning(record))


def _masked(record: Record, raw: bytes) -> str:
    if isinstance(record, Telemetry):
        width = 2 if record.is_extended else 1
        items = (
            masked_hex(
                n.to_bytes(width, "little") + bytes((len(value),)) + value,
                width + 1 if is_secret(n) else None,
            )
            for n, value in record.parameters.items()
        )
        return " ".join((raw[:2].hex(" "), *items))
    if isinstance(record, Archive | Ping) or _is_public_answer(record):
        return raw.hex(" ")
    return masked_hex(raw, 4 if isinstance(record, Answer) else 1)


def _meaning(record: Record) -> object:
    if isinstance(record, Telemetry):
        return _values(record.parameters)
    if isinstance(record, Archive):
        return [(event.code, event.stamp, event.items) for event in record.events]
    if isinstance(record, Answer) and record.topic[0] == DataId.READ:
        return record, _values({record.topic[1]: record.value})
    return record if isinstance(record, Answer | Ping) else _HIDDEN


def _is_public_answer(record: Record) -> bool:
    if not isinstance(record, Answer) or record.topic[0] == DataId.SERIAL:
        return False
    return not is_secret(record.topic[1])


def _values(parameters: dict[int, bytes]) -> dict[str, object]:
    return {
        by_number(n).name: _HIDDEN if is_secret(n) else by_number(n).decode(raw)
        for n, raw in parameters.items()
    }
