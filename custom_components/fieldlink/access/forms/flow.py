"""Adding the one entry that holds the doors and people, and what their forms share."""

from collections.abc import Mapping
from typing import Any, override

from homeassistant.config_entries import (
    SOURCE_RECONFIGURE,
    ConfigFlowResult,
    ConfigSubentry,
    ConfigSubentryFlow,
    SubentryFlowResult,
)
from homeassistant.const import CONF_NAME
from homeassistant.core import HomeAssistant
from homeassistant.helpers import entity_registry as er, selector, translation

from ...base.entities.cards import SCANNED
from ...base.forms.flow import FlowSteps, UserInput
from ...base.runtime.text import as_text, translated
from ...const import CONF_FAMILY, DOMAIN
from ...links.errors import InputError
from ..settings import ACCESS

_LONGEST_NAME = 100


class AccessFlow(FlowSteps):
    """The step `access`."""

    family = ACCESS

    @override
    async def async_start(self, user_input: UserInput = None) -> ConfigFlowResult:
        if self.entry:
            return self.flow.async_abort(reason="access_has_no_settings")
        if await self.flow.async_set_unique_id(ACCESS, raise_on_progress=False):
            return self.flow.async_abort(reason="access_exists")
        if user_input is None:
            return self.form({}, None)
        await translation.async_load_integrations(self.hass, {DOMAIN})
        title = translated(self.hass, "common.access")
        return self.flow.async_create_entry(title=title, data={CONF_FAMILY: ACCESS})


def card_entities(hass: HomeAssistant) -> list[str]:
    """The card entities of all readers."""
    return [
        known.entity_id
        for known in er.async_get(hass).entities.values()
        if known.platform == DOMAIN
        and SCANNED in (known.capabilities or {}).get("event_types", ())
    ]


def entity_picker(
    entity_ids: list[str], *, multiple: bool = False
) -> selector.EntitySelector:
    """A form's choice between these of our entities."""
    return selector.EntitySelector(
        {"include_entities": entity_ids, "integration": DOMAIN, "multiple": multiple}
    )


class NamedSubentryFlow(ConfigSubentryFlow):
    """Adds or changes a subentry whose name no other of its type has."""

    @property
    def changed(self) -> ConfigSubentry | None:
        """The subentry that is being changed, if this flow is not adding one."""
        is_change = self.source == SOURCE_RECONFIGURE
        return self._get_reconfigure_subentry() if is_change else None

    @property
    def others(self) -> list[ConfigSubentry]:
        subentries = self._get_entry().get_subentries_of_type(self._subentry_type)
        changed = self.changed
        return [subentry for subentry in subentries if subentry is not changed]

    def checked_name(self, typed: Mapping[str, Any]) -> str:
        name = " ".join(typed[CONF_NAME].split())
        if not 0 < len(name) <= _LONGEST_NAME:
            raise InputError("invalid_name", limit=_LONGEST_NAME)
        if any(other.title.casefold() == name.casefold() for other in self.others):
            raise InputError("name_taken", other=as_text(name))
        return name

    def save(self, name: str, data: Mapping[str, Any]) -> SubentryFlowResult:
        if changed := self.changed:
            return self.async_update_and_abort(
                self._get_entry(), changed, title=name, data=data
            )
        return self.async_create_entry(title=name, data=data)
