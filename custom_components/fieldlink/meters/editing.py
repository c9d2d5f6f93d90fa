"""Changes what is known of meters, by the rules of the model."""

import asyncio
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from enum import Enum, auto
from functools import partial
from sqlite3 import Connection
import time

from homeassistant.config_entries import ConfigEntry
from homeassistant.util import dt as dt_util

from ..base.runtime.parsing import reading_field
from ..const import HOUR
from ..links.errors import FieldlinkError, InputError
from ..storage.journal import Journal
from .building import Building
from .figures import edits
from .figures.corrections import Correction
from .figures.spans import Span
from .model import changes
from .model.configured import ConfiguredMeter
from .model.entries import Exchange, EyeReading, MeterEntry, Signature
from .model.meter import Meter
from .model.prices import PriceChange, price_edit
from .model.settings import Edit, MeterSettings
from .roster import Roster, Running
from .store import Change, SettingsStore

__all__ = ["Asking", "Correction", "Editing", "Editor", "Question"]


class Asking(Enum):
    """What an edit raises a `Question` about, in place of being made."""

    NOTHING = auto()
    TOO_MUCH = auto()
    """Booking far more than the meter usually counts."""
    ALL = auto()
    """Also that the counts show an exchange at another time."""


class Question(InputError):  # noqa: N818
    """An edit that is made only if it is asked for again, with less `Asking`."""

    then = Asking.NOTHING


@dataclass(frozen=True)
class Editor:
    """Who edits, and what they want to be asked."""

    name: str = ""
    asking: Asking = Asking.TOO_MUCH
    revisions: Mapping[str, int] = field(default_factory=dict)
    """By sensor, the settings that they have seen. An edit of newer ones is refused."""
    last_correction: int | None = None
    """The same for the id of the meter's last correction."""

    def sign(self) -> Signature:
        return Signature(self.name, int(time.time()))


