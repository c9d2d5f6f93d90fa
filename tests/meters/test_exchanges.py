"""An exchange of a wired or a radio meter, told in any order and at any time."""

import asyncio
from datetime import UTC, datetime, timedelta
import time
from zoneinfo import ZoneInfo

from homeassistant.data_entry_flow import FlowResultType
import pytest

from custom_components.fieldlink.meters.views.labels import local_text
from simulators.pulsar import Receiver
from simulators.pulsar_meter import History, Meter
from tests.common import (
    add_entry,
    fails_with,
    options_flow,
    reconfigure,
    set_options,
    start_flow,
    state,
    statistic,
    submit,
)
from tests.families.pulsar import conftest as radio
from tests.families.pulsar.conftest import METER, NEIGHBOUR, POLL, body, define
from tests.families.pulsar_meter import conftest as wired

from .conftest import answer, history, moment, on_meter, report, untick
from .test_recorder import JOURNAL, restart

HOUR, DAY = 3600, 86400
NEW = 6001


async def booked(hass, statistic_id):
    return round(list((await statistic(hass, statistic_id)).values())[-1], 6)


class Wired:
    """A wired meter that has used 0.408 m³, and stands at 102.408."""

    def __init__(self, hass, clock, new_bus):
        self.hass, self.clock, self.began = hass, clock, time.time()
        since = moment(time.time() // HOUR * HOUR - 9 * HOUR)
        old = Meter(histories={1: History(102, since).extend([0.102] * 4)}, jitter=0)
        self.bus = new_bus(old, baudrate=9600)

    async def start(self):
        await self.hass.config.async_set_time_zone("UTC")
        self.device = await self.bus.serve_tcp()
        self.entry = await add_entry(self.hass, "pulsar_meter", device=self.device)
        await asyncio.sleep(30)
        return self

    async def reconfigure(self, dial=0.05):
        # It has lain in its box for days.
        self.new = History(dial, datetime.now(UTC) - timedelta(days=9))
        self.bus.devices[0] = Meter(777, histories={1: self.new}, jitter=0)
        asked = await reconfigure(
            self.hass, self.entry, device=self.device, address="777"
        )
        await submit(self.hass, asked, {})
        await asyncio.sleep(30)

    async def use(self, *amounts):
        for amount in amounts:
            self.new.add(amount)
            self.clock.jump_wall_clock(HOUR)
            await asyncio.sleep(70)

    async def tell(self, at, **fields):
        fields = {"final_reading": 102.41, "first_reading": 0.05} | fields
        return await on_meter(
            self.hass, "meter_replace", wired.WATER, at=moment(at), **fields
        )


@pytest.fixture
async def flat(recorder, hass, clock, new_bus):
    return await Wired(hass, clock, new_bus).start()


@pytest.mark.parametrize("hours_off", [0, -5, 5])
@pytest.mark.parametrize("told", ["before", "after", "long after"])
async def test_a_wired_exchange_books_the_last_litres(hass, flat, told, hours_off):
    at = time.time() + hours_off * HOUR
    if told == "before":
        await flat.tell(min(at, time.time()))
    await flat.reconfigure()
    if told == "after":
        await flat.tell(min(at, time.time()))
    if told != "long after":
        assert await booked(hass, wired.STATISTIC) == pytest.approx(0.41, abs=1e-5)
    await flat.use(*[0.01] * 7)
    if told == "long after":
        await flat.tell(at)
    assert await booked(hass, wired.STATISTIC) == pytest.approx(0.48, abs=1e-5)
    row = await report(hass, flat.began - DAY, time.time(), wired.WATER)
    (exchange,) = row["exchanges"]
    assert (row["start_reading"], row["end_reading"], row["serial"]) == (
        102,
        0.12,
        "00000777",
    )
    assert list(exchange.values())[1:] == ["12345678", 102.41, "00000777", 0.05]
    assert ("replaced" in row["remarks"], state(hass, wired.WATER)) == (True, "0.12")


async def test_reconfigure_alone_is_an_exchange(hass, flat):
    await flat.reconfigure()
    await flat.use(0.01, 0.01)
    row = await report(hass, flat.began - DAY, time.time(), wired.WATER)
    assert [row["use"], *list(row["exchanges"][0].values())[2::2]] == pytest.approx(
        [0.428, 102.408, 0.05], abs=1e-5
    )


@pytest.mark.parametrize("is_reconfigured", [False, True])
async def test_a_misplaced_point_is_refused_or_asked_about(hass, flat, is_reconfigured):
    if is_reconfigured:
        await flat.reconfigure()
    with fails_with("meter_books_too_much"):
        await flat.tell(time.time(), final_reading=1024.1)
    with fails_with("meter_final_too_low"):
        await flat.tell(time.time(), final_reading=10.241)
    typed = {"final_reading": "1024.1", "first_reading": "0.05"}
    asked = await options_flow(hass, flat.entry, "meter_replace", typed)
    assert asked["step_id"] == "meter_books_too_much"
    assert asked["description_placeholders"]["amount"].startswith("921&#46;692")
    form = await answer(hass, asked, {})
    shown = {str(key): key.description for key in form["data_schema"].schema}
    assert shown["final_reading"] == {"suggested_value": "1024.1"}
    assert await booked(hass, wired.STATISTIC) == pytest.approx(0.408, abs=1e-5)
    await answer(hass, await answer(hass, form, typed), {"confirm": True})
    assert await booked(hass, wired.STATISTIC) == pytest.approx(922.1, abs=1e-4)
    await untick(hass, flat.entry, "Replaced")
    assert await booked(hass, wired.STATISTIC) == pytest.approx(0.408, abs=1e-5)


async def test_a_first_reading_far_below_the_counts_books_nothing(hass, flat):
    await flat.tell(time.time(), first_reading=0)
    await flat.reconfigure(500)
    await flat.use(0.01, 0.01)
    row = await report(hass, flat.began - DAY, time.time(), wired.WATER)
    assert (row["use"], row["estimated"]) == (pytest.approx(0.43, abs=1e-4), True)


@pytest.mark.parametrize("is_told", [False, True])
async def test_a_journal_lost_after_an_exchange_hides_no_use(
    hass, flat, tmp_path, is_told
):
    await flat.reconfigure()
    if is_told:
        await flat.tell(time.time())
    await flat.use(0.01, 0.01)
    before = await statistic(hass, wired.STATISTIC)
    await restart(hass, flat.entry, (tmp_path / JOURNAL).unlink)
    await asyncio.sleep(60)
    after = await statistic(hass, wired.STATISTIC)
    assert {hour: after[hour] for hour in before} == pytest.approx(before)
    row = await report(hass, flat.began - DAY, time.time(), wired.WATER)
    assert (row["use"], row["end_reading"]) == (None, 0.07)
    assert "no_readings" in row["remarks"]


class Radio:
    """A radio meter that has used 0.05 m³, and stands at 123.456."""

    def __init__(self, hass, clock, new_bus):
        self.hass, self.clock, self.began = hass, clock, time.time()
        self.receiver = Receiver(zone=ZoneInfo(radio.ZONE))
        hour = self.receiver.clock.replace(minute=0, second=0)
        for back in range(5, -1, -1):
            self.receiver.hear(
                METER, body(123456 - 10 * back), hour - timedelta(hours=back)
            )
        self.receiver.hear(NEIGHBOUR, body(777_000), hour)
        self.bus = new_bus(self.receiver, baudrate=9600)

    async def start(self):
        await self.hass.config.async_set_time_zone(radio.ZONE)
        asked = await start_flow(self.hass, "pulsar", device=await self.bus.serve_tcp())
        chosen = {"transmitters": [str(METER), str(NEIGHBOUR)]}
        self.entry = (await submit(self.hass, asked, chosen))["result"]
        await asyncio.sleep(30)
        await define(self.hass, self.entry, "123.456")
        return self

    async def hear(self, *litres, address=METER, step=HOUR, layout=body):
        for each in litres:
            self.clock.jump_wall_clock(step)
            self.receiver.hear(address, layout(each))
            await asyncio.sleep(POLL)

    async def tell(self, at=None, **fields):
        fields = {"final_reading": 123.458, "first_reading": 0.05} | fields
        at = moment(at or time.time())
        return await on_meter(self.hass, "meter_replace", radio.WATER, at=at, **fields)

    async def row(self):
        return await report(self.hass, self.began - DAY, time.time(), radio.WATER)


@pytest.fixture
async def house(recorder, hass, clock, new_bus):
    return await Radio(hass, clock, new_bus).start()


@pytest.mark.parametrize("first", [50, 120_000, 500_000], ids=["new", "near", "higher"])
@pytest.mark.parametrize("told", ["hours early", "in time", "now", "weeks later"])
async def test_a_radio_exchange_is_found_in_the_counts(hass, house, told, first):
    fields = {"first_reading": first / 1000, "final_reading": 123.478}
    if told == "hours early":
        await house.tell(**fields)
    await house.hear(123_466, 123_476)
    exchanged = time.time()
    if told == "in time":
        await house.tell(**fields)
    await house.hear(first + 10, first + 20, first + 30)
    await house.hear(first + 40, step=20 * DAY if told == "weeks later" else HOUR)
    if told in ("now", "weeks later"):
        used = datetime.fromisoformat((await house.tell(**fields))["at"])
        assert exchanged < used.timestamp() < exchanged + HOUR + POLL
    assert await booked(hass, radio.STATISTIC) == 0.112
    row = await house.row()
    (exchange,) = row["exchanges"]
    assert (exchange["final_reading"], exchange["first_reading"]) == (
        123.478,
        first / 1000,
    )
    assert (row["use"], row["end_reading"]) == (0.112, (first + 40) / 1000)
    assert float(state(hass, radio.WATER)) == row["end_reading"]


async def test_the_form_says_when_the_counts_show_the_exchange(hass, house):
    await house.hear(60)
    shown = local_text(time.time() - POLL - 1)[:16].replace(":", "&#58;")
    await house.hear(70, 80)
    typed = {"first_reading": "0.05", "final_reading": "123,458"}
    asked = await options_flow(hass, house.entry, "meter_replace", typed)
    assert asked["description_placeholders"]["at"] == shown
    assert (await answer(hass, asked, {}))["type"] is FlowResultType.CREATE_ENTRY
    assert await booked(hass, radio.STATISTIC) == 0.082


async def test_telling_an_exchange_again_moves_it(hass, house):
    await house.hear(60, 70)
    await house.tell(time.time() - 3 * HOUR)
    await house.tell()
    assert (
        await booked(hass, radio.STATISTIC),
        len((await house.row())["exchanges"]),
    ) == (0.072, 1)


async def test_an_exchange_that_the_counts_deny_books_nothing(hass, house):
    at = time.time()
    await house.tell(final_reading=None)
    await house.hear(123_556, 123_656, step=2 * DAY)
    row = await house.row()
    assert (row["use"], row["exchanges"], state(hass, radio.WATER)) == (
        0.25,
        [],
        "123.656",
    )
    with fails_with("meter_exchange_not_seen"):
        await house.tell(at + 60, final_reading=None)


async def test_another_layout_keeps_an_exchange(hass, house):
    await house.tell()
    await house.hear(60, 128)
    assert await booked(hass, radio.STATISTIC) == 0.13
    await set_options(
        hass, house.entry, "pulsar_edit", {}, {"type": "u24"}, "pulsar_save"
    )
    await asyncio.sleep(10)
    assert await booked(hass, radio.STATISTIC) == 0.13


@pytest.mark.parametrize("told", ["hours early", "in time", "afterwards"])
async def test_a_new_transmitter_feeds_the_same_meter(hass, house, told):
    fields = {"transmitter": f"0x{NEW:08X}", "final_reading": 123.468, "serial": "007"}
    if told == "hours early":
        await house.tell(**fields)
    await house.hear(123_466)
    if told == "in time":
        await house.tell(**fields)
    await house.hear(60, 70, address=NEW)
    # The old one is still heard from the store room.
    await house.hear(123_468)
    if told == "afterwards":
        await house.tell(**fields)
        await asyncio.sleep(30)
    await hass.config_entries.async_reload(house.entry.entry_id)
    await house.hear(100, address=NEW, step=3 * DAY)
    assert (await booked(hass, radio.STATISTIC), state(hass, radio.WATER)) == (
        0.112,
        "0.1",
    )
    found = await on_meter(hass, "meter_report", "all", start=moment(house.began - DAY))
    rows = {row["entity_id"]: (row["use"], row["serial"]) for row in found["meters"]}
    assert (rows[radio.WATER], len(rows)) == ((0.112, "007"), 1)
    assert state(hass, "binary_sensor.transmitter_5001_overdue") == "off"
    form = await options_flow(
        hass, house.entry, "pulsar_follow", {"transmitters": [str(NEW)]}
    )
    assert form["errors"] == {"base": "pulsar_needs_both"}
    await untick(hass, house.entry, "Replaced")
    await asyncio.sleep(30)
    assert await booked(hass, radio.STATISTIC) == 0.062


async def test_a_transmitter_that_goes_on_after_a_slip_can_be_overdue(
    hass, clock, house
):
    await house.tell(transmitter=NEW)
    await house.hear(123_466, 123_476, 123_486, 123_496, step=2 * DAY)
    assert state(hass, radio.WATER) == "123.496"
    clock.jump_wall_clock(10 * DAY)
    await asyncio.sleep(600)
    assert state(hass, "binary_sensor.transmitter_5001_overdue") == "on"


async def test_a_new_model_is_read_by_its_own_reading(hass, house):
    def other(litres):
        return b"\x01" * 9 + (litres * 10).to_bytes(4, "little")

    await house.hear(60, 70, address=NEW, layout=other)
    followed = {"transmitters": [str(METER), str(NEW)]}
    await set_options(hass, house.entry, "pulsar_follow", followed)
    await asyncio.sleep(30)
    layout = {"offset": 9, "type": "u32", "byte_order": "little", "scale": "0.0001"}
    reading = {"transmitter": str(NEW)}
    await set_options(
        hass, house.entry, "pulsar_reading", reading, layout, "pulsar_save"
    )
    await asyncio.sleep(5)
    await house.tell(transmitter=NEW)
    await house.hear(80, address=NEW, layout=other)
    assert (await booked(hass, radio.STATISTIC), state(hass, radio.WATER)) == (
        0.082,
        "0.08",
    )
    assert state(hass, "sensor.transmitter_6001_water") is None


async def test_a_transmitter_that_cannot_be_the_new_one_is_refused(hass, house, flat):
    await set_options(
        hass, house.entry, "pulsar_edit", {}, {"reuse": True}, "pulsar_save"
    )
    await asyncio.sleep(10)
    for typed, error in (
        ("five", "pulsar_invalid_transmitter"),
        (NEIGHBOUR, "meter_books_too_much"),
    ):
        await house.hear(777_010, address=NEIGHBOUR)
        with fails_with(error):
            await house.tell(time.time() - 600, transmitter=typed)
    neighbour = {"input": f"pulsar_{NEIGHBOUR}_1"}
    await set_options(hass, house.entry, "meter_choose", neighbour, {"name": "Flat 2"})
    with fails_with("meter_transmitter_taken"):
        await house.tell(transmitter=NEIGHBOUR)
    with fails_with("meter_has_no_transmitter"):
        await flat.tell(time.time(), transmitter=NEW)
    assert await history(hass, house.entry) == []


async def test_a_silent_radio_meter_is_read_by_eye(hass, clock, house):
    clock.jump_wall_clock(10 * DAY)
    await on_meter(hass, "meter_add_reading", radio.WATER, reading="125,456 m3")
    assert (await booked(hass, radio.STATISTIC), state(hass, radio.WATER)) == (
        2.05,
        "125.456",
    )
    await house.hear(125_556, 125_566, step=DAY)
    assert (await booked(hass, radio.STATISTIC), state(hass, radio.WATER)) == (
        2.16,
        "125.566",
    )
    with fails_with("meter_reading_out_of_line"):
        await on_meter(hass, "meter_add_reading", radio.WATER, reading=12.5)


@pytest.mark.parametrize("stray", [900_000, 123_456, 3])
@pytest.mark.parametrize("place", [0, 1, 3])
async def test_a_stray_message_beside_an_exchange_changes_nothing(
    hass, house, stray, place
):
    await house.tell()
    counts = list(range(60, 140, 10))
    counts.insert(place, stray)
    await house.hear(*counts)
    assert (await booked(hass, radio.STATISTIC), state(hass, radio.WATER)) == (
        0.132,
        "0.13",
    )


async def test_a_reading_is_mended_by_telling_the_exchange_again(hass, clock, house):
    slips = {"first_reading": 0.5, "final_reading": 126.9, "transmitter": NEW + 1}
    await house.tell(serial="007", **slips)
    clock.jump_wall_clock(5 * HOUR)
    await house.tell(transmitter=NEW)
    await house.tell(final_reading=123.46)
    await house.hear(60, 70, address=NEW)
    row = await house.row()
    assert (row["use"], row["serial"], len(row["exchanges"])) == (0.074, "007", 1)


async def test_two_exchanges_within_hours_stay_two(hass, house):
    await house.hear(60, 170)
    await house.tell(time.time() - 2 * HOUR, final_reading=None)
    await house.hear(10, 20)
    await house.tell(time.time() - 2 * HOUR, final_reading=None, first_reading=0)
    row = await house.row()
    assert (row["use"], len(row["exchanges"])) == (0.19, 2)


async def test_a_transmitter_that_is_never_heard_stops_no_meter(hass, house):
    at = time.time()
    await house.tell(transmitter=NEW, final_reading=None)
    await house.hear(123_556, 123_656, step=2 * DAY)
    assert await booked(hass, radio.STATISTIC) == 0.25
    assert state(hass, radio.WATER) == "123.656"
    with fails_with("meter_exchange_not_seen"):
        await house.tell(at, transmitter=NEW + 1, final_reading=None)
    await house.hear(60, 70)
    await house.tell(final_reading=123.66)
    assert (await booked(hass, radio.STATISTIC), state(hass, radio.WATER)) == (
        0.274,
        "0.07",
    )


async def test_confirming_one_amount_lets_no_other_through(hass, house):
    await house.tell(final_reading=223.456, first_reading=0, confirm=True)
    await house.hear(60_150, 60_160)
    assert await booked(hass, radio.STATISTIC) == 100.06
