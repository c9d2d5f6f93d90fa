"""UMKa100 radio tags: which are heard, and the state of those that are followed."""

from dataclasses import dataclass

from homeassistant.util import dt as dt_util

from ...base.entities.common import SIGNAL
from ...base.entities.device import Device
from ...base.runtime.supervisor import loop_time
from ...protocols.umka200 import native
from ...protocols.umka200.client import Umka200Client
from ...protocols.umka200.models import Beacon
from .entities import LAST_HEARD, PRESENCE

_HEARD_KEPT = 200
# Few, so that a crowd of tags cannot hold up a card.
_READS_IN_A_ROUND = 2
_LEFT_OVER_READS = 256


@dataclass(slots=True)
class _Followed:
    device: Device
    quiet_since: float


class RadioTags:
    """Reads the radio tags that a reader has heard, and shows the followed ones."""

    def __init__(self, client: Umka200Client, away_after: float) -> None:
        self._client = client
        self.heard: dict[str, Beacon] = {}
        self._away_after = away_after
        self._followed: dict[str, _Followed] = {}
        self._left_over_reads = _LEFT_OVER_READS

    @property
    def follows_any(self) -> bool:
        return bool(self._followed)

    def follow(self, dev_eui: str, device: Device) -> None:
        self._followed[dev_eui] = _Followed(device, loop_time())

    def dev_eui_of(self, device: Device) -> str | None:
        tags = self._followed.items()
        return next((dev_eui for dev_eui, tag in tags if tag.device is device), None)

    def resume(self) -> None:
        """Begin again after an outage, for which no tag is called away."""
        self._left_over_reads = _LEFT_OVER_READS
        for tag in self._followed.values():
            tag.quiet_since = loop_time()

    def forget(self) -> None:
        """Make the followed tags unknown, as the reader has stopped telling."""
        self.resume()
        for tag in self._followed.values():
            tag.device.publish(PRESENCE.key, None)
            tag.device.publish(SIGNAL.key, None)

    async def async_sweep(self) -> bool:
        """Read a few. True if the table may hold more."""
        for _ in range(_READS_IN_A_ROUND):
            if (beacon := await self._client.poll(native.TAKE_BEACON)) is None:
                self._left_over_reads = 0
                break
            self._hear(beacon)
            self._left_over_reads = max(0, self._left_over_reads - 1)
        for tag in self._followed.values():
            if loop_time() - tag.quiet_since >= self._away_after:
                tag.device.publish(PRESENCE.key, False)
                tag.device.publish(SIGNAL.key, None)
        return beacon is not None

    def _hear(self, beacon: Beacon) -> None:
        dev_eui = beacon.dev_eui.hex().upper()
        self.heard.pop(dev_eui, None)
        self.heard[dev_eui] = beacon
        if len(self.heard) > _HEARD_KEPT:
            del self.heard[next(iter(self.heard))]
        if self._left_over_reads or (tag := self._followed.get(dev_eui)) is None:
            return
        tag.quiet_since = loop_time()
        # Ahead of the presence, which holds this time back.
        tag.device.publish(LAST_HEARD.key, dt_util.utcnow())
        tag.device.publish(PRESENCE.key, True)
        tag.device.publish(SIGNAL.key, beacon.rssi)
