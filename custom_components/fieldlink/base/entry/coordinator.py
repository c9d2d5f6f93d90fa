"""The base of every family's coordinator: an entry's parts and life cycle."""

from abc import ABC, abstractmethod
import asyncio
from collections.abc import AsyncIterator, Iterator, Mapping
from contextlib import AbstractAsyncContextManager, AsyncExitStack, asynccontextmanager
from typing import Any, ClassVar

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import CONF_DEVICE
from homeassistant.core import HomeAssistant

from ...links.endpoint import Endpoint
from ...links.errors import FieldlinkError
from ...links.trace import Frame
from ..entities.device import Device
from ..entities.devices import Devices
from ..runtime.availability import Availability
from ..runtime.errors import ExceptionLog, OutageLog
from ..runtime.issues import Issues
from ..runtime.state_file import StateFile
from ..runtime.supervisor import Job, Supervisor
from .health import DeviceHealth, LineKind, health_of
from .settings import EntrySettings, identifier_of

type FieldlinkConfigEntry = ConfigEntry[Coordinator[Any]]

_STORE_RETRY = 5.0


class Coordinator[S: EntrySettings](ABC):
    """Builds one entry's parts, joins them, and starts and stops them.

    Not a DataUpdateCoordinator: that wakes every entity, and ticks in whole seconds.
    """

    settings_type: type[S]
    line_kind: ClassVar[LineKind | None] = None
    """What its devices are reached over. None if it has no line."""
    device: Device
    """The entry's own, once it has been registered."""

    def __init__(self, hass: HomeAssistant, entry: FieldlinkConfigEntry) -> None:
        self.hass = hass
        self.entry = entry
        self.identifier = identifier_of(entry)
        self.log = ExceptionLog(entry.title)
        self.outage = OutageLog(entry.title)
        self.issues = Issues(hass, entry.entry_id, self.log)
        self.tasks = Supervisor(hass, entry.title, self.log, self.issues)
        self.availability = Availability(entry.title)
        """That of the entry's own device."""
        self.devices = Devices(hass, entry, self.log)
        self.state = StateFile(hass, entry.entry_id, self._store_state_later)
        self.resources = AsyncExitStack()
        """Released in reverse order at shutdown, after the tasks have ended."""

    @property
    def settings(self) -> S:
        return self.settings_type.of(self.entry)

    @abstractmethod
    async def async_setup(self) -> None:
        """Take hold of the link, check the device, and describe the entities."""

    @abstractmethod
    def start(self) -> None:
        """Begin work, now that the entities listen."""

    @abstractmethod
    def diagnostics(self) -> dict[str, Any]:
        """Everything that could settle a guess, with no secret in it."""

    @classmethod
    def line_of(cls, entry: FieldlinkConfigEntry) -> str:
        """The name under which the frames of an entry's line are watched."""
        return str(Endpoint.parse(entry.data[CONF_DEVICE]))

    def health(self) -> Iterator[DeviceHealth]:
        """That of the entry's own device, and then of those reached through it."""
        yield health_of(self.device, self.outage.cause)

    def past_frames(self) -> list[Frame]:
        """The last frames of its line, if they are kept."""
        return []

    @asynccontextmanager
    async def reached_again(self, error: FieldlinkError) -> AsyncIterator[None]:
        """Wait until another set-up is worth trying, after one has failed.

        The link stays open within the block, for that set-up to take over.
        """
        await asyncio.Event().wait()
        yield

    async def async_remove(self) -> None:
        """Remove what was stored for an entry that was deleted."""
        self.issues.delete_all()
        await self.state.async_remove()

    async def async_shutdown(self) -> None:
        self.availability.close()
        await self.tasks.async_stop()
        self.devices.withdraw_outputs()
        await self.resources.aclose()
        if self.state.is_behind:
            await self.state.async_try_update({})

    async def async_forget_device(self, identifier: str) -> bool:
        """Whether the user may delete the device. If so, let go of it."""
        return identifier not in self.devices

    def register(self, **info: Any) -> None:
        """Add the entry's own device, or update what the registry says about it."""
        self.device = self.devices.add(
            self.identifier, self.availability, name=self.entry.title, **info
        )

    async def async_hold[T](self, resource: AbstractAsyncContextManager[T]) -> T:
        """Hold a resource until shutdown."""
        return await self.resources.enter_async_context(resource)

    def update_options(self, changes: Mapping[str, Any]) -> None:
        """Store what a device has changed, without a reload."""
        with self.log.contained("storing options", private=True):
            options = {**self.entry.options, **changes}
            self.hass.config_entries.async_update_entry(self.entry, options=options)

    def _store_state_later(self) -> None:
        """Outlast a full disk. A stale file would end a pulse that is long over."""

        async def store() -> None:
            while self.state.is_behind:
                await asyncio.sleep(_STORE_RETRY)
                await self.state.async_try_update({})

        self.tasks.spawn(Job.OUTPUTS, store(), subject="state")
