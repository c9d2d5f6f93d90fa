"""Which of a meter's entries hold, and which entries a change or a list makes."""

from dataclasses import replace
from datetime import UTC, date, datetime, timedelta, timezone

import pytest

from custom_components.fieldlink.const import DAY, FOR_EVER, HOUR
from custom_components.fieldlink.meters.model import changes
from custom_components.fieldlink.meters.model.anchors import Anchor, anchors_of
from custom_components.fieldlink.meters.model.changes import MeterChange
from custom_components.fieldlink.meters.model.configured import not_continued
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
from custom_components.fieldlink.meters.model.listed import (
    ListedMeter,
    is_outdated,
    last_dial,
    listed_as,
    price_on,
    withdrawn_dials,
)
from custom_components.fieldlink.meters.model.meter import Quantity, Source
from custom_components.fieldlink.meters.model.prices import ALWAYS, PriceChange
from custom_components.fieldlink.meters.model.settings import Edit, MeterSettings
from custom_components.fieldlink.meters.model.usual import Usual
from tests.common import attempt, error, field_error

from .installation import METER, TEN_LITRES, WIRED, configured

NOW = 1000 * DAY
SIGNED = Signature("Ann", NOW)
T = 500 * DAY
"""When something was told to have happened."""
GAS = Kind(kind="gas", since=T, era=1)
RADIO = replace(
    WIRED, other_series="radio {}", known_sources={"k": Source("known", 0.1)}
)


class Steady:
    """Counts of a meter that uses so much in a day."""

    latest = NOW - 5, 77

    def __init__(self, daily=0):
        self.daily = daily

    def used(self, meter, since, until):
        assert meter.is_utility
        return self.daily * (until - since) / DAY


def water(*entries, **more):
    return configured(*TEN_LITRES, *entries, **more)


def edited(meter, *added, **more):
    return meter.with_settings(meter.settings.edited(Edit(added, **more), SIGNED))


def bare(entries):
    """Entries without what is filled in as they are entered."""
    return [
        replace(e, id=0, entered=Signature(), unit=None, fitted_by=None)
        for e in entries
    ]


def added(meter, daily=0, **change):
    new = changes.changed_settings(meter, MeterChange(**change), SIGNED, Steady(daily))
    return bare(new.entries[len(meter.settings.entries) :])


def listed(meter, **row):
    """The entries that a row adds, and the ids of those that it takes back."""
    new = listed_as(meter, ListedMeter(**row), SIGNED, Steady())
    entries = bare(new.settings.entries[len(meter.settings.entries) :])
    return entries, [each.id for each in withdrawn_dials(meter, new)]


def test_settings_are_stored_without_their_defaults():
    meter = edited(
        configured(), Kind(kind="gas"), Dial(read_at=5, reading=1, count=(4, 2))
    )
    settings = replace(
        edited(meter, withdrawn=[1]).settings, revision=3, sensor="s", lost_at=9
    )
    stored = {
        "format": 2,
        "entries": [
            {
                "type": "kind",
                "id": 1,
                "entered": [*SIGNED],
                "withdrawn": [*SIGNED],
                "kind": "gas",
            },
            {
                "type": "dial",
                "id": 2,
                "entered": [*SIGNED],
                "unit": "m³",
                "read_at": 5,
                "reading": 1,
                "count": [4, 2],
            },
        ],
        "revision": 3,
        "sensor": "s",
        "lost_at": 9,
    }
    assert settings.to_store() == stored
    assert MeterSettings.from_stored(stored) == settings
    assert MeterSettings.from_stored(stored).entries[0].withdrawn.by == "Ann"


def test_each_era_has_its_own_entries_and_ids_in_the_journal():
    meter = water(Detail(name="name", value="Old"), GAS, Weight(since=T, weight=2))
    eras = [
        (e.number, e.kind, e.since, e.until, [x.id for x in e.entries])
        for e in meter.settings.eras
    ]
    assert eras == [(0, "water", 0, T, [1, 2, 3]), (1, "gas", T, FOR_EVER, [4, 5])]
    assert (water().journal_id, meter.cost_journal_id, meter.balance_journal_id) == (
        "m:count",
        "m:count:1:cost",
        "m:count:1:balance",
    )
    assert (meter.weights, meter.weight_at(0), meter.fitted_at()) == ([(T, 2)], 2, T)


