"""A door's form."""

from dataclasses import asdict
from functools import partial
from typing import Any

from homeassistant.config_entries import SubentryFlowResult
from homeassistant.const import CONF_NAME, Platform, UnitOfTime
from homeassistant.helpers import selector
from probatio import Optional, Required

from ...base.forms.fields import number_box
from ...base.forms.flow import UserInput, show_form
from ...base.runtime.errors import Attempt
from ..model.doors import EXIT_BUTTON_DOMAINS, HELD_OPEN_TIMES, OPEN_TIMES, DoorSettings
from ..model.people import ListChange
from ..references import reference_to, resolve
from .flow import SCHEDULE, AccessSubentryFlow, pick_entity

_SINGLE_ENTITIES = ("output", "contact", "exit_button", "unlock_schedule")
_USUAL = DoorSettings(name="", readers=(), output="")


class DoorFlow(AccessSubentryFlow):
    """The steps `user` and `reconfigure`, which are one form."""

    _opened: DoorSettings | None = None
    """The door as it was when the form opened."""

    async def async_step_user(self, user_input: UserInput = None) -> SubentryFlowResult:
        if self.is_gone:
            return self.async_abort(reason="deleted_meanwhile")
        if not self.changed and not self.service.readers():
            return self.async_abort(reason="no_readers")
        self._opened = self._opened or self._stored()
        with Attempt() as attempt:
            if user_input is not None:
                door_id = self.changed.subentry_id if self.changed else None
                door = self._with_changes(self._opened, user_input)
                name, data = self.service.checked_door(door, door_id)
                if self.changed:
                    return self.async_update_and_abort(
                        self._get_entry(), self.changed, title=name, data=data
                    )
                return self.async_create_entry(title=name, data=data)
        values = user_input or (self._shown(self._opened) if self.changed else {})
        fields = self._fields(self._opened)
        return show_form(self, str(self.source), fields, values, attempt.error)

    async_step_reconfigure = async_step_user

    def _fields(self, door: DoorSettings) -> dict[Any, Any]:
        seconds = UnitOfTime.SECONDS
        return {
            Required(CONF_NAME): str,
            Required("readers"): pick_entity(self.service.readers(), multiple=True),
            Required("output"): pick_entity(self.service.outputs()),
            Optional("inverted", default=door.inverted): bool,
            Required("open_time", default=_USUAL.open_time): number_box(
                *OPEN_TIMES, 0.1, seconds
            ),
            Optional("contact"): selector.EntitySelector(
                {"domain": Platform.BINARY_SENSOR}
            ),
            Optional("lock_on_close", default=door.lock_on_close): bool,
            Required("held_open_time", default=_USUAL.held_open_time): number_box(
                *HELD_OPEN_TIMES, unit=seconds
            ),
            Optional("exit_button"): selector.EntitySelector(
                {"domain": list(EXIT_BUTTON_DOMAINS)}
            ),
            Optional("unlock_schedule"): SCHEDULE,
        }

    def _stored(self) -> DoorSettings:
        if self.changed is None:
            return _USUAL
        damaged = DoorSettings(name=self.changed.title, readers=(), output="")
        return self.service.doors().get(self.changed.subentry_id, damaged)

    def _shown(self, door: DoorSettings) -> dict[str, Any]:
        values, find = asdict(door), partial(resolve, self.hass)
        entities = {key: find(values[key]) for key in _SINGLE_ENTITIES}
        return values | entities | {"readers": [*filter(None, map(find, door.readers))]}

    def _with_changes(
        self, opened: DoorSettings, typed: dict[str, Any]
    ) -> DoorSettings:
        """The door as it is now, with only what this form has changed."""
        refer, stored = partial(reference_to, self.hass), self._stored()
        entities = {key: refer(typed.get(key, "")) or None for key in _SINGLE_ENTITIES}
        values: dict[str, Any] = typed | entities
        readers = ListChange.between(
            opened.readers, [*map(refer, values.pop("readers"))]
        )
        changes = {k: v for k, v in values.items() if v != getattr(opened, k)}
        changes["readers"] = readers.applied_to(stored.readers)
        return DoorSettings(**asdict(stored) | changes)
