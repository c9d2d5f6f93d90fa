"""The journal and its importer, shared by every entry that has meters."""

import asyncio
from collections.abc import AsyncIterator, Callable, Iterable
from contextlib import AbstractAsyncContextManager, asynccontextmanager, suppress
from dataclasses import dataclass

from homeassistant.core import HomeAssistant

from ..base.errors import ExceptionLog
from ..base.issues import Issues
from ..base.shared import shared
from ..base.supervisor import Supervisor
from ..base.text import translated
from ..links.errors import FieldlinkError
from . import rows
from .importer import Importer
from .journal import Journal
from .meter import Meter

# An upload is many packets, in any order. They are taken in together.
_GATHER_TIME = 1.0


@dataclass(frozen=True, slots=True)
class MeterStore:
    """Where readings are kept, and what takes them to the recorder."""

    journal: Journal
    importer: Importer


def hold_meter_store(hass: HomeAssistant) -> AbstractAsyncContextManager[MeterStore]:
    """Hold the store, which stays open for as long as anyone does."""
    return shared(hass, "meters", lambda: _opened(hass))


@asynccontextmanager
async def _opened(hass: HomeAssistant) -> AsyncIterator[MeterStore]:
    name = translated(hass, "common.statistics_import")
    log = ExceptionLog(name)
    tasks = Supervisor(hass, name, log, Issues(hass, "meters", log))
    journal = Journal(hass)
    importer = Importer(hass, journal)
    tasks.keep_running("import", importer.async_run)
    try:
        yield MeterStore(journal, importer)
    finally:
        await tasks.async_stop()
        await journal.async_close()


class Meters:
    """One entry's meters: keeps their dials and statistics up with the journal."""

    def __init__(
        self, store: MeterStore, tasks: Supervisor, on_dials: Callable[[], None]
    ) -> None:
        self.by_key: dict[str, Meter] = {}
        self.dials: dict[str, rows.Dial | None] = {}
        self._tasks = tasks
        self._store = store
        self._on_dials = on_dials
        self._changed: set[str] = set()
        self._task: asyncio.Task[None] | None = None

    def replace(self, meters: Iterable[Meter]) -> None:
        """Make these the meters. New ones are taken in by the next catch-up."""
        old, self.by_key = self.by_key, {meter.key: meter for meter in meters}
        for key, meter in old.items():
            if self.by_key.get(key) != meter:
                self._store.importer.withdraw(meter)
                self.dials.pop(key, None)
        self._changed |= {
            key for key, new in self.by_key.items() if old.get(key) != new
        }

    def written(self, series: Iterable[str]) -> None:
        """These series have new readings. Catch up in a moment."""
        names = set(series)
        self._changed |= {key for key, m in self.by_key.items() if m.series in names}
        if self._changed and (self._task is None or self._task.done()):
            self._task = self._tasks.keep_running(
                "meters", self._catch_up_soon, ends=True
            )

    async def async_catch_up(self) -> None:
        while self._changed:
            keys, self._changed = self._changed, set()
            meters = [self.by_key[key] for key in sorted(keys) if key in self.by_key]
            try:
                dials = await self._store.journal.async_run(
                    lambda db, meters: [rows.catch_up(db, m) for m in meters], meters
                )
            except BaseException:
                self._changed |= keys
                raise
            for meter, dial in zip(meters, dials, strict=True):
                if self.by_key.get(meter.key) == meter:
                    self.dials[meter.key] = dial
                    self._store.importer.request(meter)
        self._on_dials()

    async def _catch_up_soon(self) -> None:
        while self._changed:
            await asyncio.sleep(_GATHER_TIME)
            with suppress(FieldlinkError):
                await self.async_catch_up()
