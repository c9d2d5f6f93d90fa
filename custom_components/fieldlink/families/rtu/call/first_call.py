"""Tells the owner of a logger that was never heard what has reached its port."""

import asyncio

from ....base.entities.device import Device
from ....base.runtime.issues import Issues
from ..entities import FIRST_CALL
from ..settings import RtuSettings
from ..state.store import StateStore
from .listeners import Port

_INTERVAL = 2.0
# Time to press the logger's button before silence is called a problem.
_PATIENCE = 300.0


class FirstCall:
    """Keeps a sensor and a repair up to date until the logger has been heard."""

    def __init__(
        self,
        port: Port,
        store: StateStore,
        device: Device,
        issues: Issues,
        name: str,
        settings: RtuSettings,
    ) -> None:
        self.has_wrong_key = False
        """Set once a frame with the logger's IMEI has failed to decrypt."""
        self._port = port
        self._imei = settings.imei
        self._store = store
        self._device = device
        self._issues = issues
        self._facts = {"name": name, "imei": settings.imei, "port": settings.port}
        self._shown: object = None
        self._before = port.server.counts.copy()
        self._now = asyncio.get_running_loop().time
        self._patient_until = self._now() + _PATIENCE

    async def async_run(self) -> None:
        with self._port.unknown.waiting_for(self._imei) as heard_meanwhile:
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
        is_early = finding == "nothing" and self._now() < self._patient_until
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
