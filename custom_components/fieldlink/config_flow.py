"""A menu of the families and the import. Every further step belongs to one of them."""

from collections.abc import Mapping
from functools import partialmethod
from typing import Any, override

from homeassistant.config_entries import (
    ConfigEntry,
    ConfigFlow,
    ConfigSubentryFlow,
    OptionsFlow,
)
from homeassistant.core import callback
from homeassistant.helpers.typing import DiscoveryInfoType

from .base.entry.settings import NewEntry, entry_of
from .base.forms.flow import FlowSteps, Result, Step, UserInput
from .const import CONF_FAMILY, DOMAIN, ENTRY_MINOR_VERSION
from .families import FAMILIES, SHARING_LINES, family_of
from .imports.flow import ImportFlow

_MENU: dict[str, type[FlowSteps]] = {
    **{key: family.flow for key, family in FAMILIES.items()},
    ImportFlow.family: ImportFlow,
}
STEPS: dict[str, tuple[str, Step]] = {
    step_id: (key, step)
    for key, flow in _MENU.items()
    for step_id, step in {key: flow.async_start, **flow.steps}.items()
}
"""Each step's family and method, by step id."""


class FieldlinkConfigFlow(ConfigFlow, domain=DOMAIN):
    """Hands each step to the family that it belongs to."""

    VERSION = 1
    MINOR_VERSION = ENTRY_MINOR_VERSION

    def __init__(self) -> None:
        self._steps: dict[str, FlowSteps] = {}

    @staticmethod
    @callback
    @override
    def async_get_options_flow(config_entry: ConfigEntry) -> OptionsFlow:
        options_flow = family_of(config_entry).options_flow
        assert options_flow is not None
        return options_flow()

    @classmethod
    @callback
    @override
    def async_supports_options_flow(cls, config_entry: ConfigEntry) -> bool:
        family = FAMILIES.get(config_entry.data.get(CONF_FAMILY, ""))
        return family is not None and family.options_flow is not None

    @classmethod
    @callback
    @override
    def async_get_supported_subentry_types(
        cls, config_entry: ConfigEntry
    ) -> dict[str, type[ConfigSubentryFlow]]:
        family = FAMILIES.get(config_entry.data.get(CONF_FAMILY, ""))
        return dict(family.subentry_flows) if family else {}

    @override
    async def async_step_user(self, user_input: UserInput = None) -> Result:
        return self.async_show_menu(step_id="user", menu_options=list(_MENU))

    async def async_step_new_entry(self, new: NewEntry) -> Result:
        """Add an entry for a spreadsheet, whose import has checked it."""
        await self.async_set_unique_id(new.unique_id, raise_on_progress=False)
        if entry_of(self.hass, new.unique_id):
            return self.async_abort(reason="already_configured")
        return self.async_create_entry(
            title=new.title, data=new.data, options=new.options
        )

    async def async_step_reconfigure(self, user_input: UserInput = None) -> Result:
        family = self._get_reconfigure_entry().data[CONF_FAMILY]
        return await self.async_run_step(family, user_input)

    async def async_step_replace(self, user_input: UserInput = None) -> Result:
        family = self._get_reconfigure_entry().data[CONF_FAMILY]
        return await self._steps[family].async_confirm_replacement()

    async def async_step_reauth(self, data: Mapping[str, Any]) -> Result:
        step_id = FAMILIES[data[CONF_FAMILY]].flow.reauth_step
        return await self.async_run_step(step_id, None)

    @override
    async def async_step_integration_discovery(
        self, discovery_info: DiscoveryInfoType
    ) -> Result:
        step_id = FAMILIES[discovery_info[CONF_FAMILY]].flow.discovery_step
        return await self.async_run_step(step_id, discovery_info)

    async def async_run_step(self, step_id: str, data: UserInput) -> Result:
        """Run a step of the table."""
        key, step = STEPS[step_id]
        if key not in self._steps:
            self._steps[key] = _MENU[key](self, SHARING_LINES)
        return await step(self._steps[key], data)

    @callback
    @override
    def async_remove(self) -> None:
        for steps in self._steps.values():
            steps.release()


# Home Assistant looks a step up as a method.
for _step_id in STEPS:
    setattr(
        FieldlinkConfigFlow,
        f"async_step_{_step_id}",
        partialmethod(FieldlinkConfigFlow.async_run_step, _step_id),
    )
