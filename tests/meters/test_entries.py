"""What is said of a logger's meter is a list, whose entries can each be undone."""

import asyncio
import time

from homeassistant.core import Context
import pytest

from custom_components.fieldlink.meters.views.labels import local_text
from simulators.rtu import InputType, Logger
from tests.common import (
    fails_with,
    options_flow,
    reconfigure,
    set_options,
    state,
    statistic,
    submit,
)
from tests.families.rtu.conftest import HOUR, KEY, NOON, STATISTIC, describe

from .conftest import (
    WATER,
    answer,
    dials,
    history,
    hours,
    moment,
    on_meter,
    options_of,
    report,
    untick,
)

COST = f"{STATISTIC}_cost"
DAY = 24 * HOUR


def hour(number):
    """The first count is at hour 0."""
    return NOON + (number + 1) * HOUR


@pytest.fixture
async def twelve_hours(entry, upload):
    """One cubic metre in each, from a count of 10 m³."""
    await upload(*range(1000, 2201, 100))


async def exchange(hass, number, first=0, **fields):
    at = moment(hour(number))
    await on_meter(hass, "meter_replace", at=at, first_reading=first, **fields)


async def readings(hass, start, end):
    row = await report(hass, hour(start), hour(end))
    return row["start_reading"], row["end_reading"]


async def test_a_weight_changes_only_the_present_meter(hass, entry, twelve_hours):
    await exchange(hass, 8)
    await describe(hass, entry, litres_per_pulse="1")
    assert await hours(hass) == [1] * 8 + [0.1] * 4
    await untick(hass, entry, "One pulse is 0.001")
    assert await hours(hass) == [1] * 12


async def test_a_dated_weight_leaves_a_later_exchange(hass, entry, twelve_hours):
    await exchange(hass, 8, weight=1)
    await describe(hass, entry, litres_per_pulse="100", change_from=local_text(hour(4)))
    assert await hours(hass) == [1] * 4 + [10] * 4 + [0.1] * 4
    await describe(hass, entry, kept_changes=[str(hour(8))])
    assert await hours(hass) == [1] * 8 + [0.1] * 4


async def test_a_weight_that_books_a_lot_is_asked_about(hass, entry, upload):
    await upload(1000, 1900, 2800, 3700, step=30 * DAY)
    asked = await options_flow(
        hass, entry, "rtu_input", {}, {"litres_per_pulse": "100"}
    )
    assert asked["description_placeholders"]["amount"] == "243 m³"
    await answer(hass, asked, {"confirm": True})
    assert state(hass, WATER) == "370.0"


async def test_an_undone_exchange_leaves_the_dial(hass, entry, twelve_hours):
    await describe(hass, entry, dial="250")
    await exchange(hass, 8)
    assert await readings(hass, 0, 4) != (None, None)
    await describe(hass, entry, kept_changes=[])
    assert (state(hass, WATER), await readings(hass, 0, 12)) == ("250.0", (238, 250))
    await untick(hass, entry, "Replaced", is_undone=False)
    assert (await report(hass, hour(0), hour(12)))["remarks"] == [
        "unpriced",
        "replaced",
    ]


async def test_a_dated_dial_is_that_meters_dial_then(hass, entry, twelve_hours):
    await exchange(hass, 8, first=0.05)
    await describe(hass, entry, dial="300", change_from=local_text(hour(4)))
    assert await readings(hass, 0, 4) == (296, 300)
    assert await readings(hass, 4, 8) == (300, 304)
    assert (await readings(hass, 8, 12), state(hass, WATER)) == ((0.05, 4.05), "4.05")
    await describe(hass, entry, dial="297.5", change_from=local_text(hour(2)))
    assert await readings(hass, 2, 4) == (297.5, 300)


@pytest.mark.parametrize(
    ("minutes", "live", "record", "shown"),
    [(40, None, 110, "100.0"), (20, 110, 110, "100.0"), (40, 100, 110, "100.1")],
)
async def test_a_dial_typed_between_two_records(
    hass, clock, entry, upload, logger, dial_in, minutes, live, record, shown
):
    await upload(90, 100)
    clock.jump_wall_clock(60 * minutes)
    if live:
        logger.set_counter(1, live)
        await dial_in()
    await describe(hass, entry, dial="100.000")
    await upload(record, step=60 * (60 - minutes))
    assert state(hass, WATER) == shown


