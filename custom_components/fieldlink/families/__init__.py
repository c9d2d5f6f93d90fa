"""The table of what an entry can be: a device family, or the doors and people."""

from homeassistant.config_entries import ConfigEntry

from ..access import DOORS_AND_PEOPLE
from ..base.family import Family
from ..const import CONF_FAMILY
from .iridium import IRIDIUM
from .pulsar import PULSAR
from .pulsar_meter import PULSAR_METER
from .rtu import RTU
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


def family_of(entry: ConfigEntry) -> Family:
    """The family that runs an entry."""
    return FAMILIES[entry.data[CONF_FAMILY]]
