"""The changes that the user makes to a meter, for the options and the actions."""

from dataclasses import replace
from datetime import datetime
import sqlite3
import time

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant

from ..base.forms.form_errors import reading_field
from ..links.errors import InputError
from .figures.corrections import Span, remove_corrections, stored_corrections
from .figures.usage import Usage
from .model.configured import ConfiguredMeter
from .model.meter import Meter
from .model.settings import MeterSettings
from .model.typed import parse_amount, parse_dial, parse_weight
from .store import MeterStore

# The browser's clock may be this far ahead of ours.
_CLOCK_SLACK = 300


def past_moment(moment: datetime) -> int:
    """A moment that must not lie in the future."""
    if (at := int(moment.timestamp())) > time.time() + _CLOCK_SLACK:
        raise InputError("meter_date_in_future")
    return at


class MeterEditor:
    """Changes one meter. Each change is in the journal before it shows."""

    def __init__(
        self, hass: HomeAssistant, store: MeterStore, entry: ConfigEntry, meter: Meter
    ) -> None:
        self._hass = hass
        self._store = store
        self._entry = entry
        self._meter = meter

    @property
    def history(self) -> ConfiguredMeter:
        return self.history_with(self._store.settings(self._entry, self._meter))

    def history_with(self, settings: MeterSettings) -> ConfiguredMeter:
        return ConfiguredMeter.all_of(self._hass, self._meter, settings)[-1]

    async def async_save(self, settings: MeterSettings) -> None:
        old = self.history.settings
        if old.revision and replace(settings, revision=old.revision) == old:
            return
        settings = replace(settings, revision=max(old.revision + 1, int(time.time())))
        await self._store.async_keep(self._hass, self._entry, self._meter, settings)
        await self._async_show()

    async def async_replace(
        self, at: datetime, first_reading: object, final_reading: object, weight: object
    ) -> None:
        """Note that the meter was exchanged. The readings and weight are as typed."""
        history = self.history
        with reading_field("at"):
            since = past_moment(at)
        if not history.is_utility:
            raise InputError("meter_not_described", name=history.name)
        if since <= history.settings.periods[0].since:
            raise InputError("meter_no_readings", name=history.name)
        unit = history.quantity.unit
        with reading_field("first_reading"):
            first = parse_dial(first_reading, unit)
        with reading_field("final_reading"):
            last = None if _is_empty(final_reading) else parse_dial(final_reading, unit)
        with reading_field("weight"):
            per_count = None if _is_empty(weight) else parse_weight(weight, history)
        settings = history.settings.with_new_meter(since, first, last, per_count)
        await self.async_save(settings)

    async def async_correct(
        self, start: datetime, end: datetime, amount: object
    ) -> None:
        """Set the use in a period, or with no amount undo the corrections in it."""
        history = self.history
        if start >= end:
            raise InputError("range_backwards")
        run, since = self._store.journal.async_run, int(start.timestamp())
        if _is_empty(amount):
            await run(_undo, history, since, int(end.timestamp()))
        else:
            with reading_field("amount"):
                use = parse_amount(amount, history.quantity.unit)
            with reading_field("end"):
                until = past_moment(end)
            await run(_correct, history, Span(since, until, use))
        await self._async_show()

    async def async_corrections(self) -> list[Span]:
        return await self._store.journal.async_run(_corrections, self.history)

    async def async_counts_since(self, since: int) -> float:
        return await self._store.journal.async_run(_counts_since, self.history, since)

    async def _async_show(self) -> None:
        for owner in self._store.owners():
            if owner.entry is self._entry and self._meter.key in owner.by_key:
                await owner.async_settings_changed()


def _is_empty(typed: object) -> bool:
    return typed is None or not str(typed).strip()


def _correct(db: sqlite3.Connection, history: ConfiguredMeter, span: Span) -> None:
    usage = Usage(db, history)
    if not usage.hours or max(span.start, usage.known[0]) >= min(
        span.stop, usage.known[1]
    ):
        raise InputError("meter_no_readings", name=history.name)
    remove_corrections(db, history.cost_slot, span.start, span.stop)
    usage.correct(history.slot, span, adopted=False)


def _undo(
    db: sqlite3.Connection, history: ConfiguredMeter, start: int, stop: int
) -> None:
    slots = (history.slot, history.cost_slot)
    if not sum(remove_corrections(db, slot, start, stop) for slot in slots):
        raise InputError("meter_no_correction", name=history.name)
    Usage(db, history).mark_changed(start)


def _corrections(db: sqlite3.Connection, history: ConfiguredMeter) -> list[Span]:
    usage = Usage(db, history)
    found = stored_corrections(db, history.slot)
    return sorted(Span(each.start, each.stop, usage.amount_of(each)) for each in found)


def _counts_since(
    db: sqlite3.Connection, history: ConfiguredMeter, since: int
) -> float:
    series = Usage(db, history).series
    last = series.before()
    return last.total - next(series.totals_at([since])) if last else 0.0
