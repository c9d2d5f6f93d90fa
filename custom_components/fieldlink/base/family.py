"""What a family gives the integration."""

from collections.abc import Awaitable, Callable, Collection, Mapping
from dataclasses import dataclass, field
from operator import attrgetter
from typing import Any

from homeassistant.auth.permissions.const import POLICY_CONTROL
from homeassistant.config_entries import ConfigEntry, ConfigSubentryFlow, OptionsFlow
from homeassistant.const import Platform
from homeassistant.core import ServiceResponse, SupportsResponse

from .entities.device import Device
from .entry.coordinator import Coordinator
from .entry.polling import PolledCoordinator
from .entry.replacement import HandOver, async_hand_over_entry
from .forms.flow import FlowSteps

type ActionData = Mapping[str, Any]
type EntityKeys = Mapping[Device, Collection[str]]
"""Entities by their device and keys. No key stands for all that a device has."""


@dataclass(frozen=True, kw_only=True)
class Action[C: Coordinator[Any]]:
    """`fieldlink.<family>_<verb>`, aimed at a device."""

    verb: str
    run: Callable[[C, Device, ActionData], Awaitable[ServiceResponse]]
    fields: Mapping[Any, Any] = field(default_factory=dict)
    admin_only: bool = False
    entities: Callable[[C, Device, ActionData], EntityKeys] = lambda _, device, __: {
        device: ()
    }
    """The entities that it moves or reads."""
    policy: str = POLICY_CONTROL
    """The right that a user who is no administrator needs to each of those."""
    for_entry: bool = False
    """It concerns the whole entry, which may be named in place of a device."""
    response: SupportsResponse = SupportsResponse.NONE


@dataclass(frozen=True, kw_only=True)
class Family:
    """One row of the table of families."""

    key: str
    coordinator: type[Coordinator[Any]]
    flow: type[FlowSteps]
    options_flow: type[OptionsFlow] | None
    platforms: tuple[Platform, ...]
    actions: tuple[Action[Any], ...]
    secrets: frozenset[str] = frozenset()
    """Keys of the entry's data and options that diagnostics leave out."""
    hand_over: HandOver = async_hand_over_entry
    """What passes from an old device to a new one, when a repair swaps them."""
    upgrade_options: Callable[[ConfigEntry], Mapping[str, Any]] = attrgetter("options")
    """The options of an entry of format 1.1 in the present format."""
    subentry_flows: Mapping[str, type[ConfigSubentryFlow]] = field(default_factory=dict)

    @property
    def shares_line(self) -> bool:
        """Whether its devices can be on one line with others that can."""
        kind = self.coordinator
        return issubclass(kind, PolledCoordinator) and kind.shares_line
