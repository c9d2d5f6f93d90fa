from hypothesis import given, strategies as st
import pytest

from custom_components.fieldlink.const import DAY, HOUR
from custom_components.fieldlink.meters.model.counting import (
    ANY_VALUE,
    Count,
    Counter,
    first_sound,
)
from custom_components.fieldlink.meters.model.entries import DatedPrice, Dial
from custom_components.fieldlink.meters.model.jumps import (
    Told,
    find_exchanges,
    just_above,
)

from .installation import TEN_LITRES, Installation

COUNTER = Counter(20, 2**32)
TOP = 2**32


@pytest.mark.parametrize(
    ("counts", "totals"),
    [
        pytest.param([5, 5, 9], [0, 4], id="plain"),
        pytest.param([TOP - 3, 2, 4], [5, 7], id="rollover"),
        pytest.param([9000, 0, 9010], [None, 10], id="a single zero"),
        pytest.param([9000, 0, 0, 0, 9010], [None, None, None, 10], id="zeros"),
        pytest.param([9000, 0], [None], id="a drop is doubted"),
        pytest.param([9000, 0, 5, 10], [0, 5, 10], id="reset"),
        pytest.param([9000, 3, 8], [3, 8], id="reset, counting since"),
        pytest.param([9000, 700, 705], [0, 5], id="replaced by a lower one"),
        pytest.param([10, 900_000, 900_005], [0, 5], id="replaced by a higher one"),
        pytest.param(
            [10, *[100_000] * 3, 100_005], [0, 0, 0, 5], id="which then rests"
        ),
        pytest.param([10, TOP - 1, 15], [None, 5], id="a single spike"),
        pytest.param([1000, 990, 995, 1004], [None, None, 4], id="a clock set back"),
        pytest.param(
            [1000, *range(950, 999)], list(range(49)), id="corrected downwards"
        ),
        pytest.param([10, 20, 65566, 40], [10, None, 30], id="a bit too high"),
        pytest.param([10, 20, 65566], [10, None], id="which waits for the next"),
        pytest.param([10, 65556, 65566, 40], [None, None, 30], id="twice in a row"),
        pytest.param([100, 110, 150, 120, 130], [10, None, 20, 30], id="a small spike"),
        pytest.param([100, 110, 120, 105, 130], [10, 20, None, 30], id="a small dip"),
        pytest.param([9000, 5, 7, 9010], [None, None, 10], id="two low counts"),
        pytest.param([120, 5, 7, 150], [None, None, 30], id="on a young counter"),
        pytest.param([9000, 5, 4000, 9010], [None, None, 10], id="far apart"),
        pytest.param([9000, 8000, 8001, 9010], [None, None, 10], id="not so low"),
        pytest.param([20, 0, 10, 20, 30], [0, 10, 20, 30], id="reset, caught up"),
        pytest.param([5, 100_000, 100_001], [0, 1], id="a first count far too low"),
        pytest.param(
            [9000, 9010, 50, 90_000, 60, 70],
            [10, 10, None, 20, 30],
            id="a spike after a reset",
        ),
        pytest.param(
            [9000, 9010, 90_000, 50, 60],
            [10, None, 10, 20],
            id="a spike before a reset",
        ),
        pytest.param([10, 20, 9020, 9030], [10, 9010, 9020], id="a burst pipe"),
        pytest.param([0, 0, 5000, 5000], [0, 5000, 5000], id="a burst after rest"),
        pytest.param([10, 9010, 18010], [9000, 18000], id="steady large steps"),
        pytest.param([0, 50_000, 50_005], [0, 5], id="set by the installer"),
        pytest.param([0, 0, 50_000, 50_005], [0, 0, 5], id="set a little later"),
        pytest.param([0, 9000, 17000], [9000, 17000], id="a new logger, busy"),
        pytest.param([0, 10, 20, 3, 8], [10, 20, 23, 28], id="an early reset"),
    ],
)
def test_totals(counts, totals):
    first, *rest = (Count(3600 * hour, value) for hour, value in enumerate(counts))
    assert [found.total for found in sorted(COUNTER.totals(first, 0, rest))] == totals


