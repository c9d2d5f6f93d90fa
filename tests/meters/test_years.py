"""Random years of a meter's databases, against a model that knows each hour's use."""

from bisect import bisect_right
from copy import deepcopy
from datetime import UTC, datetime
from itertools import pairwise

from hypothesis import Phase, settings, strategies as st
from hypothesis.stateful import RuleBasedStateMachine, invariant, precondition, rule
import pytest

from custom_components.fieldlink.meters.figures import edits
from custom_components.fieldlink.meters.figures.spans import Span
from custom_components.fieldlink.meters.model.changes import MeterChange
from custom_components.fieldlink.meters.model.entries import (
    DatedPrice,
    Exchange,
    Signature,
)
from custom_components.fieldlink.meters.statistics.recorded import Row

from .installation import HOUR, TEN_LITRES, Installation, new_journal

START = int(datetime(2026, 1, 1, tzinfo=UTC).timestamp())
WEIGHTS = st.sampled_from([0.001, 0.01, 0.1])
PICK = st.integers(0, 10**6)
NIGHT_RATE = [3.0, [[1.0, [[0, 420]]]]]


def one_of(items, pick):
    return sorted(items)[pick % len(items)]


class Years(RuleBasedStateMachine):
    """The model is `counts`, `weights`, `corrections` and `older`."""

    def __init__(self):
        super().__init__()
        self.real = Installation(
            *TEN_LITRES, DatedPrice(day="2020-01-01", price=NIGHT_RATE)
        )
        self.counts = {START: 1000, START + HOUR: 1007}
        self.late = {}
        self.weights = {0: 0.01}
        self.corrections = []
        """Start, stop, amount, and for one made in the recorder the weight then."""
        self.older = {}
        """Hours that only the recorder has."""
        self.made = 0
        self.real.receive(self.counts.items())
        self.real.import_all()
        self.back_up_the_journal()
        self.back_up_the_recorder()

    def teardown(self):
        self.real.journal.close()

    def weight_at(self, hour):
        starts = sorted(self.weights)
        return self.weights[starts[bisect_right(starts, hour) - 1]]

    def counted_hours(self):
        hours = {}
        for (start, old), (stop, new) in pairwise(sorted(self.counts.items())):
            each = (new - old) * HOUR / (stop - start) * self.weight_at(start)
            hours |= dict.fromkeys(range(start, stop, HOUR), each)
        for start, stop, amount, weight in self.corrections:
            factor = self.weight_at(start) / weight if weight else 1
            each = amount * factor * HOUR / (stop - start)
            hours |= dict.fromkeys(range(start, stop, HOUR), each)
        return hours

    def new_amount(self):
        self.made += 1
        return 0.137 * self.made

    @invariant()
    def every_hour_equals_the_models(self):
        self.real.import_all()
        counted, found = self.counted_hours(), self.real.hours()
        wanted = {min(counted) - HOUR: 0} | self.older | counted
        assert found.keys() == wanted.keys()
        assert [h for h in wanted if abs(found[h] - wanted[h]) > 1e-5] == []
        assert min(found.values()) > -1e-8
        costs = self.real.hours("cost")
        priced = {
            h: use * (1 if h // HOUR % 24 < 7 else 3) for h, use in counted.items()
        }
        assert [h for h in priced if abs(costs[h] - priced[h]) > 1e-4] == []

    @rule(
        steps=st.lists(
            st.tuples(
                st.sampled_from([1, 1, 1, 1, 2, 5, 24, 24, 700, 3000]),
                st.sampled_from([0, 1, 7, 50, 90]),
                st.booleans(),
            ),
            min_size=1,
            max_size=6,
        )
    )
    def count_on(self, steps):
        at, count = max((self.counts | self.late).items())
        for hours, pulses, is_late in steps:
            at, count = at + hours * HOUR, count + pulses
            (self.late if is_late else self.counts)[at] = count
            if not is_late:
                self.real.receive([(at, count)])

    @precondition(lambda self: self.late)
    @rule(pick=PICK)
    def a_reading_comes_late(self, pick):
        at = one_of(self.late, pick)
        self.counts[at] = self.late.pop(at)
        self.real.receive([(at, self.counts[at])])

    @rule(pick=PICK, is_high=st.booleans())
    def a_false_count_comes(self, pick, is_high):
        at = one_of(sorted(self.counts)[:-1], pick)
        self.real.receive([(at + 1800, self.counts[at] + 65536 if is_high else 0)])

    @rule(weight=WEIGHTS)
    def correct_the_weight(self, weight):
        self.weights[max(self.weights)] = weight
        self.real.change(MeterChange(weight=weight), max(self.counts))
        self.after_an_edit()

    @rule(pick=PICK, weight=WEIGHTS, dial=st.sampled_from([0.05, 900]))
    def replace_the_meter(self, pick, weight, dial):
        at = one_of(self.counts, pick)
        self.weights[at] = weight
        self.real.enter(Exchange(since=at, first_reading=dial, weight=weight))
        self.after_an_edit()

    def after_an_edit(self):
        self.real.import_all()
        self.back_up_the_journal()

    @rule(pick=PICK, hours=st.sampled_from([1, 3, 600]))
    def correct_some_hours(self, pick, hours):
        start = one_of(self.counted_hours(), pick)
        span = Span(
            start, min(start + hours * HOUR, max(self.counts)), self.new_amount()
        )
        self.corrections = [c for c in self.corrections if c[:2] != span[:2]]
        self.corrections.append((*span, None))
        edits.correct_use(
            self.real.journal, self.real.configured, span, Signature("", 1)
        )
        self.after_an_edit()

    @precondition(lambda self: self.corrections)
    @rule(pick=PICK)
    def undo_a_correction(self, pick):
        period = self.corrections.pop(pick % len(self.corrections))[:2]
        real = self.real
        edits.undo_corrections(
            real.journal, real.configured, period, Signature("", 1), is_exact=True
        )
        self.after_an_edit()

    @rule(pick=PICK, then_weight=st.none() | WEIGHTS)
    def adjust_a_sum(self, pick, then_weight):
        hours, amount = self.counted_hours(), self.new_amount()
        hour = one_of(hours, pick)
        is_plain = not any(c[0] <= hour < c[1] for c in self.corrections)
        self.real.adjust(hour, amount - hours[hour])
        self.corrections = [c for c in self.corrections if c[:2] != (hour, hour + HOUR)]
        self.corrections.append((hour, hour + HOUR, amount, self.weight_at(hour)))
        if then_weight and is_plain:
            self.correct_the_weight(then_weight)

    @precondition(lambda self: not self.older)
    @rule()
    def import_older_history(self):
        hour = min(self.counts) - 5 * HOUR
        self.real.rows["use"][hour] = Row(3000.0)
        self.older = {hour: 3000.0}

    @rule()
    def restart(self):
        self.real.has_just_started = True

    @rule()
    def clear_the_recorder(self):
        self.real.rows = {"use": {}, "cost": {}}
        self.older = {}

    @rule()
    def back_up_the_recorder(self):
        self.recorder_backup = (
            deepcopy(self.older),
            {n: dict(r) for n, r in self.real.rows.items()},
        )

    @rule()
    def restore_the_recorder(self):
        older, rows = self.recorder_backup
        self.older, self.real.rows = dict(older), {n: dict(r) for n, r in rows.items()}
        self.restart()

    @rule()
    def back_up_the_journal(self):
        self.real.journal.commit()
        self.journal_backup = self.real.journal.serialize()

    @rule()
    def restore_the_journal(self):
        self.real.journal.commit()
        self.real.journal.deserialize(self.journal_backup)
        self.after_a_loss()

    @rule()
    def lose_the_journal(self):
        """The logger sends its last reading again, and counts on."""
        self.older = self.real.hours()
        self.real.journal.close()
        self.real.journal = new_journal()
        at, count = max(self.counts.items())
        self.counts, self.corrections = {at: count, at + HOUR: count + 3}, []
        self.real.receive(self.counts.items())
        self.after_a_loss()
        self.back_up_the_journal()

    def after_a_loss(self):
        self.late = {}
        self.restart()
        self.real.import_all()
        self.back_up_the_recorder()


TestYears = Years.TestCase
TestYears.settings = settings(
    max_examples=40, stateful_step_count=25, phases=[Phase.generate]
)


def test_an_adjustment_during_a_write_is_not_undone():
    real = Installation(*TEN_LITRES)
    real.receive((START + n * HOUR, 100 + 10 * n) for n in range(5))
    real.import_all()
    real.receive([(START + 5 * HOUR, 150)])

    def adjust_once():
        real.adjust(START, -0.1)
        real.before_writing = lambda: None

    real.before_writing = adjust_once
    real.import_all()
    assert list(real.hours().values()) == pytest.approx([0, 0, 0.1, 0.1, 0.1, 0.1])
    real.journal.close()
