"""The option steps of every family that has meters."""

from abc import abstractmethod
from collections.abc import AsyncIterator, Awaitable, Callable
from contextlib import asynccontextmanager
import time
from typing import Any, ClassVar

from homeassistant.config_entries import ConfigFlowResult
from homeassistant.helpers import selector
from homeassistant.util import dt as dt_util
import probatio

from ...base.forms.fields import TYPED_NUMBER, choice, pick
from ...base.forms.flow import OptionSteps, UserInput, show_form
from ...base.runtime.text import as_text
from ...links.errors import FieldlinkError
from ..editor import MeterEditor
from ..model.meter import KINDS, Meter
from ..store import hold_meter_store
from .meter_form import (
    async_updated_settings,
    local_text,
    settings_fields,
    typed_moment,
)

_AS_STORED = "stored"
_MOMENT = selector.DateTimeSelector()

type Editors = dict[str, MeterEditor]
type Page = Callable[[Editors, UserInput], Awaitable[ConfigFlowResult]]


class MeterSteps(OptionSteps):
    """Sets up, replaces and corrects meters. A family lists them in `meters`."""

    choose_step: ClassVar[str] = "meter_choose"
    settings_step: ClassVar[str] = "meter_settings"
    _chosen: str
    _kind: str

    @abstractmethod
    def meters(self) -> list[Meter]:
        """The entry's meters that count something."""

    def meter_menu(self) -> list[str]:
        """The steps for the family's menu."""
        steps = [self.choose_step, "meter_replace", "meter_correct"]
        return steps if self.meters() else []

    async def async_step_meter_choose(
        self, user_input: UserInput = None
    ) -> ConfigFlowResult:
        return await self._async_run(self._async_choose, user_input)

    async def async_step_meter_settings(
        self, user_input: UserInput = None
    ) -> ConfigFlowResult:
        return await self._async_run(self._async_settings, user_input)

    async def async_step_meter_replace(
        self, user_input: UserInput = None
    ) -> ConfigFlowResult:
        return await self._async_run(self._async_replace, user_input)

    async def async_step_meter_correct(
        self, user_input: UserInput = None
    ) -> ConfigFlowResult:
        return await self._async_run(self._async_correct, user_input)

    async def _async_run(self, page: Page, typed: UserInput) -> ConfigFlowResult:
        if not (meters := self.meters()):
            return self.async_abort(reason="not_loaded")
        try:
            async with self._editors(meters) as editors:
                return await page(editors, typed)
        except FieldlinkError:
            return self.async_abort(reason="storage_failed")

    @asynccontextmanager
    async def _editors(self, meters: list[Meter]) -> AsyncIterator[Editors]:
        """An editor for each meter, by its number if each has its own."""
        is_numbered = len({meter.number for meter in meters} - {None}) == len(meters)
        async with hold_meter_store(self.hass) as store:
            await store.async_load()
            yield {
                str(meter.number) if is_numbered else meter.key: MeterEditor(
                    self.hass, store, self.config_entry, meter
                )
                for meter in meters
            }

    async def _async_choose(
        self, editors: Editors, typed: UserInput
    ) -> ConfigFlowResult:
        if typed is not None:
            self._chosen, self._kind = typed["input"], typed.get("kind", _AS_STORED)
            history = editors[self._chosen].history
            if history.meter.kind or self._kind == _AS_STORED:
                is_known = history.meter.kind or history.settings.revision
                self._kind = history.kind if is_known else "water"
            return await self._async_settings(editors, None)
        fields = _which_meter(editors)
        histories = [editor.history for editor in editors.values()]
        if not all(history.meter.kind for history in histories):
            # The form cannot follow the choice of an input, so "as stored" stands in.
            kinds = list(KINDS)
            if any(history.settings.revision for history in histories):
                kinds.insert(0, _AS_STORED)
            key = probatio.Required("kind", default=kinds[0])
            fields[key] = choice(kinds, "meter_kind")
        return show_form(self, self.choose_step, fields)

    async def _async_settings(
        self, editors: Editors, typed: UserInput
    ) -> ConfigFlowResult:
        editor, error = editors[self._chosen], None
        if typed is not None:
            try:
                settings = await async_updated_settings(editor, self._kind, typed)
                await editor.async_save(settings)
                return self.save({})
            except FieldlinkError as err:
                error = err
        return show_form(
            self,
            self.settings_step,
            settings_fields(editor, self._kind),
            typed,
            error,
            number=editor.history.meter.input_name,
            meter=as_text(editor.history.name),
            unit=KINDS[self._kind].unit or "1",
        )

    async def _async_replace(
        self, editors: Editors, typed: UserInput
    ) -> ConfigFlowResult:
        error = None
        if typed is not None:
            try:
                await editors[typed["input"]].async_replace(
                    typed_moment(typed, "at"),
                    typed["first_reading"],
                    typed.get("final_reading"),
                    typed.get("weight"),
                )
                return self.save({})
            except FieldlinkError as err:
                error = err
        fields = _which_meter(editors) | {
            probatio.Required("at", default=local_text(time.time())): _MOMENT,
            probatio.Required("first_reading", default="0"): TYPED_NUMBER,
            probatio.Optional("final_reading"): TYPED_NUMBER,
            probatio.Optional("weight"): TYPED_NUMBER,
        }
        return show_form(self, "meter_replace", fields, typed, _as_text(error))

    async def _async_correct(
        self, editors: Editors, typed: UserInput
    ) -> ConfigFlowResult:
        error = None
        if typed is not None:
            try:
                await editors[typed["input"]].async_correct(
                    typed_moment(typed, "start"),
                    typed_moment(typed, "end"),
                    typed.get("amount"),
                )
                return self.save({})
            except FieldlinkError as err:
                error = err
        midnight = local_text(dt_util.start_of_local_day().timestamp())
        fields = _which_meter(editors) | {
            probatio.Required("start", default=midnight): _MOMENT,
            probatio.Required("end", default=local_text(time.time())): _MOMENT,
            probatio.Optional("amount"): TYPED_NUMBER,
        }
        made = [
            f"- {as_text(editor.history.name)}: {local_text(span.start)} –"
            f" {local_text(span.stop)}, {round(span.amount, 6):.12g}"
            for editor in editors.values()
            for span in await editor.async_corrections()
        ]
        return show_form(
            self,
            "meter_correct",
            fields,
            typed,
            _as_text(error),
            corrections="\n".join(made) or "—",
        )


def _which_meter(editors: Editors) -> dict[Any, Any]:
    labels = {}
    for key, editor in editors.items():
        history = editor.history
        numbered = f"{history.meter.input_name}: {history.label}"
        labels[key] = numbered if key.isdecimal() else history.name
    return {probatio.Required("input", default=next(iter(labels))): pick(labels)}


def _as_text(error: FieldlinkError | None) -> FieldlinkError | None:
    """The error with a meter's name escaped, as a form's placeholders are Markdown."""
    if error and "name" in error.placeholders:
        error.placeholders["name"] = as_text(error.placeholders["name"])
    return error
