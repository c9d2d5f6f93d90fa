"""A logger's entry data, options and defaults."""

from typing import Any, Final

from ...const import CONF_SYNC_CLOCK

CONF_IMEI: Final = "imei"
CONF_LISTEN_ADDRESS: Final = "listen_address"

CONF_INPUTS: Final = "inputs"
"""Where release 0.1.0 kept the meters' descriptions. It is only read."""
CONF_OUTPUT_EXPIRY: Final = "output_expiry"
CONF_SETTINGS_PASSWORD: Final = "settings_password"

DEFAULTS: Final[dict[str, Any]] = {
    CONF_SYNC_CLOCK: True,
    # Hours: long enough for a logger that calls daily.
    CONF_OUTPUT_EXPIRY: 26,
}
