"""A building with all families, and the simulators' record of the truth."""

import asyncio
from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

from demo.home_assistant import free_port
from simulators.iridium import IridiumBus, samples
from simulators.pulsar import Receiver
from simulators.pulsar_meter import History, Meter, MeterClock
from simulators.rtu import Logger
from simulators.terminal import Controller
from simulators.umka200 import Reader
from simulators.wire import Bus
from tests.common import add_entry, set_options, start_flow, submit
from tests.families.pulsar.conftest import body, define
from tests.families.rtu.conftest import HOUR, IMEI, KEY, NOON, add_logger, describe

FAMILIES = ("umka200", "terminal", "rtu", "iridium", "pulsar", "pulsar_meter")
BUS_KEY = "planted-bus-key!"
ZONE = ZoneInfo("Europe/Moscow")
# Each meter counts in a range of its own, so a reading on the wrong one shows.
FIRST_LITRES = {5001: 1_000_000, 5002: 2_000_000}


class Building:
    """Two readers, a receiver and a meter share a line. The controller has a port."""

    def __init__(self, hass, folder, cleanup):
        self.hass = hass
        self.entries = {}
        self.readers = [
            Reader(n, 9600, f"{n:08}", supply_code=1000 * n) for n in (1, 2)
        ]
        self.receiver = Receiver(zone=ZONE)
        since = datetime.now(UTC).replace(
            minute=0, second=0, microsecond=0
        ) - timedelta(1)
        history = History(3000, since).extend([0.01] * 20)
        self.meter = Meter(777, histories={1: history}, clock=MeterClock(zone=ZONE))
        self.line = Bus(*self.readers, self.receiver, self.meter, baudrate=9600)
        self.controller = Controller(serial=bytes(range(1, 11)), zone=ZONE)
        self.cable = Bus(self.controller, baudrate=115200)
        self.modules = [samples.relay_module(n, outputs=1) for n in (10, 11)]
        self.panels = [samples.button_panel(n, buttons=1) for n in (20, 21)]
        self.can = IridiumBus(
            *self.modules, *self.panels, cipher="aes", key=BUS_KEY.encode()
        )
        self.logger = Logger(IMEI, KEY.encode())
        self.port = free_port()
        self.litres = dict(FIRST_LITRES)
        self.devices = {}
        self._link = folder / "by-id"
        for bus in self.buses:
            cleanup.push_async_callback(bus.close)

    @property
    def buses(self):
        return self.line, self.cable, self.can

    def bus_of(self, device):
        return next(bus for bus in self.buses if device in bus.devices)

    async def serve(self):
        await self.hass.config.async_set_time_zone(str(ZONE))
        self.devices["umka200"] = self.devices["pulsar"] = await self.line.serve_tcp()
        self.devices["pulsar_meter"] = self.devices["pulsar"]
        self.devices["terminal"] = await self.cable.serve_pty(self._link)
        self.devices["iridium"] = await self.can.serve_gateway_tcp()

    async def add_entries(self):
        hass, devices, entries = self.hass, self.devices, self.entries
        hour = self.receiver.clock.replace(minute=0, second=0)
        for back in (2, 1, 0):
            for meter in self.litres:
                self.transmit(meter, 7, hour - timedelta(hours=back))
        result = await start_flow(
            hass, "pulsar", device=devices["pulsar"], address="12345678"
        )
        result = await submit(hass, result, {"transmitters": ["5001", "5002"]})
        entries["pulsar"] = result["result"]
        await asyncio.sleep(5)
        await define(hass, entries["pulsar"], "1000.021", reuse=True)
        await set_options(
            hass, entries["pulsar"], "pulsar_behaviour", {"poll_interval": 5}
        )
        wired = entries["pulsar_meter"] = await add_entry(
            hass, "pulsar_meter", device=devices["pulsar"], address="777"
        )
        await set_options(hass, wired, "pulsar_meter_behaviour", {"poll_interval": 5})
        await asyncio.sleep(5)
        for name, address in (("umka200", 1), ("second reader", 2)):
            entries[name] = await add_entry(
                hass,
                "umka200",
                device=devices["umka200"],
                baudrate=9600,
                address=address,
            )
        entries["terminal"] = await add_entry(
            hass, "terminal", device=devices["terminal"]
        )
        entries["iridium"] = await add_entry(
            hass, "iridium", device=devices["iridium"], cipher="aes", key=BUS_KEY
        )
        entries["rtu"] = await add_logger(hass, self.port)
        await describe(hass, entries["rtu"], price="50", price_from="2020-01-01")
        await asyncio.sleep(5)

    async def keep_only(self, *names):
        """Unload the other entries, whose polling makes simulated hours slow."""
        for name in self.entries.keys() - names:
            await self.hass.config_entries.async_unload(self.entries[name].entry_id)

    def transmit(self, meter, litres, at=None):
        self.litres[meter] += litres
        self.receiver.hear(meter, body(self.litres[meter]), at)

    async def call_in(self, transport="tcp"):
        return await self.logger.call("127.0.0.1", self.port, transport)

    async def upload_three_hours(self):
        for back in (2, 1, 0):
            self.logger.log_reading(NOON - back * HOUR, [500 - 9 * back, 0, 0, 0])
        await self.call_in()
        await asyncio.sleep(5)
