"""A packet as the bus's logs and fault predicates show it."""

from dataclasses import dataclass
from typing import Self

from .messages import Fields, Message
from .packets import Packet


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
