"""A reader's settings."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Final

from ...base.entry.settings import EntrySettings
from ...base.runtime.parsing import parse_hex
from ...protocols.umka200.models import Technology

CONF_TAG_PASSWORD: Final = "tag_password"


@dataclass(frozen=True, kw_only=True)
class Umka200Settings(EntrySettings):
    """A reader's place on its line, and its options."""

    address: int
    baudrate: int
    technologies: Sequence[str] = field(
        default_factory=lambda: [technology.value for technology in Technology]
    )
    hold_off: float = 2.0
    register_unknown: bool = True
    radio_tags: Sequence[str] = field(default_factory=list)
    """The DevEUIs of those that are followed."""
    away_after: int = 120
    reply_timeout: float = 0.2
    tag_password: str | None = field(default=None, repr=False)


def parse_dev_eui(text: str) -> str:
    """A radio tag's DevEUI as 16 hex digits. Its leading zeros may be left out."""
    dev_eui = parse_hex(text, "umka200_bad_dev_eui", range(4, 9))
    return dev_eui.rjust(8, b"\0").hex().upper()
