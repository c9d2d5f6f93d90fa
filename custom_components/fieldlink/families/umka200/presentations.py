"""Tells a new presentation of a card from a repeat of a held one. No I/O."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from ...protocols.umka200.models import Card, Technology

# Fewer may be someone tapping impatiently.
_SIGHTINGS_OF_A_REPEAT = 4
_SIGHTINGS_OF_A_PERIOD = 10
# On a line that keeps losing replies, a card must still be able to leave.
_MAX_DOUBTS = 3
# A held card is back within its period and this margin. Where no period has been
# measured, a little over half of the hold-off stands in for both.
_PERIOD_FACTOR, _PERIOD_SLACK = 1.5, 0.3
_SHARE_OF_HOLD_OFF = 0.55


@dataclass(slots=True)
class _Presentation:
    announced: bool
    interrupted: bool = False
    """Polling has stopped since it began, so the card may have left and come back."""
    period: float | None = None
    """Mean seconds between its sightings."""
    sightings: int = 0
    doubts: int = 0
    first_seen: float = 0.0
    last_seen: float | None = None
    missing_since: float | None = None

    def interrupt(self) -> None:
        self.interrupted, self.sightings = True, min(self.sightings, 1)
        self.last_seen = self.missing_since = None

    def surely_away(self, empty_at: float) -> float:
        """For how long it was gone. The table would have kept any sighting since."""
        if self.last_seen is None or self.doubts or self.interrupted:
            return 0.0
        return empty_at - self.last_seen


class Presentations:
    """The cards that are at the reader, or were within the hold-off.

    The hold-off runs only while the reader is known not to have seen the card. So a
    busy line, an outage or a lost reply never turns a held card into a second scan.
    A card from before or during an outage is let go sooner, once it stays away for
    longer than a held one would: whoever keeps tapping it is waiting at a door.
    """

    def __init__(self, hold_off: float, stored: Mapping[str, Any]) -> None:
        self.repeating = set(map(Technology, stored.get("repeating", ())))
        """The technologies for which this reader is known to repeat a held card."""
        self._hold_off = hold_off
        self._periods: dict[str, float] = dict(stored.get("periods", {}))
        self._cards = {
            Card(Technology(technology), bytes.fromhex(uid)): _Presentation(
                announced=False,
                interrupted=True,
                period=stored.get("held_periods", {}).get(uid),
            )
            for technology, uid in stored.get("held", ())
        }

    def to_store(self) -> dict[str, Any]:
        """What keeps a card that is held through a reload from scanning again."""
        return {
            "repeating": sorted(self.repeating),
            "periods": dict(self._periods),
            "held": [[card.technology, card.uid.hex()] for card in self._cards],
            "held_periods": {c.uid.hex(): p.period for c, p in self._cards.items()},
        }

    @property
    def any_present(self) -> bool:
        return any(
            card.technology in self.repeating and presentation.sightings
            for card, presentation in self._cards.items()
        )

    def is_waiting_for(self, technology: Technology) -> bool:
        return any(card.technology is technology for card in self._cards)

    def seen(self, card: Card, now: float) -> bool:
        """Note a fresh sighting. True if it is a scan."""
        is_new = card not in self._cards
        held = self._cards.setdefault(card, _Presentation(announced=True))
        if not held.sightings or held.last_seen is None:
            held.first_seen, held.sightings = now, 0
        elif not held.interrupted or held.sightings + 1 == _SIGHTINGS_OF_A_PERIOD:
            held.period = (now - held.first_seen) / held.sightings
        held.sightings += 1
        held.last_seen, held.missing_since, held.doubts = now, None, 0
        if held.sightings >= _SIGHTINGS_OF_A_REPEAT:
            self.repeating.add(card.technology)
        if held.sightings == _SIGHTINGS_OF_A_PERIOD and held.period:
            held.interrupted = False
            shortest = self._periods.get(card.technology, held.period)
            self._periods[card.technology] = round(min(shortest, held.period), 3)
        return is_new

    def left_over(self, card: Card) -> None:
        """Note a card of unknown age. If it is still held, its repeats are no scan."""
        self._cards.setdefault(card, _Presentation(announced=False)).interrupt()

    def lost_track(self, technology: Technology) -> None:
        """Note a lost reply, which may have held any of the cards."""
        for card, presentation in self._cards.items():
            if card.technology is technology and presentation.doubts < _MAX_DOUBTS:
                presentation.doubts += 1
                presentation.missing_since = None
                if presentation.interrupted:
                    presentation.last_seen = None

    def interrupt(self) -> None:
        """Note that polling has stopped."""
        for presentation in self._cards.values():
            presentation.interrupt()

    def swept(
        self,
        technology: Technology,
        found: set[Card],
        now: float,
        empty_at: float | None = None,
    ) -> list[Card]:
        """Note that a table was read to its end. Returns the cards to call removed.

        `empty_at` is when it was asked, if the reader said at once that it is empty.
        """
        removed = []
        for card, presentation in list(self._cards.items()):
            if card.technology is not technology or card in found:
                continue
            if presentation.missing_since is None:
                presentation.missing_since = now
            if self._has_left(technology, presentation, now) or (
                empty_at and presentation.surely_away(empty_at) >= self._hold_off
            ):
                del self._cards[card]
                if presentation.announced and technology in self.repeating:
                    removed.append(card)
        return removed

    def _has_left(
        self, technology: Technology, held: _Presentation, now: float
    ) -> bool:
        assert held.missing_since is not None
        if now - held.missing_since >= self._hold_off:
            return True
        if not held.interrupted:
            return False
        patience = _SHARE_OF_HOLD_OFF * self._hold_off
        if period := self._periods.get(technology):
            patience = _PERIOD_FACTOR * period + _PERIOD_SLACK
        if held.period:
            patience = max(patience, _PERIOD_FACTOR * held.period + _PERIOD_SLACK)
        return now - (held.last_seen or held.missing_since) >= patience
