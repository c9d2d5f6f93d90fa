"""Watches over all meters together: their balances, and their days of verification."""

import asyncio
from datetime import date, timedelta
from typing import TYPE_CHECKING

from homeassistant.core import HomeAssistant
from homeassistant.util import dt as dt_util

from ..base.runtime.issues import Issues
from ..base.runtime.supervisor import Job, Supervisor
from ..base.runtime.text import translated
from .model.statement import natural
from .roster import Roster

if TYPE_CHECKING:
    from .statistics.importer import Importer

_VERIFICATION = "meters_to_verify"
_NOTICE = timedelta(days=62)
_METERS_LISTED = 100
# A balance is worked out from all its meters, so their news is gathered first.
_GATHER_TIME = 1.0
_GATHER_TIME_FOR_A_CHILD = 0.1


class Building:
    """Keeps the balances' statistics and the repair for verification up to date."""

    def __init__(
        self,
        hass: HomeAssistant,
        roster: Roster,
        importer: Importer | None,
        tasks: Supervisor,
    ) -> None:
        self._hass = hass
        self._roster = roster
        self._importer = importer
        self._tasks = tasks
        self._issues: Issues = tasks.issues
        self._waiting: set[str] = set()

    def figures_changed(self, sensor_id: str) -> None:
        """Have the balances that a meter is part of written, in a while."""
        for parent in (sensor_id, self._roster.parent(sensor_id)):
            if parent and parent not in self._waiting and self._roster.children(parent):
                self._waiting.add(parent)
                self._tasks.spawn(Job.STATISTICS, self._async_request(parent))

    def list_due(self) -> None:
        """Raise one repair for the meters that have to be verified soon."""
        roster, last_day = self._roster, dt_util.now().date() + _NOTICE
        due = []
        for sensor_id, settings in roster.settings_by_sensor().items():
            day = settings.eras[-1].verify_by
            if (
                day
                and date.fromisoformat(day) <= last_day
                and (sensor := roster.sensor(sensor_id))
            ):
                running = roster.running.get(sensor_id)
                heading = roster.heading(
                    sensor, running.configured if running else None
                )
                due.append((day, ", ".join(filter(None, (heading.area, heading.name)))))
        if not due:
            self._issues.delete(_VERIFICATION)
            return
        due.sort(key=lambda each: (each[0], natural(each[1])))
        lines = [f"{day}: {name}" for day, name in due[:_METERS_LISTED]]
        if more := len(due) - len(lines):
            lines.append(translated(self._hass, "common.and_more", count=more))
        self._issues.create(_VERIFICATION, facts={"count": len(due), "meters": lines})

    async def _async_request(self, parent_id: str) -> None:
        roster = self._roster
        try:
            count = len(roster.children(parent_id))
            await asyncio.sleep(_GATHER_TIME + _GATHER_TIME_FOR_A_CHILD * count)
        finally:
            self._waiting.remove(parent_id)
        members = [
            roster.running.get(n) for n in (parent_id, *roster.children(parent_id))
        ]
        parent, *children = (each.configured if each else None for each in members)
        fitting = [
            c
            for c in children
            if c and parent and c.quantity.unit == parent.quantity.unit
        ]
        # Without one of them, its use would pass for a leak.
        if self._importer and parent and fitting and len(fitting) == len(children):
            self._importer.request_balance(parent, fitting)
