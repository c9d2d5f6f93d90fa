"""The wired meter model, against captured and printed frames."""

from datetime import UTC, datetime, timedelta
import struct

import pytest
import time_machine

from simulators.pulsar import frame
from simulators.pulsar.frames import SEARCH, encode_date, with_crc
from simulators.pulsar_meter import OLD, OLD_WITH_CODES, History, Meter, models

VECTORS = "pulsar-wired.json"
NOW = datetime(2022, 9, 8, 0, 47, 10, tzinfo=UTC)
HOUR = timedelta(hours=1)


def registrar(address, firmware=OLD_WITH_CODES, **settings):
    return Meter(address, models.REGISTRAR_2, firmware, junk=False, **settings)


def hourly(mask, start, span):
    dates = encode_date(start) + encode_date(start + span * HOUR)
    return struct.pack("<IH", mask, 1) + dates


def search(address, _):
    return Meter(address, junk=False), 0x0A, b"\1\0"


def water(address, meaning):
    histories = {1: History(meaning["values"][0])}
    meter = Meter(address, models.WATER_ELECTRONIC, histories=histories)
    return meter, 0x01, b"\1\0\0\0"


def totals(mask):
    def make(address, meaning):
        channels = [n for n in (1, 2) if mask & n]
        histories = dict(zip(channels, map(History, meaning["values"]), strict=True))
        return registrar(address, histories=histories), 0x01, struct.pack("<I", mask)

    return make


def archive(channel):
    def make(address, meaning):
        start = datetime.fromisoformat(meaning["start"] + "Z")
        values = meaning["values"]
        history = History(values[0], start)
        for index, value in enumerate(values):
            history.set(value, start + index * HOUR - HOUR / 2 * bool(index))
        meter = registrar(address, histories={channel: history})
        return meter, 0x06, hourly(channel, start, len(values) - 1)

    return make


def plain(function, payload=b"", firmware=OLD_WITH_CODES):
    return lambda address, _: (registrar(address, firmware), function, payload)


# By the name of a reply, the meter and the request that must bring it about.
REPLIES = {
    "search_reply_wiki": search,
    "search_reply_water_meter": search,
    "water_float_reply": water,
    "registrar_values_reply": totals(3),
    "doc_channel_2_reply": totals(2),
    "registrar_hourly_reply": archive(1),
    "doc_hourly_reply": archive(2),
    "registrar_clock_reply": plain(0x04),
    "registrar_weights_reply": plain(0x07, b"\3\0\0\0"),
    "doc_weight_reply": plain(0x07, b"\2\0\0\0"),
    "registrar_parameter_1_reply": plain(0x0A, b"\1\0"),
    "registrar_firmware_reply": plain(0x0A, b"\5\0"),
    "registrar_error_reply": plain(0x01, b"\4\0\0\0"),
    "old_firmware_error": plain(0x12, b"\0\0", OLD),
}
OLD_REQUESTS = {
    "old_search_reply": SEARCH,
    "old_type_reply": with_crc(bytes.fromhex("01020304 0302460001")),
}


def test_vector(vector):
    name, meaning = vector["name"], vector["meaning"]
    data, address = bytes.fromhex(vector["hex"]), int(meaning.get("address", 0)) or 7
    start = meaning.get("start")
    now = datetime.fromisoformat(start + "Z") + 30 * HOUR if start else NOW
    with time_machine.travel(now, tick=False):
        if vector["direction"] == "host_to_device":
            model = models.HEAT_LATER if "heat" in name else models.REGISTRAR_2
            (reply,) = Meter(address, model, OLD_WITH_CODES).receive(data)
            if "function" in meaning:
                assert reply.data[4] == meaning["function"]
                assert reply.data[-4:-2].hex() == meaning["id_hex"]
            if "heat" in name:
                assert len(reply.data) == 62
        elif name in OLD_REQUESTS:
            (reply,) = registrar(address, OLD).receive(OLD_REQUESTS[name])
            assert reply.data == data
        elif name in REPLIES:
            meter, function, payload = REPLIES[name](address, meaning)
            (reply,) = meter.receive(frame(address, function, payload, data[-4:-2]))
            assert reply.data == data
        else:
            pytest.skip("No one meter sends this frame")
