"""What the debug log may show of a message: no PIN, and no value that may be a key."""

from contextlib import suppress
from typing import Any

from ...links.errors import ProtocolError
from ...links.trace import FrameLog
from . import replies
from .messages import HEADER_SIZE, Kind, Message
from .packets import Packet
from .values import Cursor

_ID_SIZE = 4
_SYSTEM_BITS = 0xC0
_ALWAYS_PUBLIC = frozenset(
    (
        *(Kind.PING, Kind.SEARCH, Kind.INFO, Kind.BLINK, Kind.SMART_API),
        *(Kind.SET_VARIABLE, Kind.GET_VARIABLE, Kind.DESCRIBE_CHANNEL),
        *(Kind.LIST_TAGS, Kind.DESCRIBE_TAG, Kind.SET_TAG, Kind.GET_TAG),
    )
)
_PIN_AFTER_ID = (Kind.LINK_TAG, Kind.LINK_CHANNEL, Kind.GET_CHANNEL, Kind.SET_CHANNEL)
# By kind and direction, for the messages whose whole body is public.
_DECODERS: dict[tuple[int, bool], Any] = {
    (Kind.SEARCH, True): replies.found,
    (Kind.INFO, True): replies.info,
    (Kind.SET_VARIABLE, False): replies.variable_set,
    (Kind.GET_VARIABLE, True): lambda body: replies.value(body, 2),
    (Kind.LIST_TAGS, True): lambda body: replies.listed(Kind.LIST_TAGS, body),
    (Kind.SET_TAG, False): replies.value,
    (Kind.GET_TAG, True): replies.value,
    (Kind.SET_CHANNEL, False): replies.value,
    **{
        (kind, True): lambda body, kind=kind: replies.description(kind, body)
        for kind in (Kind.DESCRIBE_TAG, Kind.DESCRIBE_CHANNEL)
    },
}


def log_message(log: FrameLog, what: str, packet: Packet, message: Message) -> None:
    """Log a packet as it is on the wire, and its message decoded."""
    name = (
        Kind(message.kind).name.lower() if message.kind in Kind else str(message.kind)
    )
    shown = _public_size(message, is_ours=what == "sent")
    central = max(packet.source, packet.destination or 0) > 0xFF
    raw = packet.encode_central() if central else packet.encode()
    header = len(raw) - len(packet.body) - 2
    if packet.cipher:
        log.raw(what, name, raw, header)
    elif shown < len(message.body):
        own_header = 2 if message.tid is None else HEADER_SIZE
        log.raw(what, name, raw, header + own_header + shown)
    else:
        log.raw(what, name, raw)
    meaning = _meaning(message, shown)
    name = f"{name} {packet.source} to {packet.destination or 'all'}"
    other = packet.destination if what == "sent" else packet.source
    log.decoded(what, name, meaning, address=other)


def _public_size(message: Message, *, is_ours: bool) -> int:
    """How many leading bytes of the body hold no secret."""
    body = message.body
    is_list_request = message.kind == Kind.LIST_CHANNELS and not message.is_reply
    if message.kind in _ALWAYS_PUBLIC or message.is_error or is_list_request:
        return len(body)
    # Our own writes never go to a secret channel, but another tool's may.
    if is_ours and message.kind == Kind.SET_CHANNEL and body[3] < _SYSTEM_BITS:
        cursor = Cursor(body[_ID_SIZE:])
        cursor.value()
        return len(body) - cursor.left
    return _ID_SIZE if message.kind in _PIN_AFTER_ID else 0


def _meaning(message: Message, shown: int) -> object:
    public = message._replace(body=message.body[:shown])
    with suppress(ProtocolError, KeyError):
        if message.kind == Kind.LIST_CHANNELS and message.is_reply:
            points = replies.listed(message.kind, message.body)
            return [(p.id, p.name, p.api, p.range, p.variables) for p in points]
        if not message.is_error:
            return _DECODERS[message.kind, message.is_reply](public.body)
    return public
