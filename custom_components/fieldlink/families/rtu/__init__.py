"""TELEOFIS RTU102, RTU602 and RTU800: pulse loggers that dial in and upload."""

from homeassistant.const import Platform

from ...base.family import Family
from ...const import CONF_KEY
from .actions import ACTIONS
from .coordinator import RtuCoordinator
from .flow import RtuFlow
from .options_flow import RtuOptionsFlow
from .settings import CONF_SETTINGS_PASSWORD

RTU = Family(
    key=RtuFlow.family,
    coordinator=RtuCoordinator,
    flow=RtuFlow,
    options_flow=RtuOptionsFlow,
    platforms=(
        Platform.BINARY_SENSOR,
        Platform.BUTTON,
        Platform.EVENT,
        Platform.NUMBER,
        Platform.SENSOR,
        Platform.SWITCH,
    ),
    actions=ACTIONS,
    secrets=frozenset({CONF_KEY, CONF_SETTINGS_PASSWORD}),
)
