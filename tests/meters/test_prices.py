"""Prices by date and time of day, and the rules for changing them."""

from datetime import UTC, date, datetime
from zoneinfo import ZoneInfo

import pytest

from custom_components.fieldlink.meters.model.entries import DatedPrice
from custom_components.fieldlink.meters.model.prices import (
    ALWAYS,
    Price,
    PriceChange,
    Rate,
    Tariff,
    Zone,
    ZoneChange,
    price_edit,
    stored_price_changes,
)
from tests.common import error, field_error

from .installation import configured

BERLIN = ZoneInfo("Europe/Berlin")
NIGHT, PEAK = ((1380, 1440), (0, 420)), ((420, 600),)
ZONED = [5, [[2, [[1380, 1440], [0, 420]]]]]
BOTH = [5, [*ZONED[1], [9, [[420, 600]]]]]
TODAY, EARLIER, LATER = date(2027, 2, 1), date(2027, 1, 1), date(2027, 3, 1)


def at(text):
    return int(
        datetime.fromisoformat(f"2027-{text}").replace(tzinfo=BERLIN).timestamp()
    )


def edit(own, shared=None, **change):
    meter = configured(*(DatedPrice(day=str(day), price=p) for day, p in own.items()))
    shared = {str(day): price for day, price in (shared or {}).items()}
    found = price_edit(meter.settings, PriceChange(**change), TODAY, shared)
    assert found.withdrawn == change.get("withdrawn", ())
    return list(found.added)


def test_a_zone_has_its_first_minute_and_not_its_last():
    price = Price.from_stored(BOTH)
    assert (price, price.to_store()) == (
        Price(5, (Zone(2, NIGHT), Zone(9, PEAK))),
        BOTH,
    )
    rates = [price.at(minute) for minute in (0, 419, 420, 600, 1380)]
    assert rates == [(1, 2), (1, 2), (2, 9), (0, 5), (1, 2)]


def test_rates_change_by_the_local_clock():
    tariff = Tariff({"2027-03-29": 7, "2027-03-27": ZONED, "2027-03-26": 3}, BERLIN)
    night, day = Rate(1, 2), Rate(0, 5)
    assert list(tariff.changes(at("03-25 12:00"), at("03-30 00:00")).items()) == [
        (at("03-25 12:00"), Rate()),
        (at("03-26 00:00"), Rate(0, 3)),
        *(
            (at(f"03-{d} {time}"), rate)
            for d in (27, 28)
            for time, rate in (("00:00", night), ("07:00", day), ("23:00", night))
        ),
        (at("03-29 00:00"), Rate(0, 7)),
    ]
    start = at("03-28 07:00")
    assert (
        tariff.changes(start, at("03-28 23:00"))
        == tariff.changes(start, start)
        == {start: day}
    )
    assert tariff.changes(at("03-30 00:00"), at("03-31 00:00")) == {
        at("03-30 00:00"): Rate(0, 7)
    }
    assert (tariff.has_zones, Tariff({ALWAYS: 1}, UTC).has_zones) == (True, False)


def test_the_prices_of_a_period():
    tariff = Tariff({"2027-01-01": 1, "2027-02-01": 2, "2027-03-01": 3}, BERLIN)
    first, start, end = at("01-01 00:00"), at("02-01 00:00"), at("03-01 00:00")
    assert tariff.between(start, end) == [Price(2)]
    assert tariff.between(start - 1, end + 1) == [Price(1), Price(2), Price(3)]
    assert [tariff.begins_after(t) for t in (first - 1, first)] == [True, False]
    assert Tariff({}, BERLIN).begins_after(first)


