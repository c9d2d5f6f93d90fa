"""A receiver's options."""

from typing import Any, Final

from ...const import CONF_OVERDUE_AFTER, CONF_POLL_INTERVAL, CONF_SYNC_CLOCK

CONF_TRANSMITTERS: Final = "transmitters"
"""By address: `since`, when it was followed, and its `descriptor` then."""
CONF_FIELDS: Final = "fields"
"""By id: a layout, `name`, `kind`, `prices`, `transmitter`, and maybe
`descriptor` and `message`. That is its kind of message: a sample `body`, its `marks`
and `rank`, and a `channel` number that differs between the kinds at one place."""

DEFAULTS: Final[dict[str, Any]] = {
    CONF_TRANSMITTERS: {},
    CONF_FIELDS: {},
    CONF_POLL_INTERVAL: 300,
    CONF_OVERDUE_AFTER: 50,
    CONF_SYNC_CLOCK: True,
}
