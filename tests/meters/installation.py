"""One meter, a real journal, and a dictionary in the recorder's place."""

from dataclasses import replace
from datetime import UTC
import sqlite3

from custom_components.fieldlink.meters.figures.edits import JournalCounts
from custom_components.fieldlink.meters.model.changes import changed_settings
from custom_components.fieldlink.meters.model.configured import ConfiguredMeter
from custom_components.fieldlink.meters.model.counting import Counter
from custom_components.fieldlink.meters.model.entries import Kind, Signature, Weight
from custom_components.fieldlink.meters.model.meter import Meter, Quantity
from custom_components.fieldlink.meters.model.settings import Edit, MeterSettings
from custom_components.fieldlink.meters.statistics import comparison
from custom_components.fieldlink.meters.statistics.recorded import Recorded
from custom_components.fieldlink.meters.statistics.statistic import Role, Statistic
from custom_components.fieldlink.storage.journal import (
    Reading,
    Transaction,
    write_transaction,
)
from custom_components.fieldlink.storage.journal_format import JOURNAL

HOUR = 3600
METER = Meter(
    key="m",
    series="m",
    device_id="m",
    sensor_key="m",
    device_name="",
    counter=Counter(20, 2**32),
)


TEN_LITRES = Kind(kind="water"), Weight(weight=0.01)


WIRED = replace(
    METER,
    counter=Counter(100),
    kind="water",
    weight=0.001,
    shows_dial=True,
    device_serial="address",
)


def configured(*entries, meter=METER, zone=UTC, **more):
    """A meter in its last era, after these entries."""
    settings = MeterSettings().edited(Edit(entries), Signature())
    return ConfiguredMeter(
        meter, settings, settings.eras[-1], "Label", "Name", zone, **more
    )


class _Journal(sqlite3.Connection):
    def __del__(self):
        self.close()


def new_journal():
    journal = sqlite3.connect(":memory:", factory=_Journal, check_same_thread=False)
    journal.executescript(JOURNAL.upgrade_script(0))
    return journal


class Installation:
    """Runs the importer's steps with no Home Assistant, so that years are quick."""

    def __init__(self, *entries, meter=METER, zone=UTC):
        self.meter = meter
        self.settings = MeterSettings(revision=1)
        self.enter(*entries)
        self.zone = zone
        self.journal = new_journal()
        self.rows = {"use": {}, "cost": {}}
        self.metadata = {}
        self.has_just_started = True
        self.before_writing = lambda: None

    @property
    def configured(self):
        era = self.settings.eras[-1]
        return ConfiguredMeter(self.meter, self.settings, era, "m", "m", self.zone)

    def enter(self, *entries, withdrawn=(), at=1):
        edit = Edit(entries, withdrawn)
        self.settings = self.settings.edited(edit, Signature("", at))
        return len(self.settings.entries)

    def change(self, change, now):
        counts, signature = JournalCounts(self.journal, None), Signature("", now)
        self.settings = changed_settings(self.configured, change, signature, counts)

    def receive(self, readings, series="m"):
        readings = [Reading(series, at, value) for at, value in readings]
        write_transaction(self.journal, Transaction("source", readings))

    def adjust(self, hour, change, name="use"):
        """As "Adjust sum" does."""
        rows = self.rows[name]
        rows |= {
            h: r._replace(sum=r.sum + change) for h, r in rows.items() if h >= hour
        }

    def hours(self, name="use"):
        """Each hour's amount, as the Energy dashboard works it out."""
        amounts, before = {}, 0
        for hour, row in sorted(self.rows[name].items()):
            amounts[hour], before = row.sum - before, row.sum
        return amounts

    def import_all(self):
        configured = self.configured
        self._import("use", Statistic(configured, "m", configured.quantity))
        if configured.prices:
            money = Quantity("RUB")
            self._import("cost", Statistic(configured, "m", money, Role.COST))
        self.has_just_started = False

    def _import(self, name, statistic):
        rows, db, with_checksum = self.rows[name], self.journal, self.has_just_started
        for _ in range(1000):
            if not (
                planned := comparison.plan(db, statistic, with_checksum=with_checksum)
            ):
                return
            window = planned[0]
            if batch := comparison.compare(
                db, statistic, window, self._read(name, window)
            ):
                with_checksum = False
                self.before_writing()
                rows |= batch.rows
                self.metadata[name] = batch.metadata
                if (
                    comparison.confirm(db, batch, rows)
                    is comparison.Completeness.COMPLETE
                ):
                    return
        raise AssertionError("The import does not end")

    def _read(self, name, window):
        if not (rows := self.rows[name]):
            return Recorded()
        hours, first = window.hours, rows.get(window.first_hour)
        earlier = [hour for hour in rows if hour < window.first_hour]
        last_state = rows[max(earlier)].state if earlier else None
        around = range(hours.start - HOUR, hours.stop + HOUR, HOUR)
        return Recorded(
            self.metadata[name],
            {hour: rows[hour] for hour in around if hour in rows},
            first and first.sum,
            rows[max(earlier)].sum if earlier else None,
            max(rows),
            (len(rows), sum(row.sum for row in rows.values()))
            if window.with_checksum
            else None,
            (max(earlier) + HOUR, last_state) if last_state is not None else None,
        )
