"""iRidium (Bus77): a bus of lights, relays, sensors and buttons."""

from homeassistant.const import Platform

from ...base.family import Family
from ...const import CONF_KEY
from .actions import ACTIONS
from .coordinator import IridiumCoordinator
from .forms.flow import IridiumFlow
from .forms.options_flow import IridiumOptionsFlow
from .replacement import async_replace_module
from .settings import CONF_PINS

IRIDIUM = Family(
    key=IridiumFlow.family,
    coordinator=IridiumCoordinator,
    flow=IridiumFlow,
    options_flow=IridiumOptionsFlow,
    platforms=(
        Platform.BINARY_SENSOR,
        Platform.BUTTON,
        Platform.CLIMATE,
        Platform.COVER,
        Platform.DATETIME,
        Platform.EVENT,
        Platform.LIGHT,
        Platform.NUMBER,
        Platform.SENSOR,
        Platform.SWITCH,
        Platform.TEXT,
    ),
    actions=ACTIONS,
    secrets=frozenset({CONF_KEY, CONF_PINS}),
    replace=async_replace_module,
)
