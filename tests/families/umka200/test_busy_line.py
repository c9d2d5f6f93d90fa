"""Eight readers on one line at 19200 baud, on the simulated clock."""

from asyncio import sleep
from itertools import pairwise
import random

import pytest

from simulators.umka200 import Reader
from tests.common import add_entry, state, until

from .conftest import ALICE

SIZES = {"rfid_125": 5, "rfid_1356": 7, "ibutton": 4}


@pytest.fixture
def bus(new_bus):
    return new_bus(*(Reader(n, serial=f"{n:08}") for n in range(1, 9)))


@pytest.fixture
async def tap(hass, bus, scans):
    """Shows a new card at some reader, and returns the seconds until its scan."""
    port, chance = await bus.serve_tcp(), random.Random(1)
    for reader in bus.devices:
        await add_entry(hass, "umka200", device=port, address=reader.address)
    await sleep(1)

    async def tap(kind, reader=None):
        await sleep(chance.uniform(0, 0.3))
        uid, count = b"\1" + chance.randbytes(SIZES[kind] - 1), len(scans)
        (reader or chance.choice(bus.devices)).present(kind, uid)
        began = hass.loop.time()
        await until(lambda: len(scans) > count, 3, 0.002)
        assert [scan.data["tag_id"] for scan in scans[count:]] == [uid.hex("-").upper()]
        return hass.loop.time() - began

    return tap


# Asking eight readers for a 13.56 MHz card takes 145 ms of the wire, against 70.
@pytest.mark.parametrize(
    ("usual", "p95"), [("rfid_125", 0.2), ("ibutton", 0.2), ("rfid_1356", 0.225)]
)
async def test_the_usual_kind_is_quick_and_any_other_still_scans(tap, usual, p95):
    delays = sorted([await tap(usual) for _ in range(60)])
    others = []
    for kind in [kind for kind in SIZES if kind != usual] * 4:
        others.append(await tap(kind))
        for _ in range(5):
            await tap(usual)
    assert delays[56] <= p95
    assert max(others) <= 1.5


async def test_nothing_else_is_starved(hass, bus, tap):
    await tap("rfid_125")
    await sleep(5)
    bus.log.clear()
    await sleep(15)
    times = {}
    for entry in bus.log:
        times.setdefault(entry.request, []).append(entry.time)
    gaps = {r: max(b - a for a, b in pairwise(t)) for r, t in times.items() if t[1:]}
    for address in range(1, 9):
        own = sorted(gap for request, gap in gaps.items() if request[0] == address)
        card, input_, other, another, output, radio = own
        assert card < 0.2
        assert input_ < 0.6
        assert max(other, another) < 1.48
        assert (output < 2.6, radio < 6.6) == (True, True)


async def test_a_reader_learns_a_kind_of_its_own(bus, tap):
    own, *others = bus.devices
    for _ in range(4):
        await tap("ibutton", own)
    for reader in others * 2:
        await tap("rfid_125", reader)
    await sleep(3)
    assert max([await tap("ibutton", own) for _ in range(10)]) < 0.25


async def test_a_held_card_of_another_kind_scans_once(hass, bus, tap, scans):
    for _ in range(12):
        await tap("ibutton")
    scans.clear()
    bus.devices[2].repeat_interval = 1.5
    bus.devices[2].hold("rfid_125", ALICE)
    await sleep(12)
    present = "binary_sensor.umka200_00000003_card_present"
    assert state(hass, present) == "on"
    bus.devices[2].release("rfid_125")
    await until(lambda: state(hass, present) == "off", 3)
    assert len(scans) == 1
