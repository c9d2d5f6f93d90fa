"""The base of the class in which each family reads an entry's settings."""

from collections.abc import Mapping
from dataclasses import dataclass, fields
from typing import Any, Self

from homeassistant.config_entries import ConfigEntry


@dataclass(frozen=True, kw_only=True)
class EntrySettings:
    """An entry's data and options. A field is named after its stored key."""

    @classmethod
    def of(cls, entry: ConfigEntry) -> Self:
        return cls.from_stored({**entry.data, **entry.options})

    @classmethod
    def from_stored(cls, stored: Mapping[str, Any]) -> Self:
        """What is not stored has its default."""
        return cls(**{f.name: stored[f.name] for f in fields(cls) if f.name in stored})
