"""A person's form, in which a card is typed or shown to a reader."""

import asyncio
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any, cast, override

from homeassistant.config_entries import SubentryFlowResult
from homeassistant.const import CONF_NAME
from homeassistant.core import callback
from homeassistant.helpers import selector
from probatio import Optional, Required

from ...base.forms.fields import pick
from ...base.forms.flow import UserInput, show_form
from ...base.runtime.caller import browser_caller
from ...base.runtime.errors import Attempt
from ...base.runtime.parsing import parse_day, reading_field
from ...base.runtime.text import as_text, translated
from ...const import DOMAIN
from ...links.errors import FieldlinkError, InputError
from ..model.people import Card, Change, Group, ListChange, Person, Values
from ..people.enrolment import Enrolment, ShownCard
from ..references import device_name, is_lost, reference_to, resolve
from .flow import (
    DOORS,
    SCHEDULE,
    AccessSubentryFlow,
    door_change,
    locks_of,
    pick_entity,
)

CONF_READER = "reader"
CONF_CARDS = "cards"
_DAYS = ("valid_from", "valid_until")
# Text, as Home Assistant's date picker cannot be emptied, and the browser's own sends
# an impossible date as an empty one.
_DAY = selector.TextSelector()


class PersonFlow(AccessSubentryFlow):
    """The form, then `show_card` if a card is wanted, and `shown` if one was seen.

    A person who exists is changed as soon as the form is submitted, so closing a later
    step undoes nothing.
    """

    _opened: Person
    """The person as the form has shown them. A change is what differs from this."""
    _typed: dict[str, Any]
    _waiting: asyncio.Task[ShownCard | None]
    _enrolment: Enrolment | None = None
    _taken: ShownCard | None = None
    _has_warned = False

    async def async_step_user(self, user_input: UserInput = None) -> SubentryFlowResult:
        with Attempt() as attempt:
            self.service.require_running()
        if attempt.error or self.is_gone:
            return self.async_abort(
                reason="deleted_meanwhile" if self.is_gone else "not_running"
            )
        if self._enrolment is None:
            self._opened = self._stored()
            self._enrolment = self.service.begin_enrolment(self._opened.id)
        if user_input is None:
            return self._form()
        self._typed = user_input
        with Attempt() as attempt:
            self._warn_of_a_lost_schedule()
            if self.changed:
                await self._async_store(self._change())
                has_cards = True
            else:
                has_cards = bool(self.service.check_new_person(self._change()).cards)
            if CONF_READER in user_input or not (has_cards or self._enrolment.offered):
                return await self._async_wait()
            if self._enrolment.offered:
                return await self.async_step_shown()
            return await self._async_finish([], [])
        return self._form(user_input, attempt.error)

    async_step_reconfigure = async_step_user

    async def async_step_show_card(
        self, user_input: UserInput = None
    ) -> SubentryFlowResult:
        if self._waiting.done():
            card = self._waiting.result()
            if card is None or card.holder is None:
                return self.async_show_progress_done(next_step_id="shown")
            self._taken = card
            return await self._async_wait()
        reader, taken = self._reader, self._taken
        action = "show_card_at" if reader else "show_card"
        return self.async_show_progress(
            step_id="show_card",
            progress_action="show_another_card" if taken else action,
            progress_task=self._waiting,
            description_placeholders={
                "reader": as_text(device_name(self.hass, reader) or ""),
                "other": as_text((taken and taken.holder) or ""),
            },
        )

    async def async_step_shown(
        self, user_input: UserInput = None
    ) -> SubentryFlowResult:
        """Ask which of the cards that were seen are this person's."""
        assert self._enrolment is not None
        if self.is_gone:
            return self.async_abort(reason="deleted_meanwhile")
        self._enrolment.stop_collecting()
        offered, error = self._enrolment.offered, self._no_card()
        is_shown = self.cur_step and self.cur_step["step_id"] == "shown"
        if user_input is not None and is_shown:
            with Attempt() as attempt:
                chosen = user_input[CONF_CARDS]
                left = [tag_id for tag_id in offered if tag_id not in chosen]
                return await self._async_finish(chosen, left)
            error = attempt.error or error
            offered.clear()
        if not offered:
            return self._form(None if self.changed else self._typed, error)
        labels = {card.tag_id: self._label(card) for card in offered.values()}
        field = Optional(CONF_CARDS, default=self._ticked(list(offered.values())))
        return show_form(self, "shown", {field: pick(labels, multiple=True)})

    @callback
    @override
    def async_remove(self) -> None:
        if self._enrolment:
            self.service.end_enrolment(self._enrolment)

    @property
    def _reader(self) -> str | None:
        return self.service.reader_to_wait_at(self._typed.get(CONF_READER))

    async def _async_wait(self) -> SubentryFlowResult:
        assert self._enrolment is not None
        self._waiting = self.hass.async_create_background_task(
            self._enrolment.async_wait(self._reader), f"{DOMAIN} enrolment"
        )
        return await self.async_step_show_card()

    def _no_card(self) -> FieldlinkError:
        taken, self._taken = self._taken, None
        if taken:
            return InputError("card_taken", value=taken.tag_id, other=taken.holder)
        return InputError("no_card_shown")

    def _ticked(self, offered: list[ShownCard]) -> list[str]:
        """Beside other cards, one that was merely seen may be a passer-by's."""
        typed = [Card.parse(t) for t in self._typed.get(CONF_CARDS, ()) if t.strip()]
        same = [
            c.tag_id for c in offered if any(map(Card.parse(c.tag_id).overlaps, typed))
        ]
        last = offered[-1]
        is_first_card = not (typed or self.changed or last.former_holder)
        return [last.tag_id] if last.was_awaited or is_first_card else same

    def _label(self, card: ShownCard) -> str:
        return translated(
            self.hass,
            "common.withdrawn_card_at" if card.former_holder else "common.card_at",
            card=Card.parse(card.tag_id).label,
            reader=device_name(self.hass, card.reader) or card.reader,
            name=card.former_holder,
        )

    async def _async_store(self, change: Change) -> Person:
        person_id = self._opened.id if self.changed else None
        person = await self.service.async_change_person(
            person_id, change, browser_caller()
        )
        self._opened = person
        return person

    async def _async_finish(
        self, chosen: Sequence[str], left_out: Sequence[str]
    ) -> SubentryFlowResult:
        change = Change() if self.changed else self._change()
        cards = ListChange([*change.cards.added, *chosen])
        person = await self._async_store(replace(change, cards=cards, is_shown=True))
        data = self.service.subentry_data(person.id)
        notice = "card_not_enrolled" if left_out and not chosen else None
        facts = {"cards": ", ".join(left_out)}
        if self.changed is None:
            return self.async_create_entry(
                title=person.name,
                data=data,
                unique_id=person.id,
                description=notice,
                description_placeholders=facts,
            )
        done = self.async_update_and_abort(self._get_entry(), self.changed, data=data)
        return (
            self.async_abort(reason=notice, description_placeholders=facts)
            if notice
            else done
        )

    def _form(
        self,
        typed: Mapping[str, Any] | None = None,
        error: FieldlinkError | None = None,
    ) -> SubentryFlowResult:
        assert self._enrolment is not None
        self._enrolment.collect()
        groups = {key: group.name for key, group in self._groups().items()}
        fields: dict[Any, Any] = {
            Required(CONF_NAME): str,
            Optional(CONF_CARDS): selector.TextSelector({"multiple": True}),
            Optional(CONF_READER): pick_entity(self.service.readers()),
            **({Optional("groups"): pick(groups, multiple=True)} if groups else {}),
            Optional("doors"): DOORS,
            Optional("schedule"): SCHEDULE,
            **{Optional(key): _DAY for key in _DAYS},
            Optional("note"): selector.TextSelector({"multiline": True}),
        }
        cards = "".join(f"\n- {as_text(card.label)}" for card in self._opened.cards)
        values = typed or self._shown()
        return show_form(self, str(self.source), fields, values, error, cards=cards)

    def _groups(self) -> Mapping[str, Group]:
        with suppress(FieldlinkError):
            return self.service.groups
        return {}

    def _stored(self) -> Person:
        return self.service.person_of(self.changed) if self.changed else Person(id="")

    def _shown(self) -> dict[str, Any]:
        if self.changed is None:
            return {}
        person = self._opened
        return {
            CONF_NAME: person.name or self.changed.title,
            CONF_CARDS: [card.text for card in person.cards],
            "groups": [key for key in person.groups if key in self._groups()],
            "doors": locks_of(self.service, person.doors),
            "schedule": resolve(self.hass, person.schedule),
            "note": person.note or None,
            **{key: str(day) for key in _DAYS if (day := getattr(person, key))},
        }

    def _change(self) -> Change:
        typed, old = self._typed, self._opened
        new: dict[str, Any] = {
            CONF_NAME: typed[CONF_NAME],
            "schedule": reference_to(self.hass, typed.get("schedule", "")) or None,
            "note": typed.get("note", ""),
        }
        for key in _DAYS:
            with reading_field(key):
                new[key] = parse_day(typed.get(key))
        values = {key: new[key] for key in new if new[key] != getattr(old, key)}
        cards = [card.text for card in old.cards]
        return Change(
            values=cast("Values", values),
            cards=ListChange.between(cards, typed.get(CONF_CARDS, [])),
            doors=door_change(self.service, old.doors, typed),
            groups=ListChange.between(old.groups, typed.get("groups", [])),
        )

    def _warn_of_a_lost_schedule(self) -> None:
        """Warn once, as the form cannot show a schedule that was deleted."""
        is_settled = self._typed.get("schedule") or self._has_warned
        if is_lost(self.hass, self._opened.schedule) and not is_settled:
            self._has_warned = True
            raise InputError("schedule_was_deleted")