def imported(uploads):
    """The rows that a recorder would hold after importing behind each upload."""
    installation = Installation(
        *TEN_LITRES,
        Dial(read_at=30_000, reading=12.5),
        DatedPrice(day="1970-01-01", price=2.0),
        DatedPrice(day="1970-01-02", price=[3.0, [[1.0, [[0, 420]]]]]),
    )
    for upload in uploads:
        installation.receive(upload)
        installation.import_all()
    installation.journal.close()
    return {
        (name, hour, column): row[column]
        for name, rows in installation.rows.items()
        for hour, row in rows.items()
        for column in (0, 1)
    }


@given(
    st.lists(
        st.tuples(
            st.sampled_from([60, 1700, 3600, 3600, 20000]),
            st.sampled_from([0, 1, 7, 50, -3, -900, 3000, -3000, 10**6]),
        ),
        min_size=1,
        max_size=40,
    ),
    st.randoms(use_true_random=False),
)
def test_order_and_repeats_of_uploads_never_change_a_row(steps, chance):
    readings, at, value = [], 7200, 1000
    for seconds, pulses in steps:
        at, value = at + seconds, max(0, value + pulses)
        readings.append((at, value))
    shuffled = chance.sample(readings * 2, 2 * len(readings))
    assert imported([[reading] for reading in shuffled]) == pytest.approx(
        imported([readings]), abs=1e-6
    )


ANY = (ANY_VALUE,)


def series(values):
    """Counts by their hour, or one for each. A value in a tuple is a preset."""
    pairs = values.items() if isinstance(values, dict) else enumerate(values)
    return [
        Count(
            round(hour * HOUR),
            *((value[0], True) if isinstance(value, tuple) else (value,)),
        )
        for hour, value in pairs
    ]


@pytest.mark.parametrize(
    ("old", "new", "step", "is_leap"),
    [
        (0, 700, 700, False),
        (0, 701, None, True),
        (901, 0, 99, False),
        (899, 0, None, True),
        (950, 49, 99, False),
        (950, 51, None, True),
        (950, 950, 0, False),
        (950, 960, 10, False),
        (500, 400, None, False),
        (500, 399, None, True),
    ],
)
def test_a_step_is_as_fast_as_the_counter_and_rolls_over_only_near_its_top(
    old, new, step, is_leap
):
    counter, counts = Counter(1, 1000, 100), (Count(50, old), Count(150, new))
    assert (counter.step(*counts), counter.is_leap(*counts)) == (step, is_leap)


