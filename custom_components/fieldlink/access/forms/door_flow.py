"""A door's form."""

from collections.abc import Mapping
from typing import Any

from homeassistant.config_entries import SubentryFlowResult
from homeassistant.const import CONF_NAME, Platform, UnitOfTime
from homeassistant.helpers import entity_registry as er, selector
import probatio

from ...base.forms.fields import number_box
from ...base.forms.flow import UserInput, show_form
from ...base.runtime.text import as_text
from ...const import CONF_FAMILY, DOMAIN
from ...links.errors import InputError
from ..doors import exit_button
from ..settings import (
    ACCESS,
    CONF_CONTACT,
    CONF_EXIT_BUTTON,
    CONF_HELD_OPEN_TIME,
    CONF_OPEN_TIME,
    CONF_OUTPUT,
    CONF_READERS,
    reference_to,
    resolve,
)
from .flow import NamedSubentryFlow, card_entities, entity_picker

_SINGLE_ENTITIES = (CONF_OUTPUT, CONF_CONTACT, CONF_EXIT_BUTTON)
# A logger sleeps for hours, and a person's switch is no output.
_NO_DOOR_OUTPUTS = ("rtu", ACCESS)


class DoorFlow(NamedSubentryFlow):
    """The steps `user` and `reconfigure`, which are one form."""

    async def async_step_user(self, user_input: UserInput = None) -> SubentryFlowResult:
        if not self.changed and not card_entities(self.hass):
            return self.async_abort(reason="no_readers")
        error = None
        if user_input is not None:
            try:
                return self.save(self.checked_name(user_input), self._data(user_input))
            except InputError as err:
                error = err
        return show_form(
            self, str(self.source), self._fields(), user_input or self._stored(), error
        )

    async_step_reconfigure = async_step_user

    def _fields(self) -> dict[Any, Any]:
        hass, seconds = self.hass, UnitOfTime.SECONDS
        outputs = [
            known.entity_id
            for entry in hass.config_entries.async_entries(DOMAIN, include_ignore=False)
            if entry.data[CONF_FAMILY] not in _NO_DOOR_OUTPUTS
            for known in er.async_entries_for_config_entry(
                er.async_get(hass), entry.entry_id
            )
            if known.domain == Platform.SWITCH
        ]
        return {
            probatio.Required(CONF_NAME): str,
            probatio.Required(CONF_READERS): entity_picker(
                card_entities(hass), multiple=True
            ),
            probatio.Required(CONF_OUTPUT): entity_picker(outputs),
            probatio.Required(CONF_OPEN_TIME, default=3): number_box(
                0.1, 3600, 0.1, seconds
            ),
            probatio.Optional(CONF_CONTACT): selector.EntitySelector(
                {"domain": Platform.BINARY_SENSOR}
            ),
            probatio.Required(CONF_HELD_OPEN_TIME, default=30): number_box(
                1, 86400, unit=seconds
            ),
            probatio.Optional(CONF_EXIT_BUTTON): selector.EntitySelector(
                {"domain": list(exit_button.DOMAINS)}
            ),
        }

    def _stored(self) -> dict[str, Any]:
        if (changed := self.changed) is None:
            return {}
        data = changed.data
        readers = (resolve(self.hass, reference) for reference in data[CONF_READERS])
        return {
            **data,
            **{key: resolve(self.hass, data.get(key)) for key in _SINGLE_ENTITIES},
            CONF_NAME: changed.title,
            CONF_READERS: list(filter(None, readers)),
        }

    def _data(self, typed: Mapping[str, Any]) -> dict[str, Any]:
        hass, button = self.hass, typed.get(CONF_EXIT_BUTTON)
        data = {
            key: reference_to(hass, typed[key])
            for key in _SINGLE_ENTITIES
            if key in typed
        }
        if not typed[CONF_READERS]:
            raise InputError("door_needs_reader")
        # Any card, any denial or pushing the door would then open it.
        if button and (
            button == typed.get(CONF_CONTACT) or not self._can_be_pressed(button)
        ):
            raise InputError("not_an_exit_button")
        for other in self.others:
            if other.data[CONF_OUTPUT] == data[CONF_OUTPUT]:
                raise InputError("output_taken", other=as_text(other.title))
        return data | {
            CONF_READERS: [
                reference_to(hass, r) for r in dict.fromkeys(typed[CONF_READERS])
            ],
            CONF_OPEN_TIME: typed[CONF_OPEN_TIME],
            CONF_HELD_OPEN_TIME: typed[CONF_HELD_OPEN_TIME],
        }

    def _can_be_pressed(self, entity_id: str) -> bool:
        known = er.async_get(self.hass).async_get(entity_id)
        if known is None or (known.platform, known.domain) != (DOMAIN, Platform.EVENT):
            return True
        return known.translation_key in ("button", "signal")
