"""UMKa100 radio tags: which are heard, and the state of those that are followed."""

import asyncio
from dataclasses import dataclass
from datetime import datetime, timedelta

from homeassistant.util import dt as dt_util

from ...base.device import Device
from ...protocols.umka200 import native
from ...protocols.umka200.client import Umka200Client
from ...protocols.umka200.models import Beacon

_HEARD_KEPT = 200
# Few, so that a crowd of tags cannot hold up a card.
_READS_IN_A_ROUND = 2
_LEFT_OVER_READS = 256
# A tag may call every second; the recorder need not know each time.
_LAST_HEARD_STEP = timedelta(seconds=10)


@dataclass(slots=True)
class _Followed:
    device: Device
    quiet_since: float
    heard_at: datetime | None = None


class RadioTags:
    """One reader's table of radio tags."""

    def __init__(self, away_after: float) -> None:
        self.heard: dict[str, Beacon] = {}
        self._away_after = away_after
        self._now = asyncio.get_running_loop().time
        self._followed: dict[str, _Followed] = {}
        self._left_over_reads = _LEFT_OVER_READS

    def follow(self, dev_eui: str, device: Device) -> None:
        self._followed[dev_eui] = _Followed(device, self._now())

    def dev_eui_of(self, device: Device) -> str | None:
        tags = self._followed.items()
        return next((dev_eui for dev_eui, tag in tags if tag.device is device), None)

    def set_available(self, available: bool) -> None:
        """A tag cannot be called away for the time in which nobody listened."""
        self._left_over_reads = _LEFT_OVER_READS
        for tag in self._followed.values():
            tag.quiet_since = self._now()
            tag.device.set_available(available)

    def forget(self) -> None:
        """The reader has stopped telling."""
        self._left_over_reads = _LEFT_OVER_READS
        for tag in self._followed.values():
            tag.quiet_since = self._now()
            tag.device.publish("presence", None)
            tag.device.publish("signal", None)

    async def async_sweep(self, client: Umka200Client) -> bool:
        """True if the table may hold more."""
        for _ in range(_READS_IN_A_ROUND):
            if (beacon := await client.poll(native.TAKE_BEACON)) is None:
                self._left_over_reads = 0
                break
            self._hear(beacon)
            self._left_over_reads = max(0, self._left_over_reads - 1)
        for tag in self._followed.values():
            if self._now() - tag.quiet_since >= self._away_after:
                tag.device.publish("presence", False)
                tag.device.publish("signal", None)
                tag.device.publish("last_heard", tag.heard_at)
        return beacon is not None

    def _hear(self, beacon: Beacon) -> None:
        dev_eui = beacon.dev_eui.hex().upper()
        self.heard.pop(dev_eui, None)
        self.heard[dev_eui] = beacon
        if len(self.heard) > _HEARD_KEPT:
            del self.heard[next(iter(self.heard))]
        if self._left_over_reads or (tag := self._followed.get(dev_eui)) is None:
            return
        tag.quiet_since = self._now()
        tag.heard_at = dt_util.utcnow()
        tag.device.publish("presence", True)
        tag.device.publish("signal", beacon.rssi)
        shown = tag.device.values.get("last_heard")
        if shown is None or abs(tag.heard_at - shown) >= _LAST_HEARD_STEP:
            tag.device.publish("last_heard", tag.heard_at)
