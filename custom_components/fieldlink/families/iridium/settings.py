"""A bus's settings."""

from dataclasses import dataclass, field
import re
import time
from typing import Any, Final, NotRequired, TypedDict

from ...base.entry.settings import EntrySettings
from ...base.runtime.parsing import without_separators
from ...links.errors import InputError

CONF_FRAMING: Final = "framing"
CONF_LOCAL_PORT: Final = "local_port"
CONF_CIPHER: Final = "cipher"
CONF_PINS: Final = "pins"
CONF_OVERRIDES: Final = "overrides"
CONF_VARIABLES: Final = "variables"
CONF_ASSEMBLED: Final = "assembled"
CONF_IDENTITIES: Final = "identities"
CONF_NAMES: Final = "names"


class Override(TypedDict):
    """The entity type that the user wants for a point, and a channel's tag."""

    type: str
    tag: NotRequired[int | None]
    """None is the tag that it would have anyway."""
    is_unpaired: NotRequired[bool]


class VariableSettings(TypedDict):
    """The name and the entity type of a followed variable."""

    name: str
    type: str


class AssemblySettings(TypedDict):
    """An assembled entity, with its points by role, and what its kind needs."""

    kind: str
    name: str
    points: dict[str, int]
    inverted: NotRequired[bool]
    travel_time: NotRequired[float]
    close_time: NotRequired[float]
    warm_kelvin: NotRequired[int]
    cold_kelvin: NotRequired[int]


@dataclass(frozen=True, kw_only=True)
class IridiumSettings(EntrySettings):
    """A bus's entry data and options."""

    device: str = field(repr=False)
    baudrate: int
    framing: str
    cipher: str
    key: str = field(repr=False)
    local_port: int = 0
    poll_interval: float = 10
    pins: dict[str, Any] = field(default_factory=dict, repr=False)
    """By hardware id: the PIN, and when it was entered."""
    overrides: dict[str, dict[str, Override]] = field(default_factory=dict)
    """By hardware id and point, such as `channel_5`."""
    variables: dict[str, VariableSettings] = field(default_factory=dict)
    """By number."""
    assembled: dict[str, dict[str, AssemblySettings]] = field(default_factory=dict)
    """By hardware id and entity key."""
    identities: dict[str, str] = field(default_factory=dict)
    """By hardware id: the hardware id whose device and unique ids a module has."""
    names: dict[str, str] = field(default_factory=dict)
    """By hardware id: the name that a replacement has taken over."""

    def identity_of(self, hardware_id: str) -> str:
        """The hardware id in a module's unique ids. A replacement has the old one's."""
        return self.identities.get(hardware_id, hardware_id)

    def device_identifier(self, hardware_id: str) -> str:
        """A module's identifier in the device registry."""
        return f"iridium_{self.identity_of(hardware_id)}"

    def with_pin(self, hardware_id: str, typed: str) -> dict[str, Any]:
        """The option with a module's PIN. Empty is none."""
        digits = without_separators(typed) or "0"
        if not re.fullmatch(r"[0-9]{1,10}", digits) or int(digits) > 0xFFFFFFFF:
            raise InputError("iridium_bad_pin")
        # Entering it again, even unchanged, allows one more try.
        entered_at = max(int(time.time()), self.pins.get(hardware_id, (0, 0))[1] + 1)
        return {CONF_PINS: self.pins | {hardware_id: [int(digits), entered_at]}}
