"""A bus's entry data, options and defaults."""

from collections.abc import AsyncIterator, Mapping
from contextlib import AbstractAsyncContextManager, asynccontextmanager
from dataclasses import replace
from typing import Any, Final

from homeassistant.const import CONF_DEVICE
from homeassistant.core import HomeAssistant

from ...base.runtime.shared import shared
from ...const import CONF_BAUDRATE, CONF_KEY, CONF_POLL_INTERVAL
from ...links.endpoint import Endpoint
from ...protocols.iridium.bus import Bus
from ...protocols.iridium.carrier import Framing
from ...protocols.iridium.ciphers import CipherId, Envelope

CONF_FRAMING: Final = "framing"
CONF_LOCAL_PORT: Final = "local_port"
CONF_CIPHER: Final = "cipher"

CONF_PINS: Final = "pins"
"""By hardware id: the PIN, and when it was entered."""
CONF_OVERRIDES: Final = "overrides"
"""By hardware id and point, such as `channel_5`: the entity type and a paired tag."""
CONF_VARIABLES: Final = "variables"
"""By number: the name and entity type of a followed variable."""
CONF_ASSEMBLED: Final = "assembled"
"""By hardware id and entity key: the kind, name and points of an assembled entity."""
CONF_IDENTITIES: Final = "identities"
"""By hardware id: the hardware id whose device and unique ids a module has taken."""

DEFAULTS: Final[dict[str, Any]] = {
    CONF_POLL_INTERVAL: 10,
    CONF_PINS: {},
    CONF_OVERRIDES: {},
    CONF_VARIABLES: {},
    CONF_ASSEMBLED: {},
    CONF_IDENTITIES: {},
}


def identity_of(options: Mapping[str, Any], hardware_id: str) -> str:
    """The hardware id in a module's unique ids. A replacement has the old one's."""
    return str(options.get(CONF_IDENTITIES, {}).get(hardware_id, hardware_id))


def device_identifier(options: Mapping[str, Any], hardware_id: str) -> str:
    """A module's identifier in the device registry."""
    return f"iridium_{identity_of(options, hardware_id)}"


def hold_bus(
    hass: HomeAssistant, data: Mapping[str, Any]
) -> AbstractAsyncContextManager[Bus]:
    """Hold the bus that this entry data leads to. A flow hands it on to its entry."""

    @asynccontextmanager
    async def opened() -> AsyncIterator[Bus]:
        bus = _new_bus(data)
        try:
            yield bus
        finally:
            await bus.link.close()

    return shared(hass, frozenset(data.items()), opened)


def _new_bus(data: Mapping[str, Any]) -> Bus:
    endpoint = replace(
        Endpoint.parse(data[CONF_DEVICE]), local_port=data.get(CONF_LOCAL_PORT, 0)
    )
    cipher = CipherId[data[CONF_CIPHER].upper()]
    envelope = Envelope(cipher, bytes.fromhex(data[CONF_KEY])) if cipher else None
    framing = data[CONF_FRAMING]
    if endpoint.scheme == "can":
        framing = Framing.CAN
    elif framing == "auto":
        framing = Framing.PACKETS if endpoint.scheme == "udp" else Framing.GATEWAY
    return Bus(endpoint, data[CONF_BAUDRATE], Framing(framing), envelope)
