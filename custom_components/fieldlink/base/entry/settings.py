"""An entry's settings, and the ids that it keeps when its device is replaced."""

from collections.abc import Mapping
from dataclasses import dataclass, fields
from itertools import count
from typing import Any, Self

from homeassistant.config_entries import SOURCE_IGNORE, ConfigEntry
from homeassistant.core import HomeAssistant

from ...const import CONF_FAMILY, CONF_IDENTIFIER, DOMAIN


@dataclass(frozen=True, kw_only=True)
class EntrySettings:
    """An entry's data and options. A field is named after its stored key."""

    @classmethod
    def of(cls, entry: ConfigEntry) -> Self:
        return cls.from_stored({**entry.data, **entry.options})

    @classmethod
    def from_stored(cls, stored: Mapping[str, Any]) -> Self:
        """The settings, with its default for whatever is not stored."""
        return cls(**{f.name: stored[f.name] for f in fields(cls) if f.name in stored})


def identifier_of(entry: ConfigEntry) -> str:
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
