"""The entries of the logs that the bus and its devices keep for tests."""

from dataclasses import dataclass
from typing import Literal, NamedTuple, Self

from .messages import Fields, Message
from .packets import Packet
from .values import Data, ValueType


class Write(NamedTuple):
    """A value as it came off the wire, whether or not the device could use it."""

    id: int
    type: ValueType
    value: Data


class LinkChange(NamedTuple):
    """The variables that a link request left on a tag or channel."""

    kind: Literal["tag", "channel"]
    id: int
    variables: tuple[int, ...]


@dataclass(frozen=True)
class Record:
    """One packet, deciphered. A broadcast has no destination.

    `fields` is filled for the host's requests, unless the body is malformed.
    """

    time: float
    source: int
    destination: int | None
    type: int
    fields: Fields
    message: Message
    data: bytes

    @classmethod
    def of(cls, packet: Packet, data: bytes, time: float) -> Self:
        header, message = packet.header, packet.message
        return cls(
            time,
            header.source,
            header.destination,
            message.type,
            packet.fields or {},
            message,
            data,
        )
