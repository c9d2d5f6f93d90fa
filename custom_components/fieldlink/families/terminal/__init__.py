"""The terminal controller: a cabinet's relays, fans, temperatures and GSM modem.

Its frames have no address and, on a serial line, no checksum. So after a connect it is
only asked to describe itself, until it has twice given the same plausible answer, and
`status` believes a changed contact, flag or output only if a second reading agrees.

Its one write sets all outputs. So `outputs` reads a fresh status, changes only what
was asked for, writes, and reads back. Calls that come together share a write.
"""

from homeassistant.const import Platform

from ...base.family import Family
from .actions import ACTIONS
from .coordinator import TerminalCoordinator
from .flow import TerminalFlow, TerminalOptionsFlow
from .settings import CONF_SECRET

TERMINAL = Family(
    coordinator=TerminalCoordinator,
    flow=TerminalFlow,
    options_flow=TerminalOptionsFlow,
    platforms=(
        Platform.BINARY_SENSOR,
        Platform.BUTTON,
        Platform.EVENT,
        Platform.FAN,
        Platform.SENSOR,
        Platform.SWITCH,
    ),
    actions=ACTIONS,
    secrets=frozenset({CONF_SECRET}),
)
