"""What a family gives the integration."""

from collections.abc import Awaitable, Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from homeassistant.config_entries import ConfigEntry, ConfigSubentryFlow, OptionsFlow
from homeassistant.const import Platform
from homeassistant.core import HomeAssistant, ServiceResponse, SupportsResponse

from .entities.device import Device
from .entry.coordinator import Coordinator
from .entry.identity import async_replace_device
from .entry.polling import PolledCoordinator
from .forms.flow import FlowSteps

type ActionData = Mapping[str, Any]
type Replace = Callable[
    [HomeAssistant, ConfigEntry, Mapping[str, Any]], Awaitable[None]
]


@dataclass(frozen=True, kw_only=True)
class Action[C: Coordinator]:
    """`fieldlink.<family>_<verb>`, aimed at a device."""

    verb: str
    run: Callable[[C, Device, ActionData], Awaitable[ServiceResponse]]
    fields: Mapping[Any, Any] = field(default_factory=dict)
    admin_only: bool = False
    for_entry: bool = False
    """It concerns the whole entry, which may be named in place of a device."""
    response: SupportsResponse = SupportsResponse.NONE


@dataclass(frozen=True, kw_only=True)
class Family:
    """One row of the table of families."""

    key: str
    coordinator: type[Coordinator]
    flow: type[FlowSteps]
    options_flow: type[OptionsFlow] | None
    platforms: tuple[Platform, ...]
    actions: tuple[Action[Any], ...]
    secrets: frozenset[str] = frozenset()
    """Keys of the entry's data and options that diagnostics leave out."""
    replace: Replace = async_replace_device
    """Swaps the device `old` for `new`, once the user has confirmed that repair."""
    subentry_flows: Mapping[str, type[ConfigSubentryFlow]] = field(default_factory=dict)

    @property
    def shares_line(self) -> bool:
        """Whether its devices can be on one line with others that can."""
        kind = self.coordinator
        return issubclass(kind, PolledCoordinator) and kind.shares_line
