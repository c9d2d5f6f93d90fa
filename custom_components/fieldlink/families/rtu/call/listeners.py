"""The ports that loggers' entries share, and the unknown loggers that call them."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from functools import partial

from homeassistant.config_entries import SOURCE_INTEGRATION_DISCOVERY, ConfigFlowContext
from homeassistant.const import CONF_PORT
from homeassistant.core import HomeAssistant
from homeassistant.helpers import discovery_flow

from ....base.runtime.errors import ExceptionLog
from ....base.runtime.shared import shared
from ....const import CONF_FAMILY, DOMAIN
from ....links.errors import LinkError
from ....protocols.rtu.server import Server
from ..settings import CONF_IMEI, CONF_LISTEN_ADDRESS

MAX_DISCOVERED = 10
_DISCOVERY_WINDOW = 3600.0


@asynccontextmanager
async def hold_server(
    hass: HomeAssistant, address: str, port: int
) -> AsyncIterator[Server]:
    """The server on a port, which listens for as long as anyone holds it."""
    async with shared(
        hass, ("rtu", port), lambda: _opened(hass, address, port)
    ) as server:
        if server.address != address:
            raise LinkError(
                "listen_address_conflict", port=port, address=server.address
            )
        yield server


@asynccontextmanager
async def _opened(
    hass: HomeAssistant, address: str, port: int
) -> AsyncIterator[Server]:
    log, discovery = ExceptionLog(f"Port {port}"), _Discovery(hass, address, port)
    server = Server(address, log.contained("discovery")(discovery.heard))
    server.listener.on_error = partial(log.report, "reading a call")
    await server.listener.open(address, port)
    try:
        yield server
    finally:
        await server.listener.close()


class _Discovery:
    """Offers unknown loggers for set-up. Anyone can claim an IMEI, so only a few."""

    def __init__(self, hass: HomeAssistant, address: str, port: int) -> None:
        self._hass = hass
        self._data = {CONF_FAMILY: "rtu", CONF_LISTEN_ADDRESS: address, CONF_PORT: port}
        self._offered: set[str] = set()
        self._window_ends = 0.0

    def heard(self, imei: str) -> None:
        hass = self._hass
        if hass.loop.time() >= self._window_ends:
            self._window_ends = hass.loop.time() + _DISCOVERY_WINDOW
            self._offered.clear()
        if (
            len(imei) != 15
            or imei in self._offered
            or len(self._offered) >= MAX_DISCOVERED
        ):
            return
        if hass.config_entries.async_entry_for_domain_unique_id(DOMAIN, f"rtu_{imei}"):
            return
        self._offered.add(imei)
        context = ConfigFlowContext(source=SOURCE_INTEGRATION_DISCOVERY)
        showing = hass.config_entries.flow.async_progress_by_handler(
            DOMAIN, include_uninitialized=True, match_context=dict(context)
        )
        if len(showing) < MAX_DISCOVERED:
            discovery_flow.async_create_flow(
                hass, DOMAIN, context, self._data | {CONF_IMEI: imei}
            )
