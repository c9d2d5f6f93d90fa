"""A menu of the families. Every further step belongs to one of them."""

from collections.abc import Mapping
from typing import Any, override

from homeassistant.config_entries import (
    ConfigEntry,
    ConfigFlow,
    ConfigFlowResult,
    OptionsFlow,
)
from homeassistant.core import callback
from homeassistant.helpers.typing import DiscoveryInfoType

from .base.flow import FlowSteps, UserInput
from .const import CONF_FAMILY, DOMAIN
from .families import FAMILIES, family_of

_STEP = "async_step_"


class FieldlinkConfigFlow(ConfigFlow, domain=DOMAIN):
    """Hands each step to the family that its id starts with."""

    VERSION = 1
    MINOR_VERSION = 1

    def __init__(self) -> None:
        self._steps: dict[str, FlowSteps] = {}

    @staticmethod
    @callback
    @override
    def async_get_options_flow(config_entry: ConfigEntry) -> OptionsFlow:
        return family_of(config_entry).options_flow()

    @override
    async def async_step_user(self, user_input: UserInput = None) -> ConfigFlowResult:
        return self.async_show_menu(step_id="user", menu_options=list(FAMILIES))

    async def async_step_reconfigure(
        self, user_input: UserInput = None
    ) -> ConfigFlowResult:
        family = self._get_reconfigure_entry().data[CONF_FAMILY]
        return await self._steps_of(family).async_start(user_input)

    async def async_step_reauth(self, data: Mapping[str, Any]) -> ConfigFlowResult:
        """Each family that can ask for a key has a step `<family>_key`."""
        result: ConfigFlowResult = await getattr(
            self, f"{_STEP}{data[CONF_FAMILY]}_key"
        )()
        return result

    @override
    async def async_step_integration_discovery(
        self, discovery_info: DiscoveryInfoType
    ) -> ConfigFlowResult:
        step = getattr(self, f"{_STEP}{discovery_info[CONF_FAMILY]}_discovered")
        result: ConfigFlowResult = await step(discovery_info)
        return result

    def __getattr__(self, name: str) -> Any:
        """Find `async_step_<family>` and `async_step_<family>_<more>`."""
        family, _, more = name.removeprefix(_STEP).partition("_")
        if not name.startswith(_STEP) or family not in FAMILIES:
            raise AttributeError(name)
        return getattr(self._steps_of(family), _STEP + more if more else "async_start")

    def _steps_of(self, family: str) -> FlowSteps:
        if family not in self._steps:
            self._steps[family] = FAMILIES[family].flow(self)
        return self._steps[family]