class Editing:
    """Makes one edit at a time, each on the settings as they are by then."""

    def __init__(
        self,
        journal: Journal,
        store: SettingsStore,
        roster: Roster,
        building: Building,
    ) -> None:
        self._journal = journal
        self._store = store
        self._roster = roster
        self._building = building
        self._lock = asyncio.Lock()

    async def async_change(
        self, entry: ConfigEntry, meter: Meter, change: changes.MeterChange, by: Editor
    ) -> None:
        """Change a meter's settings or details."""
        running = self._roster.running.get(meter.sensor_id)
        latest = running.display.latest_count(meter.key) if running else None
        if parent_id := change.details.get("parent"):
            above = self._roster.running.get(parent_id)
            parent, own = (
                above.configured if above else None,
                self._roster.configured(meter),
            )
            changes.check_parent(own, parent_id, parent, self._roster.parent)

        def changed(db: Connection, old: ConfiguredMeter) -> MeterSettings:
            counts = edits.JournalCounts(db, latest)
            return changes.changed_settings(old, change, by.sign(), counts)

        old_parent = self._roster.parent(meter.sensor_id)
        await self._async_edit(entry, meter, changed, by)
        self._roster.share_area(meter)
        if change.area is not None:
            self._roster.set_area(meter, change.area or None)
            self._building.list_due()
        if old_parent:
            self._building.figures_changed(old_parent)

    async def async_replace(
        self, entry: ConfigEntry, meter: Meter, told: Exchange, by: Editor
    ) -> int:
        """Note an exchange. Returns when it took place, as far as the counts show."""
        changed = partial(_exchanged, self._with_checked_source(meter, told), by)
        effect = await self._async_edit(entry, meter, changed, by)
        # Another transmitter restarts the entry, which the next action needs running.
        async with entry.setup_lock:
            return effect.moved_to or told.since

    async def async_preview_replace(
        self, meter: Meter, told: Exchange, by: Editor
    ) -> edits.ExchangePreview:
        """What `async_replace` would book, if need be confirmed. Nothing changes."""
        told, old = self._with_checked_source(meter, told), self._current(meter, by)

        def preview(db: Connection) -> edits.ExchangePreview:
            settings = _exchanged(told, by, db, old)
            effect = edits.effect_of(db, old, settings)
            confirmed = _answered(old, settings, effect, Asking.NOTHING)
            return edits.preview_exchange(db, old, confirmed, effect)

        return await self._journal.async_run(preview)

    async def async_review_entry(
        self, entry: ConfigEntry, meter: Meter, number: int, by: Editor, *, holds: bool
    ) -> None:
        """Withdraw one entry, or bring it back."""
        settings = self._store[meter.journal_id]
        if all(each.id != number for each in changes.undoable(settings)):
            raise InputError("meter_edited_meanwhile")
        change = (
            changes.MeterChange(restored=[number])
            if holds
            else changes.MeterChange(withdrawn=[number])
        )
        await self.async_change(entry, meter, change, by)

    async def async_add_reading(
        self, entry: ConfigEntry, meter: Meter, reading: EyeReading, by: Editor
    ) -> None:
        """Note a reading by eye."""

        def changed(db: Connection, old: ConfiguredMeter) -> MeterSettings:
            has_counts = edits.has_counts(db, old)
            new = changes.reading_entry(
                old, reading, by.sign().at, has_counts=has_counts
            )
            return old.settings.edited(Edit([new]), by.sign())

        await self._async_edit(entry, meter, changed, by)

    async def async_add_noticed(
        self, entry: ConfigEntry, meter: Meter, noticed: Sequence[MeterEntry]
    ) -> None:
        """Store what Fieldlink has seen for itself. The caller shows it."""
        async with self._lock:
            settings = self._store[meter.journal_id].edited(
                Edit(noticed), Editor().sign()
            )
            await self._store.async_save([_change(entry, meter, settings)])

    async def async_set_price(
        self, meters: Iterable[Running], change: PriceChange, by: Editor
    ) -> None:
        """Price many meters, all or none."""
        async with self._lock:
            asked = [(each.display.entry, each.meter) for each in meters]
            for _, meter in asked:
                self._require_unchanged(meter, by)
            priced = await self._journal.async_run(
                lambda _: self._priced(asked, change, by.sign())
            )
            await self._store.async_save(priced)
        for entry_id in {entry.entry_id for entry, _ in asked}:
            for display in self._roster.displays.get(entry_id, ()):
                display.follow_settings()
            await asyncio.sleep(0)

    async def async_save_all(
        self, tried: Sequence[tuple[ConfigEntry | None, ConfiguredMeter, MeterSettings]]
    ) -> None:
        """Store new settings for many meters, unless one has changed since its try."""
        async with self._lock:
            for _, old, _ in tried:
                if self._store[old.meter.journal_id].entries != old.settings.entries:
                    raise FieldlinkError("meter_changed_meanwhile", name=old.name)
            await self._store.async_save(
                _change(entry, old.meter, settings) for entry, old, settings in tried
            )

    async def async_set_shared_prices(
        self,
        entry: ConfigEntry,
        journal_id: str,
        typed: Iterable[PriceChange],
        by: Editor,
        *,
        afresh: bool,
    ) -> None:
        """Change the prices that meters share. `afresh` withdraws all earlier ones."""
        async with self._lock:
            settings, today = self._store[journal_id], dt_util.now().date()
            if afresh:
                gone = Edit(withdrawn={each.id for each in settings.entries})
                settings = settings.edited(gone, by.sign())
            for change in typed:
                settings = settings.edited(
                    price_edit(settings, change, today, {}), by.sign()
                )
            await self._store.async_save([Change(entry, journal_id, settings)])
        await self._async_show(entry, None)

    async def async_correct(
        self,
        entry: ConfigEntry,
        meter: Meter,
        period: tuple[int, int],
        amount: float,
        by: Editor,
    ) -> None:
        """Set the use in a period."""
        span = Span(*period, amount)
        changes.require_past(span.stop, time.time(), "end")
        async with self._lock:
            configured, run = self._current(meter, by), self._journal.async_run
            if by.last_correction is not None:
                made = await self.async_corrections(meter)
                if any(each.id > by.last_correction for each in made):
                    raise InputError("meter_edited_meanwhile")
            if by.asking is not Asking.NOTHING and (
                excess := await run(edits.correction_excess, configured, span)
            ):
                raise _too_much(configured, excess)
            await run(edits.correct_use, configured, span, by.sign())
        await self._async_show(entry, meter)

    async def async_undo_correction(
        self,
        entry: ConfigEntry,
        meter: Meter,
        period: tuple[int, int],
        by: Editor,
        *,
        is_exact: bool,
    ) -> None:
        """Withdraw the correction of a period. Unless `is_exact`, or all within it."""
        await self._journal.async_run(
            edits.undo_corrections,
            self._roster.configured(meter),
            period,
            by.sign(),
            is_exact=is_exact,
        )
        await self._async_show(entry, meter)

    async def async_review_correction(
        self, entry: ConfigEntry, meter: Meter, number: int, by: Editor, *, holds: bool
    ) -> None:
        """Withdraw one correction or bring it back, unless that has been done."""
        async with self._lock:
            self._require_unchanged(meter, by)
            made = await self.async_corrections(meter)
            if not any(c.id == number and bool(c.withdrawn) == holds for c in made):
                raise InputError("meter_edited_meanwhile")
            withdrawn, restored = ([], [number]) if holds else ([number], [])
            await self.async_review_corrections(entry, meter, withdrawn, restored, by)

    async def async_review_corrections(
        self,
        entry: ConfigEntry,
        meter: Meter,
        withdrawn: Collection[int],
        restored: Collection[int],
        by: Editor,
    ) -> None:
        """Withdraw some corrections, and bring others back."""
        if withdrawn or restored:
            await self._journal.async_run(
                edits.review_corrections,
                self._roster.configured(meter),
                withdrawn,
                restored,
                by.sign(),
            )
            await self._async_show(entry, meter)

    async def async_corrections(self, meter: Meter) -> list[Correction]:
        """The latest corrections, also those that were withdrawn."""
        return await self._journal.async_run(
            edits.corrections_of, self._roster.configured(meter)
        )

    async def _async_edit(
        self,
        entry: ConfigEntry,
        meter: Meter,
        changed: Callable[[Connection, ConfiguredMeter], MeterSettings],
        by: Editor,
    ) -> edits.Effect:
        def tried(db: Connection) -> tuple[MeterSettings, edits.Effect]:
            settings = changed(db, old)
            return settings, edits.effect_of(db, old, settings)

        async with self._lock:
            old = self._current(meter, by)
            settings, effect = await self._journal.async_run(tried)
            settings = _answered(old, settings, effect, by.asking)
            await self._store.async_save([_change(entry, meter, settings)])
        await self._async_show(entry, meter)
        return effect

    def _current(self, meter: Meter, by: Editor) -> ConfiguredMeter:
        self._require_unchanged(meter, by)
        return self._roster.configured(meter)

    def _require_unchanged(self, meter: Meter, by: Editor) -> None:
        revision = self._store[meter.journal_id].revision
        if by.revisions.get(meter.sensor_id, revision) != revision:
            raise InputError("meter_edited_meanwhile")

    async def _async_show(self, entry: ConfigEntry, meter: Meter | None) -> None:
        """Have an entry follow its settings, and show one meter's figures at once."""
        for display in list(self._roster.displays.get(entry.entry_id, ())):
            display.follow_settings()
        self._building.list_due()
        if meter and (running := self._roster.running.get(meter.sensor_id)):
            try:
                await running.display.async_refresh()
            except FieldlinkError:
                running.display.written()

    def _priced(
        self, asked: list[tuple[ConfigEntry, Meter]], change: PriceChange, by: Signature
    ) -> list[Change]:
        today, priced = dt_util.now().date(), []
        for entry, meter in asked:
            settings = self._store[meter.journal_id]
            shared = self._store.shared_prices(meter)
            edit = price_edit(settings, change, today, shared)
            priced.append(_change(entry, meter, settings.edited(edit, by)))
        return priced

    def _with_checked_source(self, meter: Meter, told: Exchange) -> Exchange:
        if not (typed := told.source):
            return told
        running = self._roster.running.get(meter.sensor_id)
        with reading_field("transmitter"):
            if not meter.other_series:
                raise InputError("meter_has_no_transmitter")
            if not running or not running.display.check_source:
                raise InputError(
                    "meter_not_a_meter", name=self._roster.configured(meter).name
                )
            series = meter.source(source := running.display.check_source(typed)).series
            for other in (each.configured for each in self._roster.running.values()):
                is_own = other.meter.series == series and other.settings.entries
                if other.meter.key != meter.key and (
                    is_own or series in other.all_series[1:]
                ):
                    raise InputError("meter_transmitter_taken", name=other.name)
        return replace(told, source=source)


