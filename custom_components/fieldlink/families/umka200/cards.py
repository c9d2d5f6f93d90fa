"""Empties the reader's card tables into events and tag scans."""

from collections import deque
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any
from weakref import WeakKeyDictionary

from homeassistant.components import tag
from homeassistant.const import CONF_NAME
from homeassistant.core import HomeAssistant
from homeassistant.helpers import entity_registry as er
from homeassistant.util.hass_dict import HassKey

from ...base.entities.cards import REMOVED, SCANNED
from ...base.entities.device import Device
from ...base.entities.switchboard import Switchboard
from ...base.runtime.supervisor import Job, Supervisor, loop_time, part
from ...const import DOMAIN
from ...links.errors import NoReplyError, ProtocolError, RefusedError
from ...links.line import Line
from ...protocols.umka200.client import Umka200Client
from ...protocols.umka200.models import Card, Technology
from .entities import CARD, CARD_PRESENT
from .presentations import Presentations
from .settings import Umka200Settings

# A card that may have waited longer than this must not open a door.
MAX_CARD_AGE = 12.0
# Bounds, as a reader may answer with a held card for ever.
_READS_IN_A_ROUND = 16
_LEFT_OVER_READS = 256
_TIME_FOR_A_HELD_CARD = 0.3
_SILENCES_OF_AN_EMPTY_TABLE = 3
_TIME_FOR_A_LATE_REPLY = 1.0
_SCANS_KEPT = 12
# With fewer scans of its own, a reader also goes by its neighbours'.
_ENOUGH_SCANS = 4
# A kind that makes up less of the recent scans is a visitor's.
_LEAST_SHARE = 0.25

type Scans = deque[Technology]
_ON_LINES: HassKey[WeakKeyDictionary[Line, Scans]] = HassKey(f"{DOMAIN}_card_usage")


@dataclass(slots=True)
class _Table:
    swept_at: float | None = None
    left_over_reads: int = 0
    is_refilled: bool = False
    """A held card comes back faster than the line can empty the table."""
    silences: int = 0
    unsettled_until: float = 0.0
    """Until then, an old card's reply may still be on its way."""


