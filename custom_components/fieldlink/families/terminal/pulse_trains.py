"""Whether a pulsing transistor runs, although it reads as 0 half of the time."""

from collections import deque
from collections.abc import Iterable

from ...base.runtime.state_file import StateFile
from ...protocols.terminal.models import Outputs, bit

_READS_REMEMBERED = 60
# One could be a flipped bit.
_PROOF = 2


class PulseTrains:
    """Keeps each train as it was commanded, until reads contradict that for long."""

    def __init__(self, numbers: Iterable[int], state: StateFile) -> None:
        self._state = state
        stored = state.data.get("pulsing", {})
        self.running: dict[int, bool] = {}
        self._reads: dict[int, deque[bool]] = {}
        for number in numbers:
            self.command(number, stored.get(str(number), False))

    async def async_store(self) -> None:
        running = {str(number): on for number, on in self.running.items()}
        await self._state.async_try_update({"pulsing": running})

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
