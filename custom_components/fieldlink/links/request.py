"""What a polled line needs to know about a request."""

from abc import ABC, abstractmethod
from typing import ClassVar, Final

from .shapes import Shape

NOT_A_REPLY: Final = 0
INCOMPLETE: Final = -1


class Request[T](ABC):
    """Bytes to send, and the knowledge to pick their reply out of a stream."""

    shape: ClassVar[Shape | None] = None
    name: str
    frame: bytes
    shown: int | None = None
    """How many leading bytes may appear in diagnostics, if the rest is secret."""
    mirrored = False
    """Whether the reply can equal the request, and so look like an echo."""
    is_write = False
    """Whether it changes the device, which a lost reply does not undo."""
    patience = 0.0
    """Seconds to wait for the reply, if that is more than usual."""
    lead_in = 0
    """Characters of silence that the device needs after another device's frame."""

    @abstractmethod
    def reply_size(self, data: bytes, settled: bool) -> int:
        """The size of the reply that `data` starts with, NOT_A_REPLY or INCOMPLETE.

        `settled` says that the line has gone quiet, so an optional byte is not coming.
        """

    @abstractmethod
    def decode(self, reply: bytes) -> T:
        """The meaning of a reply that `reply_size` accepted."""

    def other_sender(self, frame: bytes) -> str | None:
        """The address in a sound frame that is the reply but for that address."""
        return None

    def may_be_from_its_device(self, frame: bytes) -> bool:
        """Whether a sound frame that is not the reply may be another of its answers."""
        return False

    def is_damaged_reply(self, data: bytes) -> bool:
        """Whether bytes that are no sound frame still have the look of the reply."""
        return self.reply_size(data, False) == INCOMPLETE

    def describe(self, result: T) -> object:
        """What the debug log may show of a decoded reply."""
        if self.shown is None or result is None:
            return result
        return f"{type(result).__name__}, hidden"
