"""Use, dials, costs and rows from a journal's counts, with no Home Assistant."""

from dataclasses import replace
from datetime import UTC, datetime, timedelta, timezone
from itertools import pairwise

import pytest

from custom_components.fieldlink.const import DAY, FOR_EVER, HOUR
from custom_components.fieldlink.meters.figures import edits
from custom_components.fieldlink.meters.figures.balance import (
    Balance,
    known_time,
    use_between,
)
from custom_components.fieldlink.meters.figures.corrections import (
    adopted_between,
    latest_corrections,
)
from custom_components.fieldlink.meters.figures.costs import Costs
from custom_components.fieldlink.meters.figures.progress import (
    Progress,
    fingerprint_of,
    give_up_id,
    set_fingerprint,
    statistic_id,
)
from custom_components.fieldlink.meters.figures.reports.closing import (
    ClosedStatements,
    closed_at,
    keep,
)
from custom_components.fieldlink.meters.figures.reports.rows import (
    filled_row,
    fitted_meters,
    share_cents,
)
from custom_components.fieldlink.meters.figures.series import (
    Series,
    hour_of,
    set_device,
)
from custom_components.fieldlink.meters.figures.spans import Span, without_overlaps
from custom_components.fieldlink.meters.figures.succession import (
    located_exchanges,
    note_device,
)
from custom_components.fieldlink.meters.figures.summary import (
    Summary,
    month_starts,
    summarise,
)
from custom_components.fieldlink.meters.figures.usage import (
    current_usage,
    has_cost,
    measured_use,
)
from custom_components.fieldlink.meters.model.counting import Count
from custom_components.fieldlink.meters.model.entries import (
    DatedPrice,
    Detail,
    Dial,
    Exchange,
    EyeReading,
    Kind,
    NewDevice,
    Signature,
    Weight,
)
from custom_components.fieldlink.meters.model.prices import ALWAYS
from custom_components.fieldlink.meters.model.settings import Edit
from custom_components.fieldlink.meters.model.statement import Heading, empty_row
from custom_components.fieldlink.storage.journal import (
    Origin,
    Reading,
    Transaction,
    write_transaction,
)
from tests.common import attempt, error, field_error

from .installation import METER, TEN_LITRES, WIRED, Installation

START = 1_798_761_600
"""Midnight before 1 January 2027. The tests count hours from it."""
SIGNED = Signature("Ann", 77)
RADIO = replace(WIRED, other_series="{}")
GAUGE = replace(METER, counter=None)
EMPTY = empty_row(Heading("sensor.m", "m", kind="water", unit="m³"), "", "", "EUR")
PRICE = DatedPrice(day=ALWAYS, price=10)
NIGHT_AT_2 = DatedPrice(day=ALWAYS, price=[10, [[2, [[0, 120]]]]])


def h(hours):
    return START + round(hours * HOUR)


def iso(hours):
    return datetime.fromtimestamp(h(hours), UTC).isoformat()


def hourly(last, first=0, *, count=1000, step=100):
    """Counts by their hour. For a pulse meter, a step is 1 m³."""
    return {hour: count + step * (hour - first) for hour in range(first, last + 1)}


def exchange(hour, final=None, first=None, **more):
    return Exchange(since=h(hour), final_reading=final, first_reading=first, **more)


def eye(hour, reading):
    return EyeReading(since=h(hour), reading=reading)


def dial(hour, reading, since=None, **more):
    return Dial(
        since=0 if since is None else h(since), read_at=h(hour), reading=reading, **more
    )


class Point(Installation):
    """A meter with counts by their hour. A pulse is 10 L, and a wired count 1 L."""

    def __init__(self, counts, *entries, meter=METER, lost_at=None, **more):
        super().__init__(
            *(() if meter.kind else TEN_LITRES), *entries, meter=meter, **more
        )
        self.settings = replace(self.settings, lost_at=lost_at)
        self.count(counts)

    def count(self, counts, series="m"):
        self.receive([(h(hour), value) for hour, value in counts.items()], series)
        return self

    @property
    def usage(self):
        return current_usage(self.journal, self.configured)

    @property
    def series(self):
        return self.usage.series

    def uses(self, *hours):
        """The use between each two of these hours."""
        totals = self.usage.use([h(hour) for hour in hours])
        return [round(after - before, 6) for before, after in pairwise(totals)]

    def dials(self, *hours, **after):
        return [
            round(n, 6)
            for n in self.usage.counted.dials([h(n) for n in hours], **after)
        ]

    def row(self, start, end, names):
        row = filled_row(Costs(self.usage), EMPTY, h(start), h(end))
        return tuple(row[name] for name in names.split())

    def summary(self, hour=0):
        return summarise(self.journal, self.configured, h(hour))

    def correct(self, start, stop, amount, *, adopted=False, cost=False):
        meter = self.configured
        journal_id = meter.cost_journal_id if cost else meter.journal_id
        self.usage.correct(
            journal_id, [Span(h(start), h(stop), amount)], SIGNED, adopted=adopted
        )
        return self

    def tried(self, *entries):
        return self.settings.edited(Edit(entries), Signature("", 1))

    def effect(self, *entries):
        return edits.effect_of(self.journal, self.configured, self.tried(*entries))

    def close(self, start, end, names, empty=EMPTY):
        closing = ClosedStatements(self.journal, "s").next_row(
            self.usage, empty, h(start), h(end)
        )
        keep(self.journal, [closing], h(end), SIGNED)
        return tuple(closing.row[name] for name in names.split())

    def due_from(self, journal_id="m:count"):
        """From when a statistic was due, once the totals are new. Then it is not."""
        current_usage(self.journal, self.configured)
        due_from = Progress.load(self.journal, journal_id).due_from
        Progress(journal_id).save(self.journal)
        return due_from

    def had_dial(self, until, reading):
        """The recorder has dials from before the journal's."""
        self.due_from()
        Progress("m:count", earlier_dial=[h(until), reading]).save(self.journal)
        return self


def wired(counts, *entries, **more):
    return Point(counts, *entries, **{"meter": WIRED} | more)


def test_a_reading_on_the_hour_closes_the_hour_before():
    assert [hour_of(h(1) + n) for n in (0, 1)] == [h(0), h(1)]


def test_a_series_tells_from_when_its_totals_have_changed():
    point = Point(hourly(40))
    series, counter = Series(point.journal, "m"), METER.counter
    assert (
        series.changed_from,
        series.catch_up(counter),
        series.catch_up(counter),
    ) == (h(0), 0, None)
    assert series.before() == (h(40), 5000, 4000, True)
    point.count({41: 0, 42: 5200})
    assert (series.catch_up(counter), series.before().total) == (h(40), 4200)
    point.count({43: 5300})
    assert series.catch_up(counter) == h(42)
    series.withdraw([h(42), h(43), h(50)])
    assert (series.changed_from, series.catch_up(counter), series.before().at) == (
        h(42),
        h(40),
        h(40),
    )
    point.count({42: 5})
    assert series.catch_up(None) == h(41)
    assert (
        series.first_at(),
        series.last_at(),
        series.last_at(h(41)),
        series.last_at(0),
    ) == (h(0), h(42), h(41), None)


def test_a_large_step_is_judged_by_the_pace_before_it_however_it_arrives():
    for step, total in ((3999, 11_999), (4001, 8000)):
        point = Point(hourly(40, step=200))
        assert point.series.before().total == 8000
        assert point.count({41: 9000 + step}).series.before().total == total


def test_a_first_count_that_the_next_two_are_below_is_dropped_later_too():
    point = Point({0: 9000, 1: 5})
    assert (point.series.origin, point.due_from()) == (Count(h(0), 9000), 0)
    point.count({2: 6})
    assert (point.series.origin, point.series.before(h(0)), point.due_from()) == (
        Count(h(1), 5),
        None,
        0,
    )
    assert (point.uses(0, 2), point.usage.hours) == ([0.01], range(h(-1), h(2), HOUR))


@pytest.mark.parametrize(
    ("undated", "origin"),
    [
        ({0: 900, 7200: 950}, (-3, 900)),
        ({0: 900, 99 * DAY: 950}, (-745, 900)),
        ({0: 1000}, (0, 1000)),
    ],
)
def test_counts_without_a_date_lead_up_to_the_first_dated_one(undated, origin):
    point = Point({})
    readings = [Reading("m", *each) for each in undated.items()]
    write_transaction(point.journal, Transaction("source", undated=readings))
    point.count(hourly(1))
    assert point.series.origin == Count(h(origin[0]), origin[1])
    assert point.usage.known == (h(origin[0]), h(1))
    assert point.uses(-999, origin[0], 1) == [0, (1100 - origin[1]) / 100]


@pytest.mark.parametrize(
    ("counts", "zero"),
    [
        ({}, 0),
        ({0: 7, 1: 9}, 7),
        ({0: 0, 1: 0}, 0),
        ({0: 0, 1: 50_000, 2: 50_001}, 50_000),
        ({0: 0, 168: 5e6, 169: 5e6 + 1}, 0),
    ],
)
def test_an_installer_may_set_the_counter_in_the_first_week(counts, zero):
    assert Point(counts).series.count_at_zero() == zero


