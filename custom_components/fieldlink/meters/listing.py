"""How a family's devices stand in a list of meters."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Mapping
from contextlib import AsyncExitStack
from typing import Any, ClassVar

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant

from ..base.entry.settings import EntryValues
from ..links.errors import FieldlinkError
from .model.meter import Meter


class Listing(ABC):
    """Finds, checks and describes the devices of one family, for one import."""

    family: ClassVar[str]
    parsers: ClassVar[Mapping[str, Callable[[str], Any]]]
    """For each column of a device, whose key is that in the entry's data."""
    identity: ClassVar[str]
    """The column that tells one device from another."""
    asks_device: ClassVar[bool] = False
    """Which meters a new device has is known only once it has answered."""

    def __init__(self, hass: HomeAssistant, sharing: Collection[str]) -> None:
        """Take the keys of the families that can share a line."""
        self.hass = hass
        self.sharing = sharing

    @abstractmethod
    def title(self, identity: str) -> str:
        """The title of a new entry."""

    @abstractmethod
    def cells(self, entry: EntryValues) -> dict[str, str | int]:
        """What an export says of a device. It has no secret."""

    @abstractmethod
    async def async_data(
        self, typed: Mapping[str, Any], entry: ConfigEntry | None, held: AsyncExitStack
    ) -> dict[str, Any]:
        """The data of a new or changed entry, or an error at one of the columns.

        What is `held` stays open until the entry has taken it over.
        """

    @abstractmethod
    def inputs(self, entry: EntryValues) -> dict[str, Meter]:
        """A device's meters, by what an export calls their input."""

    @abstractmethod
    def find(self, entry: EntryValues, typed: str) -> Meter:
        """The meter on the input that was typed, or an error."""

    @abstractmethod
    def doubt(self, data: Mapping[str, Any]) -> FieldlinkError | None:
        """What the form would ask before it adds this device."""