def _exchanged(
    told: Exchange, by: Editor, db: Connection, old: ConfiguredMeter
) -> MeterSettings:
    """A meter's settings with an exchange, which may be one that is told again."""
    exchange = changes.exchange_entry(old, told, by.sign().at)
    if exchange.replaces and edits.is_another_exchange(db, old, told, by.sign()):
        exchange = changes.new_exchange(told)
    return old.settings.edited(Edit([exchange]), by.sign())


def _change(entry: ConfigEntry | None, meter: Meter, settings: MeterSettings) -> Change:
    return Change(entry, meter.journal_id, replace(settings, sensor=meter.sensor_id))


def _answered(
    old: ConfiguredMeter, settings: MeterSettings, effect: edits.Effect, asking: Asking
) -> MeterSettings:
    """The settings to store, unless there is something to ask first."""
    *earlier, last = settings.entries or (MeterEntry(),)
    if (
        effect.moved_to
        and asking is Asking.ALL
        and abs(effect.moved_to - last.since) > HOUR
    ):
        at = dt_util.as_local(dt_util.utc_from_timestamp(effect.moved_to))
        question = Question(
            "meter_exchange_moved", name=old.name, at=f"{at:%Y-%m-%d %H:%M}"
        )
        question.then = Asking.TOO_MUCH
        raise question
    if effect.excess is None:
        return settings
    if asking is not Asking.NOTHING:
        raise _too_much(old, effect.excess)
    if isinstance(last, Exchange):
        first, final = map(
            max,
            (last.first_confirmed, last.final_confirmed),
            effect.to_confirm,
            strict=True,
        )
        confirmed = replace(last, first_confirmed=first, final_confirmed=final)
        return replace(settings, entries=(*earlier, confirmed))
    return settings


def _too_much(configured: ConfiguredMeter, excess: float) -> Question:
    amount = f"{round(excess, 3):.12g} {configured.quantity.unit or ''}".strip()
    return Question("meter_books_too_much", name=configured.name, amount=amount)
