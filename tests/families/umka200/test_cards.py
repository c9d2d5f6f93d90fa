from asyncio import create_task, sleep
from collections import Counter

from homeassistant.core import CoreState
from homeassistant.setup import async_setup_component
import pytest
from pytest_homeassistant_custom_component.common import (
    async_capture_events,
    async_mock_service,
)

from custom_components.fieldlink.links.station import Station
from custom_components.fieldlink.protocols.umka200 import native
from custom_components.fieldlink.protocols.umka200.client import Umka200Client
from simulators.umka200 import RadioTag, Reader, frame
from simulators.wire import Corrupt, Delay, Join, Lose, LoseRequest, Noise
from tests.common import add_entry, call, device_id, repairs, set_options, state, until

from .conftest import ALICE, BOB, CARD, OUTPUT, asks, gives

PRESENT = "binary_sensor.umka200_11111111_card_present"


def ids(scans):
    return [bytes.fromhex(scan.data["tag_id"].replace("-", "")) for scan in scans]


def kinds(events):
    return [event["event_type"] for event in events]


@pytest.mark.parametrize(
    ("technology", "size"), [("rfid_125", 5), ("rfid_1356", 7), ("ibutton", 4)]
)
async def test_the_kind_in_use_is_read_twice_as_often_as_all_else(
    hass, entry, reader, bus, scans, technology, size
):
    delays = []
    for number in range(1, 22):
        await sleep(0.3 + number / 200)
        reader.present(technology, bytes([number]) * size)
        began = hass.loop.time()
        await until(lambda count=number: len(scans) == count, 1, 0.002)
        delays.append(hass.loop.time() - began)
    assert max(delays[1:]) < 0.07
    bus.log.clear()
    await sleep(10)
    counts = Counter(exchange.request for exchange in bus.log).most_common(4)
    assert [count for _, count in counts] == pytest.approx([200, 100, 100, 100], abs=4)


@pytest.mark.parametrize("shape", ["regular", "printed", "alternate"])
@pytest.mark.parametrize(
    ("technology", "tag_id", "more"),
    [
        (
            "rfid_125",
            "56-5A-57-7C-1F",
            {"decimal": 1515682847, "wiegand26": "087:31775"},
        ),
        ("rfid_1356", "04-BD-17-42-CE-20-84", {}),
        ("ibutton", "01-D7-A3-6A", {}),
    ],
)
async def test_a_tap_is_one_event_and_one_tag_scan(
    hass, reader, bus, scans, events, shape, technology, tag_id, more
):
    reader.reply_shape = shape
    entry = await add_entry(hass, "umka200", device=await bus.serve_tcp())
    await sleep(1)
    reader.present(technology, bytes.fromhex(tag_id.replace("-", "")))
    await sleep(5)
    assert events == [
        {"event_type": "scanned", "tag_id": tag_id, "technology": technology, **more}
    ]
    assert [(s.data["tag_id"], s.data["device_id"]) for s in scans] == [
        (tag_id, device_id(hass, entry))
    ]
    assert state(hass, PRESENT) is None


@pytest.mark.parametrize("sticky", [False, True])
async def test_a_held_card_scans_once_and_is_removed(
    hass, reader, entry, scans, events, sticky
):
    reader.sticky_tables = sticky
    for _ in range(2):
        reader.hold("rfid_125", ALICE)
        await sleep(10)
        assert state(hass, PRESENT) == "on"
        reader.release("rfid_125")
        await sleep(3)
        assert state(hass, PRESENT) == "off"
    assert ids(scans) == [ALICE, ALICE]
    assert kinds(events) == ["scanned", "removed"] * 2


async def test_a_reader_that_does_not_repeat_never_says_removed(
    hass, reader, entry, events
):
    reader.repeats_held_card = False
    reader.hold("rfid_125", ALICE)
    await sleep(10)
    assert kinds(events) == ["scanned"]
    assert state(hass, PRESENT) is None