def test_figures_rest_while_the_kind_has_another_unit_and_details_do_not():
    meter = water(Detail(name="name", value="N"), Kind(kind="heat"))
    assert (meter.has_weight, meter.weight_at(), meter.era.detail("name")) == (
        False,
        1,
        "N",
    )
    assert edited(meter, withdrawn=[4]).weight_at() == 0.01
    assert edited(edited(meter, withdrawn=[4]), restored=[4]).kind == "heat"
    assert configured(meter=replace(METER, is_weighted=True)).has_weight


def test_what_begins_at_an_exchange_moves_with_it_and_rests_without_it():
    dial = Dial(since=T, read_at=T + 9, reading=1)
    meter = water(
        Exchange(since=T),
        Exchange(since=T, serial="S"),
        Weight(since=T, weight=2),
        dial,
        EyeReading(since=T, reading=1),
    )
    moved = edited(meter, Exchange(since=T - 5, replaces=4))
    assert [(e.id, e.since) for e in moved.era.entries[2:]] == [
        (5, T - 5),
        (6, T - 5),
        (7, T),
        (8, T - 5),
    ]
    assert moved.settings.versions_of(moved.exchanges[0]) == {3, 4, 8}
    assert edited(moved, withdrawn=[8]).era.entries == meter.era.entries
    gone = edited(moved, withdrawn=[3, 4, 8])
    assert [(e.id, e.since) for e in gone.era.entries[2:]] == [(6, T + 9), (7, T)]


@pytest.mark.parametrize(
    ("days", "serial", "present"),
    [
        (92, "typed", (True, True)),
        (-92, "typed", (True, True)),
        (93, "new", (False, True)),
        (-93, "typed", (True, False)),
    ],
)
def test_an_exchange_and_a_new_device_near_it_are_one_meter(days, serial, present):
    device = NewDevice(since=T + days * DAY, serial="new", old_serial="old")
    meter = configured(Exchange(since=T, serial="typed"), device, meter=WIRED)
    assert tuple(map(bool, meter.era.present)) == present
    assert (changes.detail_of(meter, "serial"), meter.serial_of(None, None)) == (
        serial,
        "old",
    )


def test_a_serial_number_and_a_verification_end_with_their_meter():
    details = (
        Detail(name="serial", value="S"),
        Detail(name="verify_by", value="2030-01-01"),
    )
    meter = water(*details)
    assert (meter.serial_of(None, None), meter.era.verify_by) == ("S", "2030-01-01")
    meter = edited(meter, Exchange(since=T))
    assert [changes.detail_of(meter, each.name) for each in details] == [None, None]
    meter = edited(
        meter, *(replace(each, since=T) for each in details), Exchange(since=T)
    )
    assert [changes.detail_of(meter, each.name) for each in details] == [
        "S",
        meter.era.verify_by,
    ]
    assert edited(meter, Exchange(since=T, serial="N")).era.verify_by == "2030-01-01"
    wired = configured(Exchange(since=T), meter=WIRED)
    assert [wired.serial_of(e, None) for e in (None, *wired.exchanges)] == [
        "address",
        None,
    ]
    assert (
        configured(meter=replace(METER, device_serial="logger")).serial_of(None, None)
        is None
    )


def test_an_exchange_can_bring_a_weight_or_another_source():
    meter = configured(
        Exchange(since=10, source="k"),
        Exchange(since=20, source="x"),
        Exchange(since=30, weight=5),
        meter=RADIO,
    )
    assert [meter.weight_at(t) for t in (9, 10, 20, 30)] == [0.001, 0.1, 0.001, 5]
    assert [meter.fitted_at(t) for t in (9, 10, 29)] == [0, 10, 20]
    assert (meter.all_series, METER.source("x")) == (["m", "known", "radio x"], ("", 1))
    taken, other = (configured(meter=replace(RADIO, series=s)) for s in ("known", "y"))
    assert not_continued([meter, taken, other]) == [meter, other]


