"""What the debug log may show of a logger's records: no password, PIN or SIM id."""

from ...links.trace import FrameLog, masked_hex
from . import records
from .parameters import Trait, by_number
from .records import Answer, Archive, DataId, Record, Telemetry

_HIDDEN = "hidden"


def is_secret(number: int) -> bool:
    """Whether a parameter's value must be hidden, as an unknown one's must."""
    parameter = by_number(number)
    return Trait.SECRET in parameter.traits or not parameter.size


def log_sent(log: FrameLog, record: bytes) -> None:
    """Log one of our records, before it is encrypted."""
    kind = DataId(record[0])
    name, shown = kind.name.lower(), None
    meaning: object = tuple(record[1:])
    if kind is DataId.SERIAL:
        shown, meaning = 4, _HIDDEN
    elif kind is DataId.READ:
        meaning = by_number(record[1]).name
    elif kind is DataId.WRITE:
        shown = 3 if is_secret(record[1]) else None
        meaning = _values({record[1]: record[3:]})
    log.raw("sent", name, record, shown)
    log.decoded("sent", name, meaning)


def log_received(log: FrameLog, frame: bytes) -> None:
    """Log each record of a decrypted frame."""
    for record, raw in records.split(frame):
        name = type(record).__name__.lower()
        log.raw_text("received", name, _masked(record, raw))
        log.decoded("received", name, _meaning(record))


def _masked(record: Record, raw: bytes) -> str:
    if isinstance(record, Telemetry):
        items = (
            masked_hex(bytes((n, len(value))) + value, 2 if is_secret(n) else None)
            for n, value in record.parameters.items()
        )
        return " ".join((raw[:2].hex(" "), *items))
    if isinstance(record, Archive) or _is_public_answer(record):
        return raw.hex(" ")
    return masked_hex(raw, 4 if isinstance(record, Answer) else 1)


def _meaning(record: Record) -> object:
    if isinstance(record, Telemetry):
        return _values(record.parameters)
    if isinstance(record, Archive):
        return [(event.code, event.stamp, event.items) for event in record.events]
    if isinstance(record, Answer) and record.topic[0] == DataId.READ:
        return record, _values({record.topic[1]: record.value})
    return record if isinstance(record, Answer) else _HIDDEN


def _is_public_answer(record: Record) -> bool:
    if not isinstance(record, Answer) or record.topic[0] == DataId.SERIAL:
        return False
    return not is_secret(record.topic[1])


def _values(parameters: dict[int, bytes]) -> dict[str, object]:
    return {
        by_number(n).name: _HIDDEN if is_secret(n) else by_number(n).decode(raw)
        for n, raw in parameters.items()
    }
