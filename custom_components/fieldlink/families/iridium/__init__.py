"""iRidium (Bus77): a bus of lights, relays, sensors and buttons.

A search finds the modules, each module's inventory says which points it has, and the
points become entities. Values are broadcast, or else polled. Each folder uses only
those above it.

    points/    what an inventory means: bindings, conversions, roles. No I/O
    module/    one module's values, writes, relays and lamps
    entities/  the descriptions that bindings and assemblies become
    bus/       all modules: addresses, searches, polls, broadcasts, repairs, replacement
    forms/     adding a bus, and its options

The vendor's gateway is slower than the bus, and drops what does not fit its queue. So
lists are asked for one at a time, and tags are read again after a fade or an overflow.
Only a timed "off" is ever repeated, and a module is written to only while a search has
shown that its address is its alone.

- A *point* is a *channel*, which is written, or a *tag*, which a module reports.
- A *variable* is broadcast to the whole bus, and points can be linked to it.
- A *binding* is one entity and its points. An *assembly* is one that the user makes.
- A *node* is one module with its parts. It is known by its *hardware id*.
"""

from homeassistant.const import Platform

from ...base.family import Family
from ...const import CONF_KEY
from .actions import ACTIONS
from .bus.replacement import async_hand_over_module
from .coordinator import IridiumCoordinator
from .forms.flow import IridiumFlow
from .forms.options_flow import IridiumOptionsFlow
from .settings import CONF_PINS

IRIDIUM = Family(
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
    hand_over=async_hand_over_module,
)
