"""A controller's options and their defaults."""

from typing import Any, Final

from ...const import CONF_POLL_INTERVAL, CONF_SYNC_CLOCK
from ...protocols.terminal.models import MAINS

CONF_TEMPERATURE_SCALE: Final = "temperature_scale"
CONF_PULSING: Final = "pulsing_transistors"
CONF_CLOCK_ENCODING: Final = "clock_encoding"
CONF_SECRET: Final = "secret"
CONF_HASH: Final = "hash"
CONF_GSM_ON_FLAGS: Final = "gsm_on_flags"
ANALOG_KEYS: Final = [f"analog_{number}" for number in range(1, MAINS)]

REPLY_TIMEOUT: Final = 0.5
DEFAULTS: Final[dict[str, Any]] = {
    CONF_POLL_INTERVAL: 1.0,
    CONF_TEMPERATURE_SCALE: "16",
    CONF_PULSING: [],
    # The first three watch supply rails on every board; the others depend on its age.
    **dict.fromkeys(ANALOG_KEYS[:3], "voltage"),
    **dict.fromkeys(ANALOG_KEYS[3:], "plain"),
    CONF_SYNC_CLOCK: True,
    CONF_CLOCK_ENCODING: "auto",
    CONF_HASH: "sha1_public_secret",
    CONF_GSM_ON_FLAGS: 1,
}
