"""A sheet of meters: tries its rows, and then adds their entries and areas."""

import asyncio
from collections.abc import AsyncIterator, Iterable, Iterator
from contextlib import AsyncExitStack
from dataclasses import dataclass, replace
import re

from homeassistant.config_entries import ConfigEntry, ConfigEntryState
from homeassistant.core import HomeAssistant
from homeassistant.helpers import area_registry as ar
from homeassistant.util import dt as dt_util

from ..base.runtime.supervisor import part
from ..links.errors import InputError
from ..meters.batch import Trial
from ..meters.editing import Editor
from ..meters.model.configured import ConfiguredMeter
from ..meters.model.entries import DetailName
from ..meters.model.listed import ListedMeter, is_outdated, withdrawn_dials
from ..meters.model.meter import Meter
from ..meters.model.typed import parse_text
from ..meters.service import MeterService
from ..sheets.files import Cell
from ..sheets.table import Record, Table
from ..sheets.values import is_blank, parse_code
from .devices import ListedDevice, async_devices
from .known_meters import KnownMeters
from .meter_rows import MeterReader, drop_unchanged

_ROWS_AT_ONCE = 20
_INPUT = re.compile(r"(?i)^(input|channel|вход|канал)?[\s№#]*")


@dataclass(slots=True)
class _Row:
    record: Record
    device: ListedDevice | None
    entry: ConfigEntry | None
    old: ConfiguredMeter
    listed: ListedMeter
    area: str | None
    """Its name. Empty is the device's area, and None leaves it."""
    parent: Cell
    """What an export says of its common meter."""
    trial: Trial | None = None


