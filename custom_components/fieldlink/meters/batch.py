"""Brings many meters in line with a list: tries each, and stores all as one."""

from collections.abc import AsyncIterator, Iterable, Mapping, Sequence
from contextlib import asynccontextmanager, suppress
from itertools import batched
from sqlite3 import Connection
from typing import NamedTuple

from homeassistant.config_entries import ConfigEntry

from ..base.runtime.supervisor import part
from ..links.errors import FieldlinkError, InputError
from ..storage.journal import Journal
from .building import Building
from .editing import Editing, Editor
from .figures import edits
from .model.changes import check_parent
from .model.configured import ConfiguredMeter
from .model.entries import Signature
from .model.listed import ListedMeter, listed_as
from .roster import Roster

# Loggers wait for the journal meanwhile.
_METERS_IN_A_JOB = 20


class Trial(NamedTuple):
    """A meter as it is, and as it would be. With an error, it would stay."""

    old: ConfiguredMeter
    new: ConfiguredMeter
    error: InputError | None = None
    rewrites_past: bool = False
    """Use that was counted already gets another weight or unit."""

    @property
    def is_change(self) -> bool:
        return self.old.is_spare or self.new.settings != self.old.settings


@part
class MeterBatch:
    """Changes many meters at once, also those whose entry is yet to be added."""

    _journal: Journal
    _roster: Roster
    _editing: Editing
    _building: Building

    async def async_try(
        self, wanted: Sequence[tuple[ConfiguredMeter, ListedMeter]], by: Editor
    ) -> list[Trial]:
        """What would become of each meter. Nothing is changed."""
        trials, signature = list[Trial](), by.sign()
        for some in batched(wanted, _METERS_IN_A_JOB, strict=False):
            jobs = [(old, listed, self._latest(old)) for old, listed in some]
            trials += await self._journal.async_run(_try_all, jobs, signature)
        planned = {trial.new.meter.sensor_id: trial.new for trial in trials}
        return [self._with_parent_checked(trial, planned) for trial in trials]

    async def async_store(
        self, changed: Sequence[tuple[ConfigEntry | None, Trial]]
    ) -> None:
        """Store what was tried, all or none, and have the running entries show it."""
        await self._editing.async_save_all(
            [(entry, trial.old, trial.new.settings) for entry, trial in changed]
        )
        for entry_id in {entry.entry_id for entry, _ in changed if entry}:
            for display in list(self._roster.displays.get(entry_id, ())):
                display.follow_settings()
                # If this fails, the refresh that follows in a moment tries again.
                with suppress(FieldlinkError):
                    await display.async_refresh()
        for parent in {trial.old.era.detail("parent") for _, trial in changed} - {None}:
            self._building.figures_changed(parent)

    @asynccontextmanager
    async def adding_entries(self) -> AsyncIterator[None]:
        """Wrap the adding of entries and areas. Figures and statistics wait for it."""
        async with self._journal.scheduler.after_changes():
            yield
        self._building.list_due()

    def _latest(self, configured: ConfiguredMeter) -> tuple[int, float] | None:
        running = self._roster.running.get(configured.meter.sensor_id)
        return running.display.latest_count(running.meter.key) if running else None

    def _with_parent_checked(
        self, trial: Trial, planned: Mapping[str, ConfiguredMeter]
    ) -> Trial:
        def parent_of(sensor_id: str) -> str | None:
            if known := planned.get(sensor_id):
                return known.era.detail("parent") or None
            return self._roster.parent(sensor_id)

        parent_id = trial.new.era.detail("parent")
        before = trial.old.era.detail("parent"), trial.old.quantity
        if not parent_id or (parent_id, trial.new.quantity) == before:
            return trial
        running = self._roster.running.get(parent_id)
        parent = planned.get(parent_id) or (running.configured if running else None)
        try:
            check_parent(trial.new, parent_id, parent, parent_of)
        except InputError as err:
            return trial._replace(error=err)
        return trial


def _try_all(
    db: Connection,
    jobs: Iterable[tuple[ConfiguredMeter, ListedMeter, tuple[int, float] | None]],
    signature: Signature,
) -> list[Trial]:
    trials = []
    for old, listed, latest in jobs:
        try:
            new = listed_as(old, listed, signature, edits.JournalCounts(db, latest))
        except InputError as err:
            trials.append(Trial(old, old, err))
            continue
        differs = (old.weights, old.quantity) != (new.weights, new.quantity)
        rewrites = old.is_utility and differs and edits.has_counts(db, old)
        trials.append(Trial(old, new, rewrites_past=rewrites))
    return trials
