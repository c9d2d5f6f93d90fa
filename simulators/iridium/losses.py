"""Broadcasts that the host is made to miss."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple

from .values import Data


class Broadcast(NamedTuple):
    """A variable's new value, as a device published it."""

    source: int
    variable: int
    value: Data


@dataclass(eq=False)
class BroadcastLoss:
    """A rule that hides broadcasts from the host, and the list of those it hid."""

    when: Callable[[Broadcast], object] | None = None
    count: int | None = None
    lost: list[Broadcast] = field(default_factory=list)

    def stop(self) -> None:
        """Let every later broadcast through."""
        self.count = len(self.lost)

    def takes(self, broadcast: Broadcast) -> bool:
        """Tell whether a broadcast is to be lost, and note it if so."""
        if len(self.lost) == self.count or (self.when and not self.when(broadcast)):
            return False
        self.lost.append(broadcast)
        return True
