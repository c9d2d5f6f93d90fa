"""Names that every family uses."""

import logging
from typing import Final

DOMAIN: Final = "fieldlink"
LOGGER: Final = logging.getLogger(__package__)

ENTRY_MINOR_VERSION: Final = 2

CONF_BAUDRATE: Final = "baudrate"
CONF_FAMILY: Final = "family"
CONF_IDENTIFIER: Final = "identifier"
"""In an entry's data: what its ids are built from, where that is not its unique id."""
CONF_SYNC_CLOCK: Final = "sync_clock"
CONF_POLL_INTERVAL: Final = "poll_interval"
CONF_KEY: Final = "key"
CONF_OVERDUE_AFTER: Final = "overdue_after"

HOUR = 3600
DAY = 24 * HOUR
FOR_EVER = 2**40