def test_shared_prices_hold_until_the_first_own_one():
    shared = {"2026-01-01": 1, "2027-01-01": 2, "2028-01-01": 3}
    meter = water(DatedPrice(day="2027-01-01", price=[7, []]), shared_prices=shared)
    assert meter.prices == {"2026-01-01": 1, "2027-01-01": [7, []]}
    assert water(shared_prices=shared).prices == shared
    assert [price_on(meter, date(year, 1, 1)) for year in (2025, 2026, 2028)] == [
        None,
        1,
        7,
    ]


def test_only_a_utility_has_alarms_and_water_has_one_unasked():
    days, on, off = (
        Detail(name="no_flow_days", value=3.0),
        Detail(name="flow_alarm", value=True),
        Detail(name="flow_alarm", value=False),
    )
    hours = replace(METER, kind="hours", quantity=Quantity("h"))
    meters = (
        water(),
        water(off, days),
        configured(GAS),
        configured(GAS, on),
        configured(on, days),
        configured(on, meter=hours),
    )
    found = [
        [changes.detail_of(m, name) for name in ("flow_alarm", "no_flow_days")]
        for m in meters
    ]
    assert found == [
        [True, 0],
        [False, 3],
        [False, 0],
        [True, 0],
        [False, 0],
        [False, 0],
    ]


def test_a_spare_input_and_its_name():
    spare = configured(meter=replace(METER, may_be_unused=True))
    used = spare.with_settings(MeterSettings(revision=1))
    assert [m.is_spare for m in (spare, used, configured())] == [True, False, False]
    meters = METER, replace(METER, number=3), replace(METER, number=3, number_shown="C")
    assert [meter.input_name for meter in meters] == ["1", "3", "C"]


def test_a_fingerprint_changes_with_what_its_figures_follow_from():
    meter = water()
    others = [
        water(Detail(name="name", value="N")),
        water(DatedPrice(day=ALWAYS, price=1)),
        water(zone=timezone(timedelta(hours=3))),
        water(Dial(read_at=1, reading=1)),
        meter.with_settings(replace(meter.settings, lost_at=1)),
    ]
    assert [m.fingerprint == meter.fingerprint for m in others] == [
        True,
        True,
        True,
        False,
        False,
    ]
    assert [m.cost_fingerprint == meter.cost_fingerprint for m in others] == [
        True,
        *[False] * 4,
    ]


def test_a_dial_follows_from_the_nearest_reading():
    fitted = Exchange(id=5, since=100, first_reading=0)
    older, newer = (
        Dial(id=n, since=50, read_at=150, reading=7, count=(149, 3)) for n in (4, 6)
    )
    read = Anchor(150, 150, 7, (149, 3))
    assert anchors_of(100, fitted, [older]) == [Anchor(100, 100, 0), read]
    assert anchors_of(100, fitted, [replace(older, since=100)]) == [
        Anchor(100, 100, 0),
        read,
    ]
    assert anchors_of(100, fitted, [replace(older, since=120)])[1] == read._replace(
        since=120
    )
    assert anchors_of(100, fitted, [newer]) == [read._replace(since=100), read]
    assert anchors_of(100, None, [newer, replace(older, read_at=120, reading=6)]) == [
        read._replace(since=100),
        Anchor(120, 120, 6, (149, 3)),
        read,
    ]


@pytest.mark.parametrize(
    ("unit", "daily", "days", "most"),
    [
        ("m³", 0, 0, 5),
        ("m³", 0, 10, 20),
        (None, 0, 0, 500),
        ("m³", 2, 0, 28),
        ("m³", 2, 10, 88),
    ],
)
def test_what_a_meter_can_be_expected_to_count(unit, daily, days, most):
    usual = Usual(unit, daily / DAY)
    assert [usual.allows(most + d, days * DAY) for d in (-0.01, 0.01)] == [True, False]


