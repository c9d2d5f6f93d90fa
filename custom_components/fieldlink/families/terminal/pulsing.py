"""Whether a pulsing transistor runs, although it reads as 0 half of the time."""

from collections import deque
from collections.abc import Iterable, Mapping

from ...protocols.terminal.models import Outputs, bit

_READS_REMEMBERED = 60
# One could be a flipped bit.
_PROOF = 2


class PulseTrains:
    """A train is as it was commanded, until the reads contradict that for long."""

    def __init__(self, numbers: Iterable[int], stored: Mapping[str, bool]) -> None:
        self.running: dict[int, bool] = {}
        self._reads: dict[int, deque[bool]] = {}
        for number in numbers:
            self.command(number, stored.get(str(number), False))

    def command(self, number: int, running: bool) -> None:
        self.running[number] = running
        self._reads[number] = deque([running], _READS_REMEMBERED)

    def steadied(self, read: Outputs) -> Outputs:
        """Take in a read, and return it with each train at its level."""
        if not self.running:
            return read
        for number, reads in self._reads.items():
            reads.append(bit(read.transistor, number))
            needed = 1 if self.running[number] else _PROOF
            self.running[number] = reads.count(True) >= needed
        return read.changed({("transistor", n): on for n, on in self.running.items()})