@pytest.mark.parametrize(
    ("counts", "totals"),
    [
        pytest.param([100, (500,), 510, 520], [10, 20], id="a preset that was made"),
        pytest.param([100, (50,), 110, 40], [10, None], id="one that was not"),
        pytest.param([100, (500,), 20, 25], [0, 5], id="neither fits"),
        pytest.param([100, ANY, 5000, 5010], [0, 10], id="a new beginning"),
        pytest.param([100, ANY, 5000, 10, 20], [None, 0, 10], id="dated wrongly"),
        pytest.param([100, (50,), 150, 10, 20], [50, 60, 70], id="but not a preset"),
        pytest.param([100, 150, ANY, 120, 130], [50, 50, 60], id="no way back"),
        pytest.param([100, 150, 100, 100], [None, 0, 0], id="back to the same"),
        pytest.param([100, 150, 150, 120], [50, 50, None], id="the longer run holds"),
        pytest.param([100, 150, 150, 120, 121], [None, None, 20, 21], id="in a tie"),
        pytest.param([100, *[150] * 3, *[120] * 4], [None] * 3 + [20] * 4, id="three"),
        pytest.param([100, *[150] * 4, *[120] * 4], [50] * 4 + [None] * 4, id="four"),
        pytest.param([10, 50, 20, 21], [None, 10, 11], id="back to twice as much"),
        pytest.param([10, 50, 21, 22], [40, 40, 41], id="back to more"),
        pytest.param([0, 50, 0, 1], [50, 50, 51], id="a reset to the first count"),
        pytest.param([0, 50, 1, 2], [50, 51, 52], id="and counting since"),
        pytest.param([0, 3000, 1, 2], [None, 1, 2], id="a large spike from zero"),
        pytest.param([10, 2010, 30, 31], [2000, 2000, 2001], id="only just small"),
        pytest.param([10, 2011, 30, 31], [None, 20, 21], id="only just large"),
        pytest.param([10, 3010, 6010, 30, 31], [3000, 6000, 6000, 6001], id="steady"),
        pytest.param([10, 3010, 6009, 30, 31], [None, None, 20, 21], id="slowing"),
        pytest.param([10, 2010], [2000], id="a step that needs no proof"),
        pytest.param([10, 2011], [None], id="one that does"),
        pytest.param([10, 210, 4209], [200, 4199], id="near the pace"),
        pytest.param([10, 210, 4211], [200, None], id="far above it"),
        pytest.param([10, 3010, 10], [None, 0], id="and back"),
        pytest.param([10, 3010, 5], [None, None], id="and below"),
        pytest.param([30, 3030, 3031], [0, 1], id="from next to nothing"),
        pytest.param([31, 3031, 3032], [3000, 3001], id="from a little more"),
        pytest.param([0, 3000, 3151], [3000, 3151], id="going on like this"),
        pytest.param([0, 3000, 3149], [0, 149], id="much slower"),
        pytest.param([1, 1, 50_000, 50_001], [0, 49_999, 50_000], id="not from zero"),
        pytest.param([0, 0, 10_000, 10_001], [0, 10_000, 10_001], id="after rest"),
        pytest.param([0, 0, 10_001, 10_002], [0, 0, 1], id="too large for that"),
        pytest.param([1000, 899, 900], [0, 1], id="a drop that is not small"),
        pytest.param([1000, 900, 901], [None, None], id="one that is"),
        pytest.param({0: 1000, 1: 950, 49: 950}, [0, 0], id="which lasts two days"),
        pytest.param([1000, 5, 5], [None, None], id="a reset that rests"),
        pytest.param([1000, 5, 10], [5, 10], id="counted from zero"),
        pytest.param([1000, 6, 11], [0, 5], id="too much for that"),
        pytest.param({5: 1000, 7: 10, 10: 25}, [10, 25], id="by its pace"),
        pytest.param({5: 1000, 7: 11, 10: 26}, [0, 15], id="and not by it"),
        pytest.param([0, 3000, ANY, 3001], [None, 0], id="a step never borne out"),
        pytest.param([0, 3000, 0, 9], [None, 0, 9], id="back by way of zero"),
        pytest.param([1000, 1, 2], [1, 2], id="a single pulse"),
        pytest.param([100, ANY, 50, 10, 20, 60], [None, 0, 10, 50], id="by two counts"),
        pytest.param([10, 3010, 10, 9000], [None, 0, None], id="a spike before a rise"),
        pytest.param(
            {900: 290, 901: 300, 902: 0, 903: 10, 904: 901},
            [10, 10, 20, 911],
            id="far beyond the pace",
        ),
        pytest.param([300, 100, 110, 501], [0, 10, 401], id="beyond a shallow dip"),
        pytest.param([0, 3000, 0, 0], [0, None, None], id="from zero and back"),
        pytest.param([1000, 500, 5, 10], [None, 5, 10], id="two drops"),
        pytest.param([9000, 5, 300, 9010, 9011], [None, None, 10, 11], id="a dip"),
        pytest.param([300, 0, 100, 200, 300], [0, 100, 200, 300], id="even steps"),
        pytest.param([300, 0, 100, 300], [0, 100, 300], id="twice as steep"),
        pytest.param([300, 0, 99, 300], [None, None, 0], id="steeper"),
        pytest.param([300, 0, 10, 300, 299], [0, 10, 300, None], id="not staying back"),
        pytest.param([300, 0, 10, 300, 300, 5], [None, None, 0, 0, None], id="staying"),
        pytest.param([300, 0, 10, 600], [None, None, 300], id="as far beyond"),
        pytest.param([300, 0, 10, 601], [0, 10, 601], id="further beyond"),
        pytest.param([300, 0, 1, 200, 300], [0, 1, 200, 300], id="a small last step"),
        pytest.param([300, 0, 1, 199, 300], [None, 1, 199, 300], id="a larger one"),
        pytest.param([2000, 0, 1, 1900, 2001], [0, 1, 1900, 2001], id="not deep"),
        pytest.param([2002, 0, 1, 1900, 2003], [None, None, None, 1], id="deep"),
        pytest.param(
            [2901, 3001, 0, 1, 1900, 2900, 3002],
            [100, 100, 101, 2000, 3000, 3102],
            id="at the meter's pace",
        ),
        pytest.param(
            [290, 300, 0, 10, 620, 630],
            [10, None, None, 330, 340],
            id="beyond by that pace",
        ),
    ],
)
def test_totals_at_the_edges_of_the_rules(counts, totals):
    first, *rest = series(counts)
    assert [found.total for found in sorted(COUNTER.totals(first, 0, rest))] == totals


