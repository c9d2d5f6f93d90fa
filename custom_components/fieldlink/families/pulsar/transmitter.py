"""One followed transmitter: its messages in the journal, and its entities."""

from collections.abc import Mapping, Sequence
from datetime import UTC, datetime
from hashlib import sha256
import time
from typing import Any

from homeassistant.util import dt as dt_util

from ...base.entities.common import OVERDUE, is_overdue
from ...base.entities.descriptions import Description
from ...base.entities.device import Device
from ...base.runtime.supervisor import part
from ...const import FOR_EVER, HOUR
from ...meters import ClockHistory, DeviceMeters
from ...protocols.pulsar.kinds import Sample
from ...protocols.pulsar.records import DATE_SIZE, Listed, Message, encode_date
from ...storage.journal import Journal, JournalRecord, Transaction
from ...storage.outbox import Outbox, event_content
from .continuation import Feed
from .entities import DESCRIPTOR, LAST_HEARD, MESSAGE, RAW_SIGNAL, TRANSMITTER_ENTITIES
from .readings import body_of, owner_of
from .settings import PulsarSettings
from .sorting import write_messages

CLOCK_SLACK = 120
_SAMPLES = 3


@part
class Transmitter:
    """Keeps one transmitter's messages, and shows its latest.

    A message is stored under its date and digest, and its date alone as read.
    """

    _address: str
    _device: Device
    _journal: Journal
    outbox: Outbox
    _feeds: Sequence[Feed]
    _all_meters: Mapping[str, DeviceMeters]
    """Those of every transmitter, by address."""
    _clock: ClockHistory
    _settings: PulsarSettings

    def __post_init__(self) -> None:
        self.address = int(self._address)
        self.owner = owner_of(self._address)
        self.samples: list[JournalRecord] = []
        """The latest messages, oldest first."""
        self._patience = self._settings.overdue_after * HOUR
        self._since = self._settings.transmitters[self._address]["since"]
        self._news_from = self._since
        self.fields = [feed.field for feed in self._feeds]
        self.meters = self._all_meters[self._address]
        self.meters.replace(
            f.meter for f in self._feeds if f.meter and f.home == self._address
        )
        self.stored: dict[str, Any] = {}
        """`since`: its past has been read. `body`: the latest. `anchors` are the
        sorting's, and the rest is the fetcher's."""
        self.listed: Listed | None = None
        self._heard_at: int | None = None
        self._latest: dict[str, Sample] = {}

    def entities(self) -> list[Description]:
        numbers = (field.number_sensor() for field in self.fields if not field.meter)
        return [*TRANSMITTER_ENTITIES, *numbers, *self.meters.entities()]

    async def async_load(self) -> None:
        journal = self._journal
        self.stored = await journal.async_document(self.owner) or {}
        self.samples = await journal.async_records(self.owner, 0, FOR_EVER, _SAMPLES)
        self._heard_at = (self.samples[-1].at or None) if self.samples else None
        if self.fields or self.stored.get("anchors"):
            await self._async_write([], sorts=True)

    def written(self) -> None:
        """Have the figures of the meters that it feeds worked out again."""
        for home in {feed.home for feed in self._feeds}:
            self._all_meters[home].written()

    async def async_unread(self, dates: set[datetime]) -> set[datetime]:
        known = await self._journal.async_known(self.owner, [*map(encode_date, dates)])
        return {date for date in dates if encode_date(date) not in known}

    async def async_messages(self, start: int, end: int, limit: int) -> list[Any]:
        """The attributes of the newest messages in a period, oldest first."""
        records = await self._journal.async_records(self.owner, start, end, limit)
        return [record.content["attributes"] for record in records]

    async def async_end_round(self, **progress: Any) -> None:
        await self._async_write([], since=self._since, **progress)

    def publish(self) -> None:
        device, heard_at = self._device, self._heard_at
        if heard_at:
            device.publish(LAST_HEARD.key, datetime.fromtimestamp(heard_at, UTC))
        if self.listed:
            device.publish(RAW_SIGNAL.key, self.listed.signal)
            device.publish(DESCRIPTOR.key, f"0x{self.listed.descriptor:04X}")
        for field, meter, home in self._feeds:
            at, body = self._latest.get(field.key, (0, b""))
            # Its own kind may have ceased, while others still come.
            if at < (heard_at or 0) - self._patience:
                body = b""
            if meter is None or field.meter is None:
                device.publish(field.key, field.layout.value(body))
            else:
                count, series = field.layout.count(body), field.meter.series
                self._all_meters[home].show(meter.key, count, at, series)

    def publish_overdue(self) -> None:
        """Show lateness. Before a list, our own absence would pass for it."""
        heard_at = self._heard_at or self._since
        is_late = not self._is_retired and is_overdue(heard_at, self._patience)
        self._device.publish(OVERDUE.key, is_late)

    @property
    def _is_retired(self) -> bool:
        """Whether all its meters have gone on with other transmitters."""
        is_present = [
            self._all_meters[home].present_series(meter.key) == field.meter.series
            for field, meter, home in self._feeds
            if meter and field.meter
        ]
        return bool(is_present) and not any(is_present)

    def withdraw_overdue(self) -> None:
        self._device.publish(OVERDUE.key, None)

    @property
    def knows_the_past(self) -> bool:
        return bool(self.stored.get("since") == self._since)

    def place(self, date: datetime) -> int | None:
        return self._clock.place(date, int(time.time()))

    def _record_of(self, date: datetime, message: Message) -> JournalRecord:
        dated = self.place(date)
        # Our own clock may have been set back to before the transmitter was followed.
        self._news_from = min(self._news_from, int(time.time()))
        content = event_content(
            MESSAGE.key,
            "received",
            body=message.body.hex(" "),
            received_at=dated and dt_util.utc_from_timestamp(dated).isoformat(),
            sent_at=message.sent_at and message.sent_at.isoformat(),
            signal=message.signal,
        )
        if self.knows_the_past:
            is_news = dated is None or dated >= self._news_from - CLOCK_SLACK
        else:
            is_news = dated is not None and dated > self._since
        key = encode_date(date) + sha256(message.body).digest()[:8]
        return JournalRecord(key, dated or 0, content, is_news)

    async def async_keep(
        self, date: datetime, message: Message, *, is_newest: bool
    ) -> None:
        record = self._record_of(date, message)
        if await self._journal.async_known(self.owner, [record.key]):
            if is_newest:
                await self._async_write([], sorts=True, body=body_of(record).hex())
            return
        is_latest = is_newest or all(record.at > other.at for other in self.samples)
        await self._async_write(
            [record],
            sorts=True,
            **({"body": body_of(record).hex()} if is_latest else {}),
        )
        self.samples = sorted([*self.samples, record], key=lambda n: n.at)[-_SAMPLES:]
        if is_latest:
            self._heard_at = record.at or self._heard_at
        if record.undelivered:
            # An automation that the event starts finds the new values.
            self.publish()
            self.publish_overdue()
            self.outbox.add([record])

    async def _async_write(
        self, records: list[JournalRecord], *, sorts: bool = False, **changes: Any
    ) -> None:
        stored = self.stored | changes
        dates = [JournalRecord(record.key[:DATE_SIZE], record.at) for record in records]
        written = Transaction(self.owner, records=records + dates, document=stored)
        if sorts:
            self._latest = await self._journal.async_write_with(
                write_messages, written, self.fields
            )
        else:
            await self._journal.async_write(written)
        self.stored = stored
