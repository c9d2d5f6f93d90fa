"""An entry's settings, and the ids that it keeps when its device is replaced."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from itertools import count
from typing import Any, ClassVar, Protocol, Self

from homeassistant.config_entries import SOURCE_IGNORE, ConfigEntry, ConfigFlowContext
from homeassistant.const import CONF_DEVICE
from homeassistant.core import HomeAssistant

from ...const import CONF_FAMILY, CONF_IDENTIFIER, CONF_POLL_INTERVAL, DOMAIN

SHORTEST_PAID_POLL = 600
"""The fewest seconds between two polls of a device behind a logger."""


def is_behind_a_logger(data: Mapping[str, Any]) -> bool:
    """Whether an entry's device is reached over a logger's mobile connection."""
    return str(data.get(CONF_DEVICE)).startswith(logger_port(""))


def logger_port(imei: str) -> str:
    """The `device` that stands for a logger's serial port."""
    return f"rtu://{imei}"


class EntryValues(Protocol):
    """What an entry has in common with one that is yet to be added."""

    @property
    def entry_id(self) -> str: ...
    @property
    def unique_id(self) -> str | None: ...
    @property
    def title(self) -> str: ...
    @property
    def data(self) -> Mapping[str, Any]: ...
    @property
    def options(self) -> Mapping[str, Any]: ...


@dataclass(frozen=True)
class NewEntry:
    """An entry that an import is about to add."""

    unique_id: str
    title: str
    data: Mapping[str, Any] = field(repr=False)
    options: Mapping[str, Any] = field(default_factory=dict)
    entry_id: str = ""

    async def async_add(self, hass: HomeAssistant) -> None:
        """Add it and set it up, unless its device has got an entry meanwhile."""
        context = ConfigFlowContext(source="new_entry")
        await hass.config_entries.flow.async_init(DOMAIN, context=context, data=self)


@dataclass(frozen=True, kw_only=True)
class EntrySettings:
    """An entry's data and options. A field is named after its stored key."""

    remote_defaults: ClassVar[Mapping[str, Any]] = {}
    """The defaults that differ for a device behind a logger."""

    @classmethod
    def of(cls, entry: EntryValues) -> Self:
        return cls.from_stored({**entry.data, **entry.options})

    @classmethod
    def from_stored(cls, stored: Mapping[str, Any]) -> Self:
        """The settings, with its default for whatever is not stored."""
        if is_behind_a_logger(stored):
            stored = {**cls.remote_defaults, **stored}
            # A shorter one is from when the device was on a line of its own.
            if stored.get(CONF_POLL_INTERVAL, SHORTEST_PAID_POLL) < SHORTEST_PAID_POLL:
                stored = {**stored, **cls.remote_defaults}
        return cls(**{f.name: stored[f.name] for f in fields(cls) if f.name in stored})


def identifier_of(entry: EntryValues) -> str:
    """What the ids of an entry's device, entities and statistics are built from."""
    return str(entry.data.get(CONF_IDENTIFIER) or entry.unique_id or entry.entry_id)


def serial_number_of(entry: ConfigEntry) -> str | None:
    """What the entry's present device says it is, if it can say."""
    prefix = f"{entry.data[CONF_FAMILY]}_"
    return entry.unique_id and entry.unique_id.removeprefix(prefix)


def entry_of(hass: HomeAssistant, unique_id: str | None) -> ConfigEntry | None:
    """The entry that has this device."""
    if unique_id is None:
        return None
    entry = hass.config_entries.async_entry_for_domain_unique_id(DOMAIN, unique_id)
    return entry if entry and entry.source != SOURCE_IGNORE else None


def data_for_new_entry(hass: HomeAssistant, unique_id: str | None) -> dict[str, str]:
    """Other ids for a device that returns after a replacement has taken its own."""
    entries = hass.config_entries.async_entries(DOMAIN)
    taken = {entry.data.get(CONF_IDENTIFIER) for entry in entries}
    if unique_id is None or unique_id not in taken:
        return {}
    free = (name for n in count(2) if (name := f"{unique_id}x{n}") not in taken)
    return {CONF_IDENTIFIER: next(free)}
