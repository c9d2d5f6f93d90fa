"""Resources that entries share, counted by reference."""

import asyncio
from collections.abc import AsyncIterator, Callable, Hashable
from contextlib import AbstractAsyncContextManager, AsyncExitStack, asynccontextmanager
from dataclasses import dataclass, field
from typing import Any

from homeassistant.core import HomeAssistant
from homeassistant.util.hass_dict import HassKey

from ...const import DOMAIN


@dataclass(slots=True)
class _Resource:
    lock: asyncio.Lock = field(default_factory=asyncio.Lock)
    stack: AsyncExitStack = field(default_factory=AsyncExitStack)
    value: Any = None
    users: int = 0


_RESOURCES: HassKey[dict[Hashable, _Resource]] = HassKey(f"{DOMAIN}_shared")


@asynccontextmanager
async def shared[T](
    hass: HomeAssistant,
    key: Hashable,
    open_it: Callable[[], AbstractAsyncContextManager[T]],
) -> AsyncIterator[T]:
    """Hold a resource. The first holder opens it, and the last one closes it."""
    resource = hass.data.setdefault(_RESOURCES, {}).setdefault(key, _Resource())
    async with resource.lock:
        if resource.value is None:
            resource.value = await resource.stack.enter_async_context(open_it())
        resource.users += 1
    try:
        yield resource.value
    finally:
        resource.users -= 1
        # Home Assistant waits for its own task, also if this holder is cancelled.
        closing = hass.async_create_task(_close_if_unused(resource), eager_start=False)
        await asyncio.shield(closing)


def if_open(hass: HomeAssistant, key: Hashable) -> Any:
    """A resource that somebody holds, or else None."""
    resource = hass.data.get(_RESOURCES, {}).get(key)
    return resource.value if resource else None


async def _close_if_unused(resource: _Resource) -> None:
    async with resource.lock:
        if not resource.users:
            resource.value = None
            await resource.stack.aclose()
