"""Runs one bus."""

import asyncio
from collections.abc import AsyncIterator, Iterator
from contextlib import asynccontextmanager, suppress
from functools import partial
from typing import Any, override

from homeassistant.const import EntityCategory, Platform
from homeassistant.core import HomeAssistant
from homeassistant.helpers import entity_registry as er

from ...base.entities.descriptions import ButtonDescription
from ...base.entities.device import Device, automations_listen
from ...base.entities.shielding import Owner, owner_of
from ...base.entry.coordinator import Coordinator, FieldlinkConfigEntry
from ...base.entry.health import DeviceHealth, LineKind, health_of
from ...base.runtime.availability import Availability
from ...base.runtime.outputs import URGENT_RETRY, has_pending_off
from ...base.runtime.supervisor import Job
from ...const import DOMAIN
from ...links.errors import FieldlinkError, LinkError
from ...protocols.iridium.bus import Bus, Listener
from ...protocols.iridium.client import DeviceClient
from ...protocols.iridium.replies import Info
from .bus.broadcasts import BroadcastListener
from .bus.directory import Directory
from .bus.loader import InventoryLoader
from .bus.node import Choices, Node
from .bus.opening import hold_bus
from .bus.poller import Poller, Rechecker
from .bus.pulses import PulseSupport
from .bus.repairs import update_issues
from .bus.replacement import MODULE_REPLACED
from .bus.scanner import RETRY, BusScanner
from .bus.variables import Variables
from .module.pin import Pin
from .module.relays import Relays
from .points.inventory import Inventory
from .settings import IridiumSettings