async def test_a_dial_is_never_below_zero(hass, entry, logger, dial_in):
    await describe(hass, entry, dial="0.5")
    for number, count in enumerate((0, 110, 220, 330), -3):
        logger.log_reading(NOON + number * HOUR, [count, 0, 0, 0])
    await dial_in()
    row = await report(hass, NOON - 3 * HOUR, NOON)
    assert (row["start_reading"], row["end_reading"], row["use"]) == (None, 0.5, 3.3)
    assert ("no_readings" in row["remarks"], min(await dials(hass))) == (True, 0)


@pytest.mark.parametrize("is_dated", [False, True])
async def test_a_wrong_kind_can_be_taken_back(hass, entry, twelve_hours, is_dated):
    await describe(
        hass, entry, dial="250", price="50", litres_per_pulse="1", name="Tap"
    )
    before = await hours(hass), await hours(hass, COST), await dials(hass)
    dated = {"change_from": local_text(hour(6))} if is_dated else {}
    await describe(hass, entry, "electricity", **dated)
    assert await hours(hass, COST) != before[1]
    await describe(hass, entry, "water")
    assert (await hours(hass), await hours(hass, COST), await dials(hass)) == before
    assert hass.states.get(WATER).name.endswith("Tap")


@pytest.mark.parametrize(
    "counts",
    [
        {0: 9000, 1: 9010, 2: 5, 3: 7, 4: 9040, 5: 9050},
        {-92: 9040, 0: 9000, 1: 9010, 2: 9020, 3: 9030, 5: 9050},
        {-96: 9050, 0: 9000, 1: 9010, 2: 9020, 3: 9030, 4: 9040, 5: 9050},
    ],
    ids=["too low", "four days early", "the last, early"],
)
@pytest.mark.parametrize("is_one_by_one", [False, True])
async def test_stray_counts_change_nothing(
    hass, entry, logger, dial_in, counts, is_one_by_one
):
    for number, count in counts.items():
        logger.log_reading(NOON + (number - 5) * HOUR, [count, 0, 0, 0])
        if is_one_by_one:
            await dial_in()
    await dial_in()
    assert (round(sum(await hours(hass)), 6), state(hass, WATER)) == (0.5, "90.5")


async def test_an_old_form_deletes_nothing(hass, entry, twelve_hours):
    await describe(hass, entry, price="40", price_from="2020-01-01")
    await exchange(hass, 2)
    forms = [
        await options_flow(hass, entry, *steps)
        for steps in (("rtu_input", {}), ("meter_history", {}), ("meter_details", {}))
    ]
    await on_meter(hass, "meter_set_price", price=50, since="2026-12-01")
    await exchange(hass, 8, weight=1, serial="007")
    await describe(hass, entry, name="Tap", no_flow_days=3)
    await set_options(
        hass, entry, "meter_details", {}, {"account": "1", "serial": "007"}
    )
    before = entry.options
    for form in forms:
        await answer(hass, form, {})
    assert entry.options == before


async def test_each_entry_has_who_and_when(hass, entry, twelve_hours, hass_admin_user):
    context, now = Context(hass_admin_user.id), local_text(time.time())[:-3]
    await on_meter(
        hass, "meter_set_price", context=context, price=5, price_2=2, hours_2="23-7"
    )
    await describe(hass, entry, "gas", dial="7", name="Stove", flow_alarm=True)
    period = {"start": moment(hour(1)), "end": moment(hour(2))}
    await on_meter(hass, "meter_correct", context=context, amount=3, **period)
    await untick(hass, entry, "Price")
    who = f"{hass_admin_user.name}, {now}"
    start, end = (local_text(hour(n))[:-3] for n in (1, 2))
    assert await history(hass, entry) == [
        f"Use from {start} to {end}: 3 m³ ({who})",
        f"The dial showed 7 m³ at {now} ({now})",
        f"Name: Stove ({now})",
        f"Report continuous flow: yes ({now})",
        f"Gas, for all time ({now})",
        f"Price, for all time: 5; 2 (23:00-07:00) ({who}; undone: {now})",
    ]


async def test_undoing_a_correction_leaves_the_others(hass, entry, twelve_hours):
    def period(start, end):
        return {"start": local_text(hour(start)), "end": local_text(hour(end))}

    wanted = [1] * 3 + [0.5] + [1] * 8
    await on_meter(hass, "meter_correct", amount=0.5, **period(3, 4))
    await on_meter(hass, "meter_correct", amount=9000, **period(0, 12))
    await on_meter(hass, "meter_correct", **period(0, 12))
    assert await hours(hass) == wanted
    for typed in ({}, period(0, 12)):
        form = await options_flow(hass, entry, "meter_correct", typed)
        assert form["errors"] == {"base": "meter_no_correction"}
    asked = await options_flow(
        hass, entry, "meter_correct", period(0, 1) | {"amount": "900"}
    )
    await answer(hass, asked, {"confirm": True})
    assert (await hours(hass))[0] == 900
    await untick(hass, entry, ": 900 ")
    assert await hours(hass) == wanted


