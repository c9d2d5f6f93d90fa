"""The value of each quantity, with the noise of a real sensor."""

from collections.abc import Callable
import random

from .model import Quantity, Value
from .state import MeterState

# The most that a value strays, in its own unit. All are guesses.
_NOISE = {
    Quantity.SUPPLY_TEMPERATURE: 0.05,
    Quantity.RETURN_TEMPERATURE: 0.05,
    Quantity.DEVICE_TEMPERATURE: 0.3,
    Quantity.PRESSURE: 0.002,
    Quantity.BATTERY: 0.01,
}
_RATE_NOISE = 0.02  # A share of the value, so that no flow stays exactly zero.


class Measurements:
    """A meter's values at one Unix time. Each sensor is read once, so they agree."""

    def __init__(self, state: MeterState, when: float, noise: random.Random) -> None:
        """Measure at `when`, with errors drawn from `noise`."""
        self.state = state
        self.when = when
        self._noise = noise
        self._errors: dict[tuple[Quantity, int], float] = {}

    def read(self, value: Value, channel: int = 0) -> float:
        """Give the value of a channel or a parameter."""
        return self.measure(value.quantity, value.source or channel)

    def measure(self, quantity: Quantity, channel: int = 0) -> float:
        """Give a quantity; `channel` matters for totals, rates and pulse weights."""
        exact = _EXACT[quantity](self, channel)
        if quantity is Quantity.RATE:
            return exact * (1 + _RATE_NOISE * self._error(quantity, channel))
        if quantity in _NOISE:
            return exact + _NOISE[quantity] * self._error(quantity, 0)
        return exact

    def _error(self, quantity: Quantity, channel: int) -> float:
        fresh = self._noise.uniform(-1, 1) * self.state.jitter
        return self._errors.setdefault((quantity, channel), fresh)


_EXACT: dict[Quantity, Callable[[Measurements, int], float]] = {
    Quantity.TOTAL: lambda m, channel: m.state.histories[channel].total_at(m.when),
    Quantity.RATE: lambda m, channel: m.state.histories[channel].rate_at(m.when),
    Quantity.SUPPLY_TEMPERATURE: lambda m, _: m.state.supply_temperature,
    Quantity.RETURN_TEMPERATURE: lambda m, _: m.state.return_temperature,
    Quantity.TEMPERATURE_DIFFERENCE: lambda m, _: (
        m.measure(Quantity.SUPPLY_TEMPERATURE) - m.measure(Quantity.RETURN_TEMPERATURE)
    ),
    Quantity.DEVICE_TEMPERATURE: lambda m, _: m.state.device_temperature,
    Quantity.PRESSURE: lambda m, _: m.state.pressure,
    Quantity.HOURS: lambda m, _: max(m.when - m.state.installed, 0) // 3600,
    Quantity.BATTERY: lambda m, _: m.state.battery,
    Quantity.ERRORS: lambda m, _: m.state.error_flags,
    Quantity.TAMPER: lambda m, _: m.state.tamper_count << 1 | m.state.reed_closed,
    Quantity.FIRMWARE: lambda m, _: m.state.firmware.version,
    Quantity.PULSE_WEIGHT: lambda m, channel: m.state.pulse_weights[channel],
}
