"""The steps of the config flow that import a spreadsheet."""

import asyncio
from collections.abc import Mapping, Sequence
from functools import partial
from html import escape
from typing import Any, ClassVar, override

from homeassistant.helpers import selector, translation
from probatio import Required

from ..base.forms.flow import FlowSteps, Result, Step, UserInput, show_form
from ..base.runtime.caller import Caller, browser_caller
from ..base.runtime.text import as_text, message_of, translated
from ..const import DOMAIN
from ..links.errors import FieldlinkError, InputError
from ..sheets.table import Table
from .service import (
    NAMES,
    Outcome,
    Remark,
    Request,
    async_import,
    async_read_upload,
    offer_remarks,
    offer_sample,
)

_FILE = {Required("file"): selector.FileSelector({"accept": ".xlsx,.csv,.tsv,.txt"})}
_REMARKS_SHOWN, _ROWS_NAMED = 20, 5


class ImportFlow(FlowSteps):
    """Takes a file, shows what each of its tables would change, and imports it."""

    family = "spreadsheet"
    _task: asyncio.Task[Outcome]
    _tables: list[Table]
    """Those that are still to be imported. The first is being shown."""
    _ignored_sheets: list[str]

    @override
    async def async_start(self, user_input: UserInput = None) -> Result:
        # In an empty Home Assistant, nobody has loaded our strings yet.
        await translation.async_load_integrations(self.hass, {DOMAIN})
        if user_input is None:
            return self._upload_form()
        self._begin(self._async_read_and_try(user_input["file"]))
        return await self.async_step_checking()

    async def async_step_checking(self, user_input: UserInput = None) -> Result:
        return self.progress("spreadsheet_checking", self._task, "spreadsheet_checked")

    async def async_step_checked(self, user_input: UserInput = None) -> Result:
        """Show the errors, or else what the import would do."""
        if problem := self._problem():
            return problem
        step_id = f"spreadsheet_{NAMES[self._tables[0].layout]}"
        return show_form(self.flow, step_id, {}, None, None, **self._summary())

    async def async_step_confirmed(self, user_input: UserInput = None) -> Result:
        # A page that is loaded again asks for its step with no input.
        if user_input is None:
            return await self.async_step_checked()
        self._begin(self._async_import(browser_caller(), self._task.result().digest))
        return await self.async_step_importing()

    async def async_step_importing(self, user_input: UserInput = None) -> Result:
        return self.progress("spreadsheet_importing", self._task, "spreadsheet_done")

    async def async_step_done(self, user_input: UserInput = None) -> Result:
        """Say what was done, or go on with the file's other table."""
        if problem := self._problem():
            return problem
        done = self._tables.pop(0)
        if self._tables:
            self._begin(self._async_import(Caller()))
            return await self.async_step_checking()
        return self.flow.async_abort(
            reason=f"spreadsheet_{NAMES[done.layout]}",
            description_placeholders=self._summary(),
        )

    steps: ClassVar[Mapping[str, Step]] = {
        "spreadsheet_checking": async_step_checking,
        "spreadsheet_checked": async_step_checked,
        "spreadsheet_errors": async_start,
        "spreadsheet_people": async_step_confirmed,
        "spreadsheet_meters": async_step_confirmed,
        "spreadsheet_importing": async_step_importing,
        "spreadsheet_done": async_step_done,
    }

    def _begin(self, work: Any) -> None:
        # Not eagerly, as a progress step has to be shown before it can be done.
        self._task = self.hass.async_create_task(work, eager_start=False)

    async def _async_read_and_try(self, file_id: str) -> Outcome:
        book = await async_read_upload(self.hass, file_id)
        self._tables, self._ignored_sheets = list(book.tables.values()), book.ignored
        return await self._async_import(Caller())

    async def _async_import(
        self, caller: Caller, previewed: str | None = None
    ) -> Outcome:
        """Import what was previewed, or with no digest make the preview."""
        request = Request(
            caller, previewed is None, adds_groups=True, previewed=previewed
        )
        return await async_import(self.hass, self._tables[0], request)

    def _upload_form(self, error: FieldlinkError | None = None) -> Result:
        links = {
            name: " · ".join(
                _link(url, ending)
                for url, ending in zip(
                    offer_sample(self.hass, layout), ("CSV", "XLSX"), strict=True
                )
            )
            for layout, name in NAMES.items()
        }
        cause = error and InputError(
            "sheet_refused", cause=message_of(self.hass, error)
        )
        return show_form(self.flow, self.family, _FILE, None, cause, **links)

    def _problem(self) -> Result | None:
        """The form for another file, if the last task has met an error."""
        try:
            errors = self._task.result().errors
        except FieldlinkError as err:
            return self._upload_form(err)
        if not errors:
            return None
        facts = {"count": str(len(errors)), "remarks": self._remarks(errors)}
        return show_form(self.flow, "spreadsheet_errors", _FILE, None, None, **facts)

    def _summary(self) -> dict[str, str]:
        outcome = self._task.result()
        counts = {
            n: str(getattr(outcome, n)) for n in ("added", "changed", "unchanged")
        }
        return counts | {"remarks": self._remarks(outcome.notes)}

    def _remarks(self, remarks: Sequence[Remark]) -> str:
        """A list in Markdown, in which remarks that are alike share a line."""
        say = partial(translated, self.hass)
        alike: dict[tuple[str, str], list[int | None]] = {}
        for row, column, message in remarks:
            alike.setdefault((column, message), []).append(row)
        lines = [
            as_text(message)
            if rows == [None]
            else say(
                "common.sheet_remark" if len(rows) == 1 else "common.sheet_remarks",
                rows=", ".join(map(str, rows[:_ROWS_NAMED]))
                + "…" * (len(rows) > _ROWS_NAMED),
                column=as_text(column),
                message=as_text(message),
            )
            for (column, message), rows in list(alike.items())[:_REMARKS_SHOWN]
        ]
        if len(alike) > len(lines) or any(len(r) > _ROWS_NAMED for r in alike.values()):
            url = offer_remarks(self.hass, remarks)
            lines.append(
                _link(url, say("common.sheet_all_remarks", count=len(remarks)))
            )
        for key, names in (
            ("common.sheet_ignored_columns", self._task.result().ignored_columns),
            ("common.sheet_ignored_sheets", self._ignored_sheets),
        ):
            lines += [say(key, names=as_text(", ".join(names)))] if names else []
        return "\n".join(f"- {line}" for line in lines)


def _link(url: str, text: str) -> str:
    # Without a target, the frontend would take the path for one of its pages.
    return f'<a href="{escape(url)}" target="_blank">{text}</a>'