def test_times_are_in_order_and_not_in_the_future():
    assert changes.require_past(400, 100, "at") is None
    assert field_error(changes.require_past, 401, 100, "at") == (
        "at",
        error("meter_date_in_future"),
    )
    start, end = (datetime.fromtimestamp(at, UTC) for at in (5, 6))
    assert changes.period_of(start, end) == (5, 6)
    assert attempt(changes.period_of, start, start) == error("range_backwards")


def test_a_parent_has_the_same_unit_and_is_not_behind_its_child():
    check, own = changes.check_parent, water()
    assert check(own, "a", configured(GAS), {"a": "b", "b": "a"}.get) is None
    assert field_error(check, own, "a", own, {"a": "b", "b": "m_m"}.get) == (
        "parent",
        error("meter_parent_circle"),
    )
    for parent in (None, configured(Kind(kind="heat"))):
        assert attempt(check, own, "a", parent, {}.get) == error(
            "meter_parent_unfit", unit="m³"
        )
    assert attempt(check, configured(), "a", configured(), {}.get) == error(
        "meter_parent_unfit", unit="1"
    )


def test_another_kind_begins_an_era_or_corrects_the_present_one():
    account = Detail(name="account", value="A")
    assert added(water(account), kind="gas", since=T) == [GAS, replace(account, era=1)]
    assert added(configured(), kind="gas", since=T) == [GAS]
    assert added(water(GAS), kind="heat", since=T) == [replace(GAS, kind="heat")]
    assert added(water(GAS), kind="heat", since=T + 1) == [
        Kind(kind="heat", since=T + 1, era=2)
    ]
    assert (
        added(water(), kind="water") == added(configured(meter=WIRED), kind="gas") == []
    )
    three = water(GAS, Kind(kind="heat", since=T + 1, era=2))
    back = changes.with_kind(three, "gas", None, SIGNED)
    assert (back.era.number, back.settings.entries[-1].withdrawn) == (1, SIGNED)
    assert changes.with_kind(three, "water", None, SIGNED).era.number == 2


@pytest.mark.parametrize(
    ("change", "field", "key"),
    [
        ({"since": T, "corrects_past": True}, None, "meter_past_with_date"),
        ({"since": NOW + DAY}, "change_from", "meter_date_in_future"),
        ({"typed_for": "gas", "weight": 1}, None, "meter_changed_elsewhere"),
        ({"typed_for": "gas", "dial": 0}, None, "meter_changed_elsewhere"),
        (
            {"typed_for": "gas", "prices": PriceChange(base=1)},
            None,
            "meter_changed_elsewhere",
        ),
        ({"dial": 999, "corrects_past": True}, None, "meter_dial_too_low"),
    ],
)
def test_a_change_that_is_refused(change, field, key):
    assert field_error(added, water(), 1, **change) == (field, error(key))


def test_a_change_withdraws_restores_and_prices_by_the_local_day():
    meter = water(
        DatedPrice(day="1970-01-01", price=1), zone=timezone(timedelta(hours=-1))
    )
    assert added(meter, prices=PriceChange(base=2), typed_for="water") == [
        DatedPrice(day="1972-09-26", price=2)
    ]
    assert (
        added(water(shared_prices={"1970-01-01": 1}), prices=PriceChange(base=2))[0].day
        == "1972-09-27"
    )
    for change, prices in (
        (MeterChange(withdrawn=[3]), {}),
        (MeterChange(restored=[3]), meter.prices),
    ):
        meter = meter.with_settings(
            changes.changed_settings(meter, change, SIGNED, Steady())
        )
        assert meter.prices == prices


def test_only_a_detail_that_differs_is_entered():
    meter = water(Detail(name="name", value="N"), Exchange(since=T))
    details = {"name": "N", "account": "", "serial": "S", "flow_alarm": False}
    assert added(meter, details=details, typed_for="gas") == [
        Detail(name="serial", value="S", since=T),
        Detail(name="flow_alarm", value=False),
    ]
    assert added(water(GAS), details={"serial": "S"})[0].since == T


