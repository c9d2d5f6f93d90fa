import asyncio
from collections import Counter
from datetime import UTC, datetime, timedelta
import time

from homeassistant.const import EVENT_HOMEASSISTANT_STARTED
from homeassistant.core import CoreState
import pytest

from custom_components.fieldlink.diagnostics import async_get_config_entry_diagnostics
from simulators.umka200 import Reader
from simulators.wire import Lose
from tests.common import (
    act,
    add_entry,
    call,
    device_id,
    entities_overview,
    fails_with,
    our_log,
    record_events,
    set_options,
    state,
    statistic,
    until,
)

from .conftest import METER, NEIGHBOUR, POLL, STATISTIC, WATER, body, define

HOUR = 3600
NOON = int(datetime(2026, 12, 1, 12, tzinfo=UTC).timestamp())
SIX_HOURS = {NOON - HOUR * (6 - n): n / 100 for n in range(6)}
DRIFT = "sensor.pulsar_12345678_clock_drift"


async def test_entities(hass, entry, snapshot):
    await define(hass, entry, "123.456")
    assert entities_overview(hass, entry) == snapshot


@pytest.mark.parametrize("order", ["oldest_first", "newest_first", "shuffled"])
async def test_a_field_defined_later_gets_its_past(hass, receiver, add, order):
    receiver.date_order = order
    entry = await add()
    receiver.powered = False
    await define(hass, entry, "123.456", price="100", price_from="2026-01-01")
    assert await statistic(hass, STATISTIC) == SIX_HOURS
    assert max((await statistic(hass, f"{STATISTIC}_cost")).values()) == 5


async def test_a_changed_field_corrects_its_past(hass, entry):
    await define(hass, entry, "123.456", scale="0,01")
    await set_options(hass, entry, "pulsar_edit", {}, {"scale": "0.001"}, "pulsar_save")
    assert await statistic(hass, STATISTIC) == SIX_HOURS


async def test_a_definition_serves_every_meter_of_its_type(hass, receiver, add):
    receiver.hear(5003, body(5), vdi=9)
    entry = await add(METER, NEIGHBOUR, 5003)
    await define(hass, entry, "123.456", reuse=True)
    shown = [state(hass, f"sensor.transmitter_{n}_water") for n in (5001, 5002, 5003)]
    assert shown == ["123.456", "0.777", None]


async def test_a_plain_number_is_a_sensor_alone(hass, entry):
    steps = ({"kind": "number"}, {"offset": 1, "type": "u8", "scale": "0.5"})
    await set_options(hass, entry, "pulsar_reading", *steps, "pulsar_save")
    assert await statistic(hass, STATISTIC) == {}
    assert state(hass, "sensor.transmitter_5001_value") == "3.5"


async def test_short_and_strange_bodies_book_nothing(hass, receiver, entry):
    await define(hass, entry, "123.456")
    for data, shown in (
        (b"\1\2", "123.456"),
        (body(4 * 10**9), "4000000.0"),
        (body(123466), "123.466"),
    ):
        receiver.hear(METER, data)
        await asyncio.sleep(POLL)
        assert state(hass, WATER) == shown
    assert max((await statistic(hass, STATISTIC)).values()) == 0.06


async def test_each_message_is_read_and_announced_once(hass, receiver, messages, add):
    entry = await add()
    await define(hass, entry, "123.456")
    assert messages == []
    receiver.hear(METER, body(123460), rssi=99)
    await asyncio.sleep(POLL)
    assert (messages[0]["body"], messages[0]["signal"]) == (body(123460).hex(" "), 99)
    await hass.config_entries.async_unload(entry.entry_id)
    for litres in (123470, 123480):
        await asyncio.sleep(HOUR)
        receiver.hear(METER, body(litres))
    hass.set_state(CoreState.starting)
    await hass.config_entries.async_setup(entry.entry_id)
    await asyncio.sleep(10)
    await hass.config_entries.async_reload(entry.entry_id)
    await asyncio.sleep(10)
    assert len(messages) == 1
    hass.set_state(CoreState.running)
    hass.bus.async_fire(EVENT_HOMEASSISTANT_STARTED)
    await asyncio.sleep(1)
    await hass.config_entries.async_reload(entry.entry_id)
    await asyncio.sleep(POLL)
    assert [m["body"] for m in messages[1:]] == [
        body(n).hex(" ") for n in (123470, 123480)
    ]
    reads = Counter(read[:2] for read in receiver.message_reads if not read[2])
    assert (len(reads), set(reads.values())) == (9, {1})
    assert max((await statistic(hass, STATISTIC)).values()) == 0.074


async def test_a_poll_with_nothing_new_reads_only_the_list(receiver, entry):
    receiver.requests.clear()
    receiver.hear(NEIGHBOUR, body(1))
    await asyncio.sleep(POLL)
    assert [function for function, _ in receiver.requests] == [0x12, 0x12]


