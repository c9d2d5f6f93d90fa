"""The wired meter model: discovery, values, writes and its habits on the line."""

import asyncio
from dataclasses import replace
from datetime import UTC, datetime, timedelta
import random
import struct

import pytest
import time_machine

from simulators.pulsar import Receiver, frame
from simulators.pulsar.frames import SEARCH, bcd, with_crc
from simulators.pulsar_meter import NEW, OLD, OLD_WITH_CODES, History, Meter, models
from simulators.wire import Bus

NOW = datetime(2026, 3, 10, 12, 30, tzinfo=UTC)
TYPE_QUERY = with_crc(bytes.fromhex("00000007 0302460001"))
NEW_YEAR = bytes([26, 1, 1, 0, 0, 0])


@pytest.fixture(autouse=True)
def wall():
    with time_machine.travel(NOW, tick=False) as traveller:
        yield traveller


def send(meter, request):
    return b"".join(reply.data for reply in meter.receive(request))


def ask(meter, function, payload=b""):
    """Return the reply's payload, or its error code."""
    reply = send(meter, frame(meter.address, function, payload))
    return reply[6:-4] if reply[4] else reply[6]


def mask(*channels):
    return struct.pack("<I", sum(1 << channel - 1 for channel in channels))


def parameter(meter, index, code):
    return struct.unpack_from(f"<{code}", ask(meter, 0x0A, bytes([index, 0])))[0]


@pytest.mark.parametrize(
    ("firmware", "broadcast", "old_ways"),
    [
        (NEW, "000000070a120700", False),
        (OLD_WITH_CODES, "000000070a120000", True),
        (OLD, "", True),
    ],
)
def test_discovery(firmware, broadcast, old_ways):
    meter = Meter(7, models.WATER_FLOAT, firmware)
    assert send(meter, frame(0, 0x0A, b"\1\0"))[:8].hex() == broadcast
    assert send(meter, SEARCH)[:-2].hex() == "f00f0ff000000007" * old_ways
    assert send(meter, TYPE_QUERY)[:-2].hex() == "0000000703026200" * old_ways
    assert meter.writes == []


def test_type_parameter():
    assert parameter(Meter(7, models.HEAT_V4), 0, "H") == 289
    assert ask(Meter(7, models.HEAT_V4, OLD_WITH_CODES), 0x0A, bytes(2)) == 4
    assert ask(Meter(7, models.WATER_ELECTRONIC), 0x0A, bytes(2)) == 4


def test_errors():
    meter = Meter(7, models.HEAT_V3)
    assert ask(meter, 0x12, bytes(2)) == ask(meter, 0x07, mask(3)) == 1
    assert ask(meter, 0x01, mask(1)) == ask(meter, 0x01, mask(9, 10)) == 2
    assert ask(meter, 0x01, mask()) == 2
    assert ask(meter, 0x01) == 3
    meter.firmware = OLD
    assert send(meter, frame(7, 0x01))[4:-2].hex() == "000c00000000"
    meter.firmware = replace(OLD, zero_code_size=1)
    assert send(meter, frame(7, 0x01))[4:-2].hex() == "000b000000"


@pytest.mark.parametrize(
    ("model", "expected"),
    [
        (models.WATER_LITRES, struct.pack("<i", 1001)),
        (models.WATER_FLOAT, struct.pack("<f", 1.001)),
        (models.REGISTRAR_4, struct.pack("<d", 1.001)),
        (models.REGISTRAR_16K, struct.pack("<f", 1.001)),
    ],
)
def test_total(model, expected):
    meter = Meter(7, model, histories={1: History(1.001)})
    assert ask(meter, 0x01, mask(1)) == expected


def test_heat_values_jitter_and_agree(wall):
    histories = {
        7: History(3, per_hour=0.005),
        8: History(100, per_hour=0.2),
    }
    meter = Meter(7, models.HEAT_V4, histories=histories)
    wall.shift(timedelta(hours=10))
    first, second = (
        struct.unpack("<7fI", ask(meter, 0x01, mask(*range(3, 10), 20))) for _ in "12"
    )
    assert first == pytest.approx((68, 43, 25, 0.005, 3.05, 102, 0.2, 10), rel=0.021)
    assert first[2] == pytest.approx(first[0] - first[1], abs=1e-4)
    assert [a == b for a, b in zip(first, second, strict=True)] == [
        0,
        0,
        0,
        0,
        1,
        1,
        0,
        1,
    ]
    meter.fixed_values[3] = 999.0
    assert ask(meter, 0x01, mask(3)) == struct.pack("<f", 999)


