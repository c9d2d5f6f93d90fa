"""A receiver's settings."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Final

from homeassistant.config_entries import ConfigEntry

from ...base.entry.settings import EntrySettings
from ...meters import with_upgraded_settings

CONF_TRANSMITTERS: Final = "transmitters"
CONF_FIELDS: Final = "fields"


@dataclass(frozen=True, kw_only=True)
class PulsarSettings(EntrySettings):
    """A receiver's entry data and options."""

    address: str
    transmitters: Mapping[str, Any] = field(default_factory=dict)
    """By address: `since`, when it was followed, and its `descriptor` then."""
    fields: Mapping[str, Any] = field(default_factory=dict)
    """By id: a layout, `name`, `kind`, `transmitter`, and maybe `descriptor` and
    `message`. That is its kind of message: a sample `body`, its `marks` and `rank`,
    and a `channel` number that differs between the kinds at one place."""
    poll_interval: float = 300
    overdue_after: float = 50
    """In hours."""
    sync_clock: bool = True


def prices_id(number: str) -> str:
    """The journal id of the prices that all meters with this field share."""
    return f"pulsar_field_{number}"


def upgrade_options(entry: ConfigEntry) -> dict[str, Any]:
    """Move the prices of format 1.1 from the fields to the meters' settings."""
    fields = {n: dict(f) for n, f in PulsarSettings.of(entry).fields.items()}
    priced = {
        prices_id(number): {"prices": prices}
        for number, each in fields.items()
        if (prices := each.pop("prices", None))
    }
    return with_upgraded_settings({**entry.options, CONF_FIELDS: fields}, priced)
