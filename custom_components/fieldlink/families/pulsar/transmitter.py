"""One followed transmitter: its messages, from the receiver to the journal."""

from datetime import UTC, datetime
import time
from typing import TYPE_CHECKING, Any

from homeassistant.util import dt as dt_util

from ...base.names import translated
from ...links.errors import NoReplyError, ProtocolError
from ...meters.journal import Entry, Note
from ...meters.outbox import Outbox, event_content
from ...meters.series import HOUR
from ...protocols.pulsar.records import Listed, Message, encode_date
from .entities import TRANSMITTER_ENTITIES
from .options import CONF_FIELDS, CONF_OVERDUE_AFTER, CONF_TRANSMITTERS
from .readings import Field, body_of, readings

if TYPE_CHECKING:
    from .coordinator import PulsarCoordinator

FOR_EVER = 2**40
_CLOCK_SLACK = 120
_SAMPLES = 3


def source_of(address: str) -> str:
    """Its device's identifier, and its name in the journal, whoever hears it."""
    return f"pulsar_transmitter_{address}"


class Transmitter:
    """A message's date by the receiver's clock is its key, so each is read once."""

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
        self._stored: dict[str, Any] = {}
        """`since`: its past has been read. `up_to`: the last date that was dealt with.
        `series`: those that every stored body has gone into."""
        self._listed: Listed | None = None
        self._heard_at: int | None = None
        self._failures = self._polls_to_skip = 0
        self.device = receiver.add_device(
            self.source,
            name=translated(receiver.hass, "common.transmitter", address=address),
            model="Transmitter",
            serial_number=address,
            via_device_id=receiver.device.registry_id,
        )
        descriptions = (field.description for field in self.fields)
        receiver.set_entities(self.device, [*TRANSMITTER_ENTITIES, *descriptions])
        self.outbox = Outbox(receiver, self._journal, self.source, self.device)

    async def async_load(self) -> None:
        journal = self._journal
        self._stored = await journal.async_document(self.source) or {}
        await self.outbox.async_load()
        self.samples = await journal.async_notes(self.source, 0, FOR_EVER, _SAMPLES)
        self._heard_at = self.samples[-1].at if self.samples else None
        series = sorted({meter.series for meter in self.meters})
        if series != self._stored.get("series", []):
            notes = await journal.async_notes(self.source, 0, FOR_EVER, FOR_EVER)
            await self._async_write(notes, series=series)
        self.publish()

    def take_listing(self, listed: Listed | None) -> bool:
        """Whether there are messages to fetch."""
        if listed is None:
            return False
        if self._listed is None or listed.heard_at != self._listed.heard_at:
            self._failures = self._polls_to_skip = 0
        self._listed = listed
        if self._knows_the_past and self._stored.get("up_to") == str(listed.heard_at):
            return False
        if self._polls_to_skip:
            self._polls_to_skip -= 1
            return False
        return True

    async def async_fetch(self) -> None:
        listed = self._listed
        assert listed is not None
        if listed.heard_at is None:
            await self._async_write([], since=self._since, up_to=str(None))
            return
        self._heard_at = self._place(listed.heard_at) or self._heard_at
        try:
            dates = await self._receiver.client.get_dates(self.address)
        except ProtocolError:
            dates = None
        # A long history may be listed without its newest message.
        wanted = {encode_date(date): date for date in (*(dates or ()), listed.heard_at)}
        known = await self._journal.async_known(self.source, wanted)
        missing = [date for key, date in wanted.items() if key not in known]
        is_complete = dates is not None
        for date in sorted(missing, key=lambda date: (self._place(date) or 0, date)):
            if message := await self._async_read(date):
                await self._async_keep(self._note(date, message))
            else:
                is_complete = False
        up_to = str(listed.heard_at) if is_complete else None
        # What will not come is asked for ever more rarely.
        self._polls_to_skip = 2**self._failures - 1
        self._failures += not is_complete
        await self._async_write([], since=self._since, up_to=up_to)

    def publish(self) -> None:
        device, heard_at = self.device, self._heard_at
        patience = self._receiver.options[CONF_OVERDUE_AFTER] * HOUR
        # Before the first list, our own absence would pass for the transmitter's.
        if self._receiver.listing is not None:
            device.publish(
                "overdue", time.time() - (heard_at or self._since) > patience
            )
        device.publish("last_heard", heard_at and datetime.fromtimestamp(heard_at, UTC))
        if self._listed:
            device.publish("raw_signal", self._listed.signal)
            device.publish("descriptor", f"0x{self._listed.descriptor:04X}")
        body = body_of(self.samples[-1]) if self.samples else b""
        for field in self.fields:
            meter = field.meter
            attributes = {"statistic_id": meter.statistic_id} if meter else None
            device.publish(field.description.key, field.layout.value(body), attributes)

    @property
    def _knows_the_past(self) -> bool:
        return bool(self._stored.get("since") == self._since)

    def _place(self, date: datetime) -> int | None:
        return self._receiver.timeline.place(date, int(time.time()))

    async def _async_read(self, date: datetime) -> Message | None:
        """One message that cannot be read must not hold up those behind it."""
        client = self._receiver.client
        try:
            return await client.get_message(self.address, date)
        except NoReplyError:
            await client.ping()
        except ProtocolError:
            pass
        return None

    def _note(self, date: datetime, message: Message) -> Note:
        dated = self._place(date)
        is_newest = self._listed is not None and date == self._listed.heard_at
        at = dated or (int(time.time()) if is_newest else 0)
        content = event_content(
            "message",
            "received",
            body=message.body.hex(" "),
            received_at=dated and dt_util.utc_from_timestamp(dated).isoformat(),
            sent_at=message.sent_at and message.sent_at.isoformat(),
            signal=message.signal,
        )
        is_news = self._knows_the_past and at >= self._since - _CLOCK_SLACK
        return Note(encode_date(date), at, content, is_news)

    async def _async_keep(self, note: Note) -> None:
        await self._async_write([note])
        self.samples = sorted([*self.samples, note], key=lambda n: n.at)[-_SAMPLES:]
        if note.undelivered:
            # An automation that the event starts finds the new values.
            self.publish()
            self.outbox.add([note])

    async def _async_write(self, notes: list[Note], **changes: Any) -> None:
        stored = self._stored | changes
        entry = Entry(self.source, notes=notes, document=stored)
        if notes and self.meters:
            entry.readings = await self._receiver.hass.async_add_executor_job(
                list, readings(self.fields, notes)
            )
        await self._journal.async_write(entry)
        self._stored = stored
