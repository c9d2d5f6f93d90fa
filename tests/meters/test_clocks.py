"""Stamps from a clock that drifts, resets and gets set."""

from datetime import UTC, datetime
from zoneinfo import ZoneInfo

import pytest

from custom_components.fieldlink.const import DAY, HOUR
from custom_components.fieldlink.meters.model.clocks import (
    ClockHistory,
    ClockOffset,
    true_time,
)

BERLIN = ZoneInfo("Europe/Berlin")
NOW = 1_800_000_000
"""In winter."""
SUMMER_ENDS = int(datetime(2026, 10, 25, 1, tzinfo=UTC).timestamp())


def face(stamp):
    return datetime.fromtimestamp(stamp, UTC).replace(tzinfo=None)


def history(*periods):
    return ClockHistory(periods, lambda: BERLIN)


def test_the_first_offset_that_can_explain_a_stamp_dates_it():
    offsets = [ClockOffset(10, 100, 200), ClockOffset(20, 0, 300)]
    assert [true_time(s, offsets) for s in (109, 110, 210, 211, 321)] == [
        89,
        100,
        200,
        191,
        None,
    ]


@pytest.mark.parametrize(
    ("ahead", "new", "has_leapt"),
    [
        (560, None, False),
        (440, None, False),
        (561, 561, True),
        (439, 439, False),
        (HOUR + 30, HOUR, True),
        (HOUR - 31, HOUR - 31, True),
    ],
)
def test_a_clock_that_is_off_by_another_minute_begins_a_period(ahead, new, has_leapt):
    first = [0, 1, 2]
    clock, now = history(first, first, [500, 5, 6]), NOW + 7
    assert clock.has_leapt_ahead(face(now + ahead), now) is has_leapt
    clock.observe(face(now + ahead), now)
    last = [[500, 5, 6], [new, now, now]] if new else [[500, 5, NOW]]
    assert clock.to_store() == [first, first, *last]


def test_a_history_begins_empty_and_stays_short():
    clock = history()
    assert (clock.to_store(), clock.has_leapt_ahead(face(NOW + DAY), NOW)) == (
        [],
        False,
    )
    for n in range(1, 103):
        clock.observe(face(NOW + n * DAY), NOW)
    assert [period[0] // DAY for period in clock.to_store()] == list(range(2, 103))


SET = [(DAY, NOW - 9 * DAY, NOW - 8 * DAY), (-DAY, NOW - 2 * DAY, NOW)]


@pytest.mark.parametrize(
    ("periods", "shown", "expected"),
    [
        ([], NOW + HOUR + 60, NOW),
        ([], NOW + HOUR + 61, None),
        ([], NOW + HOUR - 1825 * DAY, NOW - 1825 * DAY),
        ([], NOW + HOUR - 1825 * DAY - 1, None),
        ([(HOUR, NOW, NOW)], NOW - 180 * DAY, NOW - 180 * DAY - 2 * HOUR),
        ([(HOUR + 99, NOW, NOW)], NOW - 180 * DAY, NOW - 180 * DAY - HOUR - 99),
        ([(HOUR, NOW - 300 * DAY, NOW)], NOW - 180 * DAY, NOW - 180 * DAY - HOUR),
        ([(0, 0, NOW - 300 * DAY), (HOUR, NOW, NOW)], NOW - 180 * DAY, NOW - 180 * DAY),
        ([(HOUR, SUMMER_ENDS, NOW)], SUMMER_ENDS, SUMMER_ENDS - HOUR),
        ([(HOUR, SUMMER_ENDS, NOW)], SUMMER_ENDS - 1, SUMMER_ENDS - 1 - 2 * HOUR),
        (SET, NOW - 9 * DAY - 60, NOW - 8 * DAY - 60),
        (SET, NOW - 9 * DAY - 61, NOW - 10 * DAY - 61),
        ([*SET[:1], (9 * DAY, NOW - 2 * DAY, NOW)], NOW - DAY + 60, NOW - 2 * DAY + 60),
        (
            [*SET[:1], (9 * DAY, NOW - 2 * DAY, NOW)],
            NOW - DAY + 61,
            NOW - DAY + 61 - HOUR,
        ),
    ],
)
def test_a_stamp_gets_the_latest_time_that_the_clock_allows(periods, shown, expected):
    assert history(*periods).place(face(shown), NOW) == expected
