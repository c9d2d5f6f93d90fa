"""The Pulsar IoT receiver: radio meters, and their history."""

from homeassistant.const import Platform

from ...base.family import Family
from .actions import ACTIONS
from .coordinator import PulsarCoordinator
from .flow import PulsarFlow
from .options_flow import PulsarOptionsFlow

PULSAR = Family(
    key=PulsarFlow.family,
    coordinator=PulsarCoordinator,
    flow=PulsarFlow,
    options_flow=PulsarOptionsFlow,
    platforms=(
        Platform.BINARY_SENSOR,
        Platform.BUTTON,
        Platform.EVENT,
        Platform.SENSOR,
    ),
    actions=ACTIONS,
)
