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
class _Slot:
    lock: asyncio.Lock = field(default_factory=asyncio.Lock)
    stack: AsyncExitStack = field(default_factory=AsyncExitStack)
    value: Any = None
    users: int = 0


_SLOTS: HassKey[dict[Hashable, _Slot]] = HassKey(f"{DOMAIN}_shared")


@asynccontextmanager
async def shared[T](
    hass: HomeAssistant,
    key: Hashable,
    open_it: Callable[[], AbstractAsyncContextManager[T]],
) -> AsyncIterator[T]:
    """Hold a resource. The first holder opens it, and the last one closes it."""
    slot = hass.data.setdefault(_SLOTS, {}).setdefault(key, _Slot())
    async with slot.lock:
        if slot.value is None:
            slot.value = await slot.stack.enter_async_context(open_it())
        slot.users += 1
    try:
        yield slot.value
    finally:
        slot.users -= 1
        await asyncio.shield(_close_if_unused(slot))


async def _close_if_unused(slot: _Slot) -> None:
    async with slot.lock:
        if not slot.users:
            slot.value = None
            await slot.stack.aclose()