def test_another_device_is_a_new_beginning():
    point = Point(hourly(1))
    series = point.series
    assert [series.set_device(serial) for serial in "aa"] == [None, "a"]
    assert series.marks(Origin.NEW_DEVICE) == []
    set_device(point.journal, ["m"], "b")
    assert series.counts_on_from(series.before()) == Count(h(1) + 1, -1, preset=True)
    point.count({0.5: 1, 2: 1500, 3: 1600})
    assert point.uses(0, 1, 2, 3) == [1, 0, 1]
    assert series.set_device("c", h(9)) == "b"
    assert series.marks(Origin.NEW_DEVICE) == [h(1) + 1, h(9)]
    series.set_exchanges([h(2.5)])
    assert [c.at for c in series.reported(h(2.2), h(3))] == [h(2), h(3)]
    assert [c.at for c in series.reported(h(0.5), h(1.5))] == [
        h(0),
        h(1),
        h(1) + 1,
        h(2),
    ]
    assert len(series.reported(h(-1), h(10))) == 6
    assert point.uses(2, 3) == [0]
    series.set_exchanges([])
    assert point.uses(2, 3) == [1]
    empty = Series(point.journal, "empty")
    assert [empty.set_device(serial) for serial in "ab"] == [None, "a"]
    assert (
        empty.marks(Origin.NEW_DEVICE),
        empty.first_at(),
        empty.last_rise(FOR_EVER),
    ) == ([], None, None)


def test_a_count_from_the_recorder_never_exceeds_the_next_real_one():
    point = Point({0: 1000, 3: 1200, 6: 5, 7: 10})
    series, guessed = (
        point.series,
        [Count(h(1), 1100), Count(h(2), 1250), Count(h(4), 1300)],
    )
    assert [series.add(Origin.RECORDER, guessed) for _ in "12"] == [True, False]
    assert point.uses(0, 1, 2, 3, 4) == [1, 1, 0, 1]
    assert [c.at for c in series.measured(h(0), h(3))] == [h(0), h(3)]
    assert point.row(0, 1.5, "estimated") == (True,)


def test_a_series_finds_its_rises_and_gaps():
    series = Point({0: 5, 1: 5, 4: 8, 5: 9, 8: 9, 9: 0}).series
    assert [series.last_rise(h(n)) for n in (1, 4, 8)] == [None, h(4), h(5)]
    assert [series.first_above(n, h(0)) for n in (4, 5, 9)] == [h(1), h(4), None]
    assert series.gaps(h(2), h(3)) == series.gaps(h(-9), h(99)) == [(h(1), h(4))]
    assert (
        series.gaps(h(4), h(8))
        == series.gaps(h(0), h(0.5))
        == Point({}).series.gaps(0, h(0))
        == []
    )
    assert (
        series.counts_on_from(series.before()),
        Point({0: 5, 2: 6}).series.gaps(h(0), h(2)),
    ) == (None, [(h(0), h(2))])


def test_use_is_spread_evenly_between_counts():
    point = Point({0: 0, 4: 400, 5: 600, 105: 700, 106: 900})
    assert point.uses(-1, 0, 1, 4.5, 5, 55, 105.5, 200) == [0, 1, 4, 1, 0.5, 1.5, 1]
    assert Point({}).uses(0, 1) == [0]