@pytest.mark.parametrize(
    ("meter", "change", "expected"),
    [
        (configured(GAS), {"weight": 2, "usual_weight": 3, "since": NOW}, (T, 2)),
        (configured(GAS), {"usual_weight": 3}, (T, 3)),
        (configured(GAS), {}, None),
        (configured(), {"weight": 2}, None),
        (configured(meter=WIRED), {"weight": 2}, None),
        (water(), {"weight": 0.01, "usual_weight": 3}, None),
        (water(), {"weight": 2}, (0, 2)),
        (water(Exchange(since=T)), {"weight": 2}, (T, 2)),
        (water(Exchange(since=5), Weight(since=T, weight=3)), {"weight": 2}, (T, 2)),
        (water(Weight(since=T, weight=2)), {"weight": 2, "since": 5}, (5, 2)),
        (water(GAS, Weight(since=T, weight=3)), {"weight": 2, "since": 5}, (T, 2)),
    ],
)
def test_a_weight_without_a_date_corrects_the_present_one(meter, change, expected):
    assert [(e.since, e.weight) for e in added(meter, **change)] == (
        [expected] if expected else []
    )


READ = Dial(read_at=T, reading=1)


@pytest.mark.parametrize(
    ("entries", "daily", "change", "since", "read_at"),
    [
        ([], 1, {"dial": 1000}, 0, NOW),
        ([], 1, {"dial": 999.99999}, NOW, NOW),
        ([], 1 + 4e-10, {"dial": 1000}, 0, NOW),
        ([], 1 + 1e-9, {"dial": 1000}, NOW, NOW),
        ([], 1, {"dial": 500, "since": T}, 0, T),
        ([GAS], 1, {"dial": 500}, T, NOW),
        ([GAS], 1, {"dial": 0, "since": 5}, T, T),
        ([READ], 0, {"dial": 5000}, 0, NOW),
        ([READ], 1, {"dial": 5000}, NOW, NOW),
        ([READ], 1, {"dial": 5000, "corrects_past": True}, 0, NOW),
        ([READ], 1, {"dial": 5000, "since": T}, 0, T),
        ([READ], 0, {"dial": 5000, "since": 5}, 5, 5),
        ([replace(READ, since=T)], 0, {"dial": 5000, "since": 5}, 0, 5),
        ([replace(READ, since=T)], 1, {"dial": 5000, "since": T}, T, T),
        ([replace(READ, since=T)], 1, {"dial": 5000, "corrects_past": True}, T, NOW),
        ([READ, Exchange(since=T + 1)], 0, {"dial": 5000}, T + 1, NOW),
        ([Exchange(since=T)], 1, {"dial": 5000}, NOW, NOW),
        ([Exchange(since=T)], 0, {"dial": 5000, "since": 5}, 0, 5),
    ],
)
def test_a_dial_aligns_the_past_if_it_is_the_first_or_typed_again(
    entries, daily, change, since, read_at
):
    (dial,) = added(water(*entries), daily, **change)
    count = None if "since" in change else Steady.latest
    assert replace(dial, era=0) == Dial(
        since=since, read_at=read_at, reading=change["dial"], count=count
    )


def test_all_can_be_undone_but_the_first_kind_and_weight():
    meter = water(
        Weight(weight=2), NewDevice(), READ, Kind(kind="heat"), Weight(weight=1), GAS
    )
    assert [each.id for each in changes.undoable(meter.settings)] == [3, 5, 6, 8]


KNOWN = Exchange(since=T, first_reading=10, final_reading=1010, serial="S")


