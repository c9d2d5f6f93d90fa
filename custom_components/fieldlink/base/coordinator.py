"""The owner of an entry's I/O, devices and entities."""

from abc import ABC, abstractmethod
import asyncio
from collections.abc import Callable, Coroutine, Iterable, Mapping
from contextlib import AsyncExitStack
from typing import Any, ClassVar

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import Platform
from homeassistant.core import CoreState, HomeAssistant, callback
from homeassistant.helpers import device_registry as dr, entity_registry as er

from ..const import DOMAIN
from ..links.errors import FieldlinkError
from .descriptions import Description
from .device import Device
from .errors import OutageLog
from .state_file import StateFile

type FieldlinkConfigEntry = ConfigEntry[Coordinator]
type AddEntities = Callable[[Device, list[Any]], None]


class Coordinator(ABC):
    """Runs one entry.

    Not a DataUpdateCoordinator: that wakes every entity, and ticks in whole seconds.
    """

    defaults: ClassVar[Mapping[str, Any]]

    def __init__(self, hass: HomeAssistant, entry: FieldlinkConfigEntry) -> None:
        self.hass = hass
        self.entry = entry
        self.options = {**self.defaults, **entry.options}
        self.identifier = entry.unique_id or entry.entry_id
        self.devices: dict[str, Device] = {}
        self.outage = OutageLog(entry.title)
        self.resources = AsyncExitStack()
        """Released in reverse order at shutdown, after the tasks have ended."""
        self.is_shut_down = False
        self._tasks: set[asyncio.Task[Any]] = set()
        self._platforms: dict[Platform, AddEntities] = {}

    @abstractmethod
    async def async_setup(self) -> None:
        """Take hold of the link, check the device, and describe the entities."""

    @abstractmethod
    def start(self) -> None:
        """Begin work, now that the entities listen."""

    @abstractmethod
    def diagnostics(self) -> dict[str, Any]:
        """Everything that could settle a guess, with no secret in it."""

    async def async_wait_until_reachable(self, error: FieldlinkError) -> None:
        """After a failed set-up, return when another one is worth trying."""
        await asyncio.Event().wait()

    async def async_remove(self) -> None:
        """The entry was deleted: remove what was stored for it."""
        await StateFile(self.hass, self.entry.entry_id).async_remove()

    async def async_shutdown(self) -> None:
        self.is_shut_down = True
        tasks = self._tasks - {asyncio.current_task()}
        for task in tasks:
            task.cancel()
        if tasks:
            await asyncio.wait(tasks)
        await self.resources.aclose()

    @property
    def automations_listen(self) -> bool:
        """Automations attach only once Home Assistant has started."""
        return self.hass.state is CoreState.running

    @callback
    def update_options(self, changes: Mapping[str, Any]) -> None:
        """Store what a device has changed, without a reload."""
        self.options |= changes
        options = {**self.entry.options, **changes}
        self.hass.config_entries.async_update_entry(self.entry, options=options)

    @callback
    def spawn[T](
        self, work: Coroutine[Any, Any, T], *, eager: bool = True
    ) -> asyncio.Task[T]:
        """Run work until it ends or the entry shuts down."""
        name = f"{DOMAIN} {self.entry.title}"
        task = self.entry.async_create_background_task(self.hass, work, name, eager)
        self._tasks.add(task)
        task.add_done_callback(self._tasks.discard)
        return task

    async def async_see_through[T](self, work: Coroutine[Any, Any, T]) -> T:
        """Await work that must not stop half-way because its caller is cancelled."""
        task = self.spawn(work)
        task.add_done_callback(lambda _: task.cancelled() or task.exception())
        await asyncio.wait([task])
        if task.cancelled():
            raise FieldlinkError("interrupted", name=self.entry.title)
        return task.result()

    @callback
    def add_device(self, identifier: str, **info: Any) -> Device:
        """Register a device, or update what the registry says about it."""
        registered = dr.async_get(self.hass).async_get_or_create(
            config_entry_id=self.entry.entry_id,
            identifiers={(DOMAIN, identifier)},
            **info,
        )
        if identifier not in self.devices:
            self.devices[identifier] = Device(identifier, registered.id)
        return self.devices[identifier]

    @callback
    def remove_other_devices(self) -> None:
        """Remove the devices that an earlier configuration of this entry had."""
        registry = dr.async_get(self.hass)
        kept = {device.registry_id for device in self.devices.values()}
        for known in dr.async_entries_for_config_entry(registry, self.entry.entry_id):
            if known.id not in kept:
                registry.async_remove_device(known.id)

    async def async_forget_device(self, identifier: str) -> bool:
        """Whether the user may delete the device. If so, let go of it."""
        return identifier not in self.devices

    @callback
    def set_entities(self, device: Device, descriptions: Iterable[Description]) -> None:
        """Make these the device's entities: add the new ones, remove the rest."""
        wanted = {(str(item.platform), item.key): item for item in descriptions}
        new = [item for slot, item in wanted.items() if slot not in device.descriptions]
        device.descriptions = wanted
        registry = er.async_get(self.hass)
        kept = {(platform, device.unique_id(key)) for platform, key in wanted}
        for known in er.async_entries_for_device(registry, device.registry_id, True):
            if known.platform == DOMAIN and (known.domain, known.unique_id) not in kept:
                registry.async_remove(known.entity_id)
        for platform in self._platforms:
            self._add(platform, device, new)

    @callback
    def attach_platform(self, platform: Platform, add_entities: AddEntities) -> None:
        """Give a platform its entities, now and as they appear."""
        self._platforms[platform] = add_entities
        for device in self.devices.values():
            self._add(platform, device, device.descriptions.values())

    def _add(
        self, platform: Platform, device: Device, descriptions: Iterable[Description]
    ) -> None:
        if matching := [item for item in descriptions if item.platform is platform]:
            self._platforms[platform](device, matching)
