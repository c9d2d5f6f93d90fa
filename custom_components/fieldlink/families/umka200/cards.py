"""Empties the reader's card tables into events and tag scans."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from homeassistant.components import tag
from homeassistant.const import CONF_NAME
from homeassistant.core import HomeAssistant
from homeassistant.helpers import entity_registry as er

from ...base.device import Device
from ...links.errors import NoReplyError, ProtocolError, RefusedError
from ...protocols.umka200.client import Umka200Client
from ...protocols.umka200.models import Card, Technology
from .options import CONF_HOLD_OFF, CONF_REGISTER_UNKNOWN, CONF_TECHNOLOGIES
from .presentations import Presentations

# A card that may have waited longer than this must not open a door.
MAX_CARD_AGE = 12.0
# Bounds, as a reader may answer with a held card for ever.
_READS_IN_A_ROUND = 16
_LEFT_OVER_READS = 256
_SILENCES_OF_AN_EMPTY_TABLE = 3


@dataclass(slots=True)
class _Table:
    swept_at: float | None = None
    left_over_reads: int = 0
    silences: int = 0


class Cards:
    """One reader's three tables."""

    def __init__(
        self,
        hass: HomeAssistant,
        device: Device,
        options: Mapping[str, Any],
        stored: Mapping[str, Any],
    ) -> None:
        self.technologies = [Technology(name) for name in options[CONF_TECHNOLOGIES]]
        held = (
            Card(Technology(technology), bytes.fromhex(uid))
            for technology, uid in stored.get("held", ())
            if technology in self.technologies
        )
        self.presentations = Presentations(
            options[CONF_HOLD_OFF], map(Technology, stored.get("repeating", ())), held
        )
        self._hass = hass
        self._device = device
        self._register_unknown: bool = options[CONF_REGISTER_UNKNOWN]
        self._tables = {technology: _Table() for technology in self.technologies}
        # Silence may mean "no 13.56 MHz card", unless the reader has said so in words.
        self._says_empty: bool = stored.get("says_empty", False)

    def to_store(self) -> dict[str, Any]:
        """What keeps a card that is held through a reload from scanning again."""
        cards = self.presentations.cards
        return {
            "repeating": sorted(self.presentations.repeating),
            "says_empty": self._says_empty,
            "held": [[card.technology, card.uid.hex()] for card in cards],
        }

    @property
    def has_left_overs(self) -> bool:
        """Whether a table is still being emptied of old cards."""
        return any(table.left_over_reads for table in self._tables.values())

    def after_outage(self) -> None:
        self._tables = {technology: _Table() for technology in self.technologies}
        self.presentations.after_outage()

    async def async_sweep(self, client: Umka200Client, technology: Technology) -> None:
        """Read a table until it is empty or starts to repeat itself."""
        table, found = self._tables[technology], set[Card]()
        for _ in range(_READS_IN_A_ROUND):
            if (card := await self._async_take(client, technology)) is None:
                break
            if not self._is_fresh(table):
                self.presentations.left_over(card)
                table.left_over_reads += 1
                if table.left_over_reads == _LEFT_OVER_READS:
                    break
            elif card in found:
                break
            elif self.presentations.seen(card):
                await self._async_scan(card)
            found.add(card)
        else:
            if not self._is_fresh(table):
                return
        self._swept(technology, found)

    async def _async_take(
        self, client: Umka200Client, technology: Technology
    ) -> Card | None:
        table = self._tables[technology]
        try:
            card = await client.take_card(technology)
        except NoReplyError, ProtocolError, RefusedError:
            table.silences += 1
            if technology is not Technology.RFID_1356 or self._says_empty:
                self.presentations.lost_track(technology)
            elif table.silences >= _SILENCES_OF_AN_EMPTY_TABLE:
                self._swept(technology, set())
            raise
        table.silences = 0
        self._says_empty |= card is None and technology is Technology.RFID_1356
        return card

    def _swept(self, technology: Technology, found: set[Card]) -> None:
        table = self._tables[technology]
        table.swept_at, table.left_over_reads = self._hass.loop.time(), 0
        for card in self.presentations.swept(technology, found, table.swept_at):
            self._device.emit("card", "removed", _attributes(card))
        self._device.publish("card_present", self.presentations.any_present)

    def _is_fresh(self, table: _Table) -> bool:
        now = self._hass.loop.time()
        return table.swept_at is not None and now - table.swept_at < MAX_CARD_AGE

    async def _async_scan(self, card: Card) -> None:
        hass, device_id = self._hass, self._device.registry_id
        self._device.emit("card", "scanned", _attributes(card))
        if self._register_unknown or er.async_get(hass).async_get_entity_id(
            tag.DOMAIN, tag.DOMAIN, card.tag_id
        ):
            await tag.async_scan_tag(hass, card.tag_id, device_id)
        else:
            # The same event, without the tag that async_scan_tag would store.
            hass.bus.async_fire(
                tag.EVENT_TAG_SCANNED,
                {tag.TAG_ID: card.tag_id, CONF_NAME: None, tag.DEVICE_ID: device_id},
            )


def _attributes(card: Card) -> dict[str, Any]:
    attributes = {"tag_id": card.tag_id, "technology": card.technology.value}
    if card.technology is Technology.RFID_125:
        return attributes | {"decimal": card.decimal, "wiegand26": card.wiegand26}
    return attributes
