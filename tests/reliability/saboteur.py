"""The faults of the campaign. Only those that strike are counted."""

import asyncio
from collections import Counter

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


class Saboteur:
    def __init__(self, building, clock, chance):
        self.struck = Counter()
        self.rebooted = set()
        self.damaged_at = -1.0
        """When bytes from the controller, which have no checksum, were last changed."""
        self._building = building
        self._clock = clock
        self._chance = chance
        self._now = building.hass.loop.time
        self._armed = set()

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
        outage = self._chance.choice(
            (
                self._dead_gateway,
                self._unplug,
                self._hang_up,
                self._reboot,
                self._reload,
                self._full_disk,
                self._clock_jump,
            )
        )
        self.struck[outage.__name__.strip("_").replace("_", " ")] += 1
        await asyncio.sleep(self._chance.uniform(0, 2))
        await outage(
            self._chance.choice(self._building.buses), self._chance.uniform(0.1, 15)
        )

    def _arm(self, bus, fault):
        def strikes(*_):
            if strikes not in self._armed:
                return False
            self.struck[type(fault).__name__] += 1
            if bus is self._building.cable and isinstance(
                fault, Corrupt | Noise | Delay
            ):
                self.damaged_at = self._now()
            return True

        self._armed.add(strikes)
        bus.inject(fault, strikes)

    async def _dead_gateway(self, bus, seconds):
        bus.freeze()
        await asyncio.sleep(seconds)
        bus.thaw()

    async def _unplug(self, bus, seconds):
        """A pty comes back under another name, behind the same link."""
        await bus.unplug()
        await asyncio.sleep(seconds)
        await bus.plug()

    async def _hang_up(self, bus, _):
        self._arm(bus, Disconnect())

    async def _reboot(self, _, seconds):
        site = self._building
        device = self._chance.choice(
            (*site.readers, site.receiver, site.controller, *site.modules, *site.panels)
        )
        self.rebooted.add(device)
        device.powered = False
        await asyncio.sleep(seconds)
        device.powered = True

    async def _reload(self, *_):
        entry = self._chance.choice(list(self._building.entries.values()))
        await self._building.hass.config_entries.async_reload(entry.entry_id)

    async def _full_disk(self, _, seconds):
        with full_disk():
            await asyncio.sleep(seconds)

    async def _clock_jump(self, *_):
        self._clock.jump_wall_clock(self._chance.choice((-300, 40, 3600)))
