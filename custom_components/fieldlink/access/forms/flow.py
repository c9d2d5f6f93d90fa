"""Adding the one entry that holds the doors and people, and what their forms share."""

from collections.abc import Collection, Mapping
from functools import cached_property
from typing import Any, override

from homeassistant.config_entries import (
    SOURCE_RECONFIGURE,
    ConfigSubentry,
    ConfigSubentryFlow,
)
from homeassistant.const import Platform
from homeassistant.helpers import selector, translation

from ...base.forms.flow import FlowSteps, Result, UserInput
from ...const import DOMAIN
from ..model.doors import ACCESS
from ..model.people import ListChange
from ..service import AccessService, access_entry

DOORS = selector.EntitySelector(
    {"integration": DOMAIN, "domain": Platform.LOCK, "multiple": True}
)
SCHEDULE = selector.EntitySelector({"domain": "schedule"})


class AccessFlow(FlowSteps):
    """The step `access`."""

    family = ACCESS

    @override
    async def async_start(self, user_input: UserInput = None) -> Result:
        if self.entry:
            return self.flow.async_abort(reason="access_has_no_settings")
        if await self.flow.async_set_unique_id(ACCESS, raise_on_progress=False):
            return self.flow.async_abort(reason="access_exists")
        if user_input is None:
            return self.form({}, None)
        await translation.async_load_integrations(self.hass, {DOMAIN})
        new = access_entry(self.hass)
        return self.flow.async_create_entry(title=new.title, data=new.data)


def pick_entity(
    entity_ids: list[str], *, multiple: bool = False
) -> selector.EntitySelector:
    """A form's choice between these of our entities."""
    return selector.EntitySelector(
        {"include_entities": entity_ids, "integration": DOMAIN, "multiple": multiple}
    )


def locks_of(service: AccessService, doors: Collection[str]) -> list[str]:
    """These doors as a form shows them."""
    return [lock for lock, door in service.doors_by_lock().items() if door in doors]


def door_change(
    service: AccessService, opened_with: Collection[str], typed: Mapping[str, Any]
) -> ListChange[str]:
    """How a form has changed the doors that it was able to show."""
    shown = service.door_ids(locks_of(service, opened_with))
    return ListChange.between(shown, service.door_ids(typed.get("doors", ())))


class AccessSubentryFlow(ConfigSubentryFlow):
    """Adds or changes a door or a person."""

    @cached_property
    def service(self) -> AccessService:
        return AccessService.of(self.hass, self._get_entry())

    @property
    def changed(self) -> ConfigSubentry | None:
        """The subentry that is being changed, if this flow is not adding one."""
        return self._get_entry().subentries.get(self.context.get("subentry_id", ""))

    @property
    def is_gone(self) -> bool:
        """Whether what is being changed was deleted while the form was open."""
        return self.source == SOURCE_RECONFIGURE and self.changed is None
