"""The option steps of every family that has meters."""

from abc import abstractmethod
from collections.abc import Awaitable, Callable
from functools import partial, partialmethod
import time
from typing import Any, ClassVar, NamedTuple

from homeassistant.helpers import selector
from homeassistant.util import dt as dt_util
from probatio import Optional, Required

from ...base.entry.settings import EntrySettings
from ...base.forms.fields import TYPED_NUMBER, choice, pick, typed_moment
from ...base.forms.flow import OptionSteps, Result, UserInput, show_form
from ...base.runtime.caller import browser_caller
from ...base.runtime.errors import Attempt
from ...base.runtime.parsing import reading_field
from ...base.runtime.text import as_text
from ...links.errors import FieldlinkError, InputError
from ..editing import Asking, Editor, Question
from ..model.changes import MeterChange, period_of
from ..model.configured import ConfiguredMeter, not_continued
from ..model.entries import EyeReading
from ..model.meter import KINDS, Meter
from ..model.typed import parse_amount, parse_dial, parse_exchange, parse_field
from ..service import MeterService, hold_meters
from ..views.labels import local_text
from .details_form import DetailsForm
from .history_form import HistoryForm
from .meter_form import MeterForm

_AS_STORED = "stored"
_MOMENT = selector.DateTimeSelector()
_STEPS = (
    "meter_details",
    "meter_replace",
    "meter_reading",
    "meter_correct",
    "meter_history",
)


class _Visit(NamedTuple):
    """What a page works with. `choices` are the entry's meters, by their option."""

    service: MeterService
    choices: dict[str, ConfiguredMeter]
    typed: UserInput
    by: Editor


type Page = Callable[[Any, _Visit], Awaitable[Result]]


class _Asked(NamedTuple):
    """A page that was submitted, and waits for an answer."""

    page: Page
    typed: UserInput
    question: Question