@pytest.mark.parametrize(
    ("meter", "apart", "told", "is_same"),
    [
        (METER, HOUR - 1, {}, True),
        (METER, -HOUR, {}, False),
        (METER, 200 * DAY, {"serial": "S"}, True),
        (METER, DAY, {"serial": "other"}, False),
        (METER, 92 * DAY, {"final_reading": 1015}, True),
        (METER, 92 * DAY + 1, {"final_reading": 1015}, False),
        (METER, DAY, {"final_reading": 1030}, False),
        (METER, DAY, {"final_reading": 1010, "first_reading": 10}, True),
        (METER, DAY, {"final_reading": 1010, "first_reading": 0}, False),
        (WIRED, 92 * DAY, {"final_reading": 1015, "first_reading": 0}, True),
        (WIRED, 92 * DAY + 1, {"final_reading": 1015}, False),
        (WIRED, 3 * DAY, {}, True),
        (WIRED, 3 * DAY + 1, {}, False),
        (WIRED, DAY, {"final_reading": 20}, False),
        (WIRED, DAY, {"final_reading": 20.1}, True),
    ],
)
def test_an_exchange_that_is_told_again_replaces_the_first(meter, apart, told, is_same):
    told = Exchange(since=T + apart, **told)
    entry = changes.exchange_entry(water(KNOWN, meter=meter), told, NOW)
    assert entry.replaces == (3 if is_same else None)


def test_an_exchange_that_is_told_again_keeps_what_is_left_out():
    known = replace(KNOWN, weight=1, source="k", first_confirmed=4, final_confirmed=6)
    later = (
        Detail(name="serial", value="Mended", since=T),
        Weight(since=T, weight=2),
        Weight(since=NOW, weight=3),
    )
    meter = water(Exchange(since=T - 100), known, *later, Exchange(since=T + 100))
    kept = replace(known, since=T + 1, weight=2, serial="Mended", replaces=4)

    def entry(**told):
        return changes.exchange_entry(meter, Exchange(since=T + 1, **told), NOW)

    assert entry() == kept
    assert entry(first_reading=0) == replace(kept, first_reading=0, first_confirmed=0)
    assert entry(final_reading=5) == replace(kept, final_reading=5, final_confirmed=0)
    assert changes.exchange_entry(water(KNOWN), Exchange(since=T), NOW).weight is None
    assert changes.exchange_entry(water(), KNOWN, NOW) == KNOWN
    assert changes.exchange_entry(water(), Exchange(since=T), NOW) == Exchange(
        since=T, first_reading=0
    )


def test_an_exchange_or_a_reading_is_of_a_described_meter_in_the_past():
    future = "at", error("meter_date_in_future")
    assert field_error(changes.exchange_entry, water(), KNOWN, 0) == future
    assert (
        field_error(
            changes.reading_entry,
            water(),
            EyeReading(since=T, reading=1),
            0,
            has_counts=True,
        )
        == future
    )
    assert attempt(changes.exchange_entry, water(GAS), KNOWN, NOW) == error(
        "meter_no_readings", name="Name"
    )


SEEN = EyeReading(since=T, reading=5)


@pytest.mark.parametrize(
    ("meter", "has_counts", "expected"),
    [
        (water(), True, SEEN),
        (water(), False, Dial(read_at=T, reading=5)),
        (water(replace(GAS, since=7)), False, Dial(since=7, read_at=T, reading=5)),
        (water(replace(READ, read_at=T - 900)), False, Dial(read_at=T, reading=5)),
        (water(replace(READ, read_at=T - 901)), False, SEEN),
        (water(Exchange(since=5)), False, SEEN),
        (water(meter=WIRED), False, SEEN),
        (water(replace(SEEN, since=T + 900)), True, replace(SEEN, replaces=3)),
        (water(replace(SEEN, since=T + 901)), True, SEEN),
        (water(replace(SEEN, since=T + 9), Exchange(since=T + 5)), True, SEEN),
    ],
)
def test_a_reading_by_eye(meter, has_counts, expected):
    assert changes.reading_entry(meter, SEEN, NOW, has_counts=has_counts) == expected


EXCHANGED = water(Detail(name="serial", value="Old"), replace(KNOWN, weight=0.001))