async def test_two_cards_in_quick_succession_are_two_scans(
    reader, entry, scans, events
):
    reader.present("rfid_125", ALICE)
    reader.present("rfid_125", BOB)
    await sleep(1)
    assert ids(scans) == [ALICE, BOB]
    assert kinds(events) == ["scanned", "scanned"]


@pytest.mark.parametrize(("hold_off", "count"), [(0.5, 2), (5, 1)])
async def test_the_hold_off_decides_what_a_second_tap_is(
    hass, reader, entry, scans, hold_off, count
):
    await set_options(hass, entry, {"hold_off": hold_off})
    for _ in range(2):
        await sleep(1)
        reader.present("rfid_125", ALICE)
    await sleep(1)
    assert len(scans) == count


@pytest.mark.parametrize("sticky", [False, True])
async def test_cards_from_before_set_up_are_no_scans(
    hass, reader, bus, scans, events, sticky
):
    reader.sticky_tables = sticky
    for uid in [ALICE] * 12 + [BOB]:
        reader.present("rfid_125", uid)
    reader.hold("ibutton", b"\1\2\3\4")
    await add_entry(hass, "umka200", device=await bus.serve_tcp())
    await sleep(10)
    assert (scans, events) == ([], [])
    reader.present("rfid_125", BOB)
    await sleep(1)
    assert ids(scans) == [BOB]


async def test_a_lost_reply_does_not_end_the_emptying_of_a_table(
    hass, reader, bus, scans
):
    reader.present("rfid_125", ALICE)
    reader.present("rfid_125", BOB)
    bus.inject(Lose(), gives(ALICE))
    await add_entry(hass, "umka200", device=await bus.serve_tcp())
    await sleep(3)
    assert scans == []


async def test_cards_wait_for_automations_to_attach(hass, reader, bus, scans):
    hass.set_state(CoreState.starting)
    await add_entry(hass, "umka200", device=await bus.serve_tcp())
    await sleep(1)
    reader.present("rfid_125", ALICE)
    await sleep(1)
    hass.set_state(CoreState.running)
    await sleep(1)
    reader.present("rfid_125", BOB)
    await sleep(1)
    assert ids(scans) == [BOB]


@pytest.mark.parametrize("outage", ["unplugged", "frozen", "silent"])
async def test_an_outage_replays_nothing_and_the_next_card_triggers(
    hass, reader, bus, entry, scans, outage
):
    calls = async_mock_service(hass, "test", "open")
    trigger = {
        "trigger": "event.received",
        "target": {"entity_id": CARD},
        "options": {"event_type": ["scanned"]},
    }
    automation = {"triggers": [trigger], "actions": [{"action": "test.open"}]}
    assert await async_setup_component(hass, "automation", {"automation": automation})
    begin, end = {
        "unplugged": (bus.unplug, bus.plug),
        "frozen": (bus.freeze, bus.thaw),
        "silent": (bus.devices.clear, lambda: bus.devices.append(reader)),
    }[outage]
    await (begin() or sleep(0))
    await until(lambda: state(hass, CARD) == "unavailable")
    await sleep(60)
    reader.present("rfid_125", ALICE)
    await (end() or sleep(0))
    await until(lambda: state(hass, CARD) != "unavailable", within=30)
    reader.present("rfid_125", BOB)
    await sleep(1)
    assert ids(scans) == [BOB]
    assert len(calls) == 1


@pytest.mark.parametrize("interruption", ["reload", "power_cut"])
async def test_a_card_held_throughout_scans_once(
    hass, reader, entry, scans, interruption
):
    reader.repeat_interval = 1.0
    reader.hold("rfid_125", ALICE)
    await sleep(4.2)
    if interruption == "reload":
        await hass.config_entries.async_reload(entry.entry_id)
    else:
        reader.powered = False
        await sleep(20)
        reader.powered = True
    await sleep(10)
    assert ids(scans) == [ALICE]
    assert state(hass, PRESENT) == "on"