async def test_a_correction_reaches_past_the_readings(hass, clock, entry, upload):
    await upload(1000, 1100, 1200, 1300)
    clock.jump_wall_clock(9 * HOUR)
    period = {"start": moment(hour(-2)), "end": moment(hour(12))}
    await on_meter(hass, "meter_correct", amount=14, **period)
    assert await hours(hass) == [1] * 14
    await upload(1310)
    assert await hours(hass) == [1] * 14 + [0.01]


class TestPrices:
    async def cost(self, hass):
        return round(sum(await hours(hass, COST)), 6)

    async def listed(self, hass, entry):
        form = await options_flow(hass, entry, "rtu_input", {})
        return list(options_of(form, "kept_prices").values())

    async def test_the_first_holds_for_all_time_and_the_next_from_today(
        self, hass, entry
    ):
        await describe(hass, entry, price="50")
        await describe(hass, entry, price="60")
        await on_meter(hass, "meter_set_price", price=60)
        assert await self.listed(hass, entry) == ["for all time: 50", "2026-12-01: 60"]

    async def test_without_the_only_one_there_is_no_cost(
        self, hass, entry, twelve_hours
    ):
        await describe(hass, entry, price="5980")
        assert await self.cost(hass) == 71760
        await describe(hass, entry, kept_prices=[])
        await hass.config_entries.async_reload(entry.entry_id)
        assert await self.cost(hass) == 0
        assert (await report(hass, hour(0), hour(12)))["cost"] is None

    async def test_a_zone_stays_until_it_is_ended(self, hass, entry):
        day = {"price_from": "2026-01-01"}
        await describe(hass, entry, price="6", price_2="3", hours_2="23-7", **day)
        await describe(hass, entry, price="7", **day)
        await describe(hass, entry, price_2="4")
        await describe(hass, entry, price="5", hours_2="—", price_from="2027-01-01")
        assert await self.listed(hass, entry) == [
            "2026-01-01: 7; 3 (23:00-07:00)",
            "2026-12-01: 7; 4 (23:00-07:00)",
            "2027-01-01: 5",
        ]

    async def test_a_date_alone_moves_the_last(self, hass, entry):
        form = await options_flow(
            hass, entry, "rtu_input", {}, {"price_from": "2026-01-01"}
        )
        assert form["errors"] == {"price": "meter_price_missing"}
        await describe(hass, entry, price="5", price_from="2026-01-01")
        await describe(hass, entry, price="6")
        await describe(hass, entry, price_from="2026-07-01")
        assert await self.listed(hass, entry) == ["2026-01-01: 5", "2026-07-01: 6"]
        form = await options_flow(
            hass, entry, "rtu_input", {}, {"price_from": "2026-01-01"}
        )
        assert form["errors"] == {"price_from": "meter_price_day_taken"}
        await describe(hass, entry, kept_prices=["2026-01-01"])
        assert await self.listed(hass, entry) == ["2026-01-01: 5"]

    async def test_a_moved_price_brings_no_slip_back(self, hass, entry):
        for price in ("5980", "59.80"):
            await describe(hass, entry, price=price, price_from="2026-01-11")
        await describe(hass, entry, price_from="2026-01-13")
        assert await self.listed(hass, entry) == ["2026-01-13: 59.8"]

    async def test_the_only_price_is_mended_in_one_visit(self, hass, entry):
        await describe(hass, entry, price="5980")
        await describe(hass, entry, price="59.80", kept_prices=[])
        assert await self.listed(hass, entry) == ["for all time: 59.8"]

    async def test_the_end_of_a_rate_can_be_entered_first(self, hass, entry):
        for price, since in ((5, None), (5, "2026-12-16"), (10, "2026-12-13")):
            await on_meter(hass, "meter_set_price", price=price, since=since)
        assert (await self.listed(hass, entry))[1:] == [
            "2026-12-13: 10",
            "2026-12-16: 5",
        ]

    async def test_a_zone_keeps_its_number(self, hass, entry, twelve_hours):
        await hass.config.async_set_time_zone("UTC")
        zones = {"price_2": 2, "hours_2": "23-7", "price_3": 9, "hours_3": "14-16"}
        await on_meter(hass, "meter_set_price", price=5, **zones)
        await on_meter(
            hass, "meter_set_price", price=5, hours_2="-", since="2026-11-01"
        )
        row = await report(hass, hour(0), hour(12))
        assert [(zone["zone"], zone["cost"]) for zone in row["zones"]] == [
            (1, 50),
            (3, 18),
        ]

    @pytest.mark.parametrize("typed", ["4,500", "1.000 ₽"])
    async def test_what_may_be_thousands_is_refused(self, hass, entry, typed):
        with fails_with("ambiguous_number"):
            await on_meter(hass, "meter_set_price", price=typed)

    @pytest.mark.parametrize(
        "typed", ["4500 /MWh", "4500 GWh", "30 ¢", "30 ct", "9 per gal"]
    )
    async def test_another_unit_is_refused(self, hass, entry, typed):
        await describe(hass, entry, "electricity")
        with fails_with("meter_wrong_price_unit"):
            await on_meter(hass, "meter_set_price", "all", price=typed)


