"""What a wired meter's entry holds."""

from collections.abc import Mapping
from typing import Any, Final

from homeassistant.const import CONF_MODEL

from ...const import CONF_POLL_INTERVAL
from ...protocols.pulsar.meter_models import MODELS, Measure

CONF_CHANNELS: Final = "channels"
"""Those of its model's channels that the meter has."""
CONF_TYPE_ID: Final = "type_id"

DEFAULTS: Final[dict[str, Any]] = {CONF_POLL_INTERVAL: 60}


def channels_of(data: Mapping[str, Any]) -> dict[int, Measure]:
    """What each of an entry's channels holds."""
    measures = MODELS[data[CONF_MODEL]].all_channels
    return {channel: measures[channel] for channel in data[CONF_CHANNELS]}
