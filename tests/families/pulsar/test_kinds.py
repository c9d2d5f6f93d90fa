"""Kinds of message and dial matching, on generated meters whose totals are known."""

from datetime import UTC, datetime, timedelta

import pytest

from custom_components.fieldlink.protocols.pulsar.fields import find
from custom_components.fieldlink.protocols.pulsar.kinds import Kinds, Sample
from custom_components.fieldlink.protocols.pulsar.layout import Layout
from simulators.pulsar import RadioMeter

START = datetime(2026, 10, 25, tzinfo=UTC)
SEEDS = range(25)
TYPES = {"bcd": {3: "bcd6", 4: "bcd8", 6: "bcd12"}, "": {3: "u24", 4: "u32", 6: "u48"}}


def layout_of(meter):
    total = meter.total
    name = TYPES["bcd" if total.encoding == "bcd" else ""][total.size]
    return Layout(total.offset, name, "little", round(total.litres_per_unit / 1000, 9))


def samples_of(telegrams):
    return [Sample(int(t.at.timestamp()), t.body) for t in telegrams]


def kind_of(meter, telegrams, place):
    layout = layout_of(meter)
    kinds = Kinds(samples_of(telegrams), layout, 2 / layout.scale)
    return [member.place for member in kinds.kind_of(kinds.run_of(place))]


def wrong_seeds(make, channel=0):
    """Those whose kind, seen from its first or last message, is not the channel's."""
    wrong = []
    for seed in SEEDS:
        meter, telegrams = make(seed)
        own = [n for n, t in enumerate(telegrams) if t.channel == channel]
        if any(kind_of(meter, telegrams, own[n]) != own for n in (0, -1)):
            wrong.append(seed)
    return wrong


@pytest.mark.parametrize("hours", [1, 24])
@pytest.mark.parametrize("same_length", [False, True])
@pytest.mark.parametrize("decoy", [127_000, 300])
@pytest.mark.parametrize("places", [{10, 11}, {3, 4, 5, 6, 7, 20}, {28, 29}, {0, 1}])
def test_service_messages_are_another_kind(hours, same_length, decoy, places):
    def make(seed):
        meter = RadioMeter(seed, 5000)
        times = [START + timedelta(hours=hours * n) for n in range(30)]
        return meter, [
            meter.service(at, decoy + 200 * n, same_length=same_length)
            if n in places
            else meter.reading(at)
            for n, at in enumerate(times)
        ]

    assert wrong_seeds(make) == []


@pytest.mark.parametrize("hours", [1, 12])
@pytest.mark.parametrize("marked", [False, True])
@pytest.mark.parametrize(
    "totals", [(41_500, 84_210), (84_210, 41_500), (300, 9000, 700_000, 40_000)]
)
def test_each_channel_is_a_kind(hours, marked, totals):
    def make(seed):
        meter = RadioMeter(seed, *totals, marks_channel=marked)
        return meter, [
            meter.reading(START + timedelta(hours=hours * n), channel=n % len(totals))
            for n in range(32)
        ]

    assert [wrong_seeds(make, channel) for channel in (0, 1)] == [[], []]


@pytest.mark.parametrize(
    "change", [-3, 30_000, -84_000], ids=["backflow", "burst", "new meter"]
)
def test_a_total_that_falls_or_leaps_is_still_one_kind(change):
    def make(seed):
        meter, telegrams = RadioMeter(seed, 84_210), []
        for n in range(40):
            litres = meter.litres() + change if n == 20 else None
            telegrams.append(meter.reading(START + timedelta(hours=6 * n), litres))
        return meter, telegrams

    assert wrong_seeds(make) == []


@pytest.mark.parametrize("messages", [1, 3, 12])
@pytest.mark.parametrize("litres", [(), (0,), (40,), (3000,)], ids=str)
def test_a_dial_read_150_litres_later_finds_its_field(messages, litres):
    found = 0
    for seed in range(30):
        meter = RadioMeter(seed, *litres)
        telegrams = [meter.reading(START + timedelta(n)) for n in range(messages)]
        matches = find(
            samples_of(telegrams), (meter.litres() + 150) / 1000, 0.001, "m³"
        )
        found += [match.layout for match in matches[:1]] == [layout_of(meter)]
    assert found >= 27


def test_a_total_is_found_without_m_bus_marks():
    found = 0
    for seed in range(30):
        meter = RadioMeter(seed)
        offset = meter.total.offset
        samples = [
            Sample(at, body[: offset - 2] + b"\x91\x5a" + body[offset:])
            for at, body in samples_of(
                meter.reading(START + timedelta(n)) for n in range(12)
            )
        ]
        matches = find(samples, (meter.litres() + 150) / 1000, 0.001, "m³")
        found += matches[0].layout.place == layout_of(meter).place
    assert found >= 27


@pytest.mark.parametrize("totals", [(20, 30), (500, 400)])
def test_close_totals_are_told_apart_by_their_channel_byte(totals):
    def make(seed):
        meter = RadioMeter(seed, *totals)
        return meter, [
            meter.reading(
                START + timedelta(hours=n), totals[n % 2] + n * (2, 6)[n % 2], n % 2
            )
            for n in range(38)
        ]

    assert [wrong_seeds(make, channel) for channel in (0, 1)] == [[], []]


def test_energy_codes_count_from_a_thousandth_of_a_watt_hour():
    """Another number of the body is nearer to the dial."""
    body = bytes.fromhex("2F2F 0C06 05920000 02FD17 0924")
    best, *_ = find([Sample(0, body)], 9225, 1, "kWh")
    assert (best.layout.offset, best.layout.value(body)) == (4, 9205)
