"""A person's form, in which a card is typed or shown to a reader."""

import asyncio
from collections.abc import Iterable, Mapping
from typing import Any, override

from homeassistant.config_entries import SubentryFlowResult
from homeassistant.const import CONF_NAME, Platform
from homeassistant.core import callback
from homeassistant.helpers import selector
from homeassistant.util import dt as dt_util
from probatio import Optional, Required

from ...base.forms.fields import pick
from ...base.forms.flow import UserInput, show_form
from ...const import DOMAIN
from ...links.errors import InputError
from ..model import DAYS, PersonSettings, subentry_data
from ..references import reference_to, resolve
from ..service import Enrolment
from .flow import AccessSubentryFlow, pick_entity

CONF_READER = "reader"
CONF_CARDS = "cards"


class PersonFlow(AccessSubentryFlow):
    """The form, then `show_card` if a card is wanted, and `shown` if one was seen."""

    _typed: dict[str, Any]
    _waiting: asyncio.Task[None]
    _enrolment: Enrolment
    _has_begun = _has_warned = False

    async def async_step_user(self, user_input: UserInput = None) -> SubentryFlowResult:
        if not self._has_begun:
            self._has_begun, self._enrolment = True, self.service.begin_enrolment()
        if user_input is None:
            return self._form(self._stored())
        self._typed = user_input
        try:
            person = self._checked()
        except InputError as err:
            return self._form(user_input, err)
        needs_card = not (person.cards or self.changed_id or self._enrolment.unknown)
        if CONF_READER in user_input or needs_card:
            reader = user_input.get(CONF_READER)
            self._waiting = self.hass.async_create_background_task(
                self.service.async_wait_for_card(self._enrolment, reader),
                f"{DOMAIN} enrolment",
            )
            return await self.async_step_show_card()
        has_seen = bool(self._enrolment.unknown)
        return await self.async_step_shown() if has_seen else self._save([])

    async_step_reconfigure = async_step_user

    async def async_step_show_card(
        self, user_input: UserInput = None
    ) -> SubentryFlowResult:
        if self._waiting.done():
            return self.async_show_progress_done(next_step_id="shown")
        return self.async_show_progress(
            step_id="show_card",
            progress_action="show_card",
            progress_task=self._waiting,
        )

    async def async_step_shown(
        self, user_input: UserInput = None
    ) -> SubentryFlowResult:
        """Ask which of the cards that were seen are this person's."""
        is_shown = self.cur_step and self.cur_step["step_id"] == "shown"
        if user_input is not None and is_shown:
            return self._save(user_input[CONF_CARDS])
        if not (shown := self._enrolment.unknown):
            return self._form(self._typed, InputError("no_card_shown"))
        labels = {tag_id: self._label(tag_id, at) for tag_id, at in shown.items()}
        # Beside typed cards, one that was merely seen may be a passer-by's.
        is_wanted = CONF_READER in self._typed or not self._typed.get(CONF_CARDS)
        field = Optional(CONF_CARDS, default=list(labels)[-1:] if is_wanted else [])
        return show_form(self, "shown", {field: pick(labels, multiple=True)})

    @callback
    @override
    def async_remove(self) -> None:
        if self._has_begun:
            self.service.end_enrolment(self._enrolment)

    def _label(self, tag_id: str, reader: str) -> str:
        state = self.hass.states.get(reader)
        return f"{tag_id} ({state.name if state else reader})"

    def _save(self, shown: list[str]) -> SubentryFlowResult:
        self._enrolment.unknown.clear()
        try:
            return self.save(self._checked(shown))
        except InputError as err:
            return self._form(self._typed, err)

    def _form(
        self, values: Mapping[str, Any], error: InputError | None = None
    ) -> SubentryFlowResult:
        fields = {
            Required(CONF_NAME): str,
            Optional(CONF_CARDS): selector.TextSelector({"multiple": True}),
            Optional(CONF_READER): pick_entity(self.service.readers()),
            Optional("doors"): selector.EntitySelector(
                {"integration": DOMAIN, "domain": Platform.LOCK, "multiple": True}
            ),
            Optional("schedule"): selector.EntitySelector({"domain": "schedule"}),
            Optional("valid_from"): selector.DateSelector(),
            Optional("valid_until"): selector.DateSelector(),
        }
        return show_form(self, str(self.source), fields, values, error)

    def _stored(self) -> dict[str, Any]:
        if self.changed_id is None:
            return {}
        person = self.service.person(self.changed_id)
        locks = self.service.doors_by_lock()
        return subentry_data(person) | {
            CONF_NAME: person.name,
            "doors": [lock for lock, door in locks.items() if door in person.doors],
            "schedule": resolve(self.hass, person.schedule),
        }

    def _checked(self, shown: Iterable[str] = ()) -> PersonSettings:
        typed, doors = self._typed, self.service.doors_by_lock()
        schedule = typed.get("schedule")
        first, last = (dt_util.parse_date(typed.get(key, "")) for key in DAYS)
        person = PersonSettings(
            name=typed[CONF_NAME],
            cards=[*typed.get(CONF_CARDS, ()), *shown],
            doors=[doors.get(lock, lock) for lock in typed.get("doors", ())],
            schedule=schedule and reference_to(self.hass, schedule),
            valid_from=first,
            valid_until=last,
        )
        person = self.service.check_person(person, self.changed_id)
        if not schedule and self._has_just_lost_schedule():
            raise InputError("schedule_was_deleted")
        return person

    def _has_just_lost_schedule(self) -> bool:
        """Whether to warn, once: the form cannot show a schedule that was deleted."""
        stored = self.changed_id and self.service.person(self.changed_id).schedule
        is_first, self._has_warned = not self._has_warned, True
        return is_first and bool(stored) and resolve(self.hass, stored) is None
