"""What a receiver knows of one transmitter."""

from dataclasses import KW_ONLY, dataclass, field
from datetime import datetime


@dataclass(frozen=True)
class Message:
    """One radio packet, with naive times by the receiver's and the sender's clock."""

    at: datetime
    body: bytes
    rssi: int
    sent_at: datetime | None


@dataclass
class Transmitter:
    """A radio meter, and its messages in the order in which they arrived."""

    address: int
    _: KW_ONLY
    rssi: int = 120
    vdi: int = 0x0107
    sends_date: bool = True
    clock_offset: float = 0.0  # Seconds ahead of the receiver.
    messages: list[Message] = field(default_factory=list)
