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
from ..model import EXIT_BUTTON_DOMAINS, HELD_OPEN_TIMES, OPEN_TIMES, DoorSettings
from ..references import reference_to, resolve
from .flow import AccessSubentryFlow, pick_entity

_SINGLE_ENTITIES = ("output", "contact", "exit_button")


class DoorFlow(AccessSubentryFlow):
    """The steps `user` and `reconfigure`, which are one form."""

    async def async_step_user(self, user_input: UserInput = None) -> SubentryFlowResult:
        if not self.changed_id and not self.service.readers():
            return self.async_abort(reason="no_readers")
        with Attempt() as attempt:
            if user_input is not None:
                door = self._parse(user_input)
                return self.save(self.service.check_door(door, self.changed_id))
        values = user_input or self._stored()
        return show_form(self, str(self.source), self._fields(), values, attempt.error)

    async_step_reconfigure = async_step_user

    def _fields(self) -> dict[Any, Any]:
        seconds = UnitOfTime.SECONDS
        usual = DoorSettings(name="", readers=(), output="")
        return {
            Required(CONF_NAME): str,
            Required("readers"): pick_entity(self.service.readers(), multiple=True),
            Required("output"): pick_entity(self.service.outputs()),
            Required("open_time", default=usual.open_time): number_box(
                *OPEN_TIMES, 0.1, seconds
            ),
            Optional("contact"): selector.EntitySelector(
                {"domain": Platform.BINARY_SENSOR}
            ),
            Required("held_open_time", default=usual.held_open_time): number_box(
                *HELD_OPEN_TIMES, unit=seconds
            ),
            Optional("exit_button"): selector.EntitySelector(
                {"domain": list(EXIT_BUTTON_DOMAINS)}
            ),
        }

    def _stored(self) -> dict[str, Any]:
        if self.changed_id is None:
            return {}
        door = asdict(self.service.door(self.changed_id))
        readers = (resolve(self.hass, reference) for reference in door["readers"])
        entities = {key: resolve(self.hass, door[key]) for key in _SINGLE_ENTITIES}
        return door | entities | {"readers": list(filter(None, readers))}

    def _parse(self, typed: dict[str, Any]) -> DoorSettings:
        refer = partial(reference_to, self.hass)
        entities = {key: refer(typed[key]) for key in _SINGLE_ENTITIES if key in typed}
        values: dict[str, Any] = typed | entities
        values["readers"] = list(map(refer, typed["readers"]))
        return DoorSettings(**values)
