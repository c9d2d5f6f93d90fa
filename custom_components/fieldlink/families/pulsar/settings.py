"""A receiver's settings."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, ClassVar, Final, NotRequired, TypedDict

from homeassistant.config_entries import ConfigEntry

from ...base.entry.settings import EntrySettings
from ...meters import with_upgraded_settings

CONF_TRANSMITTERS: Final = "transmitters"
CONF_FIELDS: Final = "fields"


class Followed(TypedDict):
    """When a transmitter was followed, and its type then."""

    since: int
    descriptor: int


class MessageKind(TypedDict, total=False):
    """What tells a field's messages from the transmitter's others."""

    body: str
    """A sample, in hex."""
    marks: dict[str, int]
    rank: int | None
    channel: int
    """Differs between the kinds that have a field at one place."""


class FieldSettings(TypedDict):
    """A reading: what it measures, and where it is in which messages."""

    name: str
    transmitter: str
    kind: str
    offset: int
    type: str
    byte_order: str
    scale: float
    descriptor: NotRequired[int]
    """If present, every transmitter of this type has the field."""
    message: NotRequired[MessageKind]


@dataclass(frozen=True, kw_only=True)
class PulsarSettings(EntrySettings):
    """A receiver's entry data and options. Transmitters go by address, fields by id."""

    remote_defaults: ClassVar[Mapping[str, Any]] = {"poll_interval": 3600}

    address: str
    transmitters: Mapping[str, Followed] = field(default_factory=dict)
    fields: Mapping[str, FieldSettings] = field(default_factory=dict)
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
