"""From raw counts to consumption, across rollovers, resets and false counts. No I/O.

The result depends only on the set of counts, never on the order of their arrival.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise, takewhile
import math
from typing import NamedTuple

# A small drop is more likely a clock that was set back than a new counter.
_SMALL_DROP = 0.9
_SMALL_DROP_PATIENCE = 2 * 86400
# Stamps can be this far off, which must not make a step look too fast.
_CLOCK_SLACK = 600
LOOKAHEAD = 24
"""How many later counts can change the verdict on a count."""
ANY_VALUE = -1.0
"""A preset to this says that the next count, whatever it is, is a new beginning."""
_LONGEST_SMALL_SPIKE = 3
# A large step is unusual at so many times the pace beside it.
_UNUSUAL_PACE = 20
# The way back from false counts is so many times steeper than counting.
_LEAP = 2
# A first count that is this share of the next is as good as zero.
_NEXT_TO_NOTHING = 0.01
# A meter that has rested at zero may really begin with a burst.
_LARGER_AFTER_REST = 5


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
    """No earlier count is in doubt, so work may resume from here."""


@dataclass(frozen=True, slots=True)
class Counter:
    """What a counter is physically able to do."""

    fastest: float = math.inf
    """Counts in a second."""
    modulus: int | None = None
    large_step: float = 2000
    """A step of more counts is held back, if it is unusual, until it is borne out."""

    def step(self, old: Count, new: Count) -> float | None:
        """What was counted between two counts, if counting can explain it."""
        if old.preset and old.value == ANY_VALUE:
            return 0.0
        step = new.value - old.value
        if step < 0 and self.modulus:
            step += self.modulus
            if step > (1 - _SMALL_DROP) * self.modulus:
                return None
        limit = self.fastest * (new.at - old.at + _CLOCK_SLACK)
        return step if 0 <= step <= limit else None

    def is_leap(self, old: Count, new: Count) -> bool:
        """Whether the change is large, and counting cannot explain it."""
        is_large = abs(new.value - old.value) > self.large_step
        return is_large and self.step(old, new) is None

    def totals(
        self,
        start: Count,
        total: float,
        counts: Sequence[Count],
        pace: float | None = None,
    ) -> Iterator[Total]:
        """One total for each count after `start` that is no preset.

        A count that counting cannot explain is doubted. It was false if the counter
        comes back, and a new beginning if the counter goes on from it. `pace` is the
        counts a second that led up to `start`.
        """
        last, doubted, presets = start, list[Count](), list[Count]()
        for following, count in enumerate(counts, 1):
            if count.preset:
                presets.append(count)
                continue
            ahead = counts[following : following + LOOKAHEAD]
            if self._is_stray([last, *doubted[-1:]], presets, count, ahead, pace):
                yield from _disbelieved([count])
                continue
            step = self._step_back_in_line(last, doubted, count)
            if presets:
                steps = [step, *(self.step(preset, count) for preset in presets)]
                step = min((s for s in steps if s is not None), default=None)
                presets.clear()
            elif step is not None and step > self.large_step:
                step = self._borne_out(step, last, count, ahead, pace)
            since, before = last.at, total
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
                    since, before = old.at, total
                    total += self.step(old, new) or 0.0
            else:
                doubted.append(count)
                continue
            last, doubted, pace = count, [], (total - before) / (count.at - since)
            yield Total(count.at, total, True)
        yield from _disbelieved(doubted)

    def _is_stray(
        self,
        earlier: list[Count],
        presets: list[Count],
        count: Count,
        ahead: Sequence[Count],
        pace: float | None,
    ) -> bool:
        """Whether later counts show a count to be false.

        `earlier` are the last count that is believed, and the last in doubt, if any.
        """
        last, *doubted = earlier
        if presets:
            is_first = any(preset.value == ANY_VALUE for preset in presets)
            return is_first and first_sound([count, *ahead[:2]]) is not count
        if doubted:
            return any(
                self._is_spike(each, count, ahead) for each in (last, doubted[-1])
            )
        return self._is_spike(last, count, ahead) or self._is_dip(
            last, count, ahead, pace
        )

    def _is_spike(self, last: Count, count: Count, ahead: Sequence[Count]) -> bool:
        """Whether the counter comes back from this count to where it was before."""
        if count.value <= last.value or all(c.value >= count.value for c in ahead):
            return False
        later = _up_to_a_preset(ahead)
        are_back = [0 < c.value < count.value and c.value >= last.value for c in later]
        if True not in are_back:
            return False
        length = are_back.index(True) + 1
        if count.value - last.value > self.large_step:
            # Steady counting that ends in a reset is no spike.
            rise = later[length - 2].value - count.value if length > 1 else 0
            return rise < count.value - last.value
        # The shorter run is the false one. Near zero, a reset is likelier.
        return (
            length <= min(_LONGEST_SMALL_SPIKE, sum(are_back))
            and later[length - 1].value <= 2 * last.value
        )

    def _is_dip(
        self, last: Count, count: Count, ahead: Sequence[Count], pace: float | None
    ) -> bool:
        """Whether the counter leaps back from this low count to where it was."""
        if count.value >= last.value or self.step(last, count) is not None:
            return False
        run = [count, *_up_to_a_preset(ahead)]
        back = next((n for n, c in enumerate(run) if c.value >= last.value), None)
        if back is None or (on := self.step(last, run[back])) is None:
            return False
        # It has to stay back, and not far beyond: that would be the false count.
        took, depth = run[back].at - last.at, last.value - count.value
        if any(
            each.value < last.value for each in run[back + 1 : back + 2]
        ) or on > max(depth, _UNUSUAL_PACE * (pace or 0) * took):
            return False
        paces = [
            abs(new.value - old.value) / (new.at - old.at)
            for old, new in pairwise(run[: back + 1])
        ]
        # A counter that was reset and has counted up again made even steps.
        steady = [on / took, min(paces[:-1], default=0)]
        is_leap = run[back].value - run[back - 1].value > depth / 3
        if is_leap and paces[-1] > _LEAP * max(steady):
            return True
        is_deep = depth > self.large_step
        return is_deep and max(paces) > _UNUSUAL_PACE * max(steady[0], pace or 0)

    def _borne_out(
        self,
        step: float,
        last: Count,
        count: Count,
        ahead: Sequence[Count],
        pace: float | None,
    ) -> float | None:
        """How much of a large step is consumption. None until a later count tells."""
        usual = step / (count.at - last.at) / _UNUSUAL_PACE
        later = _up_to_a_preset(ahead)
        if not later or later[0].value < last.value:
            return step if pace is not None and pace >= usual else None
        is_from_zero = last.value <= (step * _NEXT_TO_NOTHING if pace is None else 0)
        if not is_from_zero or (
            pace == 0 and step <= _LARGER_AFTER_REST * self.large_step
        ):
            return step
        # From zero: an installer has set the counter, unless it goes on like this.
        paces = (
            (self.step(old, new) or 0) / (new.at - old.at)
            for old, new in pairwise([count, *later])
        )
        return step if max(paces, default=0) >= usual else 0.0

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


def first_sound(counts: Sequence[Count]) -> Count | None:
    """A series' first count. One that the next two are below was dated wrongly."""
    for index, count in enumerate(counts):
        later = _up_to_a_preset(counts[index + 1 : index + 3])
        if not count.preset and (
            len(later) < 2 or any(each.value >= count.value for each in later)
        ):
            return count
    return None


def _up_to_a_preset(counts: Sequence[Count]) -> list[Count]:
    return list(takewhile(lambda count: not count.preset, counts))


def _disbelieved(counts: list[Count]) -> Iterator[Total]:
    return (Total(count.at, None, False) for count in counts)


def _counted_from_zero(last: Count, first: Count, confirming: Count) -> float:
    """A new counter's first value is consumption only if its later pace makes it so."""
    pace = (confirming.value - first.value) / (confirming.at - first.at)
    return first.value if 0 < first.value <= pace * (first.at - last.at) else 0.0
