"""Tells a new presentation of a card from a repeat of a held one. No I/O."""

from collections.abc import Iterable
from dataclasses import dataclass

from ...protocols.umka200.models import Card, Technology

# Fewer may be someone tapping impatiently.
_SIGHTINGS_OF_A_REPEAT = 4
# On a line that keeps losing replies, a card must still be able to leave.
_MAX_DOUBTS = 3


@dataclass(slots=True)
class _Presentation:
    announced: bool
    sightings: int = 0
    doubts: int = 0
    missing_since: float | None = None


class Presentations:
    """The cards that are at the reader, or were within the hold-off.

    The hold-off runs only between polls that missed the card. So a busy line, an
    outage or a lost reply never turns a held card into a second scan.
    """

    def __init__(
        self, hold_off: float, repeating: Iterable[Technology], held: Iterable[Card]
    ) -> None:
        self.repeating = set(repeating)
        """The technologies for which this reader is known to repeat a held card."""
        self._hold_off = hold_off
        self._cards = {card: _Presentation(announced=False) for card in held}

    @property
    def cards(self) -> list[Card]:
        return list(self._cards)

    @property
    def any_present(self) -> bool:
        return any(
            card.technology in self.repeating and presentation.sightings
            for card, presentation in self._cards.items()
        )

    def is_waiting_for(self, technology: Technology) -> bool:
        return any(card.technology is technology for card in self._cards)

    def seen(self, card: Card) -> bool:
        """Note a fresh sighting. True if it is a scan."""
        is_new = card not in self._cards
        presentation = self._cards.setdefault(card, _Presentation(announced=True))
        presentation.missing_since = None
        presentation.doubts = 0
        presentation.sightings += 1
        if presentation.sightings >= _SIGHTINGS_OF_A_REPEAT:
            self.repeating.add(card.technology)
        return is_new

    def left_over(self, card: Card) -> None:
        """Note a card of unknown age. If it is still held, its repeats are no scan."""
        presentation = self._cards.setdefault(card, _Presentation(announced=False))
        presentation.missing_since = None

    def lost_track(self, technology: Technology) -> None:
        """A reply was lost, and may have held any of the cards."""
        for card, presentation in self._cards.items():
            if card.technology is technology and presentation.doubts < _MAX_DOUBTS:
                presentation.doubts += 1
                presentation.missing_since = None

    def after_outage(self) -> None:
        for presentation in self._cards.values():
            presentation.missing_since = None

    def swept(self, technology: Technology, found: set[Card], now: float) -> list[Card]:
        """Note that a table was read to its end. Returns the cards to call removed."""
        removed = []
        for card, presentation in list(self._cards.items()):
            if card.technology is not technology or card in found:
                continue
            if presentation.missing_since is None:
                presentation.missing_since = now
            elif now - presentation.missing_since >= self._hold_off:
                del self._cards[card]
                if presentation.announced and technology in self.repeating:
                    removed.append(card)
        return removed