def listed_dial(read_at, reading, since=None):
    return Dial(
        since=read_at if since is None else since,
        read_at=read_at,
        reading=reading,
        is_listed=True,
    )


@pytest.mark.parametrize(
    ("meter", "row", "expected"),
    [
        (EXCHANGED, {}, False),
        (EXCHANGED, {"weight": 0.01}, True),
        (EXCHANGED, {"weight": 0.001}, False),
        (EXCHANGED, {"weight": 0.1}, False),
        (EXCHANGED, {"weight": 0.01, "details": {"serial": "S"}}, False),
        (EXCHANGED, {"details": {"serial": "Old"}}, True),
        (EXCHANGED, {"details": {"serial": "Third"}}, False),
        (edited(EXCHANGED, Exchange(since=NOW)), {"details": {"serial": "S"}}, True),
        (water(Weight(since=T, weight=1), Weight(since=NOW, weight=2)), {}, False),
        (water(GAS), {"kind": "water"}, True),
        (water(GAS, Kind(kind="water", since=NOW, era=2)), {"kind": "water"}, False),
        (water(GAS, Kind(kind="water", since=NOW, era=2)), {"kind": "gas"}, True),
    ],
)
def test_a_list_is_outdated_by_a_kind_a_serial_number_or_a_weight(meter, row, expected):
    assert is_outdated(meter, ListedMeter(**row)) is expected


def test_a_list_sets_a_meter_up_and_changes_nothing_the_second_time():
    row = {
        "kind": "water",
        "weight": 0.01,
        "price": 3,
        "reading": 7,
        "read_at": T,
        "details": {"serial": "S"},
    }
    entries = [
        TEN_LITRES[0],
        Detail(name="serial", value="S"),
        TEN_LITRES[1],
        DatedPrice(day=ALWAYS, price=3),
        listed_dial(T, 7, 0),
    ]
    assert listed(configured(), **row) == (entries, [])
    meter = configured(
        *entries,
        DatedPrice(day="1972-09-26", price=3),
        DatedPrice(day="1972-09-27", price=4),
        zone=timezone(timedelta(hours=-1)),
    )
    assert listed(meter, **row) == listed(meter, reading=7 + 4e-7) == ([], [])
    assert listed(meter, reading=7 + 1e-6)[0][0].count == Steady.latest
    assert listed(meter, details={"serial": ""})[0] == [Detail(name="serial", value="")]
    assert listed(configured(meter=WIRED), details={"serial": ""}) == ([], [])
    assert listed(
        water(GAS, Weight(weight=1), listed_dial(T, 7)), reading=7, read_at=5
    ) == ([], [])


def test_an_outdated_list_leaves_the_present_meter():
    old = {"weight": 0.01, "details": {"serial": "Old", "account": "A"}, "reading": 7}
    account = Detail(name="account", value="A")
    assert (
        listed(EXCHANGED, **old)
        == listed(EXCHANGED, **old, read_at=T)
        == ([account], [])
    )
    assert listed(EXCHANGED, **old, read_at=T - DAY) == (
        [account, listed_dial(T - DAY, 7, 0)],
        [],
    )
    assert listed(water(GAS), kind="water", price=1) == ([], [])
    for reading in (10, 1010):
        assert listed(EXCHANGED, reading=reading, read_at=T - 1) == ([], [])
    assert listed(edited(EXCHANGED, listed_dial(5, 7)), reading=7, read_at=5) == (
        [],
        [],
    )
    assert listed(EXCHANGED, reading=7, read_at=T) == ([listed_dial(T, 7)], [])


