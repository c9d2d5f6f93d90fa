"""One device's meters: keeps their entities and statistics up with the journal."""

import asyncio
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
import sqlite3
import time

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant

from ..base.entities.descriptions import Description
from ..base.entities.device import Device
from ..base.runtime.supervisor import Supervisor
from ..base.runtime.text import translated
from ..links.errors import FieldlinkError
from ..storage.journal import JournalRecord
from ..storage.outbox import Outbox
from .entities import meter_entities, publish_summary, reading
from .figures.series import Series
from .figures.summary import Summary, summarise, write_alarms
from .model.configured import ConfiguredMeter
from .model.counting import Count
from .model.meter import Meter, Quantity
from .statistics.comparison import Statistic
from .statistics.importer import Request
from .store import MeterStore

# An upload is many packets, in any order. They are taken in together.
_GATHER_TIME = 1.0


class DeviceMeters:
    """The meters of one device, with their entities, alarms and statistics."""

    def __init__(
        self,
        hass: HomeAssistant,
        entry: ConfigEntry,
        store: MeterStore,
        tasks: Supervisor,
        device: Device,
        outbox: Outbox,
        describe: Callable[[], None],
    ) -> None:
        """`describe` is called when `entities` has changed with the settings."""
        self.entry = entry
        self.by_key: dict[str, Meter] = {}
        self._hass = hass
        self._store = store
        self._tasks = tasks
        self._device = device
        self._outbox = outbox
        self._describe = describe
        self._histories: dict[str, list[ConfiguredMeter]] = {}
        self._summaries: dict[str, Summary] = {}
        self._live: dict[str, Count | None] = {}
        self._is_due = False
        self._task: asyncio.Task[None] | None = None
        self._lock = asyncio.Lock()

    async def async_load(self) -> None:
        await self._store.async_load()

    def replace(self, meters: Iterable[Meter]) -> None:
        """Make these the meters. The next refresh takes them in."""
        old, self.by_key = self.by_key, {meter.key: meter for meter in meters}
        for key, meter in old.items():
            self._store.running.pop(self._device.unique_id(meter.sensor_key), None)
            if key not in self.by_key or self.by_key[key].slot != meter.slot:
                self._summaries.pop(key, None)
                self._live.pop(key, None)
        for key, meter in self.by_key.items():
            self._store.running[self._device.unique_id(meter.sensor_key)] = (self, key)
        self._read_settings()

    def close(self) -> None:
        for histories in self._histories.values():
            for history in histories:
                self._store.importer.withdraw(history.slot)
                self._store.importer.withdraw(history.cost_slot)
        self.replace(())

    def history(self, key: str) -> ConfiguredMeter:
        return self._histories[key][-1]

    def entities(self) -> Iterator[Description]:
        for key in self.by_key:
            yield from meter_entities(self.history(key))

    def show(self, key: str, value: float | None, at: int) -> None:
        """Show a meter's latest count, or a gauge's value. None is unknown."""
        self._live[key] = None if value is None else Count(at, value)
        self._publish_reading(key)

    def written(self) -> None:
        """Refresh in a moment, as there may be new readings."""
        self._is_due = bool(self.by_key)
        if self._is_due and (self._task is None or self._task.done()):
            self._task = self._tasks.keep_running(
                "meters", self._refresh_soon, ends=True
            )

    async def async_settings_changed(self) -> None:
        self._read_settings()
        self._describe()
        try:
            await self.async_refresh()
        except FieldlinkError:
            self.written()

    async def async_refresh(self) -> None:
        """Work out the figures, show them, and have the statistics compared."""
        async with self._lock:
            self._read_settings()
            for history in list(map(self.history, self.by_key)):
                await self._store.async_keep(
                    self._hass, self.entry, history.meter, history.settings
                )
            if not (histories := self._histories):
                return
            summaries, notes = await self._store.journal.async_run(
                _summarise, self._device.identifier, histories, int(time.time())
            )
            for key, summary in summaries.items():
                if self._histories.get(key) == histories[key]:
                    self._summaries[key] = summary
                    self._publish_reading(key)
                    publish_summary(self._device, self.history(key), summary)
                    self._request_import(histories[key])
            self._outbox.add(notes)

    def _read_settings(self) -> None:
        self._histories = {
            key: ConfiguredMeter.all_of(
                self._hass, meter, self._store.settings(self.entry, meter)
            )
            for key, meter in self.by_key.items()
        }

    def _publish_reading(self, key: str) -> None:
        if (summary := self._summaries.get(key)) is not None:
            history, live = self.history(key), self._live.get(key)
            self._device.publish(
                history.meter.sensor_key,
                None if live is None else reading(history, summary, live),
                {"statistic_id": summary.statistic_id},
            )

    def _request_import(self, histories: list[ConfiguredMeter]) -> None:
        money = Quantity(self._hass.config.currency)
        for history in histories:
            use, cost = Statistic(history, history.name, history.quantity), None
            if history.prices:
                name = translated(self._hass, "common.cost_of", name=history.name)
                cost = Statistic(history, name, money, is_cost=True)
            self._store.importer.request(Request(use, cost, self.written))

    async def _refresh_soon(self) -> None:
        while self._is_due:
            await asyncio.sleep(_GATHER_TIME)
            with suppress(FieldlinkError):
                async with self._store.journal.turns.after_changes():
                    self._is_due = False
                    try:
                        await self.async_refresh()
                    except BaseException:
                        self._is_due = True
                        raise


def _summarise(
    db: sqlite3.Connection,
    source: str,
    histories: dict[str, list[ConfiguredMeter]],
    now: int,
) -> tuple[dict[str, Summary], list[JournalRecord]]:
    summaries, notes = {}, []
    for key, (*earlier, history) in histories.items():
        if serial := history.meter.device_serial:
            Series(db, history.meter.series).set_device(serial)
        # The oldest kind of use has the first choice of an id.
        for each in (*earlier, history):
            summaries[key] = summarise(db, each, now)
        notes += write_alarms(db, source, history, summaries[key])
    return summaries, notes