def test_only_a_total_with_no_doubt_before_it_is_settled():
    first, *rest = series([900, 910, 5, 10, 0])
    assert list(COUNTER.totals(first, 100, rest)) == [
        (HOUR, 110, True),
        (2 * HOUR, 115, False),
        (3 * HOUR, 120, True),
        (4 * HOUR, None, False),
    ]


@pytest.mark.parametrize(
    ("values", "hour"),
    [
        ([], None),
        ([(5,), 7], 1),
        ([9, 1], 0),
        ([9, 1, 2], 1),
        ([9, 1, 9], 0),
        ([9, 1, 2, 9], 1),
        ([9, 1, ANY, 2], 0),
        ([9, 8, 1, 2], 2),
    ],
)
def test_a_first_count_that_the_next_two_are_below_was_dated_wrongly(values, hour):
    counts = series(values)
    assert first_sound(counts) == (None if hour is None else counts[hour])


def test_rounding_grows_with_the_reading():
    assert [just_above(n) for n in (0, 2e6)] == [1e-6, 2e6 + 2]


DROP = {0: 9000, 1: 9010, 2: 10, 3: 20}
DAYS = DAY // HOUR
TWO_DROPS = DROP | {10: 5000, 11: 5010, 12: 3, 13: 9}


@pytest.mark.parametrize(
    ("counts", "hour", "first", "final", "after"),
    [
        pytest.param(DROP, 2 + 3 * DAYS, 999, 20, 1, id="near needs no proof"),
        pytest.param(DROP, 4 + 3 * DAYS, 20, None, 1, id="half its first reading"),
        pytest.param(DROP, 4 + 3 * DAYS, 21, None, None, id="less than that"),
        pytest.param(DROP, 2 + 92 * DAYS, 0, None, 1, id="far"),
        pytest.param(DROP, 3 + 92 * DAYS, 0, None, None, id="too far"),
        pytest.param(DROP, 1 - 92 * DAYS, 0, None, 1, id="far ahead"),
        pytest.param(DROP, 2 + 400 * DAYS, 0, 9010, 1, id="with a final reading"),
        pytest.param(DROP, 3 + 400 * DAYS, 0, 9010, None, id="too far even so"),
        pytest.param(DROP, 100, 0, 4515, 1, id="as near the old count"),
        pytest.param(DROP, 100, 0, 4514, None, id="nearer the present one"),
        pytest.param(DROP | {100: 9000}, 100, 0, 9000, None, id="the count just then"),
        pytest.param([9000, 9010, 10], 50, 0, None, 1, id="a last count in doubt"),
        pytest.param([9000, 9010, 10, 9020], 50, 0, None, None, id="a stray"),
        pytest.param([TOP - 5, 5, 9], 50, 0, None, None, id="a rollover"),
        pytest.param([10, 20, 500, 510], 50, 500, None, 1, id="a small rise, near"),
        pytest.param([10, 20, 500, 510], 74, 500, None, 1, id="only just"),
        pytest.param([10, 20, 500, 510], 75, 500, None, None, id="and far"),
        pytest.param([10, 20, 500, 510], 50, None, None, None, id="with no reading"),
        pytest.param([10, 20, 500, 510], 50, 511, None, None, id="short of it"),
        pytest.param([10, 20], 50, 10, None, None, id="from it"),
        pytest.param([90, 100, 2101, 2101], 999, 2101, None, 1, id="a large rise"),
        pytest.param([90, 100, 2100, 2100], 999, 2100, None, None, id="not quite"),
        pytest.param([90, 100, 4599, 4599], 999, 3100, None, 1, id="to near it"),
        pytest.param([90, 100, 4600, 4600], 999, 3100, None, None, id="far beyond"),
        pytest.param(TWO_DROPS, 9, 0, None, 11, id="the nearer of two"),
        pytest.param(TWO_DROPS, 9, 0, 9010, 1, id="the one that fits"),
        pytest.param(TWO_DROPS, 9, 3, 7010, 11, id="well enough"),
        pytest.param(TWO_DROPS, 9, 10, 7010, 1, id="by both readings"),
        pytest.param({5: 10, 6: 20}, 2, 0, None, 2 - 1 / HOUR, id="before all counts"),
        pytest.param({0: 100, 9: 130}, 5, 40, None, 0, id="caught up"),
        pytest.param({0: 100, 9: 130}, 0, 40, None, 0, id="told at a count"),
        pytest.param({0: 100, 9: 130}, 5, 39, None, None, id="too fast for that"),
        pytest.param({0: 100, 9: 130}, 5, 131, None, None, id="yet to come"),
        pytest.param({0: 100, 9: 130}, 5, None, None, None, id="nothing to go by"),
        pytest.param([10, 20, ANY, 30, 40], 50, 0, None, 2 - 1 / HOUR, id="a device"),
        pytest.param([9000, 9010, ANY, 10], 100, 0, 10, None, id="an earlier device"),
        pytest.param([ANY, ANY], 100, 21, None, -1 / HOUR, id="two in a row"),
        pytest.param([ANY], 50, 0, None, -1 / HOUR, id="with no counts"),
        pytest.param([ANY, 10, 20], 100, 21, None, None, id="below its first reading"),
        pytest.param([10, ANY], 100, 21, 10, 1 - 1 / HOUR, id="with none of its own"),
    ],
)
def test_the_counts_show_an_exchange(counts, hour, first, final, after):
    found = find_exchanges(
        [Told(7, hour * HOUR, first, final)], series(counts), COUNTER
    )
    assert found == ({} if after is None else {7: round(after * HOUR)})


def test_one_jump_is_of_one_exchange():
    told = [
        Told(1, 9 * HOUR, 0, None),
        Told(2, 10 * HOUR, 0, None),
        Told(3, 99 * HOUR, 0, None),
    ]
    assert find_exchanges(told, series(TWO_DROPS), COUNTER) == {2: 11 * HOUR, 1: HOUR}
    hidden = [Told(n, 5 * HOUR, 100, None) for n in (1, 2)]
    assert find_exchanges(hidden, series({0: 100, 9: 130}), COUNTER) == {1: 0}