@pytest.mark.parametrize(
    ("meter", "row", "field", "expected"),
    [
        (configured(), {"kind": "water"}, "weight", error("meter_weight_missing")),
        (
            configured(),
            {"reading": 1},
            "kind",
            error("meter_not_described", name="Name"),
        ),
        (
            water(),
            {"reading": 1, "read_at": NOW + DAY},
            "read_at",
            error("meter_date_in_future"),
        ),
        (
            EXCHANGED,
            {"reading": 1, "read_at": 5},
            "read_at",
            error("meter_read_before_fitted"),
        ),
        (
            water(GAS),
            {"reading": 1, "read_at": 5},
            "read_at",
            error("meter_read_before_fitted"),
        ),
        (
            EXCHANGED,
            {"weight": 0.01, "reading": 1, "read_at": T - DAY + 1},
            "read_at",
            error("meter_read_before_fitted"),
        ),
    ],
)
def test_a_row_that_is_refused(meter, row, field, expected):
    assert field_error(listed, meter, **row) == (field, expected)


def test_a_list_takes_back_only_the_listed_dials_that_contradict_it():
    meter = water(
        listed_dial(5, 99),
        Exchange(since=10),
        listed_dial(20, 6),
        listed_dial(30, 7),
        Dial(since=40, read_at=40, reading=99),
        listed_dial(50, 8),
        listed_dial(60, 9),
    )
    assert listed(meter, reading=7, read_at=50)[1] == [6, 9]
    assert listed(meter, reading=8) == ([], [9])
    assert listed(meter, reading=8.5)[1] == [9]
    assert listed(meter, reading=0, read_at=60)[1] == [5, 6, 8]
    assert last_dial(meter).id == last_dial(edited(meter, Exchange(since=60))).id == 9
    assert last_dial(edited(meter, Exchange(since=61))) is None


def test_a_detail_belongs_to_the_present_meter_whatever_its_unit_or_device():
    device = NewDevice(since=T, serial="address")
    details = (
        Detail(name="serial", value="S", since=T),
        Detail(name="verify_by", value="2030-01-01", since=T),
    )
    meter = configured(device, *details, meter=WIRED)
    assert (changes.detail_of(meter, "serial"), meter.era.verify_by) == (
        "S",
        "2030-01-01",
    )
    assert listed(meter, details={"serial": ""})[0] == [replace(details[0], value="")]
    renamed = water(
        Detail(name="name", value="A"),
        Kind(kind="heat"),
        Detail(name="name", value="B"),
    )
    assert [e.value for e in renamed.era.all_of(Detail)] == ["B"]


def test_an_input_counts_pulses_until_it_is_given_a_kind():
    assert [(era.kind, era.since) for era in configured(GAS).settings.eras] == [
        ("pulses", 0),
        ("gas", T),
    ]
    assert len(configured(Kind(kind="gas")).settings.eras) == 1
    assert (
        changes.with_kind(water(), "gas", None, SIGNED).era.all_of(Kind)[0].entered
        == SIGNED
    )


def test_a_first_weight_is_not_undone_because_a_dial_came_before_it():
    meter = configured(Kind(kind="water"), READ, Weight(weight=1))
    assert [each.id for each in changes.undoable(meter.settings)] == [2]


@pytest.mark.parametrize(
    ("known", "final", "replaces"),
    [
        ({"final_reading": 10}, 0.1, None),
        ({"final_reading": 10}, 1, 1),
        ({"first_reading": 1}, 1.01 - 1e-9, None),
    ],
)
def test_a_reading_that_was_not_told_counts_as_zero(known, final, replaces):
    meter = configured(Exchange(since=T, **known), meter=WIRED)
    told = Exchange(since=T + DAY, final_reading=final)
    assert changes.exchange_entry(meter, told, NOW).replaces == replaces


def test_a_list_is_read_by_the_last_weight_and_the_local_day():
    meter = water(Weight(since=5, weight=1), Weight(since=T, weight=2))
    assert [is_outdated(meter, ListedMeter(weight=n)) for n in (1, 2)] == [True, False]
    prices = (
        DatedPrice(day="1972-09-26", price=3),
        DatedPrice(day="1972-09-27", price=4),
    )
    meter = water(*prices, zone=timezone(timedelta(hours=-1)))
    assert listed(meter, price=4)[0] == [replace(prices[0], price=4)]
    assert listed(water(listed_dial(5, 0.5)), reading=0, read_at=T)[1] == [3]
