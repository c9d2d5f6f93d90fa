"""How blinds and thermostats behave. All of it is a guess, as nothing is published."""

from dataclasses import dataclass, field
from functools import partial

from .device import Device
from .values import Data

UP, DOWN, STOP, POSITION = 1, 2, 3, 4
SETPOINT, TEMPERATURE, POWER, HEATING = 1, 2, 3, 4


@dataclass(eq=False)
class Blinds(Device):
    """A motor that moves between 0 (closed) and 100 (open), and reports each step."""

    travel_time: float = 20.0
    position: int = 0
    target: int = field(default=0, init=False)
    _moves: int = field(default=0, init=False, repr=False)

    @property
    def moving(self) -> bool:
        return self.position != self.target

    def move_to(self, target: Data) -> None:
        """Start towards a position, in place of any earlier move."""
        assert isinstance(target, int)
        self._moves += 1
        self.target = target
        self._plan_step()

    def stop(self) -> None:
        """Stop where the blinds are."""
        self.move_to(self.position)

    def on_stop(self) -> None:
        self.stop()

    def _plan_step(self) -> None:
        if self.moving:
            self.later(self.travel_time / 100, partial(self._step, self._moves))

    def _step(self, move: int) -> None:
        if move != self._moves:
            return
        self.position += 1 if self.target > self.position else -1
        if POSITION in self.tags:
            self.set_tag(POSITION, self.position)
        self._plan_step()


class Thermostat(Device):
    """Heats while it is on and the room is colder than the setpoint."""

    def measure(self, temperature: float) -> None:
        """Report a new room temperature."""
        self.update(TEMPERATURE, temperature)

    def update(self, tag_id: int, value: Data) -> None:
        """Change a tag, and start or stop heating to suit."""
        self.set_tag(tag_id, value)
        room, setpoint = self.tag(TEMPERATURE).value, self.tag(SETPOINT).value
        assert isinstance(room, int | float)
        assert isinstance(setpoint, int | float)
        self.set_tag(HEATING, bool(self.tag(POWER).value) and room < setpoint)
