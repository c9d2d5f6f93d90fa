"""The ports that loggers share, and what reaches one before a logger's first call."""

import asyncio
from collections.abc import AsyncIterator, Callable, Iterator
from contextlib import asynccontextmanager, contextmanager
from functools import partial
from itertools import islice
import math
from typing import NamedTuple

from homeassistant.config_entries import SOURCE_INTEGRATION_DISCOVERY, ConfigFlowContext
from homeassistant.const import CONF_PORT
from homeassistant.core import HomeAssistant
from homeassistant.helpers import discovery_flow

from ....base.entities.device import Device
from ....base.runtime.errors import ExceptionLog
from ....base.runtime.issues import Issues
from ....base.runtime.shared import shared
from ....base.runtime.supervisor import loop_time, part
from ....const import CONF_FAMILY, DOMAIN
from ....links.errors import LinkError
from ....protocols.rtu.server import Server
from ..entities import FIRST_CALL
from ..settings import CONF_IMEI, CONF_LISTEN_ADDRESS, RtuSettings
from ..state.store import StateStore

MAX_DISCOVERED = 10
_DISCOVERY_WINDOW = 3600.0
_OTHER_IMEI = "rtu_first_call_other_imei"
_INTERVAL = 2.0
# Time to press the logger's button before silence is called a problem.
_PATIENCE = 300.0


class LoggerPort(NamedTuple):
    """A port's server, and the loggers that call it without having an entry."""

    server: Server
    unknown: UnknownLoggers


def port_name(address: str, port: int) -> str:
    """A listening port, as it is shown and as its frames are watched."""
    return f"[{address}]:{port}" if ":" in address else f"{address}:{port}"


@asynccontextmanager
async def hold_port(
    hass: HomeAssistant, address: str, port: int
) -> AsyncIterator[LoggerPort]:
    """Hold a port, which is listened on for as long as anyone does."""
    async with shared(
        hass, ("rtu", port), lambda: _opened(hass, address, port)
    ) as held:
        server = held.server
        if server.address != address:
            raise LinkError(
                "listen_address_conflict", port=port, address=server.address
            )
        yield held


@asynccontextmanager
async def _opened(
    hass: HomeAssistant, address: str, port: int
) -> AsyncIterator[LoggerPort]:
    log = ExceptionLog(f"Port {port}")
    unknown = UnknownLoggers(hass, address, port, log)
    server = Server(
        address, log.contained("discovery")(unknown.heard), port_name(address, port)
    )
    server.listener.on_error = partial(log.report, "reading a call")
    await server.listener.open(address, port)
    try:
        yield LoggerPort(server, unknown)
    finally:
        await server.listener.close()


class UnknownLoggers:
    """Offers a port's unknown loggers for set-up. Anyone can claim an IMEI, so few.

    One repair lists those that call while an entry waits for its first call, since
    that entry's IMEI may be mistyped.
    """

    def __init__(
        self, hass: HomeAssistant, address: str, port: int, log: ExceptionLog
    ) -> None:
        self._hass = hass
        self._issues = Issues(hass, f"port_{port}", log)
        self._heard_at: dict[str, float] = {}
        self._waiting: dict[str, float] = {}
        """Since when each IMEI's entry has waited, oldest first."""
        self._listed: object = None
        self._data = {CONF_FAMILY: "rtu", CONF_LISTEN_ADDRESS: address, CONF_PORT: port}
        self._offered: set[str] = set()
        self._window_ends = 0.0

    @contextmanager
    def waiting_for(self, imei: str) -> Iterator[Callable[[], list[str]]]:
        """Count an entry as waiting. The function gives who has called meanwhile."""
        since = self._waiting[imei] = loop_time()

        def others() -> list[str]:
            self._update_repair()
            return self._heard_since(since)

        try:
            yield others
        finally:
            del self._waiting[imei]
            self._update_repair()

    def heard(self, imei: str) -> None:
        if len(imei) != 15 or self._has_entry(imei):
            return
        self._heard_at.pop(imei, None)
        self._heard_at[imei] = loop_time()
        if len(self._heard_at) > MAX_DISCOVERED:
            del self._heard_at[next(iter(self._heard_at))]
        self._offer(imei)

    def _has_entry(self, imei: str) -> bool:
        """Whether the user has added or ignored this logger."""
        entries = self._hass.config_entries
        return bool(entries.async_entry_for_domain_unique_id(DOMAIN, f"rtu_{imei}"))

    def _heard_since(self, since: float) -> list[str]:
        recent = (imei for imei, at in self._heard_at.items() if at >= since)
        return sorted(imei for imei in recent if not self._has_entry(imei))

    def _update_repair(self) -> None:
        others = self._heard_since(next(iter(self._waiting.values()), math.inf))
        waiting = [*islice(self._waiting, MAX_DISCOVERED + 1)]
        waiting[MAX_DISCOVERED:] = ["…"] * (len(waiting) > MAX_DISCOVERED)
        facts = {
            "port": self._data[CONF_PORT],
            "others": ", ".join(others),
            "waiting": ", ".join(waiting),
        }
        if not others:
            self._issues.delete(_OTHER_IMEI)
        elif facts != self._listed:
            self._issues.create(_OTHER_IMEI, facts=facts)
        self._listed = facts

    def _offer(self, imei: str) -> None:
        hass = self._hass
        if loop_time() >= self._window_ends:
            self._window_ends = loop_time() + _DISCOVERY_WINDOW
            self._offered.clear()
        if imei in self._offered or len(self._offered) >= MAX_DISCOVERED:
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


@part
class FirstCall:
    """Keeps a sensor and a repair up to date until the logger has been heard."""

    _port: LoggerPort
    _store: StateStore
    _device: Device
    _issues: Issues
    _name: str
    _settings: RtuSettings

    def __post_init__(self) -> None:
        self.has_wrong_key = False
        """Set once a frame with the logger's IMEI has failed to decrypt."""
        imei, port = self._settings.imei, self._settings.port
        self._facts = {"name": self._name, "imei": imei, "port": port}
        self._shown: object = None
        self._before = self._port.server.counts.copy()
        self._patient_until = loop_time() + _PATIENCE

    async def async_run(self) -> None:
        with self._port.unknown.waiting_for(self._settings.imei) as heard_meanwhile:
            while not (self._was_heard or self.has_wrong_key):
                self._show(*self._finding(heard_meanwhile()))
                await asyncio.sleep(_INTERVAL)
        while not self._was_heard:
            self._show("wrong_key")
            await asyncio.sleep(_INTERVAL)
        self._show_repair(None)

    @property
    def _was_heard(self) -> bool:
        return self._store.state.last_contact is not None

    def _show(self, finding: str, others: str | None = None) -> None:
        self._device.publish(FIRST_CALL.key, finding, {"other_imei": others})
        is_early = finding == "nothing" and loop_time() < self._patient_until
        if self._shown != (finding, is_early):
            self._shown = finding, is_early
            # Other loggers have one repair for the whole port.
            self._show_repair(None if others or is_early else finding)

    def _show_repair(self, problem: str | None) -> None:
        for finding in FIRST_CALL.options or ():
            if finding == problem:
                self._issues.create(f"rtu_first_call_{finding}", facts=self._facts)
            else:
                self._issues.delete(f"rtu_first_call_{finding}")

    def _finding(self, others: list[str]) -> tuple[str, str | None]:
        if others:
            return "other_imei", ", ".join(others)
        arrived = self._port.server.counts - self._before
        is_unreadable = arrived["malformed"] or arrived["unframed"]
        return "unreadable" if is_unreadable else "nothing", None