@part
class CardPoller:
    """Reads new cards from a reader, and fires their events."""

    _hass: HomeAssistant
    _client: Umka200Client
    _device: Device
    _tasks: Supervisor
    _settings: Umka200Settings
    _stored: Mapping[str, Any]
    _on_too_old: Callable[[], None]

    def __post_init__(self) -> None:
        settings, stored = self._settings, self._stored
        self.technologies = [Technology(name) for name in settings.technologies]
        held = [card for card in stored.get("held", ()) if card[0] in self.technologies]
        self.presentations = Presentations(settings.hold_off, {**stored, "held": held})
        self.usage = CardUsage(
            self.technologies, scans_on_line(self._hass, self._client.station.line)
        )
        self._tables = {technology: _Table() for technology in self.technologies}
        # Silence may mean "no 13.56 MHz card", unless the reader has said so in words.
        self._says_empty: bool = stored.get("says_empty", False)

    def to_store(self) -> dict[str, Any]:
        return self.presentations.to_store() | {"says_empty": self._says_empty}

    def may_be_silent(self, technology: Technology) -> bool:
        """Whether no reply may be this reader's way of saying "no card"."""
        return technology is Technology.RFID_1356 and not self._says_empty

    @property
    def has_left_overs(self) -> bool:
        """Whether a table is still being emptied of old cards."""
        return any(
            t.left_over_reads and not t.is_refilled for t in self._tables.values()
        )

    def expected(self) -> list[Technology]:
        """The kinds that are in use, at the reader now, or still to be emptied."""
        in_use = self.usage.in_use()
        return [
            kind
            for kind, table in self._tables.items()
            if kind in in_use
            or self.presentations.is_waiting_for(kind)
            or not self._is_fresh(table)
        ]

    def suspend(self) -> None:
        """Treat whatever is found next as old, until each table has been emptied."""
        self._tables = {technology: _Table() for technology in self.technologies}
        self.presentations.interrupt()

    async def async_sweep(self, technology: Technology) -> None:
        """Read a table until it is empty or starts to repeat itself."""
        table, found = self._tables[technology], set[Card]()
        now, empty_at = self._hass.loop.time, None
        table.is_refilled, give_up_at = False, now() + _TIME_FOR_A_HELD_CARD
        for _ in range(_READS_IN_A_ROUND):
            if (card := await self._async_read_card(technology)) is None:
                empty_at = None if found else now() - self._client.station.last_wait
                break
            if not self._is_fresh(table):
                self.presentations.left_over(card)
                if table.swept_at is not None:
                    self._on_too_old()
                table.left_over_reads += 1
                if table.left_over_reads == _LEFT_OVER_READS:
                    break
                if card in found and now() > give_up_at:
                    table.is_refilled = True
                    return
            elif card in found:
                break
            elif now() < table.unsettled_until:
                self.presentations.left_over(card)
            else:
                self._seen(card)
            found.add(card)
        else:
            if not self._is_fresh(table):
                return
        self._swept(technology, found, empty_at)

    async def _async_read_card(self, technology: Technology) -> Card | None:
        table = self._tables[technology]
        try:
            card = await self._client.take_card(
                technology,
                self._came_late,
                may_be_silent=self.may_be_silent(technology),
            )
        except NoReplyError, ProtocolError, RefusedError:
            table.silences += 1
            if not self.may_be_silent(technology):
                self.presentations.lost_track(technology)
                if not self._is_fresh(table):
                    now = loop_time()
                    table.unsettled_until = now + _TIME_FOR_A_LATE_REPLY
            elif table.silences >= _SILENCES_OF_AN_EMPTY_TABLE:
                self._swept(technology, set())
            raise
        table.silences = 0
        self._says_empty |= card is None and technology is Technology.RFID_1356
        return card

    def _came_late(self, card: Card) -> None:
        """Handle a late reply, which is the only word of a card."""
        table = self._tables[card.technology]
        if self._is_fresh(table) and loop_time() >= table.unsettled_until:
            self._seen(card)
        else:
            self.presentations.left_over(card)

    def _seen(self, card: Card) -> None:
        if self.presentations.seen(card, loop_time()):
            self.usage.note_scan(card.technology)
            self._device.emit(CARD.key, SCANNED, _attributes(card))
            self._tasks.spawn(Job.EVENTS, self._async_scan_tag(card))

    def _swept(
        self, technology: Technology, found: set[Card], empty_at: float | None = None
    ) -> None:
        table = self._tables[technology]
        table.swept_at, table.left_over_reads = loop_time(), 0
        for card in self.presentations.swept(
            technology, found, table.swept_at, empty_at
        ):
            self._device.emit(CARD.key, REMOVED, _attributes(card))
        self._device.publish(CARD_PRESENT.key, self.presentations.any_present)

    def _is_fresh(self, table: _Table) -> bool:
        now = loop_time()
        return table.swept_at is not None and now - table.swept_at < MAX_CARD_AGE

    async def _async_scan_tag(self, card: Card) -> None:
        hass, device_id = self._hass, self._device.registry_id
        registry = er.async_get(hass)
        with self._tasks.log.contained("Home Assistant's tag scan", private=True):
            known = registry.async_get_entity_id(tag.DOMAIN, tag.DOMAIN, card.tag_id)
            # A door has its own list of cards, and any passer-by could add tags.
            is_door = device_id in Switchboard.of(hass).door_readers
            if known or (self._settings.register_unknown and not is_door):
                await tag.async_scan_tag(hass, card.tag_id, device_id)
            else:
                # The same event, without the tag that async_scan_tag would store.
                data = {tag.TAG_ID: card.tag_id, tag.DEVICE_ID: device_id}
                hass.bus.async_fire(tag.EVENT_TAG_SCANNED, data | {CONF_NAME: None})


def _attributes(card: Card) -> dict[str, Any]:
    attributes = {"tag_id": card.tag_id, "technology": card.technology.value}
    if card.technology is Technology.RFID_125:
        return attributes | {"decimal": card.decimal, "wiegand26": card.wiegand26}
    return attributes


def scans_on_line(hass: HomeAssistant, line: Line) -> Scans:
    """The kinds of the recent scans at all readers of a line."""
    lines = hass.data.setdefault(_ON_LINES, WeakKeyDictionary())
    return lines.setdefault(line, deque(maxlen=_SCANS_KEPT))


class CardUsage:
    """The kinds of card that are in use at one reader. At first, all are."""

    def __init__(self, technologies: list[Technology], on_line: Scans) -> None:
        self._technologies = technologies
        self._on_line = on_line
        self._own: Scans = deque(maxlen=_SCANS_KEPT)

    def note_scan(self, technology: Technology) -> None:
        self._own.append(technology)
        self._on_line.append(technology)

    def in_use(self) -> list[Technology]:
        scans = self._own if len(self._own) >= _ENOUGH_SCANS else self._on_line
        least = _LEAST_SHARE * len(scans)
        usual = [kind for kind in self._technologies if scans.count(kind) >= least]
        return usual or self._technologies

    def usual(self) -> list[Technology]:
        """The kinds in use. Until a card is scanned, only the commonest."""
        if self._on_line:
            return self.in_use()
        return [kind for kind in Technology if kind in self._technologies][:1]
