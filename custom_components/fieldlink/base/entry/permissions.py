"""Checks that the user behind an action may use the entities that it concerns."""

from collections.abc import Collection, Iterable

from homeassistant.core import Context, HomeAssistant
from homeassistant.exceptions import Unauthorized, UnknownUser
from homeassistant.helpers import entity_registry as er

from ...const import DOMAIN
from ..entities.device import Device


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
