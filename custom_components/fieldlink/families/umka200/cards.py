"""Empties the reader's card tables into events and tag scans."""

from collections.abc import Mapping
from typing import Any

from homeassistant.components import tag
from homeassistant.const import CONF_NAME
from homeassistant.core import HomeAssistant
from homeassistant.helpers import entity_registry as er

from ...base.device import Device
from ...protocols.umka200.client import Umka200Client
from ...protocols.umka200.models import Card, Technology
from .options import CONF_HOLD_OFF, CONF_REGISTER_UNKNOWN, CONF_TECHNOLOGIES
from .presentations import Presentations

# A card that may have waited longer than this must not open a door.
MAX_CARD_AGE = 12.0
# Bounds, as a reader may answer with a held card for ever.
_FRESH_READS = 8
_LEFT_OVER_READS = 256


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
        self._swept_at: dict[Technology, float] = {}

    def to_store(self) -> dict[str, Any]:
        """What keeps a card that is held through a reload from scanning again."""
        cards = self.presentations.cards
        return {
            "repeating": sorted(self.presentations.repeating),
            "held": [[card.technology, card.uid.hex()] for card in cards],
        }

    def after_outage(self) -> None:
        self._swept_at.clear()
        for technology in self.technologies:
            self.presentations.lost_track(technology)

    async def async_sweep(self, client: Umka200Client, technology: Technology) -> None:
        """Read a table until it is empty or starts to repeat itself."""
        found: set[Card] = set()
        for reads in range(1, _LEFT_OVER_READS + 1):
            if (card := await client.take_card(technology)) is None:
                break
            again = card in found
            found.add(card)
            if not self._is_fresh(technology):
                self.presentations.left_over(card)
            elif again:
                break
            else:
                if self.presentations.seen(card):
                    await self._async_scan(card)
                if reads == _FRESH_READS:
                    break
        self.swept(technology, found)

    def swept(self, technology: Technology, found: set[Card]) -> None:
        now = self._swept_at[technology] = self._hass.loop.time()
        for card in self.presentations.swept(technology, found, now):
            self._device.emit("card", "removed", _attributes(card))
        self._device.publish("card_present", self.presentations.any_present)

    def _is_fresh(self, technology: Technology) -> bool:
        swept_at = self._swept_at.get(technology)
        return swept_at is not None and self._hass.loop.time() - swept_at < MAX_CARD_AGE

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
