"""UMKa200: an RFID reader with one input and one output.

Reading a card removes it from the reader, and each kind of card costs an exchange. So
on a busy line `rounds` asks most often for the kinds that are in use, which `cards`
tells from the latest scans. An old card must not open a door, so `cards` drops what it
finds after a start or an outage, and `presentations` tells a held card from a new one.
"""

from homeassistant.const import Platform

from ...base.family import Family
from .actions import ACTIONS
from .coordinator import Umka200Coordinator
from .flow import Umka200Flow, Umka200OptionsFlow
from .settings import CONF_TAG_PASSWORD

UMKA200 = Family(
    coordinator=Umka200Coordinator,
    flow=Umka200Flow,
    options_flow=Umka200OptionsFlow,
    platforms=(
        Platform.BINARY_SENSOR,
        Platform.BUTTON,
        Platform.EVENT,
        Platform.SELECT,
        Platform.SENSOR,
        Platform.SWITCH,
    ),
    actions=ACTIONS,
    secrets=frozenset({CONF_TAG_PASSWORD}),
)
