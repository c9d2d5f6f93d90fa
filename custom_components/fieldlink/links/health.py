"""Counts how one device's requests have fared, and tells when its line is poor."""

from collections import Counter, deque
from typing import NamedTuple

from .causes import DAMAGED, ECHO, GARBAGE, LATE, SILENCE, Cause

PERIOD = 300.0
POOR_SHARE = 0.1
_SOUND_SHARE = 0.03
_BUCKET = 30.0
# Of a device that is seldom asked, older requests count until there are so many.
_ENOUGH = 100
_RECENT = 200
# More silences in a row are an outage, which says nothing of the line.
_LONGEST_RUN = 6
# So many good replies in a row, over so long, show that it is sound again.
_CLEAN_RUN, _CLEAN_TIME = 30, 60.0
_GOOD, _AWAY = "good", "away"
_SHOWN_AS = {
    **dict.fromkeys((SILENCE, ECHO, _AWAY), "missing"),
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
        self._silences: list[str] = []
        """The run that has yet to show whether it is an outage."""
        self._is_away = False
        self._causes: dict[str, Cause] = {}
        self._lost_at = 0.0
        self._good_in_a_row = 0
        self._suspect_since: float | None = None
        self._is_poor = False

    def note_reply(self, now: float) -> None:
        silences, self._silences, self._is_away = self._silences, [], False
        for key in silences:
            self._count(key, now)
        self._count(_GOOD, now)

    def note_miss(self, cause: Cause, now: float) -> None:
        if cause.key not in (SILENCE, ECHO):
            self._causes[cause.key] = cause
            self._count(cause.key, now)
            return
        self._silences.append(SILENCE)
        self._is_away |= len(self._silences) > _LONGEST_RUN
        if self._is_away:
            self._bucket(now)[_AWAY] += len(self._silences)
            self._silences.clear()

    def note_late(self) -> None:
        """A reply that was counted as missing has come after all."""
        if SILENCE in self._silences:
            self._silences[self._silences.index(SILENCE)] = LATE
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
        for key, number in sum(recent, Counter(self._silences)).items():
            shown[_SHOWN_AS.get(key, "damaged")] += number
        return shown

    def verdict(self, now: float) -> Verdict | None:
        """What is wrong, if the line is poor. Ask every few seconds."""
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
        del losses[_AWAY]
        total = losses.total()
        del losses[_GOOD]
        self._is_poor |= losses.total() > POOR_SHARE * total
        if not (self._is_poor and losses):
            return None
        ((key, _),) = losses.most_common(1)
        # Noise can leave a reply beyond recognition.
        key = DAMAGED if key == GARBAGE and losses.total() < total else key
        return Verdict(losses.total() / total, self._causes.get(key, Cause(key)))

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
