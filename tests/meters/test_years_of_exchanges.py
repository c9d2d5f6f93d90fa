"""Random years of exchanges, slips and stray counts, for a meter of each family.

The model knows how many litres have flowed by each count, whichever meter made it.
"""

from dataclasses import replace
from datetime import UTC, datetime
from itertools import pairwise

from hypothesis import Phase, settings, strategies as st
from hypothesis.stateful import RuleBasedStateMachine, invariant, precondition, rule
import pytest

from custom_components.fieldlink.meters.figures import edits
from custom_components.fieldlink.meters.figures.reports import closing
from custom_components.fieldlink.meters.figures.spans import Span
from custom_components.fieldlink.meters.figures.succession import note_device
from custom_components.fieldlink.meters.figures.usage import current_usage
from custom_components.fieldlink.meters.model.counting import Counter
from custom_components.fieldlink.meters.model.entries import (
    DatedPrice,
    Dial,
    Exchange,
    EyeReading,
    Kind,
    Signature,
    Weight,
)
from custom_components.fieldlink.meters.model.statement import Heading, empty_row

from .installation import HOUR, METER, Installation

START = int(datetime(2026, 1, 1, tzinfo=UTC).timestamp())
DAY = 24 * HOUR
PICK = st.integers(0, 10**6)
BY = Signature("", 1)
PRICE = DatedPrice(day="2020-01-01", price=[30.0, [[10.0, [[0, 420]]]]])