class TestReadingsByEye:
    @pytest.fixture(autouse=True)
    async def dead_for_weeks(self, hass, clock, entry, upload):
        await upload(1000, 1010)
        await describe(hass, entry, dial="250")
        for reading in (252, 255):
            clock.jump_wall_clock(7 * DAY)
            await on_meter(hass, "meter_add_reading", reading=reading)

    async def booked(self, hass):
        return list((await statistic(hass, STATISTIC)).values())[-1], state(hass, WATER)

    async def test_they_give_the_use(self, hass):
        assert await self.booked(hass) == (5.1, "255.0")
        row = await report(hass, hour(1) + 7 * DAY, time.time())
        assert (row["use"], row["end_reading"], row["estimated"]) == (
            pytest.approx(3, abs=1e-3),
            255,
            False,
        )

    async def test_pulses_that_come_later_are_not_added_again(self, hass, upload):
        await upload(1610, 1620)
        assert await self.booked(hass) == (6.2, "256.1")

    async def test_the_archive_takes_their_place(self, hass, logger, dial_in):
        logger.fill_history(
            hour(2),
            hour(1) + 14 * DAY + 1,
            HOUR,
            lambda at: [1010 + (at - hour(1)) // HOUR, 0, 0, 0],
        )
        await dial_in()
        await asyncio.sleep(30)
        logger.log_reading(logger.now + 5, [1346, 0, 0, 0])
        await dial_in()
        assert await self.booked(hass) == (3.46, "253.36")
        with fails_with("meter_has_readings"):
            await on_meter(hass, "meter_add_reading", reading=251, at=moment(hour(5)))

    async def test_they_stay_with_another_logger(self, hass, clock, entry, port):
        new = Logger("863703030668243", KEY.encode())
        fields = {"key": KEY, "port": port, "listen_address": "127.0.0.1"}
        await submit(hass, await reconfigure(hass, entry, imei=new.imei, **fields), {})
        for count in (0, 10):
            clock.jump_wall_clock(HOUR)
            new.log_reading(new.now, [count, 0, 0, 0])
            await new.call("127.0.0.1", port)
        assert await self.booked(hass) == (5.2, "255.1")

    async def test_one_that_is_typed_again_replaces_the_first(self, hass):
        await asyncio.sleep(120)
        await on_meter(hass, "meter_add_reading", reading=253)
        assert await self.booked(hass) == (3.1, "253.0")

    @pytest.mark.parametrize(
        ("pulses", "wanted"), [(0, (6.1, "0.0")), (650, (6.6, "0.5"))]
    )
    async def test_an_exchange_among_them_books_nothing_twice(
        self, hass, clock, upload, pulses, wanted
    ):
        clock.jump_wall_clock(DAY)
        fields = {"final_reading": 256, "first_reading": 0}
        await on_meter(hass, "meter_replace", at=moment(time.time()), **fields)
        assert await self.booked(hass) == (6.1, "0.0")
        await upload(1010 + pulses, step=7 * DAY)
        assert await self.booked(hass) == wanted

    async def test_one_of_the_next_meter_replaces_none(self, hass):
        await asyncio.sleep(120)
        await on_meter(hass, "meter_replace", at=moment(time.time()), first_reading=0)
        await asyncio.sleep(120)
        await on_meter(hass, "meter_add_reading", reading=0.01)
        assert await self.booked(hass) == (5.11, "0.01")

    async def test_a_slip_is_refused_or_undone(self, hass, clock, entry):
        clock.jump_wall_clock(DAY)
        for reading, error in (
            (2560, "meter_books_too_much"),
            (25.6, "meter_reading_out_of_line"),
        ):
            with fails_with(error):
                await on_meter(hass, "meter_add_reading", reading=reading)
        form = await options_flow(hass, entry, "meter_reading", {"reading": "x"})
        assert form["errors"] == {"reading": "invalid_number"}
        await answer(hass, form, {"reading": "256"})
        await on_meter(hass, "meter_add_reading", reading=2560, confirm=True)
        await untick(hass, entry, "2560")
        assert await self.booked(hass) == (6.1, "256.0")


@pytest.mark.parametrize("later", ["dial", "exchange"])
async def test_a_later_reading_cancels_none_by_eye(hass, clock, entry, upload, later):
    await upload(1000, 1240)
    clock.jump_wall_clock(9 * DAY)
    await on_meter(hass, "meter_add_reading", reading=15.4)
    clock.jump_wall_clock(HOUR)
    if later == "dial":
        await describe(hass, entry, dial="15.4")
    else:
        await on_meter(
            hass,
            "meter_replace",
            at=moment(time.time()),
            first_reading=0,
            final_reading=15.4,
        )
    row = await report(hass, hour(0), time.time())
    assert (row["start_reading"], row["use"]) == (10, 5.4)


async def test_a_final_reading_shares_the_pulses_of_a_silence(
    hass, clock, entry, upload
):
    await upload(1000, 1010)
    await describe(hass, entry, dial="100")
    clock.jump_wall_clock(3 * DAY)
    await on_meter(
        hass,
        "meter_replace",
        at=moment(time.time()),
        first_reading=0,
        final_reading=103,
    )
    await upload(1360, step=7 * DAY)
    assert (round(sum(await hours(hass)), 3), state(hass, WATER)) == (3.6, "0.5")


async def test_what_belongs_to_a_new_meter_follows_its_exchange(
    hass, entry, twelve_hours
):
    await exchange(hass, 8, final_reading=18)
    await describe(hass, entry, litres_per_pulse="1")
    await set_options(hass, entry, "meter_details", {}, {"serial": "007"})
    await exchange(hass, 6, final_reading=18)
    assert await hours(hass) == [1] * 6 + [0.1] * 6
    await exchange(hass, 6, first=0.5)
    await set_options(hass, entry, "meter_replace", {"at": local_text(hour(6))})
    assert sum("not in force" in each for each in await history(hass, entry)) == 3
    (shown,) = (await report(hass, hour(0), hour(12)))["exchanges"]
    assert list(shown.values())[2:] == [18, "007", 0.5]
    await describe(hass, entry, kept_changes=[])
    assert await hours(hass) == [1] * 12


async def test_an_old_form_overwrites_no_weight_and_takes_no_other_unit(
    hass, entry, upload
):
    await upload(1, 2)
    second = ("rtu_input", {"input": "2", "kind": "water"})
    forms = [
        await options_flow(hass, entry, *steps) for steps in (second, ("rtu_input", {}))
    ]
    await describe(hass, entry, number="2", litres_per_pulse="100")
    await describe(hass, entry, "electricity")
    before = entry.options
    await answer(hass, forms[0], {})
    refused = await answer(hass, forms[1], {"price": "59.80 /m3"})
    assert (refused["errors"], entry.options) == (
        {"base": "meter_changed_elsewhere"},
        before,
    )


async def test_a_meter_that_was_never_heard_is_read_by_eye(hass, clock, entry):
    await on_meter(hass, "meter_add_reading", reading=2500)
    for reading in (250, 253):
        await on_meter(hass, "meter_add_reading", reading=reading)
        clock.jump_wall_clock(9 * DAY)
    row = await report(hass, NOON, time.time())
    assert (row["start_reading"], row["use"], state(hass, WATER)) == (250, 3, "253.0")


@pytest.mark.parametrize(
    "kind", [InputType.TEMPERATURE, InputType.HOUR_METER, InputType.OFF]
)
async def test_an_input_that_counts_no_pulses_is_no_meter(
    hass, entry, logger, dial_in, kind
):
    logger.set_input_type(2, kind)
    await dial_in()
    form = await options_flow(hass, entry, "rtu_input", {"input": "2", "kind": "water"})
    assert form["errors"] == {"base": "rtu_input_not_a_counter"}
