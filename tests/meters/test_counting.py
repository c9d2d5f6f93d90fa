from hypothesis import given, strategies as st
import pytest

from custom_components.fieldlink.meters.model.counting import Count, Counter
from custom_components.fieldlink.meters.model.entries import DatedPrice, Dial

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