@pytest.mark.parametrize(
    ("own", "shared", "change", "day", "price"),
    [
        ({}, {}, {"base": 0}, ALWAYS, 0),
        ({}, {}, {"base": 5, "day": LATER}, LATER, 5),
        ({ALWAYS: 4}, {}, {"base": 5}, TODAY, 5),
        ({ALWAYS: 4}, {}, {"base": 5, "withdrawn": [1]}, ALWAYS, 5),
        ({}, {ALWAYS: 5}, {"base": 5}, TODAY, 5),
        ({}, {ALWAYS: 4}, {"base": 5, "is_own": True}, ALWAYS, 5),
        ({ALWAYS: 5}, {}, {"base": 5, "day": LATER}, LATER, 5),
        (
            {ALWAYS: 1, TODAY: 5, LATER: 3},
            {ALWAYS: 4},
            {"zones": (ZoneChange(2, NIGHT),)},
            TODAY,
            ZONED,
        ),
        (
            {},
            {ALWAYS: ZONED},
            {"zones": (ZoneChange(), ZoneChange(9, PEAK))},
            TODAY,
            BOTH,
        ),
        ({ALWAYS: BOTH}, {}, {"base": 6}, TODAY, [6, BOTH[1]]),
        (
            {ALWAYS: BOTH},
            {},
            {"zones": (ZoneChange(), ZoneChange(None, ()))},
            TODAY,
            ZONED,
        ),
        (
            {ALWAYS: BOTH},
            {},
            {"zones": (ZoneChange(None, ()),)},
            TODAY,
            [5, [[0, []], BOTH[1][1]]],
        ),
        (
            {ALWAYS: [5, [[0, []], BOTH[1][1]]]},
            {},
            {"zones": (ZoneChange(), ZoneChange(0))},
            TODAY,
            [5, [[0, []], [0, [[420, 600]]]]],
        ),
    ],
)
def test_a_change_keeps_what_it_leaves_out(own, shared, change, day, price):
    assert edit(own, shared, **change) == [DatedPrice(day=str(day), price=price)]


@pytest.mark.parametrize(
    "change",
    [
        {},
        {"withdrawn": [1]},
        {"base": 5},
        {"base": 5, "withdrawn": [9]},
        {"base": 5, "day": EARLIER},
        {"day": EARLIER},
    ],
)
def test_what_is_so_already_makes_no_entry(change):
    assert edit({EARLIER: 5}, **change) == []


def test_a_day_alone_moves_the_last_price():
    moved = DatedPrice(day=str(LATER), price=5, replaces=1)
    assert edit({TODAY: 5, EARLIER: 4}, day=LATER) == [moved]


@pytest.mark.parametrize(
    ("own", "change", "field", "key"),
    [
        ({}, {"base": 1, "day": date(1999, 12, 31)}, "price_from", "invalid_date"),
        ({}, {"day": TODAY}, "price", "meter_price_missing"),
        (
            {EARLIER: 1, TODAY: 2},
            {"day": EARLIER},
            "price_from",
            "meter_price_day_taken",
        ),
        ({}, {"zones": (ZoneChange(2, NIGHT),)}, "price", "meter_zone_incomplete"),
        ({ALWAYS: 1}, {"zones": (ZoneChange(2),)}, "hours_2", "meter_zone_incomplete"),
        (
            {ALWAYS: ZONED},
            {"zones": (ZoneChange(), ZoneChange(None, PEAK))},
            "price_3",
            "meter_zone_incomplete",
        ),
        (
            {ALWAYS: ZONED},
            {"zones": (ZoneChange(), ZoneChange(9, ((419, 600),)))},
            None,
            "meter_zones_overlap",
        ),
    ],
)
def test_what_is_no_price(own, change, field, key):
    assert field_error(edit, own, **change) == (field, error(key))


def test_stored_prices_as_changes_end_the_zones_that_they_lack():
    first, second = stored_price_changes({str(TODAY): 7, str(EARLIER): ZONED})
    assert (first.base, first.day, first.zones[:2]) == (
        5,
        EARLIER,
        ((2, NIGHT), (None, ())),
    )
    assert (second.base, second.day, second.zones[:2]) == (7, TODAY, ((None, ()),) * 2)
