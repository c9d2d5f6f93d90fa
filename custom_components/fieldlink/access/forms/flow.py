"""Adding the one entry that holds the doors and people, and what their forms share."""

from functools import cached_property
from typing import override

from homeassistant.config_entries import (
    SOURCE_RECONFIGURE,
    ConfigSubentryFlow,
    SubentryFlowResult,
)
from homeassistant.helpers import selector, translation

from ...base.forms.flow import FlowSteps, Result, UserInput
from ...base.runtime.text import translated
from ...const import CONF_FAMILY, DOMAIN
from ..model import ACCESS, DoorSettings, PersonSettings, subentry_data
from ..service import AccessService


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
        title = translated(self.hass, "common.access")
        return self.flow.async_create_entry(title=title, data={CONF_FAMILY: ACCESS})


def pick_entity(
    entity_ids: list[str], *, multiple: bool = False
) -> selector.EntitySelector:
    """A form's choice between these of our entities."""
    return selector.EntitySelector(
        {"include_entities": entity_ids, "integration": DOMAIN, "multiple": multiple}
    )


class AccessSubentryFlow(ConfigSubentryFlow):
    """Adds or changes a door or a person."""

    @cached_property
    def service(self) -> AccessService:
        return AccessService.of(self.hass, self._get_entry())

    @property
    def changed_id(self) -> str | None:
        """The subentry that is being changed, if this flow is not adding one."""
        is_change = self.source == SOURCE_RECONFIGURE
        return self._get_reconfigure_subentry().subentry_id if is_change else None

    def save(self, checked: DoorSettings | PersonSettings) -> SubentryFlowResult:
        name, data = checked.name, subentry_data(checked)
        if self.changed_id:
            entry, changed = self._get_entry(), self._get_reconfigure_subentry()
            return self.async_update_and_abort(entry, changed, title=name, data=data)
        return self.async_create_entry(title=name, data=data)
