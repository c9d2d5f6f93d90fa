"""A logger's settings."""

from dataclasses import dataclass, field
from typing import Final

from ...base.entry.settings import EntrySettings

CONF_IMEI: Final = "imei"
CONF_LISTEN_ADDRESS: Final = "listen_address"
CONF_OUTPUT_EXPIRY: Final = "output_expiry"
CONF_SETTINGS_PASSWORD: Final = "settings_password"


@dataclass(frozen=True, kw_only=True)
class RtuSettings(EntrySettings):
    """A logger's entry data and options."""

    imei: str
    key: str = field(repr=False)
    """In hex."""
    port: int
    listen_address: str
    sync_clock: bool = True
    output_expiry: float = 26
    """In hours. The default is long enough for a logger that calls daily."""
    overdue_after: float | None = None
    """In hours. None follows the logger's schedule."""
    settings_password: str | None = field(default=None, repr=False)
