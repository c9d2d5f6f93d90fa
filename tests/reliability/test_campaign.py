"""Life goes on in the building while faults strike. FIELDLINK_FAULTS sets how many."""

import asyncio
from collections import Counter
from contextlib import suppress
from itertools import count
import os
import random

from homeassistant.components import switch
from homeassistant.core import callback
from homeassistant.exceptions import HomeAssistantError
import pytest
from pytest_homeassistant_custom_component.common import async_capture_events

from simulators.rtu.faults import Faults
from tests.common import act, call, device_id, record_events, state, statistic, until
from tests.families.pulsar.conftest import body
from tests.families.rtu.conftest import HOUR, NOON, STATISTIC

from .building import FIRST_LITRES
from .causes import UNEXPLAINED, Causes, Shown, unanswered_since
from .doors import LONGEST_OVERSTAY, Doors
from .saboteur import Saboteur

# Enough for some 400 cards. Among fewer, one outage alone is over 1 % of them.
FAULTS = int(os.environ.get("FIELDLINK_FAULTS", "1800"))
SEED = int(os.environ.get("FIELDLINK_SEED", "1"))
RECOVERY = 30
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
        self.causes = Causes(building, self.saboteur)
        self.doors = Doors(building, self.chance)
        self.cards = {}
        self.commands = Counter()
        self.failed = []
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
        self.pulsed = []
        self.disturbed = set()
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
        self.switches = dict(self.outputs)
        for door in self.doors.doors:
            del self.outputs[door.switch]
        self.allowed = {
            entity: {truth()} for entity, (_, truth) in self.outputs.items()
        }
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
        self.allowed = {
            entity: {truth()} for entity, (_, truth) in self.outputs.items()
        }
        saboteur.rebooted.clear()
        cards_before = len(self.cards)
        self._add_failing_listeners()
        watching = asyncio.gather(self._watch_outputs(), self.doors.watch(self.causes))
        work = [
            saboteur.disturb_frames(self.chance.choice((0, 30, 30))),
            self._tap_cards(),
            self.doors.command_one(),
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
        recovered = self.hass.loop.time()
        # What a pulse has switched on must go off by itself.
        with suppress(TimeoutError):
            await until(
                lambda: not any(r.output_on for r in self.pulsed), RECOVERY, 0.1
            )
        self.findings["pulse never ended"] += sum(r.output_on for r in self.pulsed)
        await asyncio.sleep(1)
        with suppress(TimeoutError):
            await until(lambda: not self.doors.released(), RECOVERY, 0.1)
        self.findings["door never locked"] += len(self.doors.released())
        watching.cancel()
        with suppress(asyncio.CancelledError):
            await watching
        self.causes.read_the_record(
            list(self.cards.values())[max(0, cards_before - 24) :]
        )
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

    async def _switch(self):
        self.pulsed = []
        for entity in self.chance.sample(list(self.outputs), 5):
            await asyncio.sleep(self.chance.uniform(0, 1.5))
            if state(self.hass, entity) in ("on", "off"):
                await self._command(entity)

    async def _command(self, entity):
        site, now = self.site, self.hass.loop.time
        device, truth = self.outputs[entity]
        began, wanted = now(), not truth()
        self.allowed[entity].add(wanted)
        is_pulse = wanted and device in site.readers and self.chance.random() < 0.7
        # Home Assistant skips an unavailable entity, whose state may be yet to say so.
        was_sent = self.hass.data[switch.DATA_COMPONENT].get_entity(entity).available
        bus = site.can if device in site.modules else site.cable
        bus = site.line if device in site.readers else bus
        since = began if bus is site.can else unanswered_since(bus, began)
        try:
            if is_pulse:
                self.pulsed.append(device)
                self.commands["pulses"] += 1
                await act(
                    self.hass,
                    "umka200_pulse_output",
                    self.reader_ids[device],
                    duration=2,
                )
            else:
                await call(self.hass, "turn_on" if wanted else "turn_off", entity)
        except HomeAssistantError:
            needs = (device, bus, "disk") if is_pulse else (device, bus)
            self.failed.append((since, now(), *needs))
            self.commands["failed, though carried out"] += truth() == wanted
            if truth() != wanted:
                # From now on it must not happen.
                self.allowed[entity].discard(wanted)
        else:
            self.commands["done"] += 1
            failed = truth() != wanted and device not in self.saboteur.rebooted
            self._find("success reported in error", failed and was_sent, device)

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
            e: "on" if truth() else "off" for e, (_, truth) in self.switches.items()
        }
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
    due, lost = 0, Counter()
    for tag, card in campaign.cards.items():
        excuse = campaign.causes.excuse_for_card(card)
        due += excuse is None
        lost[excuse or UNEXPLAINED] += (tag, card.reader) not in scanned

    for command in campaign.failed:
        campaign.commands[f"failed: {campaign.causes.of_failed_command(*command)}"] += 1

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

    found, struck = campaign.findings + doors.findings, campaign.saboteur.struck
    print(  # noqa: T201
        f"\n{struck.total()} faults: {dict(struck)}\n"
        f"and {campaign.listener_failures} exceptions from listeners\n"
        f"{len(scanned)} of {len(campaign.cards)} cards scanned; {due} had to; "
        f"lost: {dict(+lost)}\ncommands: {dict(campaign.commands)}\n{dict(found)}, "
        f"slowest recovery {campaign.slowest_recovery:.1f} s\n"
        f"doors: {dict(doors.counts)}, longest overstay {doors.longest_overstay:.2f} s"
    )
    assert [what for what in found if not what.endswith("(no checksum)")] == []
    assert doors.longest_overstay <= LONGEST_OVERSTAY
    assert min(doors.counts["card"], doors.counts["unknown_card"]) > 10
    assert campaign.listener_failures >= len(scanned)
    assert due > len(campaign.cards) / 2
    assert lost[UNEXPLAINED] <= due / 100
    assert campaign.commands[f"failed: {UNEXPLAINED}"] == 0
    assert campaign.commands["done"] > campaign.commands["pulses"] > 0
