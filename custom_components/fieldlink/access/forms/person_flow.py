"""A person's form, in which a card is typed or shown to a reader."""

import asyncio
from collections.abc import Iterable, Mapping
from typing import Any, override

from homeassistant.config_entries import SubentryFlowResult
from homeassistant.const import CONF_NAME, Platform
from homeassistant.core import callback
from homeassistant.helpers import entity_registry as er, selector
from homeassistant.util import dt as dt_util
import probatio

from ...base.entities.cards import CardNumber
from ...base.forms.fields import pick
from ...base.forms.flow import UserInput, show_form
from ...base.runtime.text import as_text
from ...const import DOMAIN
from ...links.errors import InputError
from ..enrolment import Enrolment, open_forms
from ..settings import (
    CONF_CARDS,
    CONF_DOORS,
    CONF_SCHEDULE,
    CONF_VALID_FROM,
    CONF_VALID_UNTIL,
    reference_to,
    resolve,
)
from .flow import NamedSubentryFlow, card_entities, entity_picker

CONF_READER = "reader"
MAX_CARDS = 50
_WAIT_FOR_CARD = 60.0


class PersonFlow(NamedSubentryFlow):
    """The form, then `show_card` if a card is wanted, and `shown` if one was seen."""

    _typed: dict[str, Any]
    _waiting: asyncio.Task[None]

    def __init__(self) -> None:
        self._enrolment = Enrolment()
        self._has_warned = False

    async def async_step_user(self, user_input: UserInput = None) -> SubentryFlowResult:
        if self._enrolment not in open_forms(self.hass):
            open_forms(self.hass).append(self._enrolment)
        if user_input is None:
            return self._form(self._stored())
        self._typed = user_input
        try:
            _, data = self._checked()
        except InputError as err:
            return self._form(user_input, err)
        needs_card = not (data[CONF_CARDS] or self.changed or self._enrolment.unknown)
        if CONF_READER in user_input or needs_card:
            readers = card_entities(self.hass)
            only = readers[0] if len(readers) == 1 else None
            reader = user_input.get(CONF_READER, only)
            self._waiting = self.hass.async_create_background_task(
                self._async_wait(reader), f"{DOMAIN} enrolment"
            )
            return await self.async_step_show_card()
        return (
            await self.async_step_shown() if self._enrolment.unknown else self._save([])
        )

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
        if (
            user_input is not None
            and self.cur_step
            and self.cur_step["step_id"] == "shown"
        ):
            return self._save(user_input[CONF_CARDS])
        if not (shown := self._enrolment.unknown):
            return self._form(self._typed, InputError("no_card_shown"))
        labels = {tag_id: self._label(tag_id, at) for tag_id, at in shown.items()}
        # Beside typed cards, one that was merely seen may be a passer-by's.
        is_wanted = CONF_READER in self._typed or not self._typed.get(CONF_CARDS)
        field = probatio.Optional(
            CONF_CARDS, default=list(labels)[-1:] if is_wanted else []
        )
        return show_form(self, "shown", {field: pick(labels, multiple=True)})

    @callback
    @override
    def async_remove(self) -> None:
        if self._enrolment in open_forms(self.hass):
            open_forms(self.hass).remove(self._enrolment)

    async def _async_wait(self, reader: str | None) -> None:
        enrolment = self._enrolment
        enrolment.reader, enrolment.awaited = reader, self.hass.loop.create_future()
        try:
            await asyncio.wait([enrolment.awaited], timeout=_WAIT_FOR_CARD)
        finally:
            awaited, enrolment.awaited = enrolment.awaited, None
        enrolment.unknown = dict([awaited.result()]) if awaited.done() else {}

    def _label(self, tag_id: str, reader: str) -> str:
        state = self.hass.states.get(reader)
        return f"{tag_id} ({state.name if state else reader})"

    def _save(self, shown: list[str]) -> SubentryFlowResult:
        self._enrolment.unknown.clear()
        try:
            return self.save(*self._checked(shown))
        except InputError as err:
            return self._form(self._typed, err)

    def _doors(self) -> dict[str, str]:
        """The doors' subentry ids, by their locks."""
        entities = er.async_entries_for_config_entry(
            er.async_get(self.hass), self._entry_id
        )
        return {
            known.entity_id: known.config_subentry_id
            for known in entities
            if known.domain == Platform.LOCK and known.config_subentry_id
        }

    def _form(
        self, values: Mapping[str, Any], error: InputError | None = None
    ) -> SubentryFlowResult:
        fields = {
            probatio.Required(CONF_NAME): str,
            probatio.Optional(CONF_CARDS): selector.TextSelector({"multiple": True}),
            probatio.Optional(CONF_READER): entity_picker(card_entities(self.hass)),
            probatio.Optional(CONF_DOORS): selector.EntitySelector(
                {"integration": DOMAIN, "domain": Platform.LOCK, "multiple": True}
            ),
            probatio.Optional(CONF_SCHEDULE): selector.EntitySelector(
                {"domain": "schedule"}
            ),
            probatio.Optional(CONF_VALID_FROM): selector.DateSelector(),
            probatio.Optional(CONF_VALID_UNTIL): selector.DateSelector(),
        }
        return show_form(self, str(self.source), fields, values, error)

    def _stored(self) -> dict[str, Any]:
        if (changed := self.changed) is None:
            return {}
        data = changed.data
        return {
            **data,
            CONF_NAME: changed.title,
            CONF_DOORS: [
                lock for lock, door in self._doors().items() if door in data[CONF_DOORS]
            ],
            CONF_SCHEDULE: resolve(self.hass, data.get(CONF_SCHEDULE)),
        }

    def _checked(self, shown: Iterable[str] = ()) -> tuple[str, dict[str, Any]]:
        """The name and data to store."""
        typed, doors = self._typed, self._doors()
        name = self.checked_name(typed)
        if not doors.keys() >= set(typed.get(CONF_DOORS, ())):
            raise InputError("not_a_door")
        data: dict[str, Any] = {
            key: str(dt_util.parse_date(typed[key]))
            for key in (CONF_VALID_FROM, CONF_VALID_UNTIL)
            if key in typed
        }
        if data.get(CONF_VALID_FROM, "") > data.get(CONF_VALID_UNTIL, "9"):
            raise InputError("range_backwards")
        if CONF_SCHEDULE in typed:
            data[CONF_SCHEDULE] = reference_to(self.hass, typed[CONF_SCHEDULE])
        elif self._has_just_lost_schedule():
            raise InputError("schedule_was_deleted")
        return name, data | {
            CONF_DOORS: [
                doors[lock] for lock in dict.fromkeys(typed.get(CONF_DOORS, ()))
            ],
            CONF_CARDS: self._checked_cards([*typed.get(CONF_CARDS, ()), *shown]),
        }

    def _has_just_lost_schedule(self) -> bool:
        """Whether to warn, once: the form cannot show a schedule that was deleted."""
        stored = self.changed.data.get(CONF_SCHEDULE) if self.changed else None
        is_first, self._has_warned = not self._has_warned, True
        return is_first and bool(stored) and resolve(self.hass, stored) is None

    def _checked_cards(self, texts: list[str]) -> list[str]:
        if len(texts) > MAX_CARDS:
            raise InputError("too_many_cards", limit=MAX_CARDS)
        try:
            own = list(dict.fromkeys(CardNumber.parse(t) for t in texts if t.strip()))
        except InputError as err:
            raise InputError(err.key, value=as_text(err.placeholders["value"])) from err
        enrolled = [
            (other.title, CardNumber.parse(text))
            for other in self.others
            for text in other.data[CONF_CARDS]
        ]
        for card in own:
            holders = [name for name, other in enrolled if card.overlaps(other)]
            twins = [other for other in own if other != card and card.overlaps(other)]
            if card.is_printed and len(holders) + len(twins) > 1:
                raise InputError("card_ambiguous", value=card.text)
            if holders:
                raise InputError(
                    "card_taken", value=card.text, other=as_text(holders[0])
                )
        return [card.text for card in own]
