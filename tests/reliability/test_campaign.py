"""Life goes on in the building while faults strike. FIELDLINK_FAULTS sets how many."""

import asyncio
from collections import Counter
from contextlib import suppress
from itertools import count
import os
import random

from homeassistant.core import callback
from homeassistant.exceptions import HomeAssistantError
import pytest
from pytest_homeassistant_custom_component.common import async_capture_events

from simulators.rtu.faults import Faults
from tests.common import call, device_id, record_events, state, statistic, until
from tests.pulsar.conftest import body
from tests.rtu.conftest import HOUR, NOON, STATISTIC

from .building import FIRST_LITRES
from .saboteur import Saboteur

FAULTS = int(os.environ.get("FIELDLINK_FAULTS", "300"))
SEED = int(os.environ.get("FIELDLINK_SEED", "1"))
RECOVERY = 30
TEMPERATURE = "sensor.terminal_08090a_temperature_1"


class Campaign:
    def __init__(self, building, clock):
        hass = self.hass = building.hass
        self.site = building
        self.chance = random.Random(SEED)
        self.saboteur = Saboteur(building, clock, self.chance)
        self.findings = Counter()
        self.slowest_recovery = 0
        self.cards = {}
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
        self.outputs = {
            **{
                f"switch.umka200_{r.serial}_output": (r, lambda r=r: r.output_on)
                for r in building.readers
            },
            **{
                f"switch.relay_module_{m.address}_relay_1": (
                    m,
                    lambda m=m: m.tags[101].value,
                )
                for m in building.modules
            },
            **{
                f"switch.terminal_08090a_relay_{n + 1}": (
                    building.controller,
                    lambda n=n: bool(building.controller.outputs.relays >> n & 1),
                )
                for n in range(6)
            },
        }
        self.allowed = {
            entity: {truth()} for entity, (_, truth) in self.outputs.items()
        }
        voltages = [
            f"sensor.umka200_{r.serial}_supply_voltage" for r in building.readers
        ]
        self.values = {e: {state(hass, e)} for e in (*voltages, TEMPERATURE)}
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
        self.allowed = {
            entity: {truth()} for entity, (_, truth) in self.outputs.items()
        }
        saboteur.rebooted.clear()
        watching = asyncio.create_task(self._watch_outputs())
        work = [
            saboteur.disturb_frames(30),
            self._tap_cards(),
            self._press(),
            self._switch(),
            self._use_water(number),
        ]
        if self.chance.random() < 0.6:
            work.append(saboteur.cause_an_outage())
        await asyncio.gather(*work)
        saboteur.disarm()
        ended = self.hass.loop.time()
        with suppress(TimeoutError):
            await until(lambda: not self._differences(), RECOVERY, 0.2)
        watching.cancel()
        assert self._differences() == {}, f"in round {number}"
        self.slowest_recovery = max(
            self.slowest_recovery, self.hass.loop.time() - ended
        )
        for panel, events in self.presses.items():
            # One press is one press_start, and only panel 20 is ever pressed.
            starts = [e for e in events if e["event_type"] == "press_start"]
            self.findings["phantom press"] += len(starts) > (panel.address == 20)
            events.clear()

    async def _tap_cards(self):
        for _ in range(4):
            await asyncio.sleep(self.chance.uniform(0, 2))
            reader, uid = (
                self.chance.choice(self.site.readers),
                (len(self.cards) + 1 << 24 | 0x112233).to_bytes(5),
            )
            self.cards[uid.hex("-").upper()] = reader
            reader.present("rfid_125", uid)

    async def _press(self):
        await asyncio.sleep(self.chance.uniform(0, 4))
        self.site.panels[0].press(1, "single")

    async def _switch(self):
        for entity in self.chance.sample(list(self.outputs), 4):
            await asyncio.sleep(self.chance.uniform(0, 1.5))
            device, truth = self.outputs[entity]
            self.allowed[entity].add(wanted := not truth())
            if state(self.hass, entity) in ("on", "off"):
                with suppress(HomeAssistantError):
                    await call(self.hass, "turn_on" if wanted else "turn_off", entity)
                    failed = truth() != wanted and device not in self.saboteur.rebooted
                    self._find("success reported in error", failed, device)

    async def _use_water(self, number):
        site = self.site
        for meter in FIRST_LITRES:
            site.transmit(meter, self.chance.randint(1, 9))
            self.bodies[meter].append(body(site.litres[meter]).hex(" "))
            self.values[f"sensor.transmitter_{meter}_water"].add(
                str(site.litres[meter] / 1000)
            )
        at = NOON + (number - FAULTS // 10 - 10) * HOUR
        self.counts[at] = max(self.counts.values(), default=0) + self.chance.randint(
            1, 50
        )
        site.logger.log_reading(at, [self.counts[at], 0, 0, 0])
        if not site.logger.calls or site.logger.calls[-1].ended_by:
            self.saboteur.disturb_logger()
            self.calling = asyncio.create_task(
                site.call_in(self.chance.choice(("tcp", "udp")))
            )

    async def _watch_outputs(self):
        while True:
            await asyncio.sleep(0.05)
            for entity, (device, truth) in self.outputs.items():
                dropped = not truth() and device in self.saboteur.rebooted
                self._find(
                    "output moved unasked",
                    not (truth() in self.allowed[entity] or dropped),
                    device,
                )
                self.allowed[entity].add(truth())

    @callback
    def _check_value(self, event):
        entity, new = event.data["entity_id"], event.data["new_state"]
        if (
            entity in self.values
            and new
            and new.state not in ("unknown", "unavailable")
        ):
            device = self.site.controller if entity == TEMPERATURE else None
            self._find("wrong value", new.state not in self.values[entity], device)

    def _find(self, what, happened, device):
        just_damaged = self.hass.loop.time() - self.saboteur.damaged_at < 2
        if happened and device is self.site.controller and just_damaged:
            what += " (no checksum)"
        self.findings[what] += happened

    def _differences(self):
        truths = {
            e: "on" if truth() else "off" for e, (_, truth) in self.outputs.items()
        }
        truths |= {
            f"sensor.transmitter_{m}_water": str(n / 1000)
            for m, n in self.site.litres.items()
        }
        (truths[TEMPERATURE],) = self.values[TEMPERATURE]
        shown = {entity: state(self.hass, entity) for entity in truths}
        return {
            e: (shown[e], truth) for e, truth in truths.items() if shown[e] != truth
        }


@pytest.mark.timeout(300 + FAULTS // 5)
async def test_nothing_false_happens_and_no_reading_is_lost(hass, building, clock):
    campaign = Campaign(building, clock)
    for number in count():
        await campaign.run_round(number)
        if campaign.saboteur.struck.total() >= FAULTS:
            break
    await campaign.calling
    building.logger.faults = Faults()
    await building.call_in()

    entries = (building.entries[name] for name in ("umka200", "second reader"))
    readers = {
        device_id(hass, e): r for e, r in zip(entries, building.readers, strict=True)
    }
    scanned = [
        (scan.data["tag_id"], readers[scan.data["device_id"]])
        for scan in campaign.scans
    ]
    assert len(campaign.cards) / 2 < len(scanned) == len(set(scanned))
    assert set(scanned) <= set(campaign.cards.items())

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

    found, struck = +campaign.findings, campaign.saboteur.struck
    print(  # noqa: T201
        f"\n{struck.total()} faults: {dict(struck)}\n"
        f"{len(scanned)} of {len(campaign.cards)} cards scanned, {dict(found)}, "
        f"slowest recovery {campaign.slowest_recovery:.1f} s"
    )
    assert [what for what in found if not what.endswith("(no checksum)")] == []
