"""Sorts a transmitter's messages into kinds, as seen from one total. No I/O.

A meter may also send service messages, or each channel in a message of its own, and
no document says how to tell them apart. So each message joins the run of messages that
it continues best: by length, by the bytes that stay constant, and by its count.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import combinations, pairwise
import math
from typing import NamedTuple

from .layout import TYPES, Layout

_RECENT = 8
_ENOUGH_TO_COMPARE = 3
_RUNS_TRIED = 12
_HEAD = 2
_MOST_CHANNELS = 5
_OTHER_LENGTH = 1000
_FASTER_THAN_USUAL = 20
# Water that runs back takes a total down by this share of a large step, at most.
_SMALL_FALL = 0.01
_MOST_TAKEN_BACK = 8
_MOST_STRAYS = 2
# A run that looks different carries a total on only once it has lasted.
_LASTING_MESSAGES, _LASTING_TIME = 6, 86400
_MAIN_SHARE = 0.5
CONTEXT = 30
"""How many messages on either side show which kinds there are."""
_AHEAD, _DECIDED = 70, 50


class Sample(NamedTuple):
    """A message's time and body."""

    at: int
    body: bytes


class Member(NamedTuple):
    """A message that has a count, and its place among all messages."""

    place: int
    at: int
    body: bytes
    total: float


@dataclass(eq=False)
class Run:
    """Messages whose counts follow one another."""

    members: list[Member] = field(default_factory=list)

    @property
    def places(self) -> set[int]:
        return {member.place for member in self.members}

    def alternates_with(self, members: Sequence[Member]) -> bool:
        first, last = members[0].place, members[-1].place
        return self.members[0].place < last and first < self.members[-1].place


def _differing(one: bytes, other: bytes) -> set[int]:
    return {n for n, (a, b) in enumerate(zip(one, other, strict=False)) if a != b}


def _falls(members: Sequence[Member]) -> int:
    return sum(new.total < old.total for old, new in pairwise(members))


def _ended_by(members: list[Member], other: Run) -> list[Member]:
    """The members before another run, if no more than stray counts come after them."""
    before = [member for member in members if member.place < other.members[0].place]
    strays = len(members) - len(before)
    later = sum(member.place > members[-1].place for member in other.members)
    return (
        before
        if strays <= _MOST_STRAYS and later >= _ENOUGH_TO_COMPARE * strays
        else []
    )


def _channel_byte(members: Sequence[Member], layout: Layout) -> slice:
    """The byte that sorts totals which keep falling into a few that never do."""
    if _falls(members) >= max(_ENOUGH_TO_COMPARE, len(members) / _MOST_CHANNELS):
        for n in range(min(len(member.body) for member in members)):
            values = {member.body[n] for member in members}
            if n in layout.positions or len(values) > _MOST_CHANNELS:
                continue
            groups = [[m for m in members if m.body[n] == value] for value in values]
            # A byte that only changes with time also parts them, but not throughout.
            first, last = members[: len(values)], members[-len(values) :]
            if all(
                g[0] in first and g[-1] in last and not _falls(g) for g in groups
            ) and all(_falls(sorted(a + b)) for a, b in combinations(groups, 2)):
                return slice(n, n + 1)
    return slice(0)