async def test_lost_repeats_do_not_make_a_second_scan(reader, bus, entry, scans):
    reader.repeat_interval = 1.5
    reader.hold("rfid_125", ALICE)
    await sleep(1)
    for _ in range(3):
        bus.inject(Lose(), gives(ALICE))
    await sleep(10)
    assert ids(scans) == [ALICE]


@pytest.mark.parametrize(
    "fault",
    [
        Noise(before=b"\x01\x09\xc8"),
        Noise(before=b"\x01\x09\xc8\x89\x00\x00", after=b"\x01"),
        Delay(0.15),
    ],
)
@pytest.mark.parametrize(("echo", "split"), [(False, 0), (True, 0), (True, 1)])
async def test_a_card_gets_through_a_rough_line(
    reader, bus, entry, scans, fault, echo, split
):
    bus.echo, bus.split = echo, split
    bus.inject(fault, gives(ALICE))
    reader.present("rfid_125", ALICE)
    await sleep(2)
    assert ids(scans) == [ALICE]


@pytest.mark.parametrize("index", range(12))
async def test_a_damaged_reply_is_no_scan(hass, reader, bus, entry, scans, index):
    bus.inject(Corrupt(index, 0x10), gives(ALICE))
    reader.present("rfid_125", ALICE)
    await sleep(2)
    assert scans == []
    assert state(hass, CARD) == "unknown"


@pytest.mark.parametrize("fault", [Join(), Delay(0.25)])
async def test_a_late_reply_never_lands_on_a_neighbour(
    hass, reader, bus, entry, scans, fault
):
    bus.devices.append(Reader(address=2, serial="22222222"))
    neighbour = await add_entry(hass, "umka200", device=entry.data["device"], address=2)
    await sleep(1)
    bus.inject(fault, gives(ALICE))
    reader.present("rfid_125", ALICE)
    await sleep(2)
    bus.devices[1].present("rfid_125", BOB)
    await sleep(1)
    theirs = [s for s in scans if s.data["device_id"] == device_id(hass, neighbour)]
    assert ids(theirs) == [BOB]


async def test_another_address_is_not_our_card(bus, entry, scans):
    bus.inject(Noise(before=frame(2, b"\xc8\x89\x00\x00" + BOB)), asks(0xC8, 0x09))
    await sleep(1)
    assert scans == []


@pytest.mark.parametrize("empty_reply", ["zeros", "short", "silence"])
async def test_any_way_of_saying_no_card_works(hass, reader, bus, scans, empty_reply):
    reader.empty_reply = empty_reply
    await add_entry(hass, "umka200", device=await bus.serve_tcp())
    await sleep(10)
    reader.present("rfid_1356", b"\1\2\3\4")
    await sleep(6)
    assert ids(scans) == [b"\1\2\3\4"]


async def test_only_the_chosen_technologies_are_polled(hass, reader, bus, entry, scans):
    await set_options(hass, entry, {"technologies": ["ibutton"]})
    await sleep(1)
    bus.log.clear()
    reader.present("rfid_125", ALICE)
    reader.present("ibutton", b"\1\2\3\4")
    await sleep(1)
    assert ids(scans) == [b"\1\2\3\4"]
    assert not any(b"RFID" in e.request or b"\xc8\x09" in e.request for e in bus.log)


async def test_unknown_cards_need_not_become_tags(hass, reader, entry, scans):
    reader.present("rfid_125", ALICE)
    await sleep(4)
    await set_options(hass, entry, {"register_unknown": False})
    await sleep(1)
    (tag,) = hass.states.async_all("tag")
    reader.present("rfid_125", BOB)
    reader.present("rfid_125", ALICE)
    await sleep(1)
    assert ids(scans) == [ALICE, BOB, ALICE]
    (tag_after,) = hass.states.async_all("tag")
    assert tag_after.state > tag.state


@pytest.mark.parametrize(
    ("technology", "asked"), [("rfid_125", b"\xc8\x09"), ("rfid_1356", b"RFID")]
)
async def test_lost_requests_do_not_make_old_cards_fresh(
    reader, bus, entry, scans, technology, asked
):
    await bus.unplug()
    reader.present(technology, ALICE[: 5 if technology == "rfid_125" else 4])
    await sleep(60)
    for _ in range(4):
        bus.inject(LoseRequest(), asks(*asked))
    await bus.plug()
    await sleep(40)
    assert any(entry.request[2:].startswith(asked) and entry.reply for entry in bus.log)
    assert scans == []


