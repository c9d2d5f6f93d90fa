"""TELEOFIS RTU102, RTU602 and RTU800: pulse loggers that dial in and upload.

A logger sleeps, so all that is known of it is its stored state, and all that is asked
of it waits in a queue until it calls. Each folder uses only those above it.

    state/  the logger's state, and what each record changes in it and in the journal
    queue/  the commands that wait for a call, and how each ends
    call/   the ports, and a call's frames and requests; `states` explains a call

In a call we acknowledge the telemetry, set the clock, read what the telemetry left out,
send the queue, and acknowledge each archive packet once it is on disk. When no more
come, the logger is told to sleep, unless its serial channel keeps it online.

- A *frame* holds *records*: *telemetry* (the present values), *archive* packets
  (stamped events), and *answers* to our requests.
- A *digest* is what a frame or an event is known again by.
- A *queue token* tells the stored queue from a restored copy of it.
"""

from homeassistant.const import Platform

from ...base.family import Family
from ...const import CONF_KEY
from .actions import ACTIONS
from .coordinator import RtuCoordinator
from .flow import RtuFlow, RtuOptionsFlow
from .settings import CONF_SETTINGS_PASSWORD
from .state.meters import upgrade_options

RTU = Family(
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
    upgrade_options=upgrade_options,
    secrets=frozenset({CONF_KEY, CONF_SETTINGS_PASSWORD}),
)