class Kinds:
    """The runs in some messages, which are in the order of their arrival.

    `large_step` is the most counts that pass for ordinary use between two messages.
    """

    def __init__(
        self, samples: Sequence[Sample], layout: Layout, large_step: float
    ) -> None:
        self.runs: list[Run] = []
        self._layout = layout
        self._large_step = large_step
        members = [
            Member(place, at, body, count)
            for place, (at, body) in enumerate(samples)
            if (count := layout.count(body)) is not None and count >= 0
        ]
        self._channel = _channel_byte(members, layout)
        for member in members:
            self._add(member)

    def run_of(self, place: int) -> Run | None:
        return next((run for run in self.runs if place in run.places), None)

    def main_run(
        self, marks: Mapping[int, int], total: float | None, rank: int | None
    ) -> Run | None:
        """One of the longest runs: by its bytes, a count in it, or its rank."""
        long_runs = self._long_runs()

        def fit(run: Run) -> tuple[bool, int, bool, bool, int]:
            last = run.members[-1]
            return (
                run in long_runs,
                sum(last.body[n : n + 1] == bytes([b]) for n, b in marks.items()),
                rank is not None and self.rank_of(run) == rank,
                any(member.total == total for member in run.members),
                last.place,
            )

        return max(self.runs, key=fit, default=None)

    def rank_of(self, run: Run) -> int:
        """How many of the longest runs have a lower total."""
        total = run.members[-1].total
        return sum(other.members[-1].total < total for other in self._long_runs())

    def _long_runs(self) -> list[Run]:
        longest = max((len(run.members) for run in self.runs), default=0)
        return [run for run in self.runs if len(run.members) >= _MAIN_SHARE * longest]

    def marks_of(self, run: Run) -> dict[int, int]:
        """The constant bytes that set a run apart from those it alternates with."""
        body, marks = run.members[-1].body, {}
        for other in self.runs:
            if other is not run and other.alternates_with(run.members):
                changing = self._changing(run.members) | self._changing(other.members)
                for n in _differing(body, other.members[-1].body) - changing:
                    marks[n] = body[n]
        return marks

    def kind_of(self, run: Run) -> list[Member]:
        """A run, and those that it follows or leads to by a reset or a leap."""
        members = list(run.members)
        others = sorted(self.runs, key=lambda other: other.members[0].place)
        for other in others:
            ended = _ended_by(members, other)
            if ended and self._carries_on(ended, other, ended[-1], other.members[0]):
                members = ended + other.members
        for other in reversed(others):
            if other.members[-1].place < members[0].place and self._carries_on(
                members, other, members[0], other.members[-1]
            ):
                members[:0] = other.members
        return members

    def _carries_on(
        self, members: list[Member], other: Run, end: Member, nearest: Member
    ) -> bool:
        if any(self._are_rivals(run, other, end) for run in self.runs):
            return False
        if end.body[self._channel] != nearest.body[self._channel]:
            return False
        changing = self._changing(members) | self._changing(other.members)
        difference = self._difference(end.body, nearest.body, changing)
        has_lasted = (
            len(other.members) >= _LASTING_MESSAGES
            and other.members[-1].at - other.members[0].at >= _LASTING_TIME
        )
        is_near = abs(nearest.total - end.total) <= self._large_step
        fits = difference < _OTHER_LENGTH or is_near
        return not difference or (has_lasted and fits)

    def _are_rivals(self, run: Run, other: Run, end: Member) -> bool:
        """Whether `other` is more like a second kind of message than like ours."""
        if run is other or end.place in run.places:
            return False
        if not any(
            end.place in ours.places and run.alternates_with(ours.members)
            for ours in self.runs
        ):
            return False
        first, changing = other.members[0], self._changing(run.members)
        theirs = run.members[-1]
        return len(run.members) > 1 and (
            self._difference(first.body, theirs.body, changing),
            abs(first.total - theirs.total),
        ) < (
            self._difference(first.body, end.body, changing),
            abs(first.total - end.total),
        )

    def _add(self, new: Member, barred: Run | None = None) -> None:
        runs = [
            run
            for run in self.runs[-_RUNS_TRIED:]
            if run is not barred and run.members[-1].place < new.place
        ]
        changing = set(self._layout.positions).union(
            *(self._changing(run.members) for run in runs)
        )
        is_known = any(len(run.members) >= _ENOUGH_TO_COMPARE for run in runs)
        choices = []
        for run in runs:
            kept = self._kept_for(run.members, new)
            if not kept or self._is_foreign(kept, new):
                continue
            step = abs(self._step(kept[-1], new))
            is_large = step > self._usual_step(kept, new)
            difference = self._difference(kept[-1].body, new.body, changing)
            difference *= is_known
            is_unlike = len(kept) >= _ENOUGH_TO_COMPARE and self._difference(
                kept[-1].body, new.body, self._changing(kept)
            )
            if not (is_large and (difference or is_unlike)):
                choices.append(((is_large, difference, step), run, kept))
        if not choices:
            self.runs.append(Run([new]))
            return
        _, run, kept = min(choices, key=lambda choice: choice[0])
        taken_back, run.members = run.members[len(kept) :], kept
        run.members.append(new)
        self.runs.append(self.runs.pop(self.runs.index(run)))
        for member in taken_back:
            self._add(member, run)

    def _is_foreign(self, members: list[Member], new: Member) -> bool:
        """Whether it has another length, or says otherwise what the number is."""
        last = members[-1].body
        if len(last) != len(new.body) or last[self._channel] != new.body[self._channel]:
            return True
        differing = _differing(last, new.body) - self._changing(members)
        head = range(self._layout.offset - _HEAD, self._layout.offset)
        return (
            len(members) > 1
            and len(differing) > _HEAD
            and not differing.isdisjoint(head)
        )

    def _kept_for(self, members: list[Member], new: Member) -> list[Member]:
        """The members that a message can follow.

        That is not all of them if it shows that the last were of another kind.
        """
        if self._step(members[-1], new) >= -_SMALL_FALL * self._large_step:
            return members
        for size in range(len(members) - 1, 0, -1)[:_MOST_TAKEN_BACK]:
            before, doubted = members[size - 1], members[size]
            if before.total <= new.total:
                kept = members[:size]
                changing = self._changing(kept)
                ours, theirs = (
                    self._difference(before.body, each.body, changing)
                    for each in (new, doubted)
                )
                is_nearer = 2 * (new.total - before.total) < doubted.total - new.total
                is_likelier = len(kept) < _ENOUGH_TO_COMPARE or ours <= theirs
                is_usual = new.total - before.total <= self._usual_step(kept, new)
                return kept if is_nearer and (is_likelier or is_usual) else []
        return []

    def _step(self, old: Member, new: Member) -> float:
        step, modulus = new.total - old.total, TYPES[self._layout.type].modulus
        if modulus and step < -0.9 * modulus:
            return step + modulus
        return step

    def _usual_step(self, members: list[Member], new: Member) -> float:
        first, last = members[-_RECENT:][0], members[-1]
        pace = max(0, self._step(first, last)) / (abs(last.at - first.at) or math.inf)
        return self._large_step + _FASTER_THAN_USUAL * pace * abs(new.at - last.at)

    def _changing(self, members: Sequence[Member]) -> set[int]:
        """The bytes that have lately changed from one member to the next."""
        pairs = pairwise(members[-_RECENT:])
        return set(self._layout.positions).union(
            *(_differing(old.body, new.body) for old, new in pairs)
        )

    @staticmethod
    def _difference(one: bytes, other: bytes, changing: set[int]) -> int:
        if len(one) != len(other):
            return _OTHER_LENGTH
        return len(_differing(one, other) - changing)


def places_of_kind(
    samples: Sequence[Sample], layout: Layout, large_step: float, known: int
) -> list[int]:
    """The messages of the same kind as a known one, in a history of any length."""
    found, everywhere = set[int](), range(len(samples))
    for pending in (everywhere[known:], everywhere[known::-1]):
        start, ahead = known, pending
        while ahead:
            near = everywhere[max(0, start - CONTEXT) : start + CONTEXT]
            places = sorted({*near, *ahead[:_AHEAD]})
            kinds = Kinds([samples[place] for place in places], layout, large_step)
            run = kinds.run_of(places.index(start))
            ours = {places[m.place] for m in kinds.kind_of(run)} if run else set()
            decided = ahead[:_DECIDED] if len(ahead) > _AHEAD else ahead
            taken = [place for place in decided if place in ours]
            found.update(taken)
            start, ahead = taken[-1] if taken else start, ahead[len(decided) :]
    return sorted(found)