class Life(RuleBasedStateMachine):
    """A family says how its counts arrive, and what an exchange does to them."""

    meter = METER
    described = ()

    def __init__(self):
        super().__init__()
        self.real = Installation(*self.described, PRICE, meter=self.meter)
        self.now, self.dial = START, 102_000
        self.flowed = {}
        """Litres, by the time of each count that has arrived."""
        self.litres = 0
        self.untold, self.exchanged_at = [], []
        self.handed_in, self.closed_at = [], START
        self.begin()
        self.count_on([(0, 0), *[(1, 10)] * 30])
        self.recorder_backup = {"use": {}, "cost": {}}

    def teardown(self):
        self.real.journal.close()

    def begin(self):
        pass

    def flow(self, litres):
        self.dial, self.litres = self.dial + litres, self.litres + litres

    def count(self):
        return self.dial

    def send(self, at, count):
        self.real.receive([(at, count)])

    def swap(self):
        pass

    @rule(
        steps=st.lists(
            st.tuples(
                st.sampled_from([1, 1, 1, 2, 24, 24, 700, 3000]),
                st.sampled_from([0, 10, 70, 500]),
            ),
            min_size=1,
            max_size=5,
        )
    )
    def count_on(self, steps):
        for hours, litres in steps:
            self.now += hours * HOUR
            self.flow(litres)
            self.flowed[self.now] = self.litres
            self.send(self.now, self.count())

    @rule(
        first=st.sampled_from([0, 50, 900_000]),
        hours_off=st.integers(-6, 6),
        is_told_first=st.booleans(),
    )
    def exchange(self, first, hours_off, is_told_first):
        # A meter stays for years, so it has counted more than a new one shows.
        self.count_on([(24, 500)] * 8 + [(1, 10)] * 7)
        self.flow(20)
        final, self.dial, at = self.dial, first, self.now + HOUR // 2
        self.exchanged_at.append(at)
        told = Exchange(
            since=at + hours_off * HOUR,
            first_reading=first / 1000,
            final_reading=final / 1000,
            source=self.next_source(),
        )
        if is_told_first:
            self.real.enter(told)
            self.real.import_all()
        else:
            self.untold.append(told)
        self.swap()
        for _ in range(8):
            self.count_on([(1, 10)])
            if is_told_first:
                self.real.import_all()

    def next_source(self):
        return None

    @precondition(lambda self: self.untold)
    @rule(pick=PICK)
    def tell_an_exchange(self, pick):
        self.real.enter(self.untold.pop(pick % len(self.untold)))

    @rule(values=st.sampled_from([(0,), (3, 5), (None,), (None, None), (10**6 * 4,)]))
    def send_stray_counts(self, values):
        """None is a count of four days later."""
        self.count_on([(24, 500)] * 2 + [(1, 10)] * 2)
        for minutes, value in enumerate(values, 1):
            stray = self.in_counts(self.dial + 900 if value is None else value)
            self.send(self.now + 600 * minutes, stray)
            self.real.import_all()
        self.count_on([(1, 10)] * 3)

    def in_counts(self, litres):
        return litres

    @rule(pick=PICK, slip=st.integers(0, 99))
    def make_a_slip_and_undo_it(self, pick, slip):
        at = sorted(self.flowed)[1 + pick % (len(self.flowed) - 1)] - 60
        slips = self.slips(at)
        number = self.real.enter(slips[slip % len(slips)])
        self.real.import_all()
        self.real.enter(withdrawn=[number])

    def slips(self, at):
        return [
            Exchange(
                since=at, first_reading=7, final_reading=9999, final_confirmed=1e9
            ),
            Exchange(since=at, first_reading=0, weight=5),
            EyeReading(since=self.now + 9 * DAY, reading=99_999),
            DatedPrice(day="2020-01-01", price=5980),
        ]

    @rule(pick=PICK)
    def correct_by_mistake_and_undo_it(self, pick):
        real, start = self.real, sorted(self.flowed)[pick % (len(self.flowed) - 1)]
        edits.correct_use(real.journal, real.configured, Span(start, self.now, 900), BY)
        real.import_all()
        edits.undo_corrections(
            real.journal, real.configured, (start, self.now), BY, is_exact=True
        )

    @precondition(lambda self: self.closed_at < self.now)
    @rule()
    def close_a_statement(self):
        db, empty = self.real.journal, empty_row(Heading("", "", unit="m³"), "", "", "")
        usage, before = (
            current_usage(db, self.real.configured),
            closing.ClosedStatements(db, "m"),
        )
        closed = before.next_row(usage, empty, self.closed_at, self.now)
        closing.keep(db, [closed], self.now, BY)
        self.handed_in.append(closed.row)
        self.closed_at = self.now
        rows = self.handed_in
        assert all(
            a["end_reading"] == b["start_reading"]
            for a, b in pairwise(rows)
            if b["use"] is not None and a["use"] is not None
        )
        if not self.untold:
            assert sum(row["use"] or 0 for row in rows) == pytest.approx(
                self.litres / 1000, abs=1e-5
            )

    @rule()
    def clear_the_recorder(self):
        self.real.rows = {"use": {}, "cost": {}}

    @rule()
    def back_up_the_recorder(self):
        self.recorder_backup = {n: dict(rows) for n, rows in self.real.rows.items()}

    @rule()
    def restore_the_recorder(self):
        self.real.rows = {n: dict(rows) for n, rows in self.recorder_backup.items()}
        self.real.has_just_started = True

    @invariant()
    def the_sums_are_what_has_flowed(self):
        self.real.import_all()
        if self.untold:
            return
        rows, hours = self.real.rows["use"], self.real.hours()
        assert min(hours.values()) > -1e-8
        # Within hours of an exchange, its litres can lie in the hours beside it.
        wrong = [
            at
            for at, litres in self.flowed.items()
            if abs(rows[at - HOUR].sum - litres / 1000) > 1e-5
            and all(abs(at - exchanged) > 7 * HOUR for exchanged in self.exchanged_at)
        ]
        assert wrong == []
        assert rows[max(rows)].sum == pytest.approx(self.litres / 1000, abs=1e-5)
        costs = self.real.hours("cost")
        cost = sum(use * (10 if h // HOUR % 24 < 7 else 30) for h, use in hours.items())
        assert sum(costs.values()) == pytest.approx(cost, abs=1e-4)
        self.check_the_dial(rows[self.now - HOUR].state)

    def check_the_dial(self, shown):
        assert shown == pytest.approx(self.dial / 1000, abs=1e-5)


class Logger(Life):
    """Its counter goes on through an exchange, so the counts cannot show one."""

    described = (
        Kind(kind="water"),
        Weight(weight=0.001),
        Dial(read_at=START, reading=102),
    )

    def count(self):
        return 5000 + self.litres

    def in_counts(self, litres):
        return litres if litres < 10 else self.count() + abs(litres - self.dial)

    def slips(self, at):
        return [
            *super().slips(at),
            Kind(kind="electricity"),
            Weight(since=at, weight=0.1),
            Dial(since=at, read_at=at, reading=0.5),
        ]

    def check_the_dial(self, shown):
        """It is off by what flowed between the exchange and the time that was told."""
        assert shown == pytest.approx(self.dial / 1000, abs=0.09)


class Radio(Life):
    """Every other new meter has another transmitter."""

    meter = replace(
        METER,
        counter=Counter(100, 2**32, 2000),
        kind="water",
        weight=0.001,
        shows_dial=True,
        other_series="m{}",
    )
    source = ""

    def send(self, at, count):
        self.real.receive([(at, count)], f"m{self.source}")

    def next_source(self):
        number = len(self.exchanged_at)
        return str(number) if number % 2 == 0 else None

    def swap(self):
        self.source = self.next_source() or self.source


class Wired(Life):
    """A new meter has another address, and an archive from before it was fitted."""

    meter = replace(
        METER,
        counter=Counter(1.0, large_step=2.0),
        kind="water",
        shows_dial=True,
        is_weighted=True,
        device_serial="0",
    )

    def begin(self):
        self.real.enter(*note_device(self.real.journal, self.real.configured))

    def send(self, at, count):
        self.real.receive([(at, count / 1000)])

    def swap(self):
        self.real.meter = replace(self.meter, device_serial=str(len(self.exchanged_at)))
        self.begin()
        for hours in range(-48, 1):
            self.send(self.now + hours * HOUR + 600, self.dial)


YEARS = settings(max_examples=12, stateful_step_count=20, phases=[Phase.generate])
TestLogger, TestRadio, TestWired = (each.TestCase for each in (Logger, Radio, Wired))
TestLogger.settings = TestRadio.settings = TestWired.settings = YEARS
