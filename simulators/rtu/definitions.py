"""A row of the parameter table, and short ways to write one."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from enum import Enum, auto


class Access(Enum):
    """What a server may do with a parameter."""

    READ_WRITE = auto()
    READ = auto()
    WRITE = auto()
    NONE = auto()


@dataclass(frozen=True)
class Definition:
    """One row of the table."""

    size: int
    default: bytes
    allowed: range | frozenset[int] | None = None
    signed: bool = False
    text: bool = False
    access: Access = Access.READ_WRITE

    def accepts(self, value: bytes) -> bool:
        """Tell whether a written value has the right size and range."""
        if self.text:
            return 1 <= len(value) <= self.size
        number = int.from_bytes(value, "little", signed=self.signed)
        return len(value) == self.size and (not self.allowed or number in self.allowed)


def number(
    size: int, default: int = 0, low: int = 0, high: int | None = None
) -> Definition:
    """Define an integer, which is signed if `low` is negative."""
    allowed = range(low, 256**size if high is None else high + 1)
    value = default.to_bytes(size, "little", signed=low < 0)
    return Definition(size, value, allowed, signed=low < 0)


def flag(default: int = 0) -> Definition:
    """Define a byte that is 0 or 1."""
    return number(1, default, 0, 1)


def text(size: int, default: str = "") -> Definition:
    """Define a string that is padded with zero bytes."""
    return Definition(size, default.encode().ljust(size, b"\0"), text=True)


def reading(definition: Definition) -> Definition:
    """Make a row read-only."""
    return replace(definition, access=Access.READ)


def command(definition: Definition) -> Definition:
    """Make a row write-only."""
    return replace(definition, access=Access.WRITE)


def each(numbers: Iterable[int], definition: Definition) -> dict[int, Definition]:
    """Give several parameters the same row."""
    return dict.fromkeys(numbers, definition)


def choice(default: int, allowed: Iterable[int]) -> Definition:
    """Define a byte that takes only the values listed."""
    return Definition(1, bytes([default]), frozenset(allowed))
