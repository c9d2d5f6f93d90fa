"""Frames that real meters sent, or that the maker's documents print."""

import pytest

from custom_components.fieldlink.protocols.pulsar.framing import Call, Function
from custom_components.fieldlink.protocols.pulsar.meter_models import Measure
from custom_components.fieldlink.protocols.pulsar.meter_values import (
    Archive,
    decode_channels,
    decode_records,
    decode_value,
)
from custom_components.fieldlink.protocols.pulsar.old_firmware import Search, TypeQuery

VECTORS = "pulsar-wired.json"


def payload_of(frame):
    function = Function(frame[4])
    call = Call(frame[:4].hex(), function, b"", frame[-4:-2])
    assert call.reply_size(frame, True) == len(frame)
    return call.decode(frame).payload


@pytest.mark.parametrize(
    ("frame", "measure", "values"),
    [
        ("10000102010eb4a34c4100019bbd", Measure.WATER, [12.789967]),
        (
            "01020304011a6811cfcef7968540a01a8a438be07c4000011d5b",
            Measure.COUNT,
            [690.871, 462.034],
        ),
    ],
)
def test_channels(frame, measure, values):
    payload = payload_of(bytes.fromhex(frame))
    assert decode_channels(payload, [measure] * len(values)) == pytest.approx(values)


@pytest.mark.parametrize(
    ("asking", "sent", "reply", "meaning"),
    [
        (Search(1), "f00f0ff00000000000a544", "f00f0ff00102030451aa", "01020304"),
        (
            TypeQuery("01020304", 1),
            "010203040302460001d190",
            "0102030403029a0098d0",
            154,
        ),
    ],
)
def test_the_old_requests(asking, sent, reply, meaning):
    assert (asking.frame.hex(), asking.reply_size(asking.frame, True)) == (sent, 0)
    frame = bytes.fromhex(reply)
    assert (asking.reply_size(frame, False), asking.decode(frame)) == (10, meaning)


@pytest.mark.parametrize(
    ("data", "cubic_metres"),
    [
        ("00000000", 0),
        ("01000000", 0.001),
        ("ffe0f505", 99_999.999),
        ("fbffffff", -0.005),
        ("6f12033a", 0.0005),
        ("ec510840", 2.13),
        *((f"{low}ffffff", None) for low in ("f0", "f1", "ff")),
    ],
)
def test_litres_and_floats_are_told_apart(data, cubic_metres):
    assert decode_value(bytes.fromhex(data), Measure.WATER) == cubic_metres


def test_the_published_replies(vector):
    frame, values = bytes.fromhex(vector["hex"]), vector["meaning"].get("values")
    if not values or frame[4] not in (Function.GET_CHANNELS, Function.GET_ARCHIVE):
        pytest.skip("no channel's value")
    payload = payload_of(frame)
    if frame[4] == Function.GET_CHANNELS:
        found = decode_channels(payload, [Measure.COUNT] * len(values))
    else:
        found = list(decode_records(payload, Archive.HOURLY, Measure.COUNT).values())
    assert found == pytest.approx(values)
