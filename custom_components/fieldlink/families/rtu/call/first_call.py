"""Tells the owner of a logger that was never heard what has reached its port."""

import asyncio
from collections import Counter
from collections.abc import Mapping

from homeassistant.const import CONF_PORT

from ....base.entities.device import Device
from ....base.runtime.issues import Issues
from ....protocols.rtu.server import Server
from ..entities import FIRST_CALL
from ..settings import CONF_IMEI
from ..state.store import StateStore

_INTERVAL = 2.0
# Time to press the logger's button before silence is called a problem.
_PATIENCE = 300.0


class FirstCall:
    """Keeps a sensor and a repair up to date until the logger has been heard."""

    def __init__(
        self,
        server: Server,
        store: StateStore,
        device: Device,
        issues: Issues,
        name: str,
        data: Mapping[str, object],
    ) -> None:
        self.has_wrong_key = False
        """Set once a frame with the logger's IMEI has failed to decrypt."""
        self._server = server
        self._store = store
        self._device = device
        self._issues = issues
        self._facts = {"name": name, "imei": data[CONF_IMEI], "port": data[CONF_PORT]}
        self._before = Counter(server.counts)
        self._now = asyncio.get_running_loop().time
        self._patient_until = self._now() + _PATIENCE

    async def async_run(self) -> None:
        shown = None
        while self._store.state.last_contact is None:
            finding = self._finding()
            other = self._server.last_unknown if finding == "other_imei" else None
            is_problem = finding != "nothing" or self._now() >= self._patient_until
            if shown != (finding, other, is_problem):
                shown = finding, other, is_problem
                self._device.publish(FIRST_CALL.key, finding, {"other_imei": other})
                self.clear(but=finding)
                if is_problem:
                    facts = self._facts | {"other": other or ""}
                    self._issues.create(f"rtu_first_call_{finding}", facts=facts)
            await asyncio.sleep(_INTERVAL)
        self.clear()

    def clear(self, but: str | None = None) -> None:
        for finding in FIRST_CALL.options or ():
            if finding != but:
                self._issues.delete(f"rtu_first_call_{finding}")

    def _finding(self) -> str:
        arrived = self._server.counts - self._before
        if self.has_wrong_key:
            return "wrong_key"
        if arrived["unknown_logger"]:
            return "other_imei"
        return (
            "unreadable" if arrived["malformed"] or arrived["unframed"] else "nothing"
        )
