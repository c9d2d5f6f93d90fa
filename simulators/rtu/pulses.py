"""Steady trains of pulses, as the logger's sampling counts them."""

from collections.abc import Mapping

from .parameters import InputType, Param
from .parameters_1_12 import FURTHER_PULSE_LIMIT, PULSE_LIMIT, SAMPLING_HZ
from .recorder import Recorder
from .variants import Input

_LIMIT_WINDOW = 600
# Input -> the parameter with its limit, and its number in event 15.
_LIMITS: dict[Input, tuple[int, int]] = {
    **{number: (param, number) for number, param in PULSE_LIMIT.items()},
    # Guess: IN1 to IN6 follow inputs 1 to 6.
    **{name: (p, n) for n, (name, p) in enumerate(FURTHER_PULSE_LIMIT.items(), 7)},
}


def counted_rate(logger: Recorder, name: Input, rate: float) -> float:
    """Return how many of `rate` pulses a second an input counts.

    Guess: a pulse needs two samples, and a fast counter is not sampled at all.
    """
    if logger.number(logger.variant.input_types[name]) == InputType.FAST_COUNTER:
        return rate
    return min(rate, SAMPLING_HZ[logger.number(Param.SAMPLING)] / 2)


def log_pulses(
    logger: Recorder, start: int, end: int, rates: Mapping[Input, float]
) -> None:
    """Count pulses from `start` to `end`, and log each interval, both ends included.

    An input above its limit for ten minutes logs event 15. Guess: it does so once.
    """
    counted = {name: counted_rate(logger, name, rate) for name, rate in rates.items()}
    first = {name: logger.number(logger.variant.counters[name]) for name in counted}

    def count_until(at: int) -> None:
        for name, rate in counted.items():
            logger.set_counter(name, first[name] + int(rate * (at - start)))

    interval = logger.number(Param.LOG_INTERVAL)
    for at in range(start + -start % interval, end + 1, interval):
        count_until(at)
        logger.log_reading(at, logger.all_counters)
    count_until(end)
    if end - start < _LIMIT_WINDOW:
        return
    for name, rate in counted.items():
        if name in _LIMITS:
            param, item = _LIMITS[name]
            # Guess: a limit of 0 is no limit.
            if 0 < logger.number(param) < rate * _LIMIT_WINDOW:
                logger.log_pulse_rate(item, at=start + _LIMIT_WINDOW)