async def test_a_lossy_line_does_not_hold_a_card_for_ever(reader, bus, entry, scans):
    for second in range(40):
        if second % 20 == 0:
            reader.present("rfid_125", ALICE)
        await sleep(0.5)
        bus.inject(Lose(), asks(0xC8, 9))
        await sleep(0.5)
    assert ids(scans) == [ALICE, ALICE]


async def test_held_cards_on_a_slow_sticky_reader_blind_no_other_table(
    hass, reader, entry, scans
):
    reader.sticky_tables, reader.turnaround = True, 0.05
    reader.hold("rfid_1356", b"\1\2\3\4")
    reader.hold("ibutton", b"\1\2\3\4")
    await sleep(1)
    await hass.config_entries.async_reload(entry.entry_id)
    await sleep(3)
    scans.clear()
    reader.present("rfid_125", BOB)
    await sleep(60)
    assert ids(scans) == [BOB]


async def test_a_crowd_of_radio_tags_does_not_hold_up_cards(reader, entry, scans):
    reader.radio_tags = {bytes([n]) * 8: RadioTag(bytes([n]) * 8) for n in range(1, 9)}
    for number in range(1, 60):
        reader.present("rfid_125", number.to_bytes(5))
        await sleep(0.137)
        assert len(scans) == number


async def test_a_reader_that_is_silent_when_empty_scans_a_card_again(
    hass, reader, bus, scans
):
    reader.empty_reply = "silence"
    await add_entry(hass, "umka200", device=await bus.serve_tcp())
    for _ in range(3):
        await sleep(9)
        reader.present("rfid_1356", b"\1\2\3\4")
    await sleep(9)
    assert len(scans) == 3


async def interrupt(hass, bus, entry, how):
    if how == "reload":
        await hass.config_entries.async_unload(entry.entry_id)
        await sleep(5)
        await hass.config_entries.async_setup(entry.entry_id)
    else:
        await bus.unplug()
        await sleep(5)
        await bus.plug()
        await until(lambda: state(hass, CARD) != "unavailable")


@pytest.mark.parametrize("how", ["reload", "outage"])
@pytest.mark.parametrize("pause", [1.3, 1.5, 1.9])
async def test_someone_who_keeps_tapping_gets_in(
    hass, reader, bus, entry, scans, how, pause
):
    async def tap():
        while True:
            await sleep(pause)
            reader.present("rfid_125", ALICE)

    tapping = create_task(tap())
    await interrupt(hass, bus, entry, how)
    await until(lambda: scans, 5)
    await sleep(10)
    tapping.cancel()
    assert ids(scans) == [ALICE]


@pytest.mark.parametrize("how", ["reload", "outage"])
@pytest.mark.parametrize(
    ("period", "laid"),
    [(0.2, "during"), (1.0, "during"), (1.5, "before"), (1.9, "before")],
)
async def test_a_card_that_lies_on_the_reader_gives_no_scan(
    hass, reader, bus, entry, scans, how, period, laid
):
    reader.repeat_interval = period
    if laid == "before":
        reader.hold("rfid_125", ALICE)
        await sleep(5)
    else:
        hass.loop.call_later(2, reader.hold, "rfid_125", ALICE)
    for _ in range(2):
        await interrupt(hass, bus, entry, how)
        await sleep(30)
    assert len(scans) == (laid == "before")


async def test_a_card_that_waited_for_a_busy_line_is_too_old(
    hass, reader, entry, scans
):
    hass.set_state(CoreState.starting)
    await sleep(1)
    reader.present("rfid_125", ALICE)
    await sleep(12)
    hass.set_state(CoreState.running)
    await sleep(3)
    assert scans == []