class IridiumCoordinator(Coordinator[IridiumSettings]):
    """Joins the parts of one bus."""

    settings_type = IridiumSettings
    line_kind = LineKind.BUS
    bus: Bus
    variables: Variables
    scanner: BusScanner
    _loader: InventoryLoader
    _poller: Poller
    _pulses: PulseSupport

    def __init__(self, hass: HomeAssistant, entry: FieldlinkConfigEntry) -> None:
        super().__init__(hass, entry)
        self._directory = Directory(self._new_node)
        self.nodes = self._directory.nodes

    @override
    async def async_setup(self) -> None:
        await self.state.async_load()
        bus = self.bus = await self.async_hold(hold_bus(self.hass, self.entry.data))
        await bus.link.connection.first_contact(bus.link.connection.ensure_open)
        self.register(manufacturer="iRidium", model="Bus77")
        self.availability.set(True)
        directory = self._directory
        self.variables = Variables(self.device, self.settings.variables)
        interval = self.settings.poll_interval
        self._poller = Poller(bus, directory, interval, self._refresh_soon)
        loader = self._loader = InventoryLoader(
            directory, self.tasks, self._poller.just_read, self._async_store
        )
        self.scanner = BusScanner(
            bus,
            directory,
            loader,
            self.variables,
            self.availability,
            self.outage,
            self._async_store,
        )
        self._pulses = PulseSupport(bus.link, directory, self.scanner)
        rescan = ButtonDescription(
            key="rescan",
            translation_key="rescan",
            entity_category=EntityCategory.CONFIG,
            always_available=True,
            press_fn=self._async_rescan,
        )
        self.devices.describe(self.device, [rescan, *self.variables.entities()])
        for hardware_id, stored in self.state.data.get("devices", {}).items():
            node = directory.restore(
                hardware_id, stored["address"], stored.get("arrival", 0)
            )
            node.adopt(Inventory.from_store(stored))
            bus.link.avoid(stored["address"])
            await asyncio.sleep(0)
        self.resources.callback(self._stop_listening)

    @override
    def start(self) -> None:
        self.bus.listener = BroadcastListener(
            self._directory,
            self._loader,
            self.scanner,
            self._poller,
            self.variables,
            self.log,
            partial(automations_listen, self.hass),
        )
        self.tasks.keep_running(
            Job.SEARCH, self.scanner.async_run, self.scanner.async_recover
        )
        self.tasks.keep_running(
            Job.POLLING, self._poller.async_run, on_failure=self._poller.withdraw_values
        )
        rechecker = Rechecker(self.bus.link, self._directory, self._poller.read_soon)
        self.tasks.keep_running(Job.POLLING, rechecker.async_run, subject="recheck")
        self.bus.pacer.is_held = self.bus.pacer.is_off_due = self._pulses.is_off_due
        self.tasks.keep_running(Job.LINK, self._pulses.async_run)

    @override
    async def async_shutdown(self) -> None:
        try:
            if hasattr(self, "_pulses") and not self.tasks.is_stopped:
                self.availability.close()
                await self._pulses.async_end_all()
        finally:
            await super().async_shutdown()

    @override
    @asynccontextmanager
    async def reached_again(self, error: FieldlinkError) -> AsyncIterator[None]:
        pause = URGENT_RETRY if has_pending_off(self.state) else RETRY
        await asyncio.sleep(pause)
        async with hold_bus(self.hass, self.entry.data) as bus:
            while not bus.link.connection.is_open:
                bus.link.connection.retry_now()
                try:
                    await bus.link.connection.ensure_open()
                except LinkError:
                    await asyncio.sleep(pause)
            yield

    @override
    async def async_forget_device(self, identifier: str) -> bool:
        if (device := self.devices.get(identifier)) is None:
            return True
        node = self.node_of(device)
        if node is None or node.is_online or self._loader.is_reading(node):
            return False
        for output in node.relays.pulsing:
            await output.async_forget()
        self.devices.forget(identifier)
        self._directory.drop(node)
        self.issues.delete(MODULE_REPLACED, node.hardware_id)
        await self._async_store()
        return True

    def node_of(self, device: Device) -> Node | None:
        nodes = self.nodes.values()
        return next((n for n in nodes if n.inventory and n.device is device), None)

    async def async_refresh(self, node: Node) -> None:
        await node.async_read_inventory()
        await self._async_store()

    @override
    def diagnostics(self) -> dict[str, Any]:
        link = self.bus.link
        return {
            "link": {
                "connected": link.connection.is_open,
                "own_address": link.address,
                "dropped": dict(link.dropped),
                "frames": link.trace.dump(),
            },
            "conflicts": self._directory.conflicts,
            "online": [name for name, node in self.nodes.items() if node.is_online],
            "devices": self.state.data.get("devices", {}),
        }

    @override
    def health(self) -> Iterator[DeviceHealth]:
        yield from super().health()
        for node in self.nodes.values():
            if node.inventory:
                yield health_of(node.device, node.outage.cause, node.client.address)

    def _new_node(self, hardware_id: str, address: int) -> Node:
        availability = Availability(hardware_id, self.availability)
        identifier = self.settings.device_identifier(hardware_id)

        def registered(platform: Platform, key: str) -> er.RegistryEntry | None:
            registry, unique_id = er.async_get(self.hass), f"{identifier}_{key}"
            entity_id = registry.async_get_entity_id(platform, DOMAIN, unique_id)
            return registry.async_get(entity_id or "")

        def is_of_a_door(key: str) -> bool:
            return owner_of(registered(Platform.SWITCH, key)) == Owner.DOOR

        def register(info: Info) -> Device:
            inherited = self.settings.names.get(hardware_id)
            availability.name = inherited or info.name or info.model or hardware_id
            return self.devices.add(
                identifier,
                availability,
                name=availability.name,
                manufacturer=info.producer,
                model=info.model,
                model_id="Bus77",
                serial_number=hardware_id,
                sw_version=info.version,
                via_device_id=self.device.registry_id,
            )

        settings, reach = self.settings, partial(self._pulses.async_reach, hardware_id)
        pin = settings.pins.get(hardware_id, (0, 0))
        return Node(
            hardware_id,
            DeviceClient(self.bus, address),
            Pin(hardware_id, pin, self.state, self.tasks, self._ask_for_pin),
            availability,
            self.devices,
            register,
            Choices(
                settings.overrides.get(hardware_id, {}),
                settings.assembled.get(hardware_id, {}),
                lambda platform, key: registered(platform, key) is not None,
            ),
            Relays(
                hardware_id, self.state, availability, self.tasks, reach, is_of_a_door
            ),
            self.variables.learn,
            partial(self._directory.is_trusted, hardware_id),
        )

    def _refresh_soon(self, node: Node) -> None:
        self._loader.refresh(node)

    def _ask_for_pin(self, hardware_id: str) -> None:
        with self.log.contained("asking for a PIN"):
            self.entry.async_start_reauth(self.hass, data={"hardware_id": hardware_id})

    async def _async_rescan(self) -> None:
        """Search, and read every inventory anew in the background."""
        for hardware_id in self.nodes:
            self._loader.outdate(hardware_id)
        await self.scanner.async_search()

    async def _async_store(self) -> None:
        update_issues(self.issues, self.entry, self._directory, self.bus.link.dropped)
        arrivals = self._directory.arrivals
        devices = {
            name: {"address": node.client.address, "arrival": arrivals[name]}
            | node.stored
            for name, node in self.nodes.items()
            if node.inventory
        }
        with suppress(FieldlinkError):
            await self.state.async_update({"devices": devices})

    def _stop_listening(self) -> None:
        self.bus.listener = Listener()
