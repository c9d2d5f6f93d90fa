from hypothesis import given, strategies as st
import pytest

from custom_components.fieldlink.meters import rows
from custom_components.fieldlink.meters.counting import Count, Counter
from custom_components.fieldlink.meters.database import Database
from custom_components.fieldlink.meters.journal import Entry, Reading, write_entry
from custom_components.fieldlink.meters.meter import KINDS, Meter, Scale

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
    ],
)
def test_totals(counts, totals):
    first, *rest = (Count(3600 * hour, value) for hour, value in enumerate(counts))
    assert [found.total for found in COUNTER.totals(first, 0, rest)] == totals


def imported(uploads):
    """The rows that a recorder would hold after importing behind each upload."""
    scale = Scale(0.01, (30_000, 12.5), ((7200, 2.0), (36_000, 3.0)))
    meter = Meter(
        key="m",
        name="m",
        series="m",
        quantity=KINDS["water"],
        counter=COUNTER,
        scale=scale,
    )
    database, stored = Database(":memory:", None), {}
    for upload in uploads:
        entry = Entry("source", [Reading("m", at, value) for at, value in upload])
        database.run(lambda db, entry=entry: write_entry(db, entry))
        while batch := database.run(lambda db: rows.next_batch(db, meter)):
            for name, new_rows in batch.rows.items():
                stored |= {
                    (name, r["start"]): (round(r["sum"], 6), round(r["state"], 6))
                    for r in new_rows
                }
            database.run(lambda db, batch=batch: rows.mark_imported(db, meter, batch))
    database.close()
    return stored


@given(
    st.lists(
        st.tuples(
            st.sampled_from([60, 1700, 3600, 86400]),
            st.sampled_from([0, 1, 7, 50, -3, -900, 10**6]),
        ),
        min_size=1,
        max_size=12,
    ),
    st.randoms(use_true_random=False),
)
def test_order_and_repeats_of_uploads_never_change_a_row(steps, chance):
    readings, at, value = [], 3600, 1000
    for seconds, pulses in steps:
        at, value = at + seconds, max(0, value + pulses)
        readings.append((at, value))
    shuffled = chance.sample(readings * 2, 2 * len(readings))
    assert imported([[reading] for reading in shuffled]) == imported([readings])
