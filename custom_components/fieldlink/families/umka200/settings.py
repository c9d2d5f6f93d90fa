"""A reader's options and their defaults."""

from typing import Any, Final

from ...base.runtime.parsing import parse_hex
from ...protocols.umka200.models import Technology

CONF_TECHNOLOGIES: Final = "technologies"
CONF_HOLD_OFF: Final = "hold_off"
CONF_REGISTER_UNKNOWN: Final = "register_unknown"
CONF_RADIO_TAGS: Final = "radio_tags"
CONF_AWAY_AFTER: Final = "away_after"
CONF_TAG_PASSWORD: Final = "tag_password"
CONF_REPLY_TIMEOUT: Final = "reply_timeout"

DEFAULTS: Final[dict[str, Any]] = {
    CONF_TECHNOLOGIES: [technology.value for technology in Technology],
    CONF_HOLD_OFF: 2.0,
    CONF_REGISTER_UNKNOWN: True,
    CONF_RADIO_TAGS: [],
    CONF_AWAY_AFTER: 120,
    CONF_REPLY_TIMEOUT: 0.2,
}


def parse_dev_eui(text: str) -> str:
    """A radio tag's DevEUI as 16 hex digits. Its leading zeros may be left out."""
    dev_eui = parse_hex(text, "umka200_bad_dev_eui", range(4, 9))
    return dev_eui.rjust(8, b"\0").hex().upper()
