"""A device's clock in local time: its drift, a sync button and automatic sync."""

import asyncio
from collections.abc import Awaitable, Callable, Iterator
from datetime import datetime, timedelta
from functools import partial

from homeassistant.components.sensor import SensorDeviceClass
from homeassistant.const import EntityCategory, UnitOfTime
from homeassistant.util import dt as dt_util

from ...links.errors import RefusedError, after_a_write
from ..runtime.availability import Availability
from ..runtime.supervisor import Job, Supervisor, part
from .common import diagnostic
from .descriptions import ButtonDescription, Description, Key
from .device import Device

_CHECK_INTERVAL = 600.0
_TOLERANCE = 10
# Both clocks count whole seconds, so the difference flickers by one.
_FLICKER = 1
DRIFT = diagnostic(
    Key[float]("clock_drift"),
    device_class=SensorDeviceClass.DURATION,
    native_unit_of_measurement=UnitOfTime.SECONDS,
    suggested_display_precision=0,
)


def local_now() -> datetime:
    """The wall clock in Home Assistant's zone, to the nearest second."""
    return (dt_util.now() + timedelta(seconds=0.5)).replace(tzinfo=None, microsecond=0)


class ClockDrift:
    """Shows how far a device's clock is ahead of ours."""

    def __init__(self, device: Device) -> None:
        self.seconds: float | None = None
        self._device = device

    def measure(self, shown: datetime | None) -> float | None:
        """Compare what the clock shows now with ours, and return its drift."""
        drift = None if shown is None else (shown - local_now()).total_seconds()
        last = self.seconds
        if drift is None or last is None or abs(drift - last) > _FLICKER:
            self.seconds = drift
            self._device.publish(DRIFT.key, drift)
        return drift


@part
class DeviceClock:
    """Measures a device's clock against ours, and sets it.

    A change of daylight saving shows as an hour of drift, and is synced as such.
    """

    _device: Device
    _availability: Availability
    _read: Callable[[], Awaitable[datetime | None]]
    _write: Callable[[Callable[[], datetime]], Awaitable[None]]
    is_automatic: bool

    def __post_init__(self) -> None:
        self.drift = ClockDrift(self._device)
        self._lock = asyncio.Lock()

    def entities(self) -> Iterator[Description]:
        yield DRIFT
        yield ButtonDescription(
            key="sync_clock",
            translation_key="sync_clock",
            entity_category=EntityCategory.CONFIG,
            press_fn=self.async_sync,
        )

    def start(
        self,
        tasks: Supervisor,
        may_check: Callable[[], Awaitable[bool]] | None = None,
        at_least: float = 0.0,
    ) -> None:
        """Check the clock while its device is up, `at_least` so many seconds apart."""

        async def check() -> None:
            if may_check is None or await may_check():
                await self.async_check()

        forget = partial(self.drift.measure, None)
        tasks.repeat(
            Job.CLOCK,
            max(_CHECK_INTERVAL, at_least),
            check,
            self._availability,
            on_failure=forget,
        )

    async def async_check(self) -> None:
        # Asked twice, so that one garbled reply causes no write.
        is_wrong = not await self.async_is_right()
        if is_wrong and self.is_automatic and not await self.async_is_right():
            await self.async_sync()

    async def async_sync(self) -> None:
        self._availability.require()
        async with self._lock:
            await self._write(local_now)
            with after_a_write():
                is_right = await self.async_is_right()
            if not is_right:
                raise RefusedError("not_confirmed")

    async def async_is_right(self) -> bool:
        drift = self.drift.measure(await self._read())
        return drift is not None and abs(drift) <= _TOLERANCE
