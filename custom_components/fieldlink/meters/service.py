"""Everything that can be asked of meters, and the life of its parts."""

import asyncio
from collections.abc import AsyncIterator, Sequence
from contextlib import asynccontextmanager, suppress
import time
from typing import TYPE_CHECKING

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import EVENT_CORE_CONFIG_UPDATE
from homeassistant.core import Event, HomeAssistant, callback
from homeassistant.helpers.importlib import async_import_module
from homeassistant.helpers.target import TargetSelection
from homeassistant.util import dt as dt_util

from ..base.runtime.errors import ExceptionLog
from ..base.runtime.issues import Issues
from ..base.runtime.shared import if_open, shared
from ..base.runtime.supervisor import Job, Supervisor
from ..base.runtime.text import translated
from ..storage.journal import Journal
from .batch import MeterBatch
from .building import Building
from .editing import Editing
from .figures.summary import month_starts
from .figures.usage import measured_use
from .model.configured import ConfiguredMeter
from .model.meter import Meter
from .model.settings import MeterSettings
from .reporting import Reporter
from .roster import Roster, Running, Selection
from .store import SettingsStore
from .views.browser import MeterBrowser

if TYPE_CHECKING:
    from .statistics.importer import Importer

_SERVICE = "meters"
_CALENDAR_CHECK = 60.0
_RECORDER_WAIT = 0.5
_NO_STATISTICS = "statistics_unavailable"


class MeterService:
    """Describes, changes and reports on the meters of all entries."""

    def __init__(
        self,
        hass: HomeAssistant,
        journal: Journal,
        importer: Importer | None,
        tasks: Supervisor,
    ) -> None:
        self.journal = journal
        self.importer = importer
        """None if the recorder's internals could not be imported."""
        self.store = SettingsStore(hass, journal)
        self.roster = Roster(hass, self.store)
        self.building = Building(hass, journal, self.roster, importer, tasks)
        self.editing = Editing(journal, self.store, self.roster, self.building)
        self.batch = MeterBatch(journal, self.roster, self.editing, self.building)
        self.reporter = Reporter(hass, journal, self.roster)
        self.browser = MeterBrowser(journal, self.roster)

    def configured(self, meter: Meter) -> ConfiguredMeter:
        """A meter with its present settings."""
        return self.roster.configured(meter)

    async def async_load(self) -> None:
        """Read the settings of the meters whose entries are not running, too."""
        await self.store.async_load(None)

    async def async_select(self, aimed: TargetSelection | None) -> Selection:
        """The meters of a target, or with None all, also while no entry runs."""
        selection = self.roster.select(aimed)
        if selection.stopped:
            await self.async_load()
        return selection

    async def async_measured_use(
        self, meters: Sequence[ConfiguredMeter], times: Sequence[int]
    ) -> list[list[float] | None]:
        """Each meter's use between each two times. None if it rests on a guess."""
        return await self.journal.async_run(
            lambda db: [measured_use(db, configured, times) for configured in meters]
        )

    async def async_wait_for_recorder(self) -> None:
        """Give the recorder a moment to store the states that have just been written.

        Thousands that it holds at once set off full garbage collections.
        """
        await asyncio.sleep(0)
        if self.importer:
            with suppress(TimeoutError):
                await asyncio.wait_for(self.importer.async_commit(), _RECORDER_WAIT)

    def shared_prices(self, journal_id: str) -> MeterSettings:
        """The entries of the prices that meters share."""
        return self.store[journal_id]


def running_service(hass: HomeAssistant) -> MeterService | None:
    """The service, if anybody holds it. This opens nothing."""
    service: MeterService | None = if_open(hass, _SERVICE)
    return service


def running_meters(hass: HomeAssistant) -> list[Running]:
    """The meters of all running entries. This opens nothing."""
    service = running_service(hass)
    return list(service.roster.running.values()) if service else []


@asynccontextmanager
async def hold_meters(
    hass: HomeAssistant, entry: ConfigEntry | None = None
) -> AsyncIterator[MeterService]:
    """Hold the service open. With an entry, its meters' settings are loaded."""
    async with shared(hass, _SERVICE, lambda: _opened(hass)) as service:
        if entry:
            await service.store.async_load(entry)
        yield service


@asynccontextmanager
async def _opened(hass: HomeAssistant) -> AsyncIterator[MeterService]:
    name = translated(hass, "common.statistics_import")
    log = ExceptionLog(name)
    issues, module = Issues(hass, "meters", log), None
    # An upgrade of Home Assistant can take away the internals that it imports.
    with log.contained("loading the import of statistics"):
        module = await async_import_module(hass, f"{__package__}.statistics.importer")
    issues.replace(_NO_STATISTICS, {} if module else {"": {}})
    tasks, journal = Supervisor(hass, name, log, issues), Journal(hass)
    importer = module.Importer(hass, journal, issues) if module else None
    service, calendar = MeterService(hass, journal, importer, tasks), _calendar(hass)

    async def follow_calendar() -> None:
        nonlocal calendar
        if service.roster.displays:
            service.building.list_due()
        if calendar != (calendar := _calendar(hass)):
            for display, _ in service.roster.running.values():
                display.written()

    if importer:
        tasks.keep_running(Job.STATISTICS, importer.async_run)
    tasks.repeat(Job.METERS, _CALENDAR_CHECK, follow_calendar)

    @callback
    def on_config(_: Event) -> None:
        tasks.spawn(Job.METERS, follow_calendar(), subject="config")

    stop_listening = hass.bus.async_listen(EVENT_CORE_CONFIG_UPDATE, on_config)
    try:
        yield service
    finally:
        stop_listening()
        issues.delete(_NO_STATISTICS)
        await tasks.async_stop()
        await journal.file.async_close()


def _calendar(hass: HomeAssistant) -> object:
    """What the figures depend on besides the journal."""
    zone = dt_util.get_default_time_zone()
    return month_starts(time.time(), zone), zone, hass.config.currency