class MeterSteps[S: EntrySettings](OptionSteps[S]):
    """Sets up, replaces and corrects meters. A family lists them in `meters`."""

    choose_step: ClassVar[str] = "meter_choose"
    settings_step: ClassVar[str] = "meter_settings"
    _settings_form: MeterForm
    _details_form: DetailsForm
    _history_form: HistoryForm
    _asked: _Asked
    _correction_defaults: tuple[str, str]
    _typed_before: UserInput = None
    """What a form opens with, if not with its defaults."""

    @abstractmethod
    def meters(self) -> list[Meter]:
        """The entry's meters that count something."""

    def check_meter(self, meter: Meter) -> None:
        """Raise if it is known that nothing set up for this meter would take effect."""

    def meter_menu(self) -> list[str]:
        """The steps for the family's menu."""
        return [self.choose_step, *_STEPS] if self.meters() else []

    async def _async_run(
        self, page: Page, typed: UserInput = None, asking: Asking = Asking.ALL
    ) -> Result:
        if not (meters := self.meters()):
            return self.async_abort(reason="not_loaded")
        # A meter goes by its number if each has its own.
        is_numbered = len({meter.number for meter in meters} - {None}) == len(meters)
        by = Editor(browser_caller().user or "", asking)
        try:
            async with hold_meters(self.hass, self.config_entry) as service:
                choices = {
                    str(each.meter.number) if is_numbered else each.meter.key: each
                    for each in not_continued(list(map(service.configured, meters)))
                }
                return await page(self, _Visit(service, choices, typed, by))
        except Question as question:
            self._asked = _Asked(page, typed, question)
            return await self._async_ask()
        except FieldlinkError:
            return self.async_abort(reason="storage_failed")

    async def _async_ask(self, user_input: UserInput = None) -> Result:
        page, typed, question = self._asked
        if user_input is None:
            fields = {
                Required("confirm", default=question.then is not Asking.NOTHING): bool
            }
            facts = {n: as_text(text) for n, text in question.placeholders.items()}
            return show_form(self, question.key, fields, None, None, **facts)
        if user_input["confirm"]:
            return await self._async_run(page, typed, question.then)
        self._typed_before = typed
        return await self._async_run(page)

    def _form(
        self,
        step_id: str,
        fields: dict[Any, Any],
        visit: _Visit,
        attempt: Attempt,
        **facts: str,
    ) -> Result:
        """A page's form, with what was typed in it. A question is passed on."""
        if isinstance(attempt.error, Question):
            raise attempt.error
        typed = self._typed_before if visit.typed is None else visit.typed
        return show_form(self, step_id, fields, typed, attempt.error, **facts)

    async def _async_choose(self, visit: _Visit) -> Result:
        choices, typed = visit.choices, visit.typed
        with Attempt() as attempt:
            if typed is not None:
                configured, kind = _chosen(visit), typed.get("kind", _AS_STORED)
                self.check_meter(configured.meter)
                if configured.meter.kind or kind == _AS_STORED:
                    is_known = configured.meter.kind or configured.settings.revision
                    kind = configured.kind if is_known else "water"
                self._settings_form = MeterForm(self.hass, configured, kind)
                return await self._async_settings(visit._replace(typed=None))
        fields = _which_meter(choices)
        if not all(configured.meter.kind for configured in choices.values()):
            # The form cannot follow the choice of an input, so "as stored" stands in.
            kinds = list(KINDS)
            if any(configured.settings.revision for configured in choices.values()):
                kinds.insert(0, _AS_STORED)
            fields[Required("kind", default=kinds[0])] = choice(kinds, "meter_kind")
        return self._form(self.choose_step, fields, visit, attempt)

    async def _async_settings(self, visit: _Visit) -> Result:
        form = self._settings_form
        with Attempt() as attempt:
            if visit.typed is not None:
                return await self._async_change(
                    visit, form.meter, form.parse(visit.typed)
                )
        return self._form(
            self.settings_step,
            form.fields(),
            visit,
            attempt,
            number=form.meter.input_name,
            meter=as_text(form.shown.name),
            unit=form.shown.quantity.unit or "1",
        )

    async def _async_choose_details(self, visit: _Visit) -> Result:
        with Attempt() as attempt:
            if visit.typed is not None:
                self._details_form = DetailsForm(visit.service.roster, _chosen(visit))
                self._typed_before = self._details_form.values
                return await self._async_details(visit._replace(typed=None))
        return self._form("meter_details", _which_meter(visit.choices), visit, attempt)

    async def _async_details(self, visit: _Visit) -> Result:
        form = self._details_form
        with Attempt() as attempt:
            if visit.typed is not None:
                meter = form.configured.meter
                return await self._async_change(visit, meter, form.parse(visit.typed))
        name = as_text(form.configured.name)
        return self._form(
            "meter_details_edit", form.fields(), visit, attempt, meter=name
        )

    async def _async_choose_history(self, visit: _Visit) -> Result:
        if visit.typed is None:
            return show_form(self, "meter_history", _which_meter(visit.choices))
        configured, service = _chosen(visit), visit.service
        corrections = await service.editing.async_corrections(configured.meter)
        self._history_form = HistoryForm(
            self.hass, service.roster, configured, corrections
        )
        return await self._async_history(visit._replace(typed=None))

    async def _async_history(self, visit: _Visit) -> Result:
        form, editing = self._history_form, visit.service.editing
        with Attempt() as attempt:
            if (typed := visit.typed) is not None:
                entry, meter = self.config_entry, form.configured.meter
                withdrawn, restored = form.parse(typed, "entry")
                if withdrawn or restored:
                    change = MeterChange(withdrawn=withdrawn, restored=restored)
                    await editing.async_change(entry, meter, change, visit.by)
                review = form.parse(typed, "correction")
                await editing.async_review_corrections(entry, meter, *review, visit.by)
                return self.save({})
        name = as_text(form.configured.name)
        return self._form(
            "meter_history_edit", form.fields(), visit, attempt, meter=name
        )

    async def _async_replace(self, visit: _Visit) -> Result:
        with Attempt() as attempt:
            if (typed := visit.typed) is not None:
                configured, at = (
                    _chosen(visit),
                    int(typed_moment(typed, "at").timestamp()),
                )
                told = parse_exchange(typed, configured, at)
                await visit.service.editing.async_replace(
                    self.config_entry, configured.meter, told, visit.by
                )
                return self.save({})
        fields = _which_meter(visit.choices) | {
            Required("at", default=local_text(time.time())): _MOMENT,
            Optional("first_reading"): TYPED_NUMBER,
            Optional("final_reading"): TYPED_NUMBER,
            Optional("serial"): selector.TextSelector(),
            Optional("weight"): TYPED_NUMBER,
        }
        if any(each.meter.other_series for each in visit.choices.values()):
            fields[Optional("transmitter")] = TYPED_NUMBER
        return self._form("meter_replace", fields, visit, attempt)

    async def _async_reading(self, visit: _Visit) -> Result:
        with Attempt() as attempt:
            if (typed := visit.typed) is not None:
                configured, at = (
                    _chosen(visit),
                    int(typed_moment(typed, "at").timestamp()),
                )
                with reading_field("reading"):
                    dial = parse_dial(typed["reading"], configured.quantity.unit)
                await visit.service.editing.async_add_reading(
                    self.config_entry,
                    configured.meter,
                    EyeReading(since=at, reading=dial),
                    visit.by,
                )
                return self.save({})
        fields = _which_meter(visit.choices) | {
            Required("reading"): TYPED_NUMBER,
            Required("at", default=local_text(time.time())): _MOMENT,
        }
        return self._form("meter_reading", fields, visit, attempt)

    async def _async_correct(self, visit: _Visit) -> Result:
        with Attempt() as attempt:
            if visit.typed is not None:
                await self._async_make_correction(visit, visit.typed)
                return self.save({})
        if visit.typed is None:
            midnight = dt_util.start_of_local_day().timestamp()
            self._correction_defaults = local_text(midnight), local_text(time.time())
        start, end = self._correction_defaults
        fields = _which_meter(visit.choices) | {
            Required("start", default=start): _MOMENT,
            Required("end", default=end): _MOMENT,
            Optional("amount"): TYPED_NUMBER,
        }
        made = [
            f"- {as_text(configured.name)}: {local_text(each.start)} –"
            f" {local_text(each.stop)}, {round(each.amount, 6):.12g}"
            for configured in visit.choices.values()
            for each in await visit.service.editing.async_corrections(configured.meter)
            if not each.withdrawn
        ]
        listed = "\n".join(made) or "—"
        return self._form("meter_correct", fields, visit, attempt, corrections=listed)

    async def _async_make_correction(
        self, visit: _Visit, typed: dict[str, Any]
    ) -> None:
        configured, editing = _chosen(visit), visit.service.editing
        period = period_of(typed_moment(typed, "start"), typed_moment(typed, "end"))
        amount_of = partial(parse_amount, unit=configured.quantity.unit)
        where = self.config_entry, configured.meter, period
        if (amount := parse_field(typed, "amount", amount_of)) is not None:
            await editing.async_correct(*where, amount, visit.by)
        elif (typed["start"], typed["end"]) == self._correction_defaults:
            raise InputError("meter_no_correction", name=configured.name)
        else:
            await editing.async_undo_correction(*where, visit.by, is_exact=True)

    async def _async_change(
        self, visit: _Visit, meter: Meter, change: MeterChange
    ) -> Result:
        await visit.service.editing.async_change(
            self.config_entry, meter, change, visit.by
        )
        return self.save({})

    async_step_meter_choose = partialmethod(_async_run, _async_choose)
    async_step_meter_settings = partialmethod(_async_run, _async_settings)
    async_step_meter_details = partialmethod(_async_run, _async_choose_details)
    async_step_meter_details_edit = partialmethod(_async_run, _async_details)
    async_step_meter_history = partialmethod(_async_run, _async_choose_history)
    async_step_meter_history_edit = partialmethod(_async_run, _async_history)
    async_step_meter_replace = partialmethod(_async_run, _async_replace)
    async_step_meter_reading = partialmethod(_async_run, _async_reading)
    async_step_meter_correct = partialmethod(_async_run, _async_correct)
    async_step_meter_books_too_much = async_step_meter_exchange_moved = _async_ask


def _chosen(visit: _Visit) -> ConfiguredMeter:
    assert visit.typed is not None
    if (configured := visit.choices.get(visit.typed["input"])) is None:
        raise InputError("meter_none_found")
    return configured


def _which_meter(choices: dict[str, ConfiguredMeter]) -> dict[Any, Any]:
    labels = {}
    for key, configured in choices.items():
        numbered = f"{configured.meter.input_name}: {configured.label}"
        labels[key] = numbered if key.isdecimal() else configured.name
    return {Required("input", default=next(iter(labels))): pick(labels)}
