"""What a family gives the integration, and who may call its actions."""

from collections.abc import Awaitable, Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from operator import attrgetter
from typing import Any

from homeassistant.config_entries import ConfigEntry, ConfigSubentryFlow, OptionsFlow
from homeassistant.const import Platform
from homeassistant.core import Context, HomeAssistant, ServiceResponse, SupportsResponse
from homeassistant.exceptions import Unauthorized, UnknownUser
from homeassistant.helpers import entity_registry as er

from ..const import DOMAIN
from .entities.device import Device
from .entry.coordinator import Coordinator
from .entry.polling import PolledCoordinator
from .entry.replacement import HandOver, async_hand_over_entry
from .forms.flow import FlowSteps

type ActionData = Mapping[str, Any]
type Handler[C: Coordinator[Any]] = Callable[
    [ActionCall[C]], Awaitable[ServiceResponse]
]
type EntityKeys = Mapping[Device, Collection[str]]
"""Entities by their device and keys. No key stands for all that a device has."""


@dataclass(frozen=True, slots=True)
class ActionCall[C: Coordinator[Any]]:
    """One call of a family's action: its target, and its checked fields."""

    coordinator: C
    device: Device
    data: ActionData


@dataclass(frozen=True, slots=True)
class Action[C: Coordinator[Any]]:
    """A device's action, `fieldlink.<family>_<verb>`. Its function is `_<verb>`.

    It needs an administrator, unless it says which entities it concerns.
    """

    run: Handler[C]
    fields: Mapping[Any, Any] = field(default_factory=dict)
    response: SupportsResponse = SupportsResponse.NONE
    controls: Callable[[ActionCall[C]], EntityKeys] | None = None
    reads: Callable[[ActionCall[C]], EntityKeys] | None = None
    for_entry: bool = False
    """It concerns the whole entry, which may be named in place of a device."""


class Actions[C: Coordinator[Any]](list[Action[C]]):
    """A family's actions."""

    def add(self, *args: Any, **kwargs: Any) -> Callable[[Handler[C]], None]:
        """Decorate an action's function, with the rest of its `Action`."""
        return lambda run: self.append(Action(run, *args, **kwargs))


@dataclass(frozen=True, kw_only=True)
class Family:
    """One row of the table of families."""

    coordinator: type[Coordinator[Any]]
    flow: type[FlowSteps]
    options_flow: type[OptionsFlow] | None = None
    platforms: tuple[Platform, ...]
    actions: Sequence[Action[Any]] = ()
    secrets: frozenset[str] = frozenset()
    """Keys of the entry's data and options that diagnostics leave out."""
    hand_over: HandOver = async_hand_over_entry
    """What passes from an old device to a new one, when a repair swaps them."""
    upgrade_options: Callable[[ConfigEntry], Mapping[str, Any]] = attrgetter("options")
    """The options of an entry of format 1.1 in the present format."""
    subentry_flows: Mapping[str, type[ConfigSubentryFlow]] = field(default_factory=dict)

    @property
    def key(self) -> str:
        return self.flow.family

    @property
    def shares_line(self) -> bool:
        """Whether its devices can be on one line with others that can."""
        kind = self.coordinator
        return issubclass(kind, PolledCoordinator) and kind.shares_line


def entity_ids_of(
    hass: HomeAssistant, device: Device, keys: Collection[str] = ()
) -> list[str]:
    """The entities with these keys. If there is none, all that the device has."""
    known = er.async_entries_for_device(er.async_get(hass), device.registry_id, True)
    ours = {k.entity_id: k.unique_id for k in known if k.platform == DOMAIN}
    wanted = set(map(device.unique_id, keys))
    return [name for name, unique_id in ours.items() if unique_id in wanted] or [*ours]


async def async_require_permission(
    hass: HomeAssistant, context: Context, entity_ids: Iterable[str], policy: str
) -> None:
    """Raise unless the caller may read or control each. An automation always may."""
    if not context.user_id:
        return
    if (user := await hass.auth.async_get_user(context.user_id)) is None:
        raise UnknownUser(context=context)
    for entity_id in entity_ids:
        if not user.permissions.check_entity(entity_id, policy):
            raise Unauthorized(context=context, entity_id=entity_id, permission=policy)