async def test_a_message_that_will_not_come_holds_up_no_other(
    receiver, bus, entry, messages
):
    stuck = receiver.hear(METER, body(1), receiver.clock - timedelta(seconds=9))
    receiver.hear(METER, body(2))
    date = bytes((stuck.at.hour, stuck.at.minute, stuck.at.second))
    bus.inject(Lose(), lambda request, _: request[4] == 0x11 and date in request)
    await until(lambda: messages, POLL + 15, 1)
    assert [m["body"] for m in messages] == [body(2).hex(" ")]
    await asyncio.sleep(POLL)
    assert len(messages) == 2


async def test_the_newest_message_is_read_even_if_not_listed(receiver, add, messages):
    receiver.dates_given = "oldest"
    for minutes in range(50, 0, -1):
        receiver.hear(METER, body(1), receiver.clock - timedelta(minutes=minutes))
    await add()
    receiver.hear(METER, body(2))
    await asyncio.sleep(POLL)
    assert len(messages) == 1


async def test_overdue_is_the_transmitters_silence_not_ours(hass, receiver, entry):
    overdue = "binary_sensor.transmitter_5001_overdue"
    await set_options(hass, entry, "pulsar_behaviour", {"overdue_after": 1})
    await hass.config_entries.async_unload(entry.entry_id)
    await asyncio.sleep(2 * HOUR)
    receiver.hear(METER, body(1))
    await hass.config_entries.async_setup(entry.entry_id)
    await until(lambda: state(hass, overdue) in ("on", "off"))
    assert state(hass, overdue) == "off"
    await asyncio.sleep(HOUR + POLL)
    assert state(hass, overdue) == "on"


@pytest.mark.parametrize("offset", [-HOUR, 3 * HOUR, -20 * 365 * 24 * HOUR])
async def test_dates_by_a_wrong_clock_are_put_right(hass, receiver, add, offset):
    receiver.clock_offset = offset
    sender = receiver.transmitters[METER]
    old, sender.messages = sender.messages, []
    for message in old:
        receiver.hear(METER, message.body, message.at + timedelta(seconds=offset - 600))
    entry = await add(NEIGHBOUR)
    assert abs(receiver.clock_offset) < 2
    await set_options(hass, entry, "pulsar_follow", {"transmitters": ["5001"]})
    await asyncio.sleep(10)
    found = await act(
        hass, "pulsar_get_messages", device_id(hass, entry, "Transmitter 5001")
    )
    dated = [
        datetime.fromisoformat(m["received_at"]).timestamp() for m in found["messages"]
    ]
    assert dated == pytest.approx([hour + HOUR - 600 for hour in SIX_HOURS], abs=2)


@pytest.mark.parametrize("sync", [True, False])
@pytest.mark.parametrize("change", ["2027-03-28T01:00Z", "2027-10-31T01:00Z"])
async def test_daylight_saving_moves_no_message(
    hass, clock, receiver, entry, messages, change, sync
):
    await set_options(hass, entry, "pulsar_behaviour", {"sync_clock": sync})
    await hass.config_entries.async_unload(entry.entry_id)
    clock.jump_wall_clock(
        datetime.fromisoformat(change).timestamp() - HOUR - time.time()
    )
    await hass.config_entries.async_setup(entry.entry_id)
    heard = []
    for _ in range(11):
        await asyncio.sleep(700)
        receiver.hear(METER, body(1))
        heard.append(time.time())
    await asyncio.sleep(POLL)
    dated = [datetime.fromisoformat(m["received_at"]).timestamp() for m in messages]
    assert dated == pytest.approx(heard, abs=2)
    assert (abs(float(state(hass, DRIFT))) < 2) == (sync or "-10-" in change)


@pytest.mark.parametrize(
    ("answer", "error"),
    [("refuse", "pulsar_clock_refused"), ("error", "pulsar_locked")],
)
async def test_the_sync_button(hass, receiver, entry, answer, error):
    button = "button.pulsar_12345678_sync_clock"
    receiver.clock_offset, receiver.clock_write = 500, answer
    with fails_with(error):
        await call(hass, "press", button)
    receiver.clock_write = "accept"
    await call(hass, "press", button)
    assert abs(receiver.clock_offset) < 2


async def test_the_action_and_diagnostics_give_bodies(hass, entry):
    meter = device_id(hass, entry, "Transmitter 5001")
    period = {"start": "2026-12-01 11:30", "end": "2026-12-01 12:30"}
    message = {
        "body": body(123446).hex(" "),
        "received_at": "2026-12-01T11:00:00+00:00",
        "sent_at": "2026-12-01T12:00:00",
        "signal": 120,
    }
    assert await act(hass, "pulsar_get_messages", meter, **period) == {
        "messages": [message],
        "truncated": False,
    }
    assert (
        message
        in (await async_get_config_entry_diagnostics(hass, entry))["samples"][METER]
    )
    with fails_with("range_backwards"):
        await act(
            hass, "pulsar_get_messages", meter, start=period["end"], end=period["start"]
        )
    with fails_with("wrong_target"):
        await act(hass, "pulsar_get_messages", entry)


