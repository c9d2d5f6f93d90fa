"""A controller's settings."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Final

from ...base.entry.settings import EntrySettings

REPLY_TIMEOUT: Final = 0.5
CONF_SECRET: Final = "secret"


@dataclass(frozen=True, kw_only=True)
class TerminalSettings(EntrySettings):
    """A controller's options."""

    poll_interval: float = 1.0
    temperature_scale: str = "16"
    pulsing_transistors: Sequence[str] = field(default_factory=list)
    # The first three watch supply rails on every board; the others depend on its age.
    analog_1: str = "voltage"
    analog_2: str = "voltage"
    analog_3: str = "voltage"
    analog_4: str = "plain"
    analog_5: str = "plain"
    sync_clock: bool = True
    clock_encoding: str = "auto"
    gsm_on_flags: int = 1
    hash: str = "sha1_public_secret"
    secret: str | None = field(default=None, repr=False)
    """In hex."""

    def measured_by(self, analog_input: int) -> str:
        return str(getattr(self, f"analog_{analog_input}"))
