"""From raw counts to consumption, across rollovers, resets and glitches. No I/O.

The result depends only on the set of counts, never on the order of their arrival.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import pairwise
import math
from typing import NamedTuple

# A small drop is more likely a clock that was set back than a new counter.
_SMALL_DROP = 0.9
_SMALL_DROP_PATIENCE = 2 * 86400
# Stamps can be this far off, which must not make a step look too fast.
_CLOCK_SLACK = 600


class Count(NamedTuple):
    """A counter's value at a time."""

    at: int
    value: float
    preset: bool = False


class Total(NamedTuple):
    """What was consumed up to a count, or None if that count is not believed."""

    at: int
    total: float | None
    settled: bool
    """No later count can change this, so work may resume from here."""


@dataclass(frozen=True, slots=True)
class Counter:
    """What a counter is physically able to do."""

    fastest: float = math.inf
    """Counts in a second."""
    modulus: int | None = None
    has_spikes: bool = False
    """Its source also sends other things, which may read as one count too high."""

    def step(self, old: Count, new: Count) -> float | None:
        """What was counted between two counts, if counting can explain it."""
        step = new.value - old.value
        if step < 0 and self.modulus and old.value >= _SMALL_DROP * self.modulus:
            step += self.modulus
            if step > (1 - _SMALL_DROP) * self.modulus:
                return None
        limit = self.fastest * (new.at - old.at + _CLOCK_SLACK)
        return step if 0 <= step <= limit else None

    def totals(
        self, start: Count, total: float, counts: Iterable[Count]
    ) -> Iterator[Total]:
        """One total for each count after `start` that is no preset, in order.

        A count that counting cannot explain is doubted. It was a glitch if the counter
        comes back, and a new beginning if the counter goes on from it.
        """
        if self.has_spikes:
            yield from self._totals_without_spikes(start, total, list(counts))
            return
        last, doubted, presets = start, list[Count](), list[Count]()
        for count in counts:
            if count.preset:
                presets.append(count)
                continue
            step = self._step_back_in_line(last, doubted, count)
            if presets:
                steps = [step, *(self.step(preset, count) for preset in presets)]
                step = min((s for s in steps if s is not None), default=None)
                presets.clear()
            if step is not None:
                yield from _disbelieved(doubted)
                total += step
            elif not doubted or self.step(doubted[-1], count) is None:
                yield from _disbelieved(doubted)
                doubted = [count]
                continue
            elif self._is_new_beginning(last, doubted[0], count):
                total += _counted_from_zero(last, doubted[0], count)
                for old, new in pairwise([*doubted, count]):
                    yield Total(old.at, total, False)
                    total += self.step(old, new) or 0.0
            else:
                doubted.append(count)
                continue
            last, doubted = count, []
            yield Total(count.at, total, True)
        yield from _disbelieved(doubted)

    def _totals_without_spikes(
        self, start: Count, total: float, counts: list[Count]
    ) -> Iterator[Total]:
        kept = [start]
        for count, following in pairwise(counts):
            if kept[-1].value <= following.value < count.value:
                yield from _disbelieved([count])
            else:
                kept.append(count)
        plain = replace(self, has_spikes=False)
        for found in plain.totals(start, total, kept[1:] + counts[-1:]):
            # Only the next count will show whether the last one is a spike.
            yield found._replace(settled=found.settled and found.at != counts[-1].at)

    def _step_back_in_line(
        self, last: Count, doubted: list[Count], count: Count
    ) -> float | None:
        # A jump does not become believable just because time passes after it.
        if (
            doubted
            and doubted[0].value > last.value
            and count.value >= doubted[0].value
        ):
            return None
        return self.step(last, count)

    @staticmethod
    def _is_new_beginning(last: Count, first: Count, count: Count) -> bool:
        if _SMALL_DROP * last.value <= first.value < last.value:
            return count.at - first.at >= _SMALL_DROP_PATIENCE
        return count.value != first.value


def _disbelieved(counts: list[Count]) -> Iterator[Total]:
    return (Total(count.at, None, False) for count in counts)


def _counted_from_zero(last: Count, first: Count, confirming: Count) -> float:
    """A new counter's first value is consumption only if its later pace makes it so."""
    pace = (confirming.value - first.value) / (confirming.at - first.at)
    return first.value if 0 < first.value <= pace * (first.at - last.at) else 0.0
