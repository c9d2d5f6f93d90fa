"""Counts how one device's requests have fared, and tells when its line is poor."""

from collections import Counter, deque
from typing import NamedTuple

from .causes import DAMAGED, GARBAGE, LATE, SILENCE, Cause

PERIOD = 300.0
POOR_SHARE = 0.1
_SOUND_SHARE = 0.03
_BUCKET = 30.0
# Of a device that is seldom asked, older requests count until there are so many.
_ENOUGH = 100
_RECENT = 200
# More misses in a row are an outage, which says nothing of the line.
_LONGEST_RUN = 6
# So many good replies in a row, over so long, show that it is sound again.
_CLEAN_RUN, _CLEAN_TIME = 30, 60.0
_MISSES_OF_AN_OUTAGE = 20
_GOOD, _AWAY, _AWAY_HEARD = "good", "away", "away but heard"
_SHOWN_AS = {
    **dict.fromkeys((SILENCE, _AWAY), "missing"),
    _GOOD: "good",
    LATE: "late",
}


class Verdict(NamedTuple):
    """The share of replies that a poor line loses, and the commonest cause."""

    share: float
    cause: Cause


class ReplyHealth:
    """A line is poor once it has lost over a tenth for five minutes, until sound."""

    def __init__(self) -> None:
        self._buckets: deque[tuple[float, Counter[str]]] = deque()
        self._recent: deque[bool] = deque(maxlen=_RECENT)
        """Whether each was lost."""
        self._run: list[str] = []
        """The misses that have yet to show whether they are an outage."""
        self._away_since: float | None = None
        self._latest_misses: deque[str] = deque(maxlen=_MISSES_OF_AN_OUTAGE)
        self._causes: dict[str, Cause] = {}
        self._lost_at = 0.0
        self._good_in_a_row = 0
        self._suspect_since: float | None = None
        self._is_poor = False

    def note_reply(self, now: float) -> None:
        run, self._run, self._away_since = self._run, [], None
        self._latest_misses.clear()
        for key in run:
            self._count(key, now)
        self._count(_GOOD, now)

    def note_miss(self, cause: Cause, now: float) -> None:
        cause = Cause() if cause.is_silence else cause
        self._causes[cause.key] = cause
        self._run.append(cause.key)
        self._latest_misses.append(cause.key)
        if self._away_since is None and len(self._run) > _LONGEST_RUN:
            self._away_since = now
        if self._away_since is not None:
            away = (_AWAY if key == SILENCE else _AWAY_HEARD for key in self._run)
            self._bucket(now).update(away)
            self._run.clear()

    def note_late(self) -> None:
        """A reply that was counted as missing has come after all."""
        if SILENCE in self._run:
            self._run[self._run.index(SILENCE)] = LATE
            return
        for _, counts in reversed(self._buckets):
            if counts[SILENCE]:
                counts[SILENCE] -= 1
                counts[LATE] += 1
                return

    def counts(self, now: float) -> dict[str, int]:
        """The good, damaged, late and missing replies of the last five minutes."""
        shown = dict.fromkeys(("good", "damaged", "late", "missing"), 0)
        recent = (counts for at, counts in self._buckets if at > now - PERIOD)
        for key, number in sum(recent, Counter(self._run)).items():
            shown[_SHOWN_AS.get(key, "damaged")] += number
        return shown

    def verdict(self, now: float) -> Verdict | None:
        """What is wrong, if the line is poor. Ask every few seconds."""
        if verdict := self._of_a_long_outage(now):
            return verdict
        lost = sum(self._recent)
        share = lost / (len(self._recent) or 1)
        is_clean = (
            self._good_in_a_row >= _CLEAN_RUN and now - self._lost_at >= _CLEAN_TIME
        )
        if is_clean or share <= _SOUND_SHARE:
            self._suspect_since, self._is_poor = None, False
        elif self._suspect_since is None and share > POOR_SHARE and lost > _LONGEST_RUN:
            self._suspect_since = now
        if self._suspect_since is None or now - self._suspect_since < PERIOD:
            return None
        losses = sum((counts for _, counts in self._buckets), Counter[str]())
        del losses[_AWAY], losses[_AWAY_HEARD]
        total = losses.total()
        del losses[_GOOD]
        self._is_poor |= losses.total() > POOR_SHARE * total
        if not (self._is_poor and losses):
            return None
        ((key, _),) = losses.most_common(1)
        # Noise can leave a reply beyond recognition.
        key = DAMAGED if key == GARBAGE and losses.total() < total else key
        return Verdict(losses.total() / total, self._causes.get(key, Cause(key)))

    def _of_a_long_outage(self, now: float) -> Verdict | None:
        """A device that is silent is merely away. One that is heard has a poor line."""
        if self._away_since is None or now - self._away_since < PERIOD:
            return None
        ((key, _),) = Counter(self._latest_misses).most_common(1)
        return None if key == SILENCE else Verdict(1.0, self._causes[key])

    def _count(self, key: str, now: float) -> None:
        self._bucket(now)[key] += 1
        self._recent.append(key != _GOOD)
        if key == _GOOD:
            self._good_in_a_row += 1
        else:
            self._good_in_a_row, self._lost_at = 0, now

    def _bucket(self, now: float) -> Counter[str]:
        buckets = self._buckets
        if not buckets or now - buckets[-1][0] >= _BUCKET:
            buckets.append((now, Counter()))
            kept = sum(counts.total() for _, counts in buckets)
            while (
                buckets[0][0] <= now - PERIOD
                and (kept := kept - buckets[0][1].total()) >= _ENOUGH
            ):
                buckets.popleft()
        return buckets[-1][1]