def test_a_gauge_has_a_weighted_mean_for_each_hour():
    point = Point({}, meter=GAUGE)
    assert point.usage.hours == range(0)
    rows = [
        (0.75, 10, 9, 11, HOUR // 2),
        (1.5, 40, 30, 50, HOUR),
        (4, 7, 7, 7, HOUR),
        (5, 1, 1, 1, HOUR),
    ]
    readings = [Reading("m", h(hour), *rest) for hour, *rest in rows]
    write_transaction(point.journal, Transaction("source", readings))
    assert point.usage.hours == range(h(0), h(5), HOUR)
    means = [(h(0), 20, 9, 50), (h(1), 40, 30, 50), (h(3), 7, 7, 7)]
    assert list(point.series.means(range(h(0), h(4), HOUR))) == means
    assert list(point.series.means(range(h(1), h(2), HOUR))) == means[1:2]
    assert list(point.series.means(range(h(0), h(1), HOUR))) == means[:1]
    assert point.summary() == Summary("fieldlink:m", "m")


def test_a_later_span_takes_the_place_of_what_it_overlaps():
    spans = [
        Span(0, 10, 10),
        Span(10, 20, 20),
        Span(30, 40, 1),
        Span(5, 15, 7),
        Span(30, 40, 2),
        Span(20, 30, 3),
    ]
    assert without_overlaps(spans) == [
        (0, 5, 5),
        (5, 15, 7),
        (15, 20, 10),
        (20, 30, 3),
        (30, 40, 2),
    ]
    assert Span(0, 10, 10).part(20, 30).amount == 0


def test_each_count_has_the_weight_of_its_time_and_its_era():
    point = Point(
        hourly(6), Weight(since=h(1), weight=0.02), Weight(since=h(2), weight=0.05)
    )
    assert (point.uses(0, 1, 2, 3), point.dials(0, 3)) == ([1, 2, 5], [10, 18])
    point.enter(Kind(kind="gas", since=h(4), era=1), Weight(since=h(4), weight=0.1))
    assert (point.uses(0, 4, 6), point.dials(4, 6), point.usage.known) == (
        [0, 20],
        [0, 20],
        (h(4), h(6)),
    )
    assert point.usage.hours == range(h(3), h(6), HOUR)
    assert point.usage.counted.usual() == ("m³", pytest.approx(10 / HOUR))
    first = current_usage(
        point.journal, replace(point.configured, era=point.settings.eras[0])
    )
    assert (first.known, first.counted.known, first.hours) == (
        (h(0), h(4)),
        (h(0), h(4)),
        range(h(-1), h(4), HOUR),
    )
    assert first.use([h(6)]) == [13]


def test_the_usual_pace_is_that_of_three_months():
    counted = Point({-9999: 0, -92 * 24: 1000, 0: 1920, 24: 2920}).usage.counted
    assert counted.usual(h(0)).pace == pytest.approx(0.1 / DAY)
    assert counted.usual(h(-9999)).pace == counted.usual(0).pace == 0


@pytest.mark.parametrize(
    ("counts", "read_at", "live", "first_dial"),
    [
        (hourly(2), 1.25, None, 48.75),
        (hourly(2), 1.25, (1, 1100), 49),
        (hourly(2), 1.75, (1, 1100), 48),
        (hourly(2), 1.6, (1.5, 1130), 48.7),
        (hourly(2), 1.5, (1.5, 1130), 48.7),
        (hourly(2), 1.5, (1.5, 1300), 48),
        (hourly(2), 1.25, (1.5, 1130), 49),
        (hourly(2), 1.25, (1.1, 5), 49),
        (hourly(2), 3, (3, 1300), 48),
        ({0: 0, 7 / 6: 100}, 0.25, (0, 0), 50),
        ({0: 0, 4: 400}, 1, (0, 0), 49),
        ({0: 0, 5: 400}, 2, (1, 200), 47.5),
    ],
)
def test_a_dial_typed_between_two_records_goes_by_the_live_count(
    counts, read_at, live, first_dial
):
    point = Point(counts, dial(read_at, 50, count=live and (h(live[0]), live[1])))
    assert point.dials(0) == [first_dial]


def test_each_pulse_meter_has_its_own_dial():
    point = Point(
        hourly(8),
        exchange(2, 70, 5, serial="B"),
        dial(3, 20, 3),
        exchange(4),
        exchange(6, 40, 1),
    )
    assert point.dials(0, 2, 2.5, 3, 4, 5, 6, 8) == [68, 70, 5.5, 20, 21, 39, 40, 3]
    assert point.dials(2, 4, 6, after=True) == [5, 38, 1]
    assert fitted_meters(point.usage.counted) == [
        (None, h(0), h(2), 68, 70),
        ("B", h(2), h(4), 5, 21),
        (None, h(4), h(6), 38, 40),
        (None, h(6), None, 1, None),
    ]
    assert point.usage.counted.dial_starts == [0, h(2), h(3), h(4), h(6)]
    assert Point(hourly(4), dial(1, 50, 1), exchange(2)).dials(0, 1, 4) == [10, 50, 53]
    told = Point(hourly(4), dial(1, 50), exchange(2, 99, 0))
    assert (told.dials(2), told.row(0, 2, "end_reading use")) == ([51], (99, 2))
    assert Point(hourly(4), dial(1, 50, 1), exchange(2, 99)).dials(0, 1) == [97, 50]


GAP = {0: 1000, 10: 2000}
"""From 10 to 20 m³."""


@pytest.mark.parametrize(
    ("counts", "entries", "uses", "read_at"),
    [
        (GAP, [eye(2, 16)], [6, 1, 3, 0], [2]),
        (GAP, [eye(2, 25)], [15, 0, 0, 0], [2]),
        (GAP, [eye(2, 9), eye(4, 14)], [0, 4, 6, 0], [2, 4]),
        (GAP, [eye(2, 13), eye(10, 15)], [3, 1.75, 5.25, 0], [2]),
        (GAP, [eye(12, 23)], [2, 2, 6, 3], [12]),
        (GAP, [dial(0, 110), eye(2, 116)], [6, 1, 3, 0], [2]),
        (GAP, [dial(0.5, 110), eye(2, 116)], [6, 1, 3, 0], [2]),
        (GAP, [eye(4, 17), dial(2, 14, 2)], [4, 3, 3, 0], [4]),
        (GAP, [eye(2, 16), dial(10, 500)], [6, 1, 3, 0], [2]),
        (GAP, [dial(10, 120), eye(2, 116)], [6, 1, 3, 0], [2]),
        (GAP, [exchange(2, 16, 0)], [6, 1, 3, 0], []),
        (GAP, [exchange(2, 20, 0)], [10, 0, 0, 0], []),
        (GAP, [exchange(2, 21, 0)], [2, 2, 6, 0], []),
        (GAP, [exchange(2, 10, 0)], [2, 2, 6, 0], []),
        (GAP, [exchange(2, 16, 0, weight=0.1)], [6, 10, 30, 0], []),
        (GAP, [exchange(2, 16, 100), exchange(4, 103, 0)], [6, 3, 1, 0], []),
        (GAP, [exchange(2, None, 0), eye(4, 3)], [1.75, 3, 5.25, 0], [4]),
        ({0: 1000}, [exchange(2, 13, 0), eye(4, 1)], [3, 1, 0, 0], [2, 4]),
        ({0: 1000}, [exchange(2, 99, 0), eye(4, 1)], [0, 1, 0, 0], [4]),
        (
            {0: 1000},
            [exchange(2, 99, 0, final_confirmed=89), eye(4, 1)],
            [89, 1, 0, 0],
            [2, 4],
        ),
        ({0: 1000}, [exchange(2, 13, 0)], [0, 0, 0, 0], []),
        ({10: 2000}, [eye(2, 5), eye(4, 8)], [0, 3, 0, 0], [2, 4]),
        (
            hourly(4),
            [eye(2, 50), eye(2.5, 50), exchange(3.5, 13.9, 0)],
            [2, 2, 0, 0],
            [],
        ),
    ],
)
def test_dials_share_out_the_pulses_of_a_gap(counts, entries, uses, read_at):
    point = Point(counts, *entries)
    assert point.uses(0, 2, 4, 10, 12) == uses
    assert set(point.usage.counted.read_at) == set(map(h, read_at))


SILENT = {0: 10_000, 10: 12_000}
"""From 10 to 12 m³."""


@pytest.mark.parametrize(
    ("counts", "entries", "uses", "read_at", "unbelieved"),
    [
        (SILENT, [eye(2, 11), eye(4, 11.5)], [1, 0.5, 0.5], [2, 4], []),
        (SILENT, [eye(2, 9), eye(4, 50)], [0, 2, 0], [2, 4], []),
        ({10: 12_000}, [eye(2, 9), eye(4, 11)], [0, 2, 1], [2, 4], []),
        ({0: 10_000}, [eye(2, 99)], [89, 0, 0], [2], []),
        (
            {0: 10_000, 10: 700},
            [exchange(2, 11, 0.1), eye(4, 0.5)],
            [1, 0.4, 0.2],
            [2, 4],
            [],
        ),
        ({0: 10_000, 10: 900}, [exchange(2, None, 0.1)], [0, 0.2, 0.6], [2], []),
        ({0: 10_000, 10: 900}, [exchange(2, 11)], [1, 0, 0], [2], []),
        ({0: 10_000, 10: 800}, [exchange(2, 99, 0)], [0, 0.2, 0.6], [2], [(0, 2, 89)]),
        (
            {0: 10_000, 10: 800},
            [exchange(2, 99, 0, final_confirmed=89)],
            [89, 0.2, 0.6],
            [2],
            [],
        ),
        (
            {0: 10_000, 10: 8000},
            [exchange(2, 11, 0, final_confirmed=8)],
            [1, 0, 0],
            [2],
            [(2, 10, 8)],
        ),
        (
            {0: 10_000, 10: 8000},
            [exchange(2, 11, 0, first_confirmed=8)],
            [1, 2, 6],
            [2],
            [],
        ),
        ({0: 10_000}, [exchange(2, 11, 0), eye(4, 0.5)], [1, 0.5, 0], [2, 4], []),
    ],
)
def test_a_wired_meter_books_the_differences_of_its_dials(
    counts, entries, uses, read_at, unbelieved
):
    point = wired(counts, *entries)
    counted = point.usage.counted
    assert (point.uses(0, 2, 4, 10), set(counted.read_at)) == (
        uses,
        set(map(h, read_at)),
    )
    assert counted.unbelieved == [(h(a), h(b), amount) for a, b, amount in unbelieved]


@pytest.mark.parametrize("meter", [METER, WIRED])
@pytest.mark.parametrize(
    ("counts", "lost_at", "use"), [({}, 0, 3), ({}, 1, 0), ({10: 9000}, 1, 0)]
)
def test_readings_from_before_a_lost_journal_book_nothing_again(
    meter, counts, lost_at, use
):
    point = Point(counts, eye(2, 5), eye(4, 8), meter=meter, lost_at=lost_at)
    assert point.uses(0, 10) == [use]


def test_a_lost_journal_goes_on_from_the_recorders_dial():
    point = Point(hourly(12, 10), exchange(2, 50, 7), lost_at=5)
    assert [point.usage.counted.lacks_use_since(h(n)) for n in (1, 2)] == [True, False]
    point.had_dial(9, 30)
    assert [point.usage.counted.lacks_use_since(h(n)) for n in (8, 9, 10)] == [
        True,
        False,
        False,
    ]
    assert point.dials(10, 12) == [30, 32]
    assert fitted_meters(point.usage.counted) == [
        (None, None, h(2), None, 50),
        (None, h(2), None, 7, None),
    ]
    assert point.row(0, 12, "use end_reading remarks") == (
        None,
        32,
        ["no_readings", "replaced"],
    )
    assert not Point(hourly(12, 10), exchange(2)).usage.counted.lacks_use_since(0)
    assert not Point({}).had_dial(9, 30).usage.counted.lacks_use_since(0)
    assert wired(hourly(12, 10)).had_dial(99, 30).dials(12) == [1.2]


SWAPPED = {0: 10_000, 1: 10_100, 2: 10_200, 3: 100, 4: 200, 5: 300}


@pytest.mark.parametrize(
    ("told", "since"), [(-50, h(2) + 1), (2.5, h(2.5)), (50, h(3) - 1)]
)
def test_the_counts_show_when_a_wired_meter_was_exchanged(told, since):
    point = wired(SWAPPED, exchange(told, 10.25, 0.05, serial="B"))
    assert fitted_meters(point.usage.counted) == [
        ("address", h(0), since, 10, 10.25),
        ("B", since, None, 0.05, None),
    ]
    assert located_exchanges(point.journal, "m:count") == {1: h(2)}
    assert (point.uses(0, 2, 3, 5), point.dials(1, 4)) == ([0.2, 0.1, 0.2], [10.1, 0.2])
    assert point.usage.counted.known == (h(0), h(5))
    point.enter(withdrawn=[1])
    assert (
        len(point.usage.counted.meters),
        located_exchanges(point.journal, "m:count"),
    ) == (1, {})


def test_a_new_meter_has_its_own_weight_and_a_lone_count_below_its_first_is_not_its():
    point = wired(
        {0: 10_000, 1: 10_100, 2: 0, 3: 510, 4: 520},
        exchange(1.5, 10.1, 5, weight=0.01),
    )
    assert (point.uses(0, 1.5, 3, 4), point.dials(4)) == ([0.1, 0.1, 0.1], [5.2])
    assert [m.after(0).at for m in point.usage.counted.meters] == [h(0), h(3)]
    assert [point.usage.counted.weight_at(h(n)) for n in (1, 1.5)] == [0.001, 0.01]
    for counts in ({2: 0, 3: 10, 4: 20}, {2: 500, 3: 510}, {2: 0}):
        point = wired(
            {0: 10_000, 1: 10_100} | counts, exchange(1.5, 10.1, 5, weight=0.01)
        )
        assert point.usage.counted.meters[1].after(0).at == h(2)


def test_an_exchange_waits_for_its_counts_until_the_old_meter_has_gone_on_for_days():
    point = wired(hourly(1, count=10_000), exchange(2, 10.1, 0))
    assert [m.since for m in point.usage.counted.meters] == [0, h(2)]
    assert (
        point.summary().read_at,
        point.summary().dial,
        point.summary().last_reading_at,
    ) == (h(2), 0, None)
    point.count({3: 10_200, 74: 10_300})
    assert ([m.since for m in point.usage.counted.meters], point.summary().read_at) == (
        [0, h(74) + 1],
        0,
    )
    point.count({75: 10_400})
    assert len(point.usage.counted.meters) == 1
    unseen = "at", error("meter_exchange_not_seen", name="m")
    assert field_error(point.effect, exchange(1.5, 10.1, 0)) == unseen
    point.due_from()
    point.count({76: 5, 77: 10})
    assert (point.due_from(), point.usage.counted.meters[1].since) == (0, h(75) + 1)


def test_a_late_count_moves_an_exchange():
    point = wired({0: 10_000, 100: 100, 101: 200}, exchange(1, 10.2, 0))
    point.due_from()
    point.count({99: 10_200})
    assert (point.due_from(), located_exchanges(point.journal, "m:count")) == (
        h(1 - 92 * 24),
        {1: h(99)},
    )
    point.count({102: 300})
    assert point.due_from() == h(101)


def test_two_exchanges_are_told_apart_by_their_jumps():
    point = wired(SWAPPED | {6: 5, 7: 15})
    second = exchange(5.5, 0.3, 0)
    assert not edits.is_another_exchange(
        point.journal, point.configured, second, SIGNED
    )
    point.enter(exchange(2.5, 10.2, 0))
    assert edits.is_another_exchange(point.journal, point.configured, second, SIGNED)
    point.enter(second)
    assert not edits.is_another_exchange(
        point.journal, point.configured, exchange(6.5), SIGNED
    )
    assert [m.since for m in point.usage.counted.meters] == [0, h(2.5), h(5.5)]
    assert point.uses(0, 2, 5, 7) == [0.2, 0.3, 0.015]


@pytest.mark.parametrize(("told", "since"), [(0.5, h(2) + 1), (3, h(3)), (9, h(5) - 1)])
def test_another_transmitter_takes_over_between_the_old_ones_use_and_its_own(
    told, since
):
    point = wired(
        hourly(2) | {4: 1200, 9: 1200},
        exchange(told, 1.2, 0.05, source="b"),
        meter=RADIO,
    )
    point.count({1: 50, 4: 50, 5: 150, 6: 250}, "b")
    assert [(m.series.name, m.since) for m in point.usage.counted.meters] == [
        ("m", 0),
        ("b", since),
    ]
    assert (point.uses(0, 9), point.usage.counted.known) == ([0.4], (h(0), h(6)))
    assert (point.summary().series, round(point.summary().dial, 6)) == ("b", 0.25)


def test_a_transmitter_that_is_never_heard_takes_over_only_from_a_meter_at_rest():
    point = wired({0: 1000, 73: 1100}, exchange(1, source="b"), meter=RADIO)
    assert [m.since for m in point.usage.counted.meters] == [0, h(73) + 1]
    assert len(point.count({74: 1200}).usage.counted.meters) == 1
    assert len(point.count({75: 5}, "b").usage.counted.meters) == 2


def test_another_wired_device_is_another_meter():
    point = wired(hourly(2, count=10_000))
    assert note_device(point.journal, point.configured) == []
    point.meter = replace(WIRED, device_serial="B")
    device = NewDevice(since=h(2) + 1, serial="B", old_serial="address")
    assert note_device(point.journal, point.configured) == [device]
    assert note_device(point.journal, point.configured) == [
        replace(device, old_serial=None)
    ]
    point.enter(device)
    assert note_device(point.journal, point.configured) == []
    point.count({3: 50_000, 4: 50_000, 5: 50_100})
    assert fitted_meters(point.usage.counted) == [
        ("address", h(0), h(2) + 1, 10, 10.2),
        ("B", h(2) + 1, None, 50, None),
    ]
    assert point.uses(0, 5) == [0.3]
    point.enter(exchange(9, 10.2, 50))
    assert [(m.since, bool(m.device)) for m in point.usage.counted.meters] == [
        (0, False),
        (h(5) - 1, True),
    ]
    point.meter = replace(WIRED, device_serial="C")
    assert note_device(point.journal, point.configured) == [
        NewDevice(since=h(5) + 1, serial="C", old_serial="B")
    ]
    lost = wired({}, device, meter=replace(WIRED, device_serial="B"))
    assert (
        note_device(lost.journal, lost.configured),
        lost.series.marks(Origin.NEW_DEVICE),
    ) == ([], [device.since])


def test_only_a_meter_whose_count_is_its_dial_changes_with_its_device():
    for meter, expected in (
        (METER, []),
        (WIRED, [(h(0) + 1, None, None), (h(0) + 2, "c", "b")]),
    ):
        point = Point({0: 1}, meter=replace(meter, device_serial="c"))
        for serial in "ab":
            set_device(point.journal, ["m"], serial)
        found = note_device(point.journal, point.configured)
        assert [
            (each.since, each.serial, each.old_serial) for each in found
        ] == expected


def test_a_later_correction_counts_and_one_read_off_the_statistic_follows_the_weight():
    point = (
        Point(hourly(6)).correct(1, 2, 9, adopted=True).correct(3, 4, 9, adopted=True)
    )
    assert point.uses(-9, 0, 1, 2, 3, 4, 5) == [0, 1, 9, 1, 9, 1]
    point.correct(2, 6, 8).correct(5, 6, 0, adopted=True)
    assert point.uses(1, 2, 3, 4, 5, 6) == [9, 2, 2, 2, 0]
    point.enter(Weight(weight=0.02))
    assert point.uses(0, 1, 2, 5) == [2, 18, 6]
    assert [
        c[:7] for c in edits.corrections_of(point.journal, point.configured)[:2]
    ] == [(h(1), h(2), 18, "m³", 0.01, True, 1), (h(2), h(6), 8, "m³", 0.01, False, 3)]
    point.enter(Kind(kind="heat"), Weight(weight=0.1))
    assert point.uses(2, 5) == [60]


def test_a_correction_replaces_that_of_its_period_and_can_be_undone():
    point = (
        Point(hourly(6), PRICE)
        .correct(1, 2, 5, adopted=True)
        .correct(1, 2, 6)
        .correct(1, 2, 7)
    )
    db, meter = point.journal, point.configured

    def listed():
        return [
            (c.amount, c.entered, c.withdrawn) for c in edits.corrections_of(db, meter)
        ]

    def undo(start, stop, *, is_exact):
        return attempt(
            edits.undo_corrections,
            db,
            meter,
            (h(start), h(stop)),
            SIGNED,
            is_exact=is_exact,
        )

    assert listed() == [(6, SIGNED, SIGNED), (7, SIGNED, None)]
    assert len(latest_corrections(db, "m:count", 1)) == 1
    old, new = (c.id for c in edits.corrections_of(db, meter))
    point.due_from()
    edits.review_corrections(db, meter, [new], [old], SIGNED)
    assert (point.uses(1, 2), point.due_from(), listed()) == (
        [6],
        0,
        [(6, SIGNED, None), (7, SIGNED, SIGNED)],
    )
    edits.correct_use(db, meter, Span(h(1), h(3), 20), SIGNED)
    assert point.due_from() == h(1)
    point.correct(2, 3, 1, adopted=True).correct(
        2, 3, 99, adopted=True, cost=True
    ).correct(4, 5, 3)
    assert (
        undo(1, 4, is_exact=True)
        == undo(5, 6, is_exact=False)
        == error("meter_no_correction", name="m")
    )
    point.due_from()
    assert (undo(1, 3, is_exact=False), point.uses(1, 2, 3), point.due_from()) == (
        None,
        [6, 1],
        h(1),
    )
    assert (undo(1, 3, is_exact=False), point.row(0, 6, "use cost")) == (None, (8, 80))
    assert edits.corrections_of(db, meter)[-1][5:] == (False, 6, SIGNED, None)


def test_a_period_is_corrected_if_a_correction_reaches_into_it():
    point = (
        Point(hourly(9), PRICE)
        .correct(1, 2, 5)
        .correct(4, 5, 5, adopted=True)
        .correct(7, 8, 5, adopted=True, cost=True)
    )
    usage = point.usage
    assert [n for n in range(9) if usage.is_corrected(h(n), h(n + 1))] == [1, 4, 7]
    assert [
        c.start for c in adopted_between(point.journal, "m:count", h(4.2), h(4.4))
    ] == [h(4)]
    assert point.row(0, 9, "use cost remarks") == (17, 165, ["corrected"])
    assert (
        point.correct(7.5, 8, 1).row(7, 8, "cost")
        == point.correct(7, 7.5, 1).row(7, 8, "cost")
        == (5,)
    )
    assert point.correct(7, 8, 3).row(7, 8, "cost") == (30,)
    assert point.correct(7, 8, 4, adopted=True, cost=True).row(7, 8, "cost") == (4,)


def test_a_correction_can_reach_beyond_the_readings_and_not_lie_before_them():
    point = Point({0: 1000, 24: 1100})
    db, meter = point.journal, point.configured
    assert edits.correction_excess(db, meter, Span(h(12), h(24), 15.99)) is None
    assert edits.correction_excess(db, meter, Span(h(12), h(24), 16.01)) == 15.51
    refused = error("meter_no_readings", name="m")
    assert (
        attempt(edits.correct_use, db, meter, Span(h(-1), h(0), 1), SIGNED) == refused
    )
    assert point.correct(-2, 30, 1).usage.known == (h(-2), h(30))
    empty = Point({})
    assert (
        attempt(edits.correction_excess, empty.journal, meter, Span(h(0), h(1), 1))
        == refused
    )
    assert (empty.usage.known, empty.usage.hours) == ((0, 0), range(0))
    assert [edits.has_counts(each.journal, meter) for each in (point, empty)] == [
        True,
        False,
    ]


def test_new_counts_make_only_the_later_hours_due():
    point = Point(hourly(2), PRICE)
    assert [point.due_from(), point.due_from(), point.due_from("m:count:cost")] == [
        0,
        None,
        0,
    ]
    assert (point.count({3.5: 1300}).due_from(), point.due_from("m:count:cost")) == (
        h(2),
        h(2),
    )
    assert point.count({4: 1400}).due_from() == h(3)
    point.enter(DatedPrice(day=ALWAYS, price=11), exchange(4))
    assert (point.due_from(), point.count({5: 1500}).due_from()) == (0, h(4))
    point.enter(eye(20, 50), dial(6, 40, 6))
    point.due_from()
    assert [point.count({n: 1500}).due_from() for n in (6, 7, 8)] == [0, 0, h(7)]
    point.enter(withdrawn=[3, 4])
    assert (
        has_cost(point.journal, point.configured),
        Costs(point.usage).cost([h(0), h(5)]),
    ) == (True, [0, 0])
    assert (fingerprint_of(point.journal, "other"), Point({}).summary().has_cost) == (
        None,
        False,
    )


def test_use_is_measured_only_where_hourly_readings_cover_it():
    point = Point(hourly(3) | {6: 1600, 7: 1700})

    def measured(*hours):
        return measured_use(point.journal, point.configured, [h(n) for n in hours])

    assert (measured(0, 1, 2.5), measured(6, 7)) == ([1, 1.5], [1])
    assert [measured(-1, 1), measured(0, 1, 7), measured(6, 8)] == [None] * 3


def test_a_progress_is_kept_and_knows_the_hours_that_it_wrote():
    point = Point({})
    point.due_from()
    progress = Progress("m:count", 1, 20, first_hour=10, last_hour=30, offset=2.5)
    progress.save(point.journal)
    assert Progress.load(point.journal, "m:count") == progress
    assert [n for n in (9, 10, 30, 31) if progress.has_written(n)] == [10, 30]
    assert [n for n in (19, 20, 31) if progress.has_changed(n)] == [20]
    assert [n for n in (0, 1) if Progress("").has_written(n)] == [0]
    assert not Progress("").has_changed(0)


def test_a_statistic_id_is_a_meters_own_once_it_has_hours():
    point = Point(hourly(2))
    db, meter, hours = point.journal, point.configured, point.usage.hours
    taken = []
    for each in (range(0), hours, hours, hours):
        give_up_id(db, "m:count")
        taken.append(statistic_id(db, meter, each).removeprefix("fieldlink:"))
    assert taken == ["m", "m", "m_water", "m_water_2"]
    assert statistic_id(db, meter, hours) == "fieldlink:m_water_2"
    give_up_id(db, "m:count")
    db.execute("UPDATE statistic_ids SET series = ?", (point.series.id,))
    assert statistic_id(db, meter, hours) == "fieldlink:m"
    progress = Progress.load(db, "m:count")
    assert (progress.first_hour, progress.last_hour) == (h(-1), h(1))


def test_a_balance_runs_while_all_its_meters_have_readings():
    point = (
        Point(hourly(9))
        .count(hourly(5, 2, step=30), "a")
        .count(hourly(9, 1, step=10), "b")
    )
    db, parent = point.journal, point.configured
    a, b, c = (replace(parent, meter=replace(METER, key=n, series=n)) for n in "abc")
    balance = Balance(db, parent, [a, b])
    assert balance.hours == range(h(1), h(5), HOUR)
    assert balance.totals([h(0), h(3), h(9)]) == pytest.approx([0, 0.6, 1.8])
    assert (known_time(db, a), use_between(db, parent, (h(1), h(3)))) == (
        (h(2), h(5)),
        2,
    )
    assert point.due_from("m:count:balance") == 0
    Balance(db, parent, [a, b])
    assert point.due_from("m:count:balance") is None
    point.count({6: 1120}, "a")
    Balance(db, parent, [a, b])
    assert point.due_from("m:count:balance") == h(5)
    point.count({3: 1}, "c")
    assert (Balance(db, parent, [c]).hours, point.due_from("m:count:balance")) == (
        range(0),
        0,
    )


def test_zones_are_priced_across_weeks_and_again_after_a_change():
    point = Point({0: 0, 1: 100, 480: 48_000}, NIGHT_AT_2)
    day = 2 * 2 + 22 * 10
    for _ in range(2):
        assert Costs(point.usage).cost(
            [h(-999), h(3), h(240), h(480), h(999)]
        ) == pytest.approx([0, 14, 10 * day, 20 * day, 20 * day])
    assert Costs(point.usage).cost([h(456)]) == pytest.approx([19 * day])
    assert Costs(point.correct(2, 3, 0).usage).cost([h(480)]) == pytest.approx(
        [20 * day - 10]
    )
    point.enter(DatedPrice(day=ALWAYS, price=[10, [[3, [[0, 120]]]]]))
    assert Costs(point.usage).cost([h(480)]) == pytest.approx([20 * day + 30])
    assert point.correct(4, 5, 11, adopted=True).uses(0, 200, 480) == [209, 280]


def zone(number, hours, use, cost):
    return {"zone": number, "hours": hours, "use": use, "cost": cost}


ZONES_OF_5_HOURS = [zone(1, None, 3, 30), zone(2, "00:00-02:00", 2, 4)]
THIRD_ZONE = DatedPrice(day=ALWAYS, price=[10, [[0, []], [2, [[0, 120]]]]])
SECOND_DAY = DatedPrice(day="2027-01-02", price=20)


@pytest.mark.parametrize(
    ("counts", "entries", "end", "expected"),
    [
        (hourly(5), [], 5, (None, [], False, ["unpriced"])),
        (hourly(5), [PRICE], 5, (50, [], False, [])),
        (hourly(25), [PRICE, SECOND_DAY], 25, (260, [], False, [])),
        ({0: 0, 1: 100, 25: 2500}, [PRICE, SECOND_DAY], 25, (260, [], False, [])),
        (hourly(25), [SECOND_DAY], 25, (20, [], True, ["unpriced"])),
        ({0: 0, 24: 0, 25: 100}, [SECOND_DAY], 25, (20, [], False, [])),
        (hourly(5), [NIGHT_AT_2], 5, (34, ZONES_OF_5_HOURS, False, [])),
        (
            hourly(5),
            [THIRD_ZONE],
            5,
            (34, [zone(1, None, 3, 30), zone(3, "00:00-02:00", 2, 4)], False, []),
        ),
        ({0: 0, 5: 500}, [NIGHT_AT_2], 5, (34, ZONES_OF_5_HOURS, True, [])),
        (hourly(5) | {9: 1900}, [NIGHT_AT_2], 5, (34, ZONES_OF_5_HOURS, False, [])),
        ({0: 0}, [NIGHT_AT_2, eye(5, 5)], 5, (34, ZONES_OF_5_HOURS, True, [])),
    ],
)
def test_the_cost_of_a_row(counts, entries, end, expected):
    assert (
        Point(counts, *entries).row(0, end, "cost zones estimated remarks") == expected
    )


def test_a_long_correction_is_shared_between_zones_by_guess():
    for stop, is_guessed in ((7 / 6, False), (2, True)):
        assert Point(hourly(5), NIGHT_AT_2).correct(0, stop, 1).row(
            0, 5, "estimated"
        ) == (is_guessed,)


@pytest.mark.parametrize(
    ("cost", "shared"),
    [(3.02, [1, 2.02]), (2.99, [1, 1.99]), (3.04, [1, 2]), (None, [1, 2])],
)
def test_the_dearest_zone_gets_the_cents_that_rounding_has_left(cost, shared):
    row = EMPTY | {"cost": cost, "zones": [zone(1, None, 0, 1), zone(2, "", 0, 2)]}
    share_cents(row)
    assert [each["cost"] for each in row["zones"]] == shared


def test_a_row_has_both_meters_of_an_exchange_in_local_time():
    entries = Detail(name="serial", value="A"), PRICE, exchange(2, 70, 5, serial="B")
    point = Point(hourly(5), *entries, zone=timezone(timedelta(hours=3)))
    shown = {
        "at": "2027-01-01T05:00:00+03:00",
        "old_serial": "A",
        "final_reading": 70,
        "serial": "B",
        "first_reading": 5,
    }
    names = "serial start_reading end_reading use exchanges remarks"
    assert point.row(0, 2, names) == ("A", 68, 70, 2, [], [])
    assert point.row(2, 4, names) == ("B", 5, 7, 2, [shown], ["replaced"])
    assert point.row(0, 2.5, "last_reading_at") == (shown["at"],)
    assert EMPTY["use"] is None


@pytest.mark.parametrize(
    ("start", "end", "expected"),
    [
        (-5, -1, (None, None, True, ["no_readings"])),
        (-5, 0, (0, 0, True, [])),
        (-1, 3, (3, 3, False, [])),
        (-1.1, 3, (3, 3, True, [])),
        (0, 4, (3, 3, False, [])),
        (0, 4.1, (3, 3, True, [])),
        (3, 29, (0, 3, True, [])),
        (3, 29.1, (0, 3, True, ["stale"])),
        (3.1, 9, (None, 3, True, ["no_readings"])),
    ],
)
def test_a_row_says_how_near_its_readings_are(start, end, expected):
    use, last, *rest = expected
    row = Point(hourly(3), PRICE).row(
        start, end, "use last_reading_at estimated remarks"
    )
    assert row == (use, None if last is None else iso(last), *rest)


def test_a_dial_below_zero_is_unknown_and_a_reading_by_eye_is_a_reading():
    point = Point(hourly(3), PRICE, dial(3, 2), eye(9, 4))
    assert point.row(0, 3, "start_reading last_reading_at remarks") == (
        None,
        iso(3),
        ["no_readings"],
    )
    assert point.row(1, 9, "start_reading end_reading last_reading_at estimated") == (
        0,
        4,
        iso(9),
        False,
    )
    assert Point({}).row(0, 1, "use remarks") == (None, ["no_readings"])


@pytest.mark.parametrize(
    ("meter", "counts", "entries", "is_estimated"),
    [
        (METER, {0: 9000, 1: 9100, 2: 5, 3: 10, 5: 20}, [], True),
        (METER, {0: 9000, 4.5: 9100, 5.5: 5, 6: 10}, [], True),
        (METER, {0: 9000, 5: 9100, 5.5: 5, 6: 10}, [], False),
        (METER, {0.5: 9000, 0.7: 9000, 1: 5, 3: 10, 5: 20}, [], True),
        (METER, {-1: 2**32 - 9, 0: 2**32 - 5, 1: 5, 5: 10}, [], False),
        (METER, hourly(5), [exchange(2.5)], False),
        (WIRED, SWAPPED, [], True),
        (WIRED, SWAPPED, [exchange(2.5, None, 0)], False),
        (WIRED, SWAPPED, [exchange(2.5, 99, 0)], True),
        (WIRED, {0: 10_000, 4: 100, 5: 200}, [exchange(1, None, 0)], False),
        (WIRED, {0: 10_000, 4: 100, 5: 200}, [exchange(2, None, 0)], True),
        (WIRED, {0: 10_000, 4: 100, 5: 200}, [exchange(2, 10, 0)], False),
    ],
)
def test_a_row_is_an_estimate_if_counts_are_lost(meter, counts, entries, is_estimated):
    assert Point(counts, *entries, meter=meter).row(0, 5, "estimated") == (
        is_estimated,
    )


def test_what_is_unknown_at_an_exchange_leaves_the_rows_beside_it_measured():
    point = wired({-1: 9900, 0: 10_000, 4: 9000, 5: 9100}, exchange(2, None, 0))
    assert [
        point.row(*period, "estimated") for period in ((-1, 0), (4, 5), (0, 4))
    ] == [(False,), (False,), (True,)]
    for final in (7, None):
        unheard = wired({4: 100, 5: 200}, exchange(2, final, 0))
        assert fitted_meters(unheard.usage.counted)[0] == (
            "address",
            None,
            h(2),
            None,
            final,
        )


FIGURES = "start_reading end_reading use cost remarks"


def test_a_statement_has_what_the_closed_ones_have_not_had():
    point = Point(hourly(2), PRICE)
    db = point.journal
    assert ClosedStatements(db, "s").until == 0
    assert point.close(0, 4, FIGURES) == (10, 12, 2, 20, [])
    assert point.close(4, 6, FIGURES) == (12, None, None, None, ["no_readings"])
    point.count(hourly(12))
    assert point.close(7, 8, f"start {FIGURES}") == (iso(6), 12, 18, 6, 60, [])
    point.enter(DatedPrice(day=ALWAYS, price=11))
    assert point.close(8, 9, FIGURES) == (18, 19, 1, 19, ["corrected"])
    point.correct(0, 1, 3)
    assert point.close(9, 10, FIGURES) == (19, 20, 3, 33, ["corrected"])
    point.enter(withdrawn=[3, 4])
    assert point.close(10, 11, FIGURES) == (20, 21, 1, -132, ["unpriced", "corrected"])
    assert point.close(11, 12, FIGURES) == (21, 22, 1, None, ["unpriced"])
    closed = ClosedStatements(db, "s")
    assert (closed.until, [row["use"] for row in closed.rows_at(h(8))]) == (h(12), [6])
    assert (closed_at(db, h(8)), closed_at(db, h(7))) == ({"s"}, set())


def test_late_use_is_handed_in_even_if_the_period_has_no_readings():
    point = Point({}, PRICE)
    assert (
        point.close(0, 2, FIGURES)
        == point.close(2, 4, FIGURES)
        == (None, None, None, None, ["no_readings"])
    )
    assert point.count(hourly(3)).close(4, 6, FIGURES) == (10, 13, 3, 30, [])


def test_each_exchange_is_shown_in_one_statement():
    point = Point(hourly(12), PRICE, exchange(0, 10, 0))
    assert point.close(0, 4, "use remarks") == (4, ["replaced"])
    assert point.close(4, 6, "exchanges remarks") == ([], [])
    point.enter(exchange(5, 5, 100), exchange(8, 103, 50))
    shown, *rest = point.close(6, 8, f"exchanges {FIGURES}")
    assert ([each["at"] for each in shown], *rest) == (
        [iso(5)],
        6,
        103,
        2,
        20,
        ["replaced"],
    )
    shown, *rest = point.close(8, 10, f"exchanges {FIGURES}")
    assert ([each["at"] for each in shown], *rest) == (
        [iso(8)],
        103,
        52,
        2,
        20,
        ["replaced"],
    )
    assert point.close(10, 12, "exchanges remarks") == ([], [])


def test_zones_go_on_from_what_was_handed_in():
    point = Point(hourly(30), PRICE)
    assert point.close(0, 1, "cost zones") == (10, [])
    point.enter(NIGHT_AT_2)
    night = "00:00-02:00"
    assert point.close(1, 5, "cost zones") == (
        24,
        [zone(1, None, 2, 20), zone(2, night, 2, 4)],
    )
    assert point.close(5, 25, "cost zones") == (
        192,
        [zone(1, None, 19, 190), zone(2, night, 1, 2)],
    )
    assert point.close(25, 27, "cost zones") == (
        12,
        [zone(1, None, 1, 10), zone(2, night, 1, 2)],
    )
    point.enter(withdrawn=[3, 4])
    assert point.close(27, 28, "cost zones") == (-238, [])
    point.enter(NIGHT_AT_2)
    assert point.close(28, 29, "zones") == (
        [zone(1, None, 25, 250), zone(2, night, 4, 8)],
    )


@pytest.mark.parametrize(("entries", "cost"), [([PRICE], -20), ([], None)])
def test_what_was_handed_in_under_a_wrong_kind_is_taken_back_once(entries, cost):
    point = Point(hourly(9), *entries)
    point.close(0, 2, "use")
    point.enter(Kind(kind="heat"), Weight(weight=0.1))
    db, heat = point.journal, EMPTY | {"kind": "heat", "unit": "kWh"}
    closed = ClosedStatements(db, "s")
    current = closed.next_row(point.usage, heat, h(2), h(4))
    assert (current.sensor, current.account, current.since, current.present["use"]) == (
        "s",
        (0, "kWh"),
        h(0),
        40,
    )
    (refund,) = closed.refunds([current], heat)
    row = EMPTY | {
        "use": -2,
        "cost": cost,
        "estimated": False,
        "remarks": ["corrected"],
    }
    assert (refund.row, refund.present, refund.since) == (row, row, h(0))
    keep(db, [current, refund], h(4), SIGNED)
    closed = ClosedStatements(db, "s")
    assert (list(closed.refunds([current], heat)), closed.rows_at(h(4))) == (
        [],
        [current.row, row],
    )
    point.enter(Kind(kind="water"))
    assert point.close(4, 5, "start use") == (iso(0), 5)


def test_the_use_of_a_meter_that_is_not_running_is_in_its_next_statement():
    point = Point(hourly(9))
    stopped = ClosedStatements(point.journal, "s").stopped_row(EMPTY, h(1))
    assert (stopped.account, stopped.row, stopped.since, stopped.present) == (
        (0, ""),
        EMPTY,
        h(1),
        EMPTY,
    )
    keep(point.journal, [stopped], h(3), SIGNED)
    assert point.close(3, 5, "start use") == (iso(1), 4)


def test_months_begin_at_local_midnight():
    east = timezone(timedelta(hours=3))
    assert month_starts(h(-1.7) + 1.5, east) == (h(-747), h(-3), h(741))
    assert month_starts(h(-4), east) == (h(-747 - 720), h(-747), h(-3))
    assert month_starts(h(744), UTC) == (h(0), h(744), h(1416))


def test_a_summary_has_the_dial_and_the_months_that_have_readings():
    point = Point(hourly(3, -2), PRICE)
    assert point.summary() == Summary(
        "fieldlink:m",
        "m",
        dial=15,
        count=Count(h(3), 1500),
        weight=0.01,
        has_cost=True,
        this_month=3,
        last_month=2,
        last_reading_at=h(3),
    )
    for counts, months in (
        (hourly(3), (None, 3)),
        (hourly(0, -3), (3, None)),
        ({0: 0, 1: 0.00014}, (None, 1e-6)),
    ):
        summary = Point(counts).summary()
        assert (summary.last_month, summary.this_month) == months
    assert Point(hourly(9, 5)).had_dial(4, 1).summary().this_month is None
    point.enter(dial(3, 50, 3))
    assert (point.summary().dial, point.summary().count) == (50, Count(h(3), 1500))
    point.enter(eye(9, 52))
    assert (point.summary().dial, point.summary().count, point.summary().read_at) == (
        52,
        None,
        h(9),
    )
    point.enter(exchange(12, None, 7))
    assert point.summary().dial == 7


@pytest.mark.parametrize(
    ("entries", "lost_at", "expected"),
    [
        ([], None, (None, 0)),
        ([dial(1, 5)], None, (5, h(1))),
        ([dial(1, 5)], 9, (5, 0)),
        ([exchange(1, 5, 2)], None, (2, h(1))),
    ],
)
def test_a_meter_without_readings_shows_what_was_told(entries, lost_at, expected):
    summary = Point({}, *entries, lost_at=lost_at).summary()
    assert (summary.dial, summary.read_at) == expected


MINUTE = 1 / 60


@pytest.mark.parametrize(
    ("counts", "flows"),
    [
        (hourly(24), True),
        (hourly(24, 1), None),
        ({0: 0}, None),
        ({-9: 1000} | hourly(24), True),
        (hourly(24) | {5: 1400}, False),
        (hourly(24) | {1: 1000}, False),
        (hourly(24, 1) | {5 * MINUTE: 0}, True),
        (hourly(24, 1) | {6 * MINUTE: 0}, None),
        (hourly(24, 1) | {-5 * MINUTE: 0}, True),
        (hourly(24, 1) | {-6 * MINUTE: 0}, None),
        (hourly(24) | {5 + 55 * MINUTE: 1500}, False),
        (hourly(24) | {5 + 54 * MINUTE: 1500}, True),
        (hourly(24, 1) | {-0.5: 0, 0.5: 0}, True),
    ],
)
def test_a_flow_is_continuous_if_every_hour_of_a_day_shows_it(counts, flows):
    assert Point(counts).summary().continuous_flow is flows


@pytest.mark.parametrize(
    ("counts", "is_still"),
    [
        ({-9: 1, 0: 5, 48: 5}, True),
        ({1: 5, 48: 5}, None),
        ({1: 4, 48: 5}, False),
        ({0: 4, 1: 5, 48: 5}, False),
    ],
)
def test_no_flow_takes_two_equal_counts_so_many_days_apart(counts, is_still):
    assert (
        Point(counts, Detail(name="no_flow_days", value=2)).summary().no_flow
        is is_still
    )


def test_a_trial_leaves_nothing_in_the_journal():
    point = Point(hourly(3))
    point.due_from()
    heavier = point.configured.with_settings(point.tried(Weight(weight=0.1)))
    assert edits.JournalCounts(point.journal, None).used(heavier, h(1), h(3)) == 20
    assert point.due_from() is None


@pytest.mark.parametrize(
    ("entries", "excess"),
    [
        ([], None),
        ([Weight(weight=0.15)], None),
        ([Weight(weight=0.16)], 15),
        ([Kind(kind="heat"), Weight(weight=9)], None),
        ([eye(48, 27.9)], None),
        ([eye(48, 28.1)], 17.1),
    ],
)
def test_an_edit_that_books_far_more_than_usual_is_told(entries, excess):
    assert Point({0: 1000, 24: 1100}).effect(*entries) == (excess, None, (0, 0))


def test_a_first_weight_is_never_asked_about():
    point = Point({0: 1000, 24: 1100})
    point.enter(withdrawn=[2])
    assert point.effect(Weight(weight=999)) == edits.Effect()


def test_a_reading_by_eye_has_to_be_needed_and_in_line():
    point = wired(hourly(2, count=10_000) | {9: 12_000})
    assert attempt(point.effect, eye(1.5, 10)) == error("meter_has_readings", name="m")
    assert point.effect(eye(5, 12.9)) == edits.Effect()
    assert field_error(point.effect, eye(5, 13)) == (
        "reading",
        error("meter_reading_out_of_line", name="m", dial=12),
    )


def test_an_exchange_is_previewed_with_what_its_readings_book():
    point = wired({0: 10_000, 500: 10_000, 504: 9000, 505: 9100})

    def preview(entry):
        effect = point.effect(entry)
        return effect, edits.preview_exchange(
            point.journal, point.configured, point.tried(entry), effect
        )

    effect, shown = preview(exchange(502, 10.5, 8.9, serial="B"))
    assert effect == (None, h(502), (0, 0))
    assert shown == (
        ("address", h(0), h(502), 10, 10.5),
        ("B", h(502), None, 8.9, None),
        10,
        0.7,
        False,
        False,
    )
    effect, shown = preview(exchange(502, 99, 0))
    assert (effect, shown.is_unusual) == ((98.1, h(502), (9, 89)), True)
    assert preview(exchange(502, 9.1, 9))[0].excess is None
    too_low = "final_reading", error("meter_final_too_low", name="m", dial=10)
    assert field_error(point.effect, exchange(502, 9, 9)) == too_low
    point.enter(exchange(502, 99, 9))
    assert point.effect(Detail(name="name", value="N")) == edits.Effect()
    effect, shown = preview(exchange(502, 10.5, 9, replaces=1))
    assert (effect.excess, shown[2:]) == (None, (None, 0.5, False, True))
    assert Point(hourly(3)).effect(exchange(2, 0, 0)) == (None, h(2), (0, 0))


def test_extra_counts_do_not_make_up_for_missing_hours():
    point = Point({0: 0, 0.25: 10, 0.5: 20, 0.75: 30, 1: 40, 5: 500}, NIGHT_AT_2)
    assert point.series.gaps(h(0), h(5)) == [(h(1), h(5))]
    assert point.row(0, 5, "estimated") == (True,)


def test_a_gap_is_found_only_in_its_period():
    series = Point({0: 0, 1: 1, 3: 2, 4: 3, 5: 4, 7: 5}).series
    assert (series.gaps(h(-1), h(0.5)), series.gaps(h(7), h(9))) == ([], [])
    assert series.gaps(h(4), h(6)) == [(h(5), h(7))]


@pytest.mark.parametrize(
    "values",
    [
        [1, 1, 50_000],
        [0, 0, 9000],
        [100, 200, 300, 0, 10, 1620],
        [100, 110, 120, 0, 10, 1620],
    ],
)
def test_counting_on_from_a_settled_count_gives_the_totals_of_counting_anew(values):
    counts = dict(enumerate([*values, *range(values[-1], values[-1] + 30)]))
    point, whole = Point({}), Point(counts).series.measured(0, FOR_EVER)
    for hour, value in counts.items():
        found = point.count({hour: value}).series.measured(0, FOR_EVER)
    assert found == whole


def test_a_new_count_leaves_the_totals_of_days_ago_alone():
    point = Point(hourly(40))
    point.due_from()
    point.journal.execute("UPDATE readings SET total = total + 7")
    assert point.count({41: 5100}).series.before().total == 4107


def test_a_series_begins_with_its_first_count_however_many_presets_precede_it():
    series = Point({9: 5}).series
    assert series.origin == Count(h(9), 5)
    series.add(Origin.RECORDER, [Count(h(8), 4)])
    series.set_exchanges([h(n) for n in range(8)])
    assert series.origin == Count(h(8), 4)


def test_a_count_from_the_recorder_is_capped_by_one_that_has_not_risen():
    point = Point({0: 1000, 4: 1000})
    point.series.add(Origin.RECORDER, [Count(h(n), 1100) for n in (1, 2, 3)])
    assert point.uses(0, 1, 4) == [0, 0]


def test_a_gauges_reading_of_no_length_has_no_hour():
    point = Point({}, meter=GAUGE)
    write_transaction(
        point.journal, Transaction("source", [Reading("m", h(0.5), 1, 1, 1, 0)])
    )
    assert list(point.series.means(range(h(0), h(1), HOUR))) == []


def test_prices_and_months_go_by_the_local_clock():
    point = Point(
        hourly(3, -3),
        DatedPrice(day="2027-01-01", price=2),
        zone=timezone(timedelta(hours=1)),
    )
    assert Costs(point.usage).breakdown(h(-3), h(3)) == ([4, 0, 0], [8, 0, 0], 2, False)
    assert (point.summary().last_month, point.summary().this_month) == (2, 4)
    assert point.journal.execute("SELECT id FROM statistic_ids").fetchall() == [
        ("fieldlink:m",)
    ]


def test_unpriced_use_adds_up_and_one_second_of_a_gap_makes_a_guess():
    costs = Costs(
        Point(
            {0: 0, 1: 100, 2: 200, 9: 900}, replace(NIGHT_AT_2, day="2027-01-02")
        ).usage
    )
    assert costs.breakdown(h(1), h(2)) == ([0, 0, 0], [0, 0, 0], 1, False)
    assert costs.breakdown(h(0), h(2) + 1).is_guessed


def test_a_row_that_is_an_estimate_stays_so_when_it_is_priced():
    assert Point(hourly(5), NIGHT_AT_2).row(0, 9, "estimated") == (True,)
    point = Point(hourly(2), PRICE, exchange(1, 11, 0))
    assert point.row(2, 9, "use cost") == (0, 0)


@pytest.mark.parametrize(
    ("counts", "entries", "hours", "uses"),
    [
        (hourly(4), [exchange(2.5, 12.9, 0)], (2, 2.5, 3), [0.5, 0.5]),
        ({0: 1000, 7 / 6: 1700}, [exchange(0.5, 11, 0)], (0, 0.5), [3]),
        ({0: 1000, 7 / 6: 1700}, [eye(0.5, 11)], (0, 0.5), [3]),
        (GAP, [exchange(2, 16, 0), exchange(10, 1, 0)], (0, 2, 10), [6, 4]),
        ({-1: 900} | GAP, [exchange(2, 16, 0)], (0, 2, 10), [6, 4]),
        (GAP, [dial(2, 18, 2), eye(4, 25)], (0, 2, 4, 10), [0.75, 7, 2.25]),
        (GAP, [dial(7 / 6, 15, 7 / 6), eye(4, 19)], (0, 7 / 6, 4), [0, 4]),
        (GAP, [eye(2, 13), exchange(2, 13, 0)], (0, 2, 10), [3, 7]),
        (GAP, [exchange(-1, None, 0), eye(2, 3)], (0, 2, 10), [3, 7]),
        (GAP, [exchange(-1, None, 5), eye(2, 8)], (0, 2, 10), [3, 7]),
        (GAP, [dial(0.5, 110), exchange(2, 116, 0)], (0, 2, 10), [6, 4]),
        (
            GAP | {20: 3000},
            [exchange(2, 16, 0), exchange(10, 4, 0)],
            (0, 2, 10, 20),
            [6, 4, 10],
        ),
        ({0: 0}, [eye(2, 0), eye(4, 0.5)], (0, 2, 4), [0, 0.5]),
        ({}, [exchange(2, None, 1), eye(4, 3)], (0, 2, 4), [0, 2]),
        ({}, [exchange(2), eye(4, 3), eye(6, 4)], (0, 4, 6), [0, 1]),
    ],
)
def test_the_edges_of_a_gap(counts, entries, hours, uses):
    assert Point(counts, *entries).uses(*hours) == uses


def test_a_dial_read_at_an_exchange_is_the_new_meters():
    point = Point(hourly(4), exchange(2), dial(2, 50, 2))
    assert (point.dials(2), point.dials(2, 3, after=True)) == ([12], [50, 51])
    assert point.usage.counted.reading(h(2)) == 12


def test_a_dial_typed_among_readings_by_eye_goes_by_those():
    for hour, use in ((5, 7.5), (2, 6)):
        point = Point(
            GAP,
            eye(2, 16),
            dial(hour, 16 if hour == 2 else 17.5, hour, count=(h(0), 1000)),
        )
        assert point.dials(10) == [20]
        assert point.uses(0, hour) == [use]


def test_the_pace_at_an_exchange_is_the_old_meters():
    counted = wired(SWAPPED, exchange(2.5, 10.2, 0)).usage.counted
    assert counted.usual(h(2.5)).pace == pytest.approx(0.1 / HOUR)


def test_a_wired_meter_without_counts_goes_on_from_the_first_dial_that_was_told():
    point = wired({}, eye(2, 5), eye(4, 4), eye(6, 8))
    assert (point.dials(2, 4, 6), point.usage.known) == ([5, 5, 8], (h(2), h(6)))


def test_an_exchange_that_is_too_large_makes_only_its_own_period_an_estimate():
    point = wired(SWAPPED, exchange(2.5, 99, 0))
    assert [point.row(*hours, "estimated") for hours in ((0, 2), (2, 3), (2.5, 5))] == [
        (False,),
        (True,),
        (False,),
    ]
    assert wired({}, eye(0, 1)).correct(0, 5, 3).row(0, 5, "use estimated") == (3, True)
    assert wired({}).correct(0, 5, 3).row(0, 5, "use estimated") == (3, True)
    assert wired({}, eye(0, 1), eye(5, 2)).row(0, 5, "use estimated") == (1, False)


def test_a_rollover_is_no_loss_and_one_count_on_a_large_counter_is():
    assert Point({0: 2**32 - 5, 5: 2**32 - 1}).row(0, 5, "estimated") == (False,)
    small = replace(METER, counter=replace(METER.counter, modulus=1000))
    assert Point({-1: 990, 0: 995, 1: 5, 5: 10}, meter=small).row(
        0, 5, "estimated"
    ) == (False,)
    point = Point({0: 9000, 1: 9100, 2: 9105, 5: 9200})
    point.series.set_exchanges([h(1.5)])
    assert point.row(0, 5, "estimated") == (True,)


def test_a_statement_whose_dial_is_unknown_or_at_rest_is_not_called_corrected():
    point = Point(hourly(3) | {6: 1300}, PRICE, dial(3, 0.5))
    point.close(0, 1, "use")
    assert point.close(1, 3, FIGURES) == (None, 0.5, 2, 20, ["no_readings"])
    assert point.close(3, 6, FIGURES) == (0.5, 0.5, 0, 0, [])


@pytest.mark.parametrize(("price", "remarks"), [(10.01, []), (10.02, ["corrected"])])
def test_a_new_price_for_the_past_is_remarked_on_from_two_cents(price, remarks):
    point = Point(hourly(3), PRICE)
    point.close(0, 1, "use")
    point.enter(replace(PRICE, price=price))
    assert point.close(1, 2, "remarks") == (remarks,)


def test_a_correction_that_is_typed_keeps_its_amount_under_another_weight():
    point = Point(hourly(3))
    edits.correct_use(point.journal, point.configured, Span(h(0), h(1), 5), SIGNED)
    point.enter(Weight(weight=0.02))
    assert point.uses(0, 1, 2) == [5, 2]


def test_a_reading_by_eye_is_judged_by_the_pace_up_to_it():
    point = Point(
        {0: 1000, 24: 1000, 48: 1000, 2400: 1000, 2401: 3000, 2402: 5000, 2403: 7000}
    )
    assert point.effect(eye(25, 20)).excess == 10


def test_the_sensor_is_the_old_meters_at_the_time_that_the_counts_show():
    point = wired(SWAPPED)
    entry = exchange(50, 10.2, 0.1)
    shown = edits.preview_exchange(
        point.journal, point.configured, point.tried(entry), point.effect(entry)
    )
    assert round(shown.counted_reading, 1) == 10.3


def test_an_exchange_with_another_weight_is_found_by_its_first_count():
    point = wired({0: 10, 1: 20, 2: 500, 3: 510}, exchange(50, 0.02, 5, weight=0.01))
    assert point.usage.counted.meters[1].since == h(2) - 1
    assert Series(point.journal, "m").marks(Origin.EXCHANGE) == [h(1) + 1]


def test_each_transmitter_has_its_own_exchanges():
    entries = (
        exchange(2.5, 10.2, 0),
        exchange(6, 0.3, 0, source="b"),
        exchange(8.5, 0.2, 0),
    )
    point = wired(SWAPPED, *entries, meter=RADIO).count(
        {7: 100, 8: 200, 9: 5, 10: 15}, "b"
    )
    assert [m.since for m in point.usage.counted.meters] == [0, h(2.5), h(6), h(8.5)]


def test_a_count_in_doubt_has_its_hour():
    assert Point(hourly(2) | {3: 5}).usage.hours == range(h(-1), h(3), HOUR)
    point = Point({0: 9000, 1: 5, 2: 6}).correct(0.5, 2, 1)
    assert point.usage.hours == range(h(-1), h(2), HOUR)


def test_new_counts_leave_the_settings_fingerprint_alone():
    point = Point(hourly(2))
    meter = point.usage.configured
    assert not set_fingerprint(
        point.journal, meter.journal_id, meter.fingerprint, ["m"]
    )


def test_one_lost_count_shows_on_a_large_dial_and_rounding_does_not():
    for lost, is_estimated in ((2, True), (0.5, False)):
        point = wired({0: 1e6, 1: 1e6, 2: 1e6 + lost, 5: 1e6 + 9})
        point.due_from()
        point.series.add(Origin.NEW_DEVICE, [Count(h(1.5), -1, preset=True)])
        assert point.row(0, 5, "estimated") == (is_estimated,)


def test_only_the_time_before_the_first_count_can_be_lost():
    counted = (
        Point(hourly(12, 10), exchange(11), lost_at=5).had_dial(99, 30).usage.counted
    )
    assert [counted.lacks_use_since(h(10) + n) for n in (-1, 0)] == [True, False]
    for hour, is_lost in ((10, True), (11, False)):
        counted = Point(hourly(12, 10), exchange(hour), lost_at=5).usage.counted
        assert counted.lacks_use_since(0) is is_lost


def test_a_first_reading_stands_for_the_dial_only_at_its_exchange():
    point = Point(hourly(12, 10), exchange(2, 50, 7), lost_at=5).had_dial(9, 30)
    assert [point.usage.counted.reading(h(n), after=True) for n in (2, 3)] == [7, 30]


def test_a_statement_starts_from_the_last_reading_even_if_no_use_was_handed_in():
    point = Point({0: 1000, 1: 1000, 2: 1100})
    assert point.close(0, 1, "use end_reading") == (0, 10)
    point.enter(dial(2, 51))
    assert point.close(1, 2, "start_reading end_reading") == (10, 51)


def test_a_count_just_at_a_takeover_is_the_old_meters():
    point = wired(hourly(2) | {3: 1200}, exchange(3, 1.2, 0, source="b"), meter=RADIO)
    old, new = point.count({3: 0, 9: 0, 10: 5}, "b").usage.counted.meters
    assert (new.since, old.after(h(2)).at, new.before(h(8))) == (h(3), h(3), None)
