"""Collects the cards that are shown for a person's form, or for a search."""

import asyncio
from dataclasses import dataclass, field
from typing import NamedTuple

from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers.dispatcher import async_dispatcher_connect

from ...base.entities.cards import SCANNED
from ...base.entities.device import SIGNAL_EVENT, Attributes
from ...base.runtime.supervisor import loop_time
from ..model.people import Person

_WAIT_FOR_CARD = 60.0
# A browser that was closed leaves its form open, and must not hide strangers for good.
_COLLECT_FOR = 300.0
_MOST_OFFERED = 10


class ShownCard(NamedTuple):
    """A card at a reader, and the name of who holds it or did so last."""

    tag_id: str
    reader: str
    holder: str | None = None
    former_holder: str | None = None
    was_awaited: bool = False


@dataclass(eq=False)
class Enrolment:
    """The cards that have been shown for one form."""

    person_id: str | None
    offered: dict[str, ShownCard] = field(default_factory=dict)
    """By tag id. The latest is last."""
    _collects_until: float = 0
    _awaited: asyncio.Future[ShownCard] | None = None
    _reader: str | None = None

    def collect(self) -> None:
        """For some minutes, take every card that is nobody's."""
        self._collects_until = loop_time() + _COLLECT_FOR

    def stop_collecting(self) -> None:
        self._collects_until = 0

    async def async_wait(self, reader: str | None) -> ShownCard | None:
        """The next card at that reader or at any, if one comes within a minute."""
        self.stop_collecting()
        self.offered.clear()
        awaited = asyncio.get_running_loop().create_future()
        self._awaited, self._reader = awaited, reader
        try:
            await asyncio.wait([awaited], timeout=_WAIT_FOR_CARD)
        finally:
            self._awaited = None
        return awaited.result() if awaited.done() else None

    def take(self, card: ShownCard, holder: Person | None) -> bool:
        """Look at a card. True if it was shown for this form, and not for a door."""
        if self._awaited and not self._awaited.done():
            if self._reader not in (None, card.reader):
                return False
            if holder and holder.id != self.person_id:
                # At any reader, it is just somebody going in.
                if self._reader:
                    self._awaited.set_result(card._replace(holder=holder.name))
                return False
            self.offered[card.tag_id] = card._replace(was_awaited=True)
            self._awaited.set_result(card)
            return True
        if holder or loop_time() >= self._collects_until:
            return False
        self.offered.pop(card.tag_id, None)
        self.offered[card.tag_id] = card
        if len(self.offered) > _MOST_OFFERED:
            del self.offered[next(iter(self.offered))]
        # Nobody has asked for it, so a withdrawn card is refused all the same.
        return card.former_holder is None


async def async_next_card(hass: HomeAssistant, reader: str | None) -> str | None:
    """Overhear the next tag id at that reader or any, if one comes within a minute."""
    heard: asyncio.Future[str] = hass.loop.create_future()

    @callback
    def on_event(entity_id: str, event_type: str, attributes: Attributes) -> None:
        if event_type == SCANNED and reader in (None, entity_id) and not heard.done():
            heard.set_result(attributes["tag_id"])

    stop_listening = async_dispatcher_connect(hass, SIGNAL_EVENT, on_event)
    try:
        await asyncio.wait([heard], timeout=_WAIT_FOR_CARD)
    finally:
        stop_listening()
    return heard.result() if heard.done() else None
