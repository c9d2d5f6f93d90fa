"""A relay module that keeps the history of its contacts."""

from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from .device import Device
from .values import Data


class Switching(NamedTuple):
    """A contact's closing or opening, at a time of the loop's clock."""

    time: float
    output: int
    on: bool


@dataclass(eq=False)
class RelayModule(Device):
    """Relays whose state tags have the ids `100 * output + 1`."""

    switchings: list[Switching] = field(default_factory=list, init=False, repr=False)

    def set_tag(self, tag_id: int, value: Data = None, *, force: bool = False) -> None:
        output, function = divmod(tag_id, 100)
        if output and function == 1 and bool(value) != self.is_on(output):
            now = self.transceiver.now if self.transceiver else 0.0
            self.switchings.append(Switching(now, output, bool(value)))
        super().set_tag(tag_id, value, force=force)

    def is_on(self, output: int) -> bool:
        return bool(self.tag(100 * output + 1).value)

    def on_periods(self, output: int) -> list[tuple[float, float | None]]:
        """List when a relay went on and off again; None if it is still on."""
        changes = [change for change in self.switchings if change.output == output]
        return [
            (change.time, following.time if following else None)
            for change, following in pairwise([*changes, None])
            if change and change.on
        ]

    def were_on_together(self, first: int, second: int) -> bool:
        """Tell whether two relays were ever both on, however briefly."""
        states = {}
        for change in self.switchings:
            states[change.output] = change.on
            if states.get(first) and states.get(second):
                return True
        return False
