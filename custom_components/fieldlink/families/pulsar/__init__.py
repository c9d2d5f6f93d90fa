"""The Pulsar IoT receiver: radio meters, and their history.

The coordinator polls the receiver's list. A `Fetcher` reads a transmitter's new
messages, its `Transmitter` stores and shows them, and `sorting` makes readings of them.

The receiver's clock has no zone and no daylight saving, so messages are dated by how
far off it was at each look. Just after a start, a receiver that seems to have leapt
ahead is neither read nor set, as the host's clock may be the wrong one.

- A *transmitter* is a radio module on a meter. The user *follows* some.
- A *field* is a place in a message's body that the user has defined as a reading.
- A transmitter can send several *kinds* of message, which *marks* tell apart.
- An *anchor* is a message whose kind is beyond doubt.
"""

from homeassistant.const import Platform

from ...base.family import Family
from .actions import ACTIONS
from .coordinator import PulsarCoordinator
from .flow import PulsarFlow
from .options_flow import PulsarOptionsFlow
from .settings import upgrade_options

PULSAR = Family(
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
    upgrade_options=upgrade_options,
)