def test_health_by_model():
    meter = Meter(7, models.WATER_LITRES, jitter=0, battery=3.25)
    module = Meter(7, models.WATER_MODULE, jitter=0, device_temperature=-4)
    for each in (meter, module):
        each.set_errors("battery", "reed")
    assert (parameter(meter, 0x06, "B"), parameter(meter, 0x0A, "f")) == (0x81, 3.25)
    assert (parameter(module, 0x07, "H"), parameter(module, 0x41, "H")) == (0x12, 3600)
    assert parameter(module, 0x40, "b") == -4
    assert all(ask(meter, 0x0A, b"\6\0")[1:])


def test_reset():
    meter = Meter(7, histories={1: History(5)})
    meter.reset()
    assert ask(meter, 0x01, mask(1)) == bytes(4)
    assert ask(meter, 0x04) == bytes([0, 1, 1, 0, 0, 0])
    assert parameter(meter, 0x06, "B") == 4


def test_clock_write_clears_the_tamper_count():
    meter = Meter(7, models.WATER_FLOAT, tamper_count=5, reed_closed=True, locked=True)
    assert ask(meter, 0x05, NEW_YEAR) == 5
    assert parameter(meter, 0x1C, "B") == 11
    meter.locked = False
    assert ask(meter, 0x05, NEW_YEAR) == b"\1\0\0\0"
    assert (parameter(meter, 0x1C, "B"), ask(meter, 0x04)) == (1, NEW_YEAR)
    assert meter.writes == [(0x05, NEW_YEAR)] * 2


def test_other_writes_do_harm():
    meter = Meter(7, models.REGISTRAR_3, histories={1: History(5, per_hour=18)})
    ask(meter, 0x03, mask(1) + struct.pack("<f", 2))
    ask(meter, 0x09, mask(1))
    assert meter.history.total() == pytest.approx(1.999)
    ask(meter, 0x0B, struct.pack("<Hf4x", 3, 50))
    assert meter.pulse_weights == {1: 50, 2: 0.01, 3: 0.01}


def test_records_every_write_function():
    meter = Meter(7, firmware=OLD)
    for function in range(1, 256):
        send(meter, frame(7, function))
    assert send(meter, frame(0, 0x05, NEW_YEAR)) == b""
    assert [write.function for write in meter.writes] == [2, 3, 5, 8, 9, 11, 15, 5]


@pytest.mark.parametrize("model", models.ALL, ids=lambda model: model.name)
def test_answers_anything(model):
    meter, chance = Meter(7, model), random.Random(0)
    assert len(ask(meter, 0x01, mask(*model.channels))) in (
        4 * len(model.channels),
        8 * len(model.channels),
    )
    for index in model.parameters:
        assert len(ask(meter, 0x0A, bytes([index, 0]))) == 8
    for _ in range(200):
        payload = bytes(chance.choices(b"\0\0\0\1\4\xff", k=chance.randrange(10) * 2))
        assert send(meter, frame(7, chance.randrange(16), payload))[:4] == bcd(7)


def test_counts_without_power_and_wakes_slowly(wall):
    meter = Meter(7, histories={1: History(per_hour=0.5)})
    meter.powered = False
    wall.shift(3599)
    assert send(meter, frame(7, 0x04)) == b""
    meter.powered = True
    assert send(meter, frame(7, 0x04)) == b""
    wall.shift(1)
    assert ask(meter, 0x01, mask(1)) == struct.pack("<i", 500)


def test_delays():
    meter = Meter(7, slow_every=3)
    delays = [meter.receive(frame(7, 0x04))[0].turnaround for _ in range(3)]
    assert 0.02 < min(delays[:2]) < max(delays[:2]) < 0.03
    assert delays[2] == 4.5


@pytest.mark.parametrize("step", [1, 5, 1000])
def test_finds_its_own_frames(step):
    meter, own = Meter(7, firmware=OLD), frame(7, 0x04)
    noise = frame(8, 0x01, mask(1)) + bytes(9) + b"\xff" + own[:-1] + b"\0" + own[:7]
    stream = noise + own + TYPE_QUERY + noise + SEARCH
    pieces = [stream[start : start + step] for start in range(0, len(stream), step)]
    heard = [reply.request for piece in pieces for reply in meter.receive(piece)]
    assert heard == [own, TYPE_QUERY, SEARCH]


@pytest.mark.usefixtures("socket_enabled")
async def test_hundred_meters_share_a_line():
    meters = [Meter(n, histories={1: History(n)}) for n in range(1, 101)]
    async with Bus(*meters, Receiver(), baudrate=9600, paced=False) as bus:
        port = int((await bus.serve_tcp()).rpartition(":")[2])
        reader, writer = await asyncio.open_connection("127.0.0.1", port)
        for address in range(1, 101):
            writer.write(frame(address, 0x01, mask(1)))
            expected = frame(address, 0x01, struct.pack("<i", address * 1000))
            assert await reader.readexactly(14) == expected
        assert bus.collisions == 0
        writer.close()
        await writer.wait_closed()
