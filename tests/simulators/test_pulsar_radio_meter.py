"""The generator of radio message bodies."""

from datetime import datetime, timedelta

import pytest

from simulators.pulsar import (
    RadioMeter,
    Receiver,
    deliver,
    one_channel_per_message,
    readings,
    with_service_messages,
)

START = datetime.fromisoformat("2026-03-20T06:30")
DAY = timedelta(days=1)
SIZES = {1: 1, 2: 2, 3: 3, 4: 4, 6: 6, 10: 2, 11: 3, 12: 4, 14: 6}


def records(meter, body):
    """Walk a body as an M-Bus parser does, and return offset and value by head."""
    found, at = {}, meter.layout.header_size
    while at < len(body) and body[at] not in (0x0F, 0x2F):
        start = at
        for _ in ("DIF", "VIF"):
            while body[at] & 0x80:
                at += 1
            at += 1
        size, base = SIZES[body[start] & 15], 10 if body[start] & 8 else 16
        found[body[start:at].hex()] = at, int(body[at : at + size][::-1].hex(), base)
        at += size
    assert at <= len(body)
    return found


def test_the_total_is_where_it_says():
    for seed in range(200):
        meter = RadioMeter(seed)
        telegrams = readings(meter, START, 15, DAY)
        totals = [telegram.litres for telegram in telegrams]
        assert totals == sorted(totals)
        assert 0 < totals[-1] - totals[0] < 14_000
        body, offset = telegrams[-1].body, meter.total.offset
        dif, vif = body[offset - 2 : offset]
        at, units = records(meter, body)[f"{dif:02x}{vif:02x}"]
        assert (at, dif >> 4) == (offset, 0)
        assert units * 10 ** (vif - 0x13) == pytest.approx(totals[-1])
        assert 0 <= meter.litres() - totals[-1] < meter.total.litres_per_unit
        if meter.layout.header_name.startswith("link"):
            assert body[0] == len(body) - 1


def test_variety():
    meters = [RadioMeter(seed) for seed in range(200)]
    assert len({meter.layout.header_name for meter in meters}) == 8
    assert len({meter.total.offset for meter in meters}) > 25
    assert {meter.total.encoding for meter in meters} == {"bcd", "binary"}
    assert {meter.total.litres_per_unit for meter in meters} == {0.1, 1, 10, 100}
    assert 40 < sum(meter.litres() < 7500 for meter in meters) < 80
    assert min(meter.litres() for meter in meters) < 10


def test_seeds():
    assert readings(RadioMeter(3), START, 5) == readings(RadioMeter(3), START, 5)
    one, other = RadioMeter(3), RadioMeter(4, layout_seed=3)
    assert one.total == other.total
    assert one.serial != other.serial


def test_dates_and_stored_volumes():
    checked = 0
    for seed in range(200):
        meter = RadioMeter(seed)
        meter.reading(START, 5000)
        found = records(meter, meter.reading(START + 20 * DAY, 9000).body)
        if {"046d", "0413", "840413"} <= found.keys():
            assert found["046d"][1] == 0x3449_061E
            assert found["82046c"][1] == 0x3441
            assert (found["840413"][1], found["0413"][1]) == (5000, 9000)
            checked += 1
    assert checked > 3


@pytest.mark.parametrize("same_length", [False, True])
def test_service_messages(same_length):
    meter, decoys = RadioMeter(1), {1: [127_000, 127_200]}
    sent = with_service_messages(
        meter, START, [5000, 5100, 5200], decoys, same_length=same_length
    )
    assert [telegram.litres for telegram in sent] == [5000, 5100, None, None, 5200]
    assert [meter.total.read(t.body) for t in sent[1:4]] == [5100, 127_000, 127_200]
    assert (len(sent[1].body) == len(sent[2].body)) is same_length
    receiver = Receiver()
    deliver(receiver, 7, sent)
    minutes = [message.at.minute for message in receiver.transmitters[7].messages]
    assert minutes == [30, 30, 50, 10, 30]


@pytest.mark.parametrize(("marked", "marks"), [(True, [1, 2, 1, 2]), (False, [0] * 4)])
def test_one_channel_per_message(marked, marks):
    meter = RadioMeter(1, 41_500, 84_200, marks_channel=marked)
    sent = one_channel_per_message(meter, START, [(41_500, 84_200), (41_700, 84_800)])
    assert [t.litres for t in sent] == [41_500, 84_200, 41_700, 84_800]
    assert [records(meter, t.body).get("01ff01", (0, 0))[1] for t in sent] == marks
