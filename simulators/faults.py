"""One-shot faults for `Bus.inject`."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Lose:
    """The device acts on the request, but its reply never arrives."""


@dataclass(frozen=True)
class LoseRequest:
    """No device hears the request."""


@dataclass(frozen=True)
class Delay:
    """The reply starts late, also on a bus that is not paced."""

    seconds: float


@dataclass(frozen=True)
class Noise:
    """Stray bytes surround the reply."""

    before: bytes = b""
    after: bytes = b""

    def apply(self, reply: bytes) -> bytes:
        """Return what the host receives."""
        return self.before + reply + self.after


@dataclass(frozen=True)
class Corrupt:
    """The bits of `mask` flip in one byte of the reply."""

    index: int = -1
    mask: int = 0x01

    def apply(self, reply: bytes) -> bytes:
        """Return what the host receives."""
        damaged = bytearray(reply)
        # The index wraps because the next reply may be shorter than expected.
        damaged[self.index % len(damaged)] ^= self.mask
        return bytes(damaged)


@dataclass(frozen=True)
class Replace:
    """Other bytes arrive in place of the reply."""

    data: bytes

    def apply(self, _reply: bytes) -> bytes:
        """Return what the host receives."""
        return self.data


@dataclass(frozen=True)
class Join:
    """The reply is held back and sent in one piece with the next."""


@dataclass(frozen=True)
class Disconnect:
    """The device acts on the request, and the connection drops before the reply."""


type Fault = Lose | LoseRequest | Delay | Noise | Corrupt | Replace | Join | Disconnect