@pytest.mark.usefixtures("all_entities")
async def test_an_outage_is_two_log_lines_and_ends_soon(hass, receiver, entry, caplog):
    signal = "sensor.transmitter_5001_raw_signal"
    receiver.powered = False
    await asyncio.sleep(HOUR)
    assert state(hass, signal) == "unavailable"
    receiver.powered = True
    await until(lambda: state(hass, signal) == "120", 30)
    assert len(our_log(caplog)) == 2


@pytest.mark.parametrize("turnaround", [0.01, 4.5, 5.3])
async def test_a_slow_answer_is_nobody_elses(hass, bus, receiver, entry, turnaround):
    bus.devices.append(reader := Reader(1, baudrate=9600))
    await add_entry(
        hass, "umka200", device=entry.data["device"], baudrate=9600, address=1
    )
    (card,) = (e for e in hass.states.async_entity_ids("event") if e.endswith("card"))
    scans = record_events(hass, card)
    await set_options(hass, entry, "pulsar_behaviour", {"poll_interval": 5})
    receiver.turnaround = turnaround
    await asyncio.sleep(30)
    assert scans == []
    reader.present("rfid_125", bytes.fromhex("0102030405"))
    await asyncio.sleep(30)
    assert len(scans) == 1


async def test_a_believable_spike_is_taken_back(hass, receiver, entry):
    await define(hass, entry, "123.456")
    for litres in (123466, 150000, 123476, 123486):
        await asyncio.sleep(HOUR)
        receiver.hear(METER, body(litres))
    await asyncio.sleep(POLL)
    assert max((await statistic(hass, STATISTIC)).values()) == 0.08


async def test_our_own_late_clock_misdates_nothing(
    hass, clock, receiver, entry, messages
):
    await hass.config_entries.async_unload(entry.entry_id)
    await asyncio.sleep(4 * HOUR)
    receiver.hear(METER, body(1))
    heard_at = time.time()
    clock.jump_wall_clock(-4 * HOUR)
    receiver.clock_offset += 4 * HOUR
    await hass.config_entries.async_setup(entry.entry_id)
    await asyncio.sleep(60)
    clock.jump_wall_clock(4 * HOUR)
    receiver.clock_offset -= 4 * HOUR
    await asyncio.sleep(POLL)
    dated = [datetime.fromisoformat(m["received_at"]).timestamp() for m in messages]
    assert (dated, receiver.clock_writes) == (pytest.approx([heard_at], abs=2), [])


@pytest.mark.parametrize("function", [0x10, 0x11])
async def test_silence_about_one_transmitter_starves_nobody(
    hass, receiver, bus, add, function
):
    for _ in range(100):
        bus.inject(
            Lose(), lambda sent, _: sent[4] == function and sent[6] == METER % 256
        )
    entry = await add(METER, NEIGHBOUR)
    assert entry.runtime_data.station.misses <= 2
    heard = record_events(hass, "event.transmitter_5002_message")
    receiver.hear(NEIGHBOUR, body(800))
    await asyncio.sleep(2 * POLL)
    assert len(heard) == 1


async def test_a_list_may_end_in_silence(hass, bus, add):
    for _ in range(20):
        bus.inject(Lose(), lambda sent, _: sent[4] == 0x12 and sent[6] == 1)
    await add()
    assert state(hass, "sensor.pulsar_12345678_transmitters") == "2"


async def test_news_and_undatable_messages_are_announced(hass, receiver, entry):
    heard = record_events(hass, "event.transmitter_5002_message")
    receiver.powered = False
    await set_options(hass, entry, "pulsar_follow", {"transmitters": ["5002"]})
    await asyncio.sleep(600)
    receiver.hear(NEIGHBOUR, body(1))
    receiver.powered = True
    await asyncio.sleep(30)
    receiver.hear(NEIGHBOUR, body(2), receiver.clock.replace(year=2001))
    await asyncio.sleep(POLL)
    assert [bool(message["received_at"]) for message in heard] == [True, False]


async def test_an_hour_that_comes_twice_loses_no_message(
    hass, clock, receiver, entry, messages
):
    autumn = datetime.fromisoformat("2027-10-31T01:00Z").timestamp()
    clock.jump_wall_clock(autumn - 2 * HOUR - time.time())
    await asyncio.sleep(HOUR / 2)
    for litres in range(4):
        receiver.hear(METER, body(litres), receiver.clock.replace(minute=29, second=0))
        await asyncio.sleep(HOUR)
    assert [m["body"] for m in messages] == [body(n).hex(" ") for n in range(4)]
