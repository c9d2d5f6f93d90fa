"""Opens the bus that an entry's settings lead to."""

from collections.abc import AsyncIterator, Mapping
from contextlib import AbstractAsyncContextManager, asynccontextmanager
from dataclasses import replace
from typing import Any

from homeassistant.core import HomeAssistant

from ....base.runtime.shared import shared
from ....links.endpoint import Endpoint
from ....protocols.iridium.bus import Bus
from ....protocols.iridium.carrier import Framing
from ....protocols.iridium.ciphers import CipherId, Envelope
from ..settings import IridiumSettings


def hold_bus(
    hass: HomeAssistant, data: Mapping[str, Any]
) -> AbstractAsyncContextManager[Bus]:
    """Hold the bus that this entry data leads to. A flow hands it on to its entry."""

    @asynccontextmanager
    async def opened() -> AsyncIterator[Bus]:
        bus = _new_bus(IridiumSettings.from_stored(data))
        try:
            yield bus
        finally:
            await bus.link.close()

    return shared(hass, frozenset(data.items()), opened)


def _new_bus(settings: IridiumSettings) -> Bus:
    endpoint = replace(Endpoint.parse(settings.device), local_port=settings.local_port)
    cipher = CipherId[settings.cipher.upper()]
    envelope = Envelope(cipher, bytes.fromhex(settings.key)) if cipher else None
    framing = settings.framing
    if endpoint.scheme == "can":
        framing = Framing.CAN
    elif framing == "auto":
        framing = Framing.PACKETS if endpoint.scheme == "udp" else Framing.GATEWAY
    return Bus(endpoint, settings.baudrate, Framing(framing), envelope)
