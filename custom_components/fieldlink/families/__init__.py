"""The table of what an entry can be: a device family, or the doors and people."""

from homeassistant.config_entries import ConfigEntry

from ..access import DOORS_AND_PEOPLE
from ..base.family import Family
from ..const import CONF_FAMILY
from .iridium import IRIDIUM
from .pulsar import PULSAR
from .pulsar_meter import PULSAR_METER
from .pulsar_meter.listing import WiredListing
from .rtu import RTU
from .rtu.listing import LoggerListing
from .terminal import TERMINAL
from .umka200 import UMKA200

FAMILIES = {
    family.key: family
    for family in (
        UMKA200,
        TERMINAL,
        RTU,
        IRIDIUM,
        PULSAR,
        PULSAR_METER,
        DOORS_AND_PEOPLE,
    )
}
SHARING_LINES = [key for key, family in FAMILIES.items() if family.shares_line]
LISTINGS = (LoggerListing, WiredListing)
"""The families whose devices a sheet of meters can add."""


def family_of(entry: ConfigEntry) -> Family:
    """The family that runs an entry."""
    return FAMILIES[entry.data[CONF_FAMILY]]