@part
class MetersSheet:
    """Carries out one table of meters, and gives the table its errors."""

    _hass: HomeAssistant
    _service: MeterService
    _table: Table
    _by: Editor

    def __post_init__(self) -> None:
        self._known = KnownMeters(self._hass, self._service)
        self._areas = ar.async_get(self._hass)
        self._rows: dict[str, _Row] = {}
        """By the unique id of the meter's sensor."""
        self._failed_names: set[str] = set()

    async def async_try(self, held: AsyncExitStack) -> tuple[int, int]:
        """Returns how many meters would be added, and how many changed."""
        await self._known.async_load()
        reader = await self._hass.async_add_executor_job(
            MeterReader, self._table, dt_util.get_default_time_zone()
        )
        devices = await async_devices(self._hass, self._table, held)
        async for record in _paced(self._table.records):
            self._read(record, devices.get(record), reader)
        rows = list(self._rows.values())
        for row in rows:
            details = row.listed.details
            self._known.name(row.old, details.get("name"), details.get("serial"))
        async for row in _paced(rows):
            self._read_parent(row)
        wanted = [(row.old, row.listed) for row in rows]
        trials = await self._service.batch.async_try(wanted, self._by)
        added = changed = 0
        async for row, trial in _paced(zip(rows, trials, strict=True)):
            self._judge(row, trial)
            is_new = row.old.is_spare or not (
                row.old.meter.kind or row.old.settings.revision
            )
            if is_new or not row.entry:
                added += 1
            elif (
                trial.is_change
                or self._moves(row)
                or (row.device and row.device.is_changed)
            ):
                changed += 1
        for row in rows:
            self._judge_parent(row)
        return added, changed

    def replaced(self) -> list[object]:
        """The settings that the tried rows would change, by their revisions."""
        changed = (r.old for r in self._rows.values() if r.trial and r.trial.is_change)
        return [old.settings.revision for old in changed]

    async def async_store(self) -> None:
        """Carry out what was tried. The same table completes a run that was cut off.

        The settings go first, so a new entry's entities have their names at once.
        """
        service, rows = self._service, self._rows.values()
        await service.batch.async_store(
            [(r.entry, r.trial) for r in rows if r.trial and r.trial.is_change]
        )
        by_device: dict[ListedDevice | None, list[_Row]] = {}
        for row in rows:
            by_device.setdefault(row.device, []).append(row)
        async with service.batch.adding_entries():
            for device, own in by_device.items():
                if device and device.is_changed:
                    backup = service.store.backup_of(row.old.meter for row in own)
                    await device.async_store(backup)
                async for row in _paced(own):
                    self._store_area(row)

    def _read(
        self, record: Record, device: ListedDevice | None, reader: MeterReader
    ) -> None:
        table, meter, entry = self._table, None, device.entry if device else None
        if device:
            with table.reading(record, "input"):
                meter = self._input_of(record, device)
        elif not table.has_errors(record):
            entry, meter = table.read(record, "entity", self._running) or (None, None)
        if meter and (first := self._rows.get(meter.sensor_id)):
            twice = InputError("sheet_meter_twice", row=first.record.number)
            table.fail(record, "input" if device else "entity", twice)
            meter = None
        old = self._service.configured(meter) if meter else None
        parent = None
        if old and entry and (old.meter.kind or old.settings.revision):
            shown = self._known.cells(old)
            # Whom that name stands for is known only once all rows have given theirs.
            parent = shown.pop("parent")
            drop_unchanged(record, shown)
        listed = reader.listed(record, old)
        area = table.read(record, "area", _area_name)
        if old:
            row = _Row(record, device, entry, old, listed, area, parent)
            self._rows[old.meter.sensor_id] = row
        else:
            self._failed_names |= {record.cells.get(k, "") for k in ("name", "serial")}

    def _input_of(self, record: Record, device: ListedDevice) -> Meter | None:
        typed = self._table.read(record, "input", parse_code) or ""
        name = _INPUT.sub("", typed).replace(" ", "").lstrip("0") or typed
        values = device.values
        return device.listing.find(values, name) if values else None

    def _running(self, entity_id: str) -> tuple[ConfigEntry, Meter]:
        roster = self._service.roster
        sensor = roster.entities.async_get(entity_id.lower())
        running = roster.running.get(sensor.unique_id) if sensor else None
        if not (running and running.meter.counter):
            raise InputError("meter_not_a_meter", name=entity_id)
        return running.display.entry, running.meter

    def _read_parent(self, row: _Row) -> None:
        def find(cell: str) -> str | None:
            names = self._known.names
            # A name that has failed has its error in that meter's own row.
            is_as_shown = cell == row.parent and not names.matching(cell)
            if is_as_shown or (cell and cell in self._failed_names):
                return None
            return "" if is_blank(cell) else names.find(cell, self._rows)

        if (parent := self._table.read(row.record, "parent", find)) is not None:
            details = {**row.listed.details, "parent": parent}
            row.listed = replace(row.listed, details=details)

    def _judge(self, row: _Row, trial: Trial) -> None:
        table, record, row.trial = self._table, row.record, trial
        if error := trial.error:
            if error.field != "parent":
                table.fail(record, error.field or "kind", error)
            return
        for column, key in self._notes(row, trial):
            table.note(record, column, InputError(key))
        will_run = row.entry is None or row.entry.state is ConfigEntryState.LOADED
        gets_sensor = will_run and trial.new.is_utility
        has_sensor = self._service.roster.sensor(row.old.meter.sensor_id)
        if row.area and not (has_sensor or table.has_errors(record) or gets_sensor):
            table.fail(record, "area", InputError("sheet_area_needs_sensor"))

    def _notes(self, row: _Row, trial: Trial) -> Iterator[tuple[str, str]]:
        """What the row does that its owner may not expect, by column."""
        old, new, listed = trial.old, trial.new, row.listed
        if is_outdated(old, listed):
            differing = (k for k in ("serial", "weight") if row.record.cells.get(k))
            column = (
                "kind"
                if listed.kind not in (None, old.kind)
                else next(differing, "weight")
            )
            yield column, "sheet_meter_outdated"
        if trial.rewrites_past:
            yield "weight" if old.kind == new.kind else "kind", "sheet_past_rewritten"
        if withdrawn_dials(old, new):
            yield "reading", "sheet_reading_withdrawn"
        if old.prices and old.prices != new.prices and old.quantity == new.quantity:
            yield "price", "sheet_price_from_today"
        names: tuple[DetailName, ...] = ("serial", "name")
        for column in () if old.settings.revision else names:
            twins = self._known.names.matching(listed.details.get(column, ""))
            if any(each not in self._rows for each in twins):
                yield column, "sheet_meter_elsewhere"
                break

    def _judge_parent(self, row: _Row) -> None:
        """Keep a common meter's error, unless it follows from another in either row."""
        table, error = self._table, row.trial and row.trial.error
        both = (row, self._rows.get(row.listed.details.get("parent", "")))
        is_unread = any(
            table.has_errors(each.record) and not each.trial.new.is_utility
            for each in both
            if each and each.trial
        )
        if error and error.field == "parent" and not is_unread:
            table.fail(row.record, "parent", error)

    def _moves(self, row: _Row) -> bool:
        """Whether a row puts its meter in another area."""
        roster = self._service.roster
        if (sensor := roster.sensor(row.old.meter.sensor_id)) is None:
            return bool(row.area)
        if not row.area:
            return row.area == "" and sensor.area_id is not None
        area = self._areas.async_get_area_by_name(row.area)
        return area is None or area.name != roster.heading(sensor, row.old).area

    def _store_area(self, row: _Row) -> None:
        roster, meter = self._service.roster, row.old.meter
        if not self._moves(row):
            roster.share_area(meter)
        elif roster.sensor(meter.sensor_id) is None:
            self._table.note(row.record, "area", InputError("sheet_area_needs_sensor"))
        else:
            area = self._areas.async_get_or_create(row.area) if row.area else None
            roster.set_area(meter, area.id if area else None)


def _area_name(cell: str) -> str:
    return parse_text(parse_code(cell))


async def _paced[T](items: Iterable[T]) -> AsyncIterator[T]:
    """The items, with turns for the doors in between."""
    for number, item in enumerate(items):
        if not number % _ROWS_AT_ONCE:
            await asyncio.sleep(0)
        yield item
