"""The faults of the campaign. Only those that strike are counted."""

import asyncio
from collections import Counter
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import product
import math
from unittest.mock import patch

from homeassistant.components import tag
from homeassistant.components.recorder import statistics
from homeassistant.helpers import device_registry as dr, issue_registry as ir

from custom_components.fieldlink.entity import FieldlinkEntity
from simulators.faults import Corrupt, Delay, Disconnect, Join, Lose, LoseRequest, Noise
from simulators.rtu.faults import Faults
from tests.common import full_disk

LOGGER_FAULTS = (
    {"chunk_size": 3},
    {"join": True},
    {"noise": b"\xc0\x01\xc4"},
    {"ignore_acks": 1},
    {"ignore_telemetry_acks": 1},
    {"disconnect_after_packets": 1},
)
RAISING_CALLS = (
    (tag, "async_scan_tag"),
    (dr.DeviceRegistry, "async_get_or_create"),
    (ir, "async_create_issue"),
    (ir, "async_delete_issue"),
    (statistics, "async_add_external_statistics"),
    (FieldlinkEntity, "async_write_ha_state"),
)


@dataclass
class Trouble:
    """A time in which a bus or a device was not healthy."""

    what: str
    victim: object
    start: float
    end: float = math.inf


DEAD_GATEWAY, UNPLUGGED, HUNG_UP = "dead gateway", "unplugged", "hung up"
RAISING_CALL = "raising call"
REBOOT, RELOAD, FULL_DISK, SLOW_LINE = "reboot", "reload", "full disk", "slow line"


class Saboteur:
    def __init__(self, building, clock, chance):
        self.struck = Counter()
        self.outages = []
        self.struck_packets = []
        """Each fault on the CAN bus, with the record of the packet that it struck."""
        self.damaged_at = -1.0
        """When bytes from the controller, which have no checksum, were last changed."""
        self._building = building
        self._clock = clock
        self._chance = chance
        self._now = building.hass.loop.time
        self._armed = set()
        self._deck = []

    async def disturb_frames(self, count):
        chance = self._chance
        for bus in self._building.buses:
            bus.echo, bus.split = chance.random() < 0.2, chance.choice((0, 0, 0, 7))
            self.struck.update(echo=bus.echo, split=bool(bus.split))
        for _ in range(count):
            fault = chance.choice(
                (
                    Lose(),
                    LoseRequest(),
                    Join(),
                    Delay(chance.uniform(0.02, 0.8)),
                    Corrupt(chance.randrange(64), 1 << chance.randrange(8)),
                    Noise(*(chance.randbytes(chance.randrange(6)) for _ in "ab")),
                )
            )
            self._arm(chance.choice(self._building.buses), fault)
            await asyncio.sleep(chance.uniform(0, 0.3))

    def disarm(self):
        self._armed.clear()

    def disturb_logger(self):
        chosen = self._chance.choice(LOGGER_FAULTS)
        self._building.logger.faults = Faults(**chosen)
        self.struck[f"logger {next(iter(chosen))}"] += 1

    async def cause_an_outage(self):
        """Deal from a deck, so that a short run has its share of each on each bus."""
        if not self._deck:
            outages = (
                self._dead_gateway,
                self._unplug,
                self._hang_up,
                self._reboot,
                self._reload,
                self._full_disk,
                self._clock_jump,
                self._slow_line,
                self._raising_call,
            )
            self._deck = list(product(outages, self._building.buses))
            self._chance.shuffle(self._deck)
        outage, bus = self._deck.pop()
        self.struck[outage.__name__.strip("_").replace("_", " ")] += 1
        await asyncio.sleep(self._chance.uniform(0, 2))
        await outage(bus, self._chance.uniform(0.1, 15))

    @contextmanager
    def _outage(self, what, victim):
        self.outages.append(trouble := Trouble(what, victim, self._now()))
        yield
        trouble.end = self._now()

    def _arm(self, bus, fault):
        def strikes(*exchange):
            if strikes not in self._armed:
                return False
            name, now = type(fault).__name__, self._now()
            self.struck[name] += 1
            if isinstance(fault, Disconnect):
                self.outages.append(Trouble(HUNG_UP, bus, now, now))
            elif bus is self._building.can:
                self.struck_packets.append((fault, *exchange))
            if bus is self._building.cable and isinstance(fault, Corrupt | Noise):
                self.damaged_at = now + bus.latency
            return True

        self._armed.add(strikes)
        bus.inject(fault, strikes)

    async def _dead_gateway(self, bus, seconds):
        with self._outage(DEAD_GATEWAY, bus):
            bus.freeze()
            await asyncio.sleep(seconds)
            bus.thaw()

    async def _unplug(self, bus, seconds):
        """A pty comes back under another name, behind the same link."""
        with self._outage(UNPLUGGED, bus):
            await bus.unplug()
            await asyncio.sleep(seconds)
            await bus.plug()

    async def _hang_up(self, bus, _):
        self._arm(bus, Disconnect())

    async def _reboot(self, bus, seconds):
        device = self._chance.choice(bus.devices)
        with self._outage(REBOOT, device):
            device.powered = False
            await asyncio.sleep(seconds)
            device.powered = True
            await asyncio.sleep(getattr(device, "boot_time", 0))

    async def _reload(self, *_):
        site = self._building
        name = self._chance.choice(list(site.entries))
        victims = {
            "umka200": site.readers[0],
            "second reader": site.readers[1],
            "terminal": site.cable,
            "iridium": site.can,
            "access": "doors",
        }
        with self._outage(RELOAD, victims.get(name)):
            await site.hass.config_entries.async_reload(site.entries[name].entry_id)

    async def _slow_line(self, _, seconds):
        """This excuses nothing by itself: cards and commands have to get through."""
        bus = self._chance.choice((self._building.line, self._building.cable))
        bus.latency = self._chance.uniform(
            0.05, 0.4 if bus is self._building.line else 0.7
        )
        with self._outage(SLOW_LINE, bus):
            await asyncio.sleep(seconds)
        bus.latency = 0

    async def _raising_call(self, _, seconds):
        owner, name = self._chance.choice(RAISING_CALLS)
        original = getattr(owner, name)

        def fail(*args, **kwargs):
            # The campaign itself counts on the states of event entities.
            if owner is FieldlinkEntity and args[0].entity_id.startswith("event."):
                return original(*args, **kwargs)
            self.struck["exception"] += 1
            raise RuntimeError("planted")

        with self._outage(RAISING_CALL, name), patch.object(owner, name, fail):
            await asyncio.sleep(seconds)

    async def _full_disk(self, _, seconds):
        with self._outage(FULL_DISK, "disk"), full_disk():
            await asyncio.sleep(seconds)

    async def _clock_jump(self, *_):
        self._clock.jump_wall_clock(self._chance.choice((-300, 40, 3600)))
