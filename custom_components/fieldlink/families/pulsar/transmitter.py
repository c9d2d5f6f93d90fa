"""One followed transmitter: its messages in the journal, and its entities."""

from datetime import UTC, datetime
from hashlib import sha256
import time
from typing import TYPE_CHECKING, Any

from homeassistant.util import dt as dt_util

from ...base.names import translated
from ...const import CONF_OVERDUE_AFTER
from ...meters.journal import Entry, Note
from ...meters.outbox import Outbox, event_content
from ...meters.series import HOUR
from ...protocols.pulsar.records import DATE_SIZE, Listed, Message, encode_date
from .entities import TRANSMITTER_ENTITIES
from .options import CONF_FIELDS, CONF_TRANSMITTERS
from .readings import Field, body_of, readings

if TYPE_CHECKING:
    from .coordinator import PulsarCoordinator

FOR_EVER = 2**40
CLOCK_SLACK = 120
_SAMPLES = 3


def source_of(address: str) -> str:
    """Its device's identifier, and its name in the journal, whoever hears it."""
    return f"pulsar_transmitter_{address}"


class Transmitter:
    """A message is noted under its date and digest, and its date alone as read."""

    def __init__(self, receiver: PulsarCoordinator, address: str) -> None:
        self.address = int(address)
        self.source = source_of(address)
        self.samples: list[Note] = []
        """The latest messages, oldest first."""
        self._receiver = receiver
        self._journal = receiver.books.journal
        followed = receiver.options[CONF_TRANSMITTERS][address]
        self._since: int = followed["since"]
        self.fields = [
            Field.from_options(address, number, options)
            for number, options in receiver.options[CONF_FIELDS].items()
            if options["transmitter"] == address
            or options.get("descriptor") == followed["descriptor"]
        ]
        self.meters = [field.meter for field in self.fields if field.meter]
        self.stored: dict[str, Any] = {}
        """`since`: its past has been read. `series`: those that every stored body has
        gone into. `body`: the latest. The rest is the fetcher's."""
        self.listed: Listed | None = None
        self._heard_at: int | None = None
        self.device = receiver.add_device(
            self.source,
            name=translated(receiver.hass, "common.transmitter", address=address),
            model=translated(receiver.hass, "common.transmitter_model"),
            # The action finds its devices by this, whatever the language.
            model_id="Pulsar IoT",
            serial_number=address,
            via_device_id=receiver.device.registry_id,
        )
        descriptions = (field.description for field in self.fields)
        receiver.set_entities(self.device, [*TRANSMITTER_ENTITIES, *descriptions])
        self.outbox = Outbox(receiver, self._journal, self.source, self.device)

    async def async_load(self) -> None:
        journal = self._journal
        self.stored = await journal.async_document(self.source) or {}
        await self.outbox.async_load()
        self.samples = await journal.async_notes(self.source, 0, FOR_EVER, _SAMPLES)
        self._heard_at = (self.samples[-1].at or None) if self.samples else None
        series = sorted({meter.series for meter in self.meters})
        if series != self.stored.get("series", []):
            notes = await journal.async_notes(self.source, 0, FOR_EVER, FOR_EVER)
            await self._async_write(notes, series=series)
        self.publish()

    async def async_unread(self, dates: set[datetime]) -> set[datetime]:
        known = await self._journal.async_known(self.source, [*map(encode_date, dates)])
        return {date for date in dates if encode_date(date) not in known}

    async def async_end_round(self, **progress: Any) -> None:
        await self._async_write([], since=self._since, **progress)

    def publish(self) -> None:
        device, heard_at = self.device, self._heard_at
        patience = self._receiver.options[CONF_OVERDUE_AFTER] * HOUR
        # Before the first list, our own absence would pass for the transmitter's.
        if self._receiver.listing is not None:
            device.publish(
                "overdue", time.time() - (heard_at or self._since) > patience
            )
        device.publish("last_heard", heard_at and datetime.fromtimestamp(heard_at, UTC))
        if self.listed:
            device.publish("raw_signal", self.listed.signal)
            device.publish("descriptor", f"0x{self.listed.descriptor:04X}")
        body = bytes.fromhex(self.stored.get("body", ""))
        for field in self.fields:
            meter = field.meter
            attributes = {"statistic_id": meter.statistic_id} if meter else None
            device.publish(field.description.key, field.layout.value(body), attributes)

    @property
    def knows_the_past(self) -> bool:
        return bool(self.stored.get("since") == self._since)

    def place(self, date: datetime) -> int | None:
        return self._receiver.timeline.place(date, int(time.time()))

    def _note(self, date: datetime, message: Message) -> Note:
        dated = self.place(date)
        content = event_content(
            "message",
            "received",
            body=message.body.hex(" "),
            received_at=dated and dt_util.utc_from_timestamp(dated).isoformat(),
            sent_at=message.sent_at and message.sent_at.isoformat(),
            signal=message.signal,
        )
        if self.knows_the_past:
            is_news = dated is None or dated >= self._since - CLOCK_SLACK
        else:
            is_news = dated is not None and dated > self._since
        return Note(
            encode_date(date) + sha256(message.body).digest()[:8],
            dated or 0,
            content,
            is_news,
        )

    async def async_keep(
        self, date: datetime, message: Message, *, is_newest: bool
    ) -> None:
        note = self._note(date, message)
        if await self._journal.async_known(self.source, [note.key]):
            if is_newest:
                await self._async_write([], body=body_of(note).hex())
            return
        is_latest = is_newest or all(note.at > other.at for other in self.samples)
        await self._async_write(
            [note], **({"body": body_of(note).hex()} if is_latest else {})
        )
        self.samples = sorted([*self.samples, note], key=lambda n: n.at)[-_SAMPLES:]
        if is_latest:
            self._heard_at = note.at or self._heard_at
        if note.undelivered:
            # An automation that the event starts finds the new values.
            self.publish()
            self.outbox.add([note])

    async def _async_write(self, notes: list[Note], **changes: Any) -> None:
        stored = self.stored | changes
        dates = [Note(note.key[:DATE_SIZE], note.at) for note in notes]
        entry = Entry(self.source, notes=notes + dates, document=stored)
        if notes and self.meters:
            entry.readings = await self._receiver.hass.async_add_executor_job(
                list, readings(self.fields, notes)
            )
        await self._journal.async_write(entry)
        self.stored = stored
