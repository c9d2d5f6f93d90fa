"""The terminal controller: a cabinet's relays, fans, temperatures and GSM modem."""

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
