"""Life goes on in the building while faults strike. FIELDLINK_FAULTS sets how many."""

import asyncio
from collections import Counter
from contextlib import suppress
from itertools import count
import os
import random

from homeassistant.core import callback
import pytest
from pytest_homeassistant_custom_component.common import async_capture_events

from simulators.rtu.faults import Faults
from tests.common import device_id, record_events, state, statistic, until
from tests.families.pulsar.conftest import body
from tests.families.rtu.conftest import HOUR, NOON, STATISTIC

from .building import FIRST_LITRES
from .causes import Causes, Shown
from .doors import Doors
from .record import Record
from .saboteur import Saboteur
from .switches import Switches

FAULTS = int(os.environ.get("FIELDLINK_FAULTS", "1600"))
SEED = int(os.environ.get("FIELDLINK_SEED", "1"))
RECOVERY = 30
# With more to excuse than this, too little would be left to check.
EXCUSABLE_CARDS, EXCUSABLE_COMMANDS = 0.25, 0.33
TEMPERATURE = "sensor.terminal_08090a_temperature_1"
WIRED = "sensor.pulsar_00000777_water"


class Campaign:
    def __init__(self, building, clock):
        hass = self.hass = building.hass
        self.site = building
        self.chance = random.Random(SEED)
        self.saboteur = Saboteur(building, clock, self.chance)
        self.findings = Counter()
        self.slowest_recovery = self.listener_failures = 0
        self.record = Record(building, self.saboteur)
        self.doors = Doors(building, self.chance)
        self.switches = Switches(building, self.chance, self.record, self.doors.doors)
        self.cards = {}
        self.card_events = {
            r: record_events(hass, f"event.umka200_{r.serial}_card")
            for r in building.readers
        }
        entries = (building.entries[name] for name in ("umka200", "second reader"))
        self.reader_ids = {
            r: device_id(hass, e)
            for r, e in zip(building.readers, entries, strict=True)
        }
        self.scans = async_capture_events(hass, "tag_scanned")
        self.presses = {
            p: record_events(hass, f"event.button_panel_{p.address}_button_1")
            for p in building.panels
        }
        self.messages = {
            m: record_events(hass, f"event.transmitter_{m}_message")
            for m in FIRST_LITRES
        }
        self.bodies = {meter: [] for meter in FIRST_LITRES}
        self.counts = {}
        self.wired_total = building.meter.history.total()
        self.disturbed = set()
        voltages = [
            f"sensor.umka200_{r.serial}_supply_voltage" for r in building.readers
        ]
        self.values = {e: {state(hass, e)} for e in (*voltages, TEMPERATURE, WIRED)}
        self.values |= {
            f"sensor.transmitter_{m}_water": {str(n / 1000)}
            for m, n in building.litres.items()
        }
        assert len({frozenset(shown) for shown in self.values.values()}) == len(
            self.values
        )
        hass.bus.async_listen("state_changed", self._check_value)

    async def run_round(self, number):
        saboteur = self.saboteur
        self._add_failing_listeners()
        watching = asyncio.gather(self.switches.watch(), self.doors.watch())
        work = [
            saboteur.disturb_frames(self.chance.choice((0, 30, 30))),
            self._tap_cards(),
            self.doors.command_one(),
            self._press(),
            self.switches.command_some(),
            self._use_water(number),
        ]
        if self.chance.random() < 0.6:
            work.append(saboteur.cause_an_outage())
        await asyncio.gather(*work)
        saboteur.disarm()
        ended = self.hass.loop.time()
        with suppress(TimeoutError):
            await until(lambda: not self._differences(), RECOVERY, 0.2)
        recovered = self.hass.loop.time()
        await self.switches.wait_for_pulses(RECOVERY)
        await asyncio.sleep(1)
        with suppress(TimeoutError):
            await until(lambda: not self.doors.released(), RECOVERY, 0.1)
        self.findings["door never locked"] += len(self.doors.released())
        watching.cancel()
        with suppress(asyncio.CancelledError):
            await watching
        self.record.read()
        with suppress(TimeoutError):
            await until(
                lambda: not self._differences(), RECOVERY - (recovered - ended), 0.2
            )
        assert self._differences() == {}, f"in round {number}"
        self.slowest_recovery = max(self.slowest_recovery, recovered - ended)
        for panel, events in self.presses.items():
            # One press is one press_start, and only panel 20 is ever pressed.
            starts = [e for e in events if e["event_type"] == "press_start"]
            self.findings["phantom press"] += len(starts) > (panel.address == 20)
            events.clear()

    def _add_failing_listeners(self):
        def fail(*_):
            self.listener_failures += 1
            raise RuntimeError("planted")

        for entry in self.site.entries.values():
            devices = getattr(entry, "runtime_data", None)
            for device in devices.devices.values() if devices else ():
                if device not in self.disturbed:
                    self.disturbed.add(device)
                    for key in ("card", "button_1", "message"):
                        device.listen(key, fail)

    async def _tap_cards(self):
        for _ in range(6):
            await asyncio.sleep(self.chance.uniform(0, 1.5))
            reader = self.chance.choice(self.site.readers)
            uid = (len(self.cards) + 1 << 24 | 0x112233).to_bytes(5)
            tag_id = uid.hex("-").upper()
            if self.chance.random() < 0.3:
                await self.doors.enrol(tag_id)
            self.cards[tag_id] = Shown(reader, uid, self.hass.loop.time())
            if self.chance.random() < 0.8:
                reader.present("rfid_125", uid)
            else:
                reader.hold("rfid_125", uid)
                await asyncio.sleep(self.chance.uniform(0.5, 6))
                reader.release("rfid_125")

    async def _press(self):
        await asyncio.sleep(self.chance.uniform(0, 4))
        self.site.panels[0].press(1, "single")

    def transmit(self):
        site = self.site
        # The simulator follows the wall clock, which may have been set back.
        self.wired_total += 0.003
        site.meter.history.flow(0).set(self.wired_total)
        self.values[WIRED].add(self._wired_total())
        for meter in FIRST_LITRES:
            site.transmit(meter, self.chance.randint(1, 9))
            self.bodies[meter].append(body(site.litres[meter]).hex(" "))
            self.values[f"sensor.transmitter_{meter}_water"].add(
                str(site.litres[meter] / 1000)
            )

    def _wired_total(self):
        return str(round(self.site.meter.history.total(), 3))

    async def _use_water(self, number):
        site = self.site
        self.transmit()
        at = NOON + (number - FAULTS // 3 - 10) * HOUR
        self.counts[at] = max(self.counts.values(), default=0) + self.chance.randint(
            1, 50
        )
        site.logger.log_reading(at, [self.counts[at], 0, 0, 0])
        if not site.logger.calls or site.logger.calls[-1].ended_by:
            self.saboteur.disturb_logger()
            self.calling = asyncio.create_task(
                site.call_in(self.chance.choice(("tcp", "udp")))
            )

    @callback
    def _check_value(self, event):
        entity, new = event.data["entity_id"], event.data["new_state"]
        if (
            entity in self.values
            and new
            and new.state not in ("unknown", "unavailable")
        ):
            what = "wrong value"
            just_damaged = self.hass.loop.time() - self.saboteur.damaged_at < 1
            if entity == TEMPERATURE and just_damaged:
                what += " (no checksum)"
            self.findings[what] += new.state not in self.values[entity]

    def _differences(self):
        truths = self.switches.truths()
        truths |= {
            f"sensor.transmitter_{m}_water": str(n / 1000)
            for m, n in self.site.litres.items()
        }
        (truths[TEMPERATURE],) = self.values[TEMPERATURE]
        truths[WIRED] = self._wired_total()
        shown = {entity: state(self.hass, entity) for entity in truths}
        return {
            e: (shown[e], truth) for e, truth in truths.items() if shown[e] != truth
        }


@pytest.fixture
async def building(wired, clock, monkeypatch):
    """With nothing left to chance but the seed."""
    clock.is_in_step = True
    # A set of events is otherwise ordered by their addresses in memory.
    numbers = count()
    monkeypatch.setattr(
        asyncio.Event, "__hash__", lambda e: vars(e).setdefault("number", next(numbers))
    )
    await wired.add_entries()
    yield wired
    clock.is_in_step = False


@pytest.mark.timeout(300 + FAULTS // 5)
async def test_nothing_false_happens_and_no_reading_is_lost(hass, building, clock):
    campaign = Campaign(building, clock)
    await (doors := campaign.doors).add()
    for number in count():
        await campaign.run_round(number)
        if campaign.saboteur.struck.total() >= FAULTS:
            break
    await campaign.calling
    building.logger.faults = Faults()
    await building.call_in()
    # A last reading closes the hours, however far the clock was set back.
    clock.jump_wall_clock(HOUR + FAULTS)
    await asyncio.sleep(10)
    campaign.transmit()
    # The importer may be backing off from a planted exception.
    await asyncio.sleep(35)

    scanned = [
        (event["tag_id"], reader)
        for reader, events in campaign.card_events.items()
        for event in events
        if event["event_type"] == "scanned"
    ]
    assert len(scanned) == len(set(scanned))
    assert set(scanned) <= {(tag, card.reader) for tag, card in campaign.cards.items()}
    tag_scans = [
        (scan.data["tag_id"], scan.data["device_id"]) for scan in campaign.scans
    ]
    assert len(tag_scans) == len(set(tag_scans))
    assert set(tag_scans) <= {(tag, campaign.reader_ids[r]) for tag, r in scanned}
    campaign.record.read()
    causes = Causes(campaign.record)
    for tag, card in campaign.cards.items():
        causes.judge_card(card, has_scanned=(tag, card.reader) in scanned)
    for command in (*campaign.switches.commands, *doors.commands):
        causes.judge_command(command)
    for spell in (*campaign.switches.misshown, *doors.overstays):
        causes.judge_spell(spell)
    causes.judge_reconnects()
    campaign.switches.judge()

    first = min(campaign.counts.values())
    assert await statistic(hass, STATISTIC) == {
        at - HOUR: (n - first) / 100 for at, n in campaign.counts.items()
    }
    for meter, litres in building.litres.items():
        assert sorted(m["body"] for m in campaign.messages[meter]) == sorted(
            campaign.bodies[meter]
        )
        sums = await statistic(hass, f"fieldlink:pulsar_{meter}_1")
        assert sums[max(sums)] == (litres - FIRST_LITRES[meter] - 7) / 1000

    # The wired meter's last use is booked once its hour has a record.
    clock.jump_wall_clock(HOUR)
    await asyncio.sleep(20)
    sums = await statistic(hass, "fieldlink:pulsar_meter_00000777_1")
    assert sums[max(sums)] == round(campaign.wired_total - 3000, 3)
    assert building.meter.writes == []

    found = campaign.findings + doors.findings + campaign.switches.findings
    struck, counts = campaign.saboteur.struck, campaign.switches.counts
    print(  # noqa: T201
        f"\n{struck.total()} faults: {dict(struck)}\n"
        f"and {campaign.listener_failures} exceptions from listeners\n"
        f"cards: {causes.cards}\ncommands: {causes.commands}\n"
        f"switches: {dict(counts)}\ndoors: {dict(doors.counts)}\n"
        f"found: {dict(found)}, slowest recovery {campaign.slowest_recovery:.1f} s\n"
        f"longest: { {what: round(s, 2) for what, s in causes.longest.items()} }",
        *causes.unexcused,
        sep="\n\n",
    )
    assert [what for what in found if not what.endswith("(no checksum)")] == []
    assert not causes.unexcused
    assert causes.cards.excusable_share <= EXCUSABLE_CARDS
    assert causes.commands.excusable_share <= EXCUSABLE_COMMANDS
    assert min(doors.counts["card"], doors.counts["unknown_card"]) > 10
    assert campaign.listener_failures >= len(scanned)
    assert counts["done"] > counts["pulses"] > 0
    assert counts["refused as unavailable"] > 0
