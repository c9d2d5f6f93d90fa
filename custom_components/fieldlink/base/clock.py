"""A device's clock in local time: its drift, a sync button and automatic sync."""

import asyncio
from collections.abc import Awaitable, Callable, Iterator
from datetime import datetime, timedelta

from homeassistant.components.sensor import SensorDeviceClass
from homeassistant.const import EntityCategory, UnitOfTime
from homeassistant.util import dt as dt_util

from ..const import CONF_SYNC_CLOCK
from ..links.errors import RefusedError
from .descriptions import ButtonDescription, Description, SensorDescription
from .polling import PolledCoordinator

CHECK_INTERVAL = 600.0
_TOLERANCE = 10
# Both clocks count whole seconds, so the difference flickers by one.
_FLICKER = 1


def local_now() -> datetime:
    """The wall clock in Home Assistant's zone, to the nearest second."""
    return (dt_util.now() + timedelta(seconds=0.5)).replace(tzinfo=None, microsecond=0)


class DeviceClock:
    """A change of daylight saving shows as an hour of drift, and is synced as such."""

    def __init__(
        self,
        coordinator: PolledCoordinator,
        read: Callable[[], Awaitable[datetime | None]],
        write: Callable[[Callable[[], datetime]], Awaitable[None]],
    ) -> None:
        self.drift: float | None = None
        self._coordinator = coordinator
        self._read = read
        self._write = write
        self._lock = asyncio.Lock()

    def entities(self) -> Iterator[Description]:
        yield SensorDescription(
            key="clock_drift",
            translation_key="clock_drift",
            device_class=SensorDeviceClass.DURATION,
            native_unit_of_measurement=UnitOfTime.SECONDS,
            suggested_display_precision=0,
            entity_category=EntityCategory.DIAGNOSTIC,
        )
        yield ButtonDescription(
            key="sync_clock",
            translation_key="sync_clock",
            entity_category=EntityCategory.CONFIG,
            press_fn=self.async_sync,
        )

    async def async_check(self) -> None:
        automatic = self._coordinator.options[CONF_SYNC_CLOCK]
        # Asked twice, so that one garbled reply causes no write.
        if (
            not await self.async_is_right()
            and automatic
            and not await self.async_is_right()
        ):
            await self.async_sync()

    async def async_sync(self) -> None:
        self._coordinator.require_available()
        async with self._lock:
            await self._write(local_now)
            if not await self.async_is_right():
                raise RefusedError("not_confirmed")

    async def async_is_right(self) -> bool:
        shown = await self._read()
        drift = None if shown is None else (shown - local_now()).total_seconds()
        if drift is None or self.drift is None or abs(drift - self.drift) > _FLICKER:
            self.drift = drift
            self._coordinator.device.publish("clock_drift", drift)
        return drift is not None and abs(drift) <= _TOLERANCE