async def test_a_kind_of_card_that_is_never_answered_has_a_repair(hass, reader, entry):
    reader.unsupported = {(9, 0)}
    await until(lambda: repairs(hass) == ["umka200_cards_unanswered"], 30)
    reader.unsupported = set()
    await until(lambda: not repairs(hass), 10)


async def test_an_old_card_whose_reply_comes_late_is_no_scan(hass, reader, bus, scans):
    reader.present("rfid_125", ALICE)
    bus.inject(Delay(0.3), gives(ALICE))
    await add_entry(hass, "umka200", device=await bus.serve_tcp())
    await sleep(5)
    reader.present("rfid_125", BOB)
    await sleep(1)
    assert ids(scans) == [BOB]


@pytest.mark.parametrize("fault", [None, Lose()], ids=["at once", "after a miss"])
async def test_a_reader_that_is_back_scans_although_a_neighbour_holds_the_line(
    hass, reader, bus, entry, scans, fault
):
    reader.powered = False
    await until(lambda: state(hass, CARD) == "unavailable", 10)
    station = Station(entry.runtime_data.station.line, 5)
    holding = []

    def hold_the_line(*_):
        holding.append(create_task(Umka200Client(station, 99).is_there()))
        hass.loop.call_later(2, reader.present, "rfid_125", ALICE)
        return True

    bus.inject(Delay(0), lambda *exchange: asks(0xC8, 1)(*exchange) and hold_the_line())
    if fault:
        bus.inject(fault, asks(0xC8, 9))
    reader.powered = True
    await sleep(15)
    assert [await task for task in holding] == [False]
    assert ids(scans) == [ALICE]


async def test_a_reader_that_is_heard_late_stays_up_through_three_misses(
    hass, reader, bus, entry, scans
):
    changes = async_capture_events(hass, "state_changed")
    bus.inject(Lose(), asks(0xC8, 9))
    await until(lambda: bus.log[-1].reply is None, 1, 0.01)
    for fault in (Lose(), Delay(0.3), Lose()):
        bus.inject(fault, asks(0xC8, 5))
    # The late reply comes while a neighbour is asked, so it answers no attempt.
    await Umka200Client(Station(entry.runtime_data.station.line, 0.4), 99).is_there()
    reader.present("rfid_125", ALICE)
    await sleep(5)
    assert ids(scans) == [ALICE]
    assert "unavailable" not in [change.data["new_state"].state for change in changes]


@pytest.mark.parametrize("outage", ["hung up", "silent"])
async def test_a_card_from_even_a_brief_outage_gives_no_scan(
    hass, reader, bus, entry, scans, outage
):
    if outage == "hung up":
        bus.drop_connections()
    for _ in range(4 if outage == "silent" else 0):
        bus.inject(LoseRequest())
    await until(lambda: state(hass, CARD) == "unavailable")
    reader.present("rfid_125", ALICE)
    await until(lambda: state(hass, CARD) != "unavailable")
    reader.present("rfid_125", BOB)
    await sleep(3)
    assert (ids(scans), repairs(hass)) == ([BOB], [])


async def test_damaged_replies_do_not_pass_for_a_slow_line(hass, reader, bus, entry):
    station = entry.runtime_data.station
    for _ in range(2):
        bus.inject(Corrupt(6), asks(0xC8, 6, 1))
    await call(hass, "turn_on", OUTPUT)
    assert (reader.output_on, station.delay < 0.02) == (True, True)


async def test_nobody_talks_over_the_reply_that_follows_a_late_one(
    hass, reader, bus, entry
):
    bus.devices.append(Reader(address=2, serial="22222222"))
    line = entry.runtime_data.station.line
    first, second = (Umka200Client(Station(line, 0.2), n) for n in (1, 2))
    async with entry.runtime_data.polling_paused():
        await sleep(1)
        # The first reply ends just after the request has been sent again.
        bus.inject(Delay(0.194), asks(0xC8, 5))
        await first.poll(native.GET_INPUT, 2)
        bus.devices[1].turnaround = 0
        await second.poll(native.GET_INPUT)
    assert bus.collisions == 0
