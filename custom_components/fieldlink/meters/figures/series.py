"""One series of readings in the journal: its totals, and its hours."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
import sqlite3
from statistics import fmean
from typing import Any, NamedTuple

from ...const import DAY, FOR_EVER, HOUR
from ...storage.journal import Origin, series_id
from ..model.counting import ANY_VALUE, LOOKAHEAD, Count, Counter

_LONGEST_UNDATED = 31 * DAY
_SETTING_UP = 7 * DAY
_COUNT_COLUMNS = "at, value, total"
_BELIEVED = "total IS NOT NULL"


def hour_of(at: int) -> int:
    """The hour that a reading closes or falls in: 13:00 belongs to 12:00."""
    return (at - 1) // HOUR * HOUR


class BelievedCount(NamedTuple):
    """A believed count, and all that was counted up to it."""

    at: int
    value: float
    total: float


class Series:
    """The readings of one input, with running totals. Valid in one transaction."""

    def __init__(self, db: sqlite3.Connection, name: str) -> None:
        self.id = series_id(db, name)
        self._db = db

    def catch_up(self, counter: Counter | None) -> int | None:
        """Count new readings. Returns the time after which anything has changed."""
        (changed_from,) = self._db.execute(
            "SELECT changed_from FROM series WHERE id = ?", (self.id,)
        ).fetchone()
        if changed_from is None:
            return None
        self._db.execute(
            "UPDATE series SET changed_from = NULL WHERE id = ?", (self.id,)
        )
        if counter:
            changed_from = self._recount(counter, changed_from)
        where = f"at < ? AND {_BELIEVED}" if counter else "at < ?"
        before = self._one("at", f"{where} ORDER BY at DESC", changed_from)
        return int(before[0]) if before else 0

    def set_device(self, serial: str) -> None:
        """Note which device counts. Another one's counts are a new beginning."""
        (known,) = self._db.execute(
            "SELECT device FROM series WHERE id = ?", (self.id,)
        ).fetchone()
        if known == serial:
            return
        self._db.execute("UPDATE series SET device = ? WHERE id = ?", (serial, self.id))
        if known and (last := self._one("at", "1 ORDER BY at DESC")):
            boundary = Count(last[0] + 1, ANY_VALUE, preset=True)
            self.add(Origin.NEW_DEVICE, [boundary])
            self._db.execute(
                "UPDATE series SET closed_until = ? WHERE id = ?",
                (boundary.at, self.id),
            )

    def add(self, origin: Origin, counts: Iterable[Count]) -> bool:
        """Add counts that the device did not report. True if any was new."""
        is_new = False
        for count in counts:
            if self._db.execute(
                "INSERT OR IGNORE INTO readings (series, at, value, preset, origin)"
                " VALUES (?,?,?,?,?)",
                (self.id, *count, origin),
            ).rowcount:
                self._changed(count.at)
                is_new = True
        return is_new

    def withdraw(self, times: Iterable[int]) -> None:
        """Remove reported counts that have turned out to be of something else."""
        for at in times:
            if self._db.execute(
                "DELETE FROM readings WHERE series = ? AND at = ? AND origin = ?",
                (self.id, at, Origin.DEVICE),
            ).rowcount:
                self._changed(at)

    def set_dials(self, counts: Iterable[Count]) -> None:
        """Make these the only counts that the user has typed."""
        for (at,) in self._db.execute(
            "DELETE FROM readings INDEXED BY readings_not_reported"
            " WHERE series = ? AND origin > 0 AND origin = ? RETURNING at",
            (self.id, Origin.DIAL),
        ).fetchall():
            self._changed(at)
        self.add(Origin.DIAL, counts)

    def hours(self) -> range:
        """From the first hour with a row to the last. A sum's first row is its zero."""
        first = self._one("at, span", "NOT preset ORDER BY at")
        if first is None:
            return range(0)
        at, span = first
        start = (at - span) if span else self.origin().at - HOUR
        (last,) = self._one("at", "NOT preset ORDER BY at DESC")
        return range(start // HOUR * HOUR, hour_of(last) + HOUR, HOUR)

    def origin(self) -> Count:
        """The count at which the total is zero.

        Counts without a date are placed just ahead of the first dated one, if they
        lead up to it: their pulses would be lost otherwise.
        """
        first = Count(*self._one("at, value", "NOT preset ORDER BY at"))
        lowest, span = self._db.execute(
            "SELECT min(value), max(stamp) - min(stamp) FROM undated WHERE series = ?",
            (self.id,),
        ).fetchone()
        if lowest is None or lowest >= first.value:
            return first
        return Count(first.at - min(span, _LONGEST_UNDATED) - HOUR, lowest)

    def count_at_zero(self) -> float:
        """The count with no use yet. An installer may set it in the first days."""
        origin = self.origin()
        where = f"at < ? AND value > 0 AND {_BELIEVED} ORDER BY at"
        found = self._one("value - total", where, origin.at + _SETTING_UP)
        return origin.value or (found[0] if found else 0.0)

    def before(self, at: int = FOR_EVER) -> BelievedCount | None:
        """The last believed count up to a time."""
        found = self._one(
            _COUNT_COLUMNS, f"at <= ? AND {_BELIEVED} ORDER BY at DESC", at
        )
        return BelievedCount(*found) if found else None

    def after(self, at: int) -> BelievedCount | None:
        """The first believed count after a time."""
        found = self._one(_COUNT_COLUMNS, f"at > ? AND {_BELIEVED} ORDER BY at", at)
        return BelievedCount(*found) if found else None

    def measured(self, start: int, end: int) -> list[BelievedCount]:
        """The believed counts in a period that were really read, both ends included."""
        where = f"at BETWEEN ? AND ? AND {_BELIEVED} AND origin != ? ORDER BY at"
        found = self._select(_COUNT_COLUMNS, where, start, end, Origin.RECORDER)
        return [BelievedCount(*row) for row in found]

    def counts_on_from(self, last: BelievedCount) -> Count | None:
        """What the next count will be compared with. None while one is in doubt."""
        found = self._one("at, value, preset", "at >= ? ORDER BY at DESC", last.at)
        return Count(*found) if found[0] == last.at or found[2] else None

    def totals_at(self, times: Sequence[int]) -> Iterator[float]:
        """The total at each of these rising times, spread evenly between counts."""
        before: Any = None
        after: Any = None
        for time in times:
            # Reading on is quicker than a search only for a time that is near.
            if before is None or (after and time > after[0] + DAY):
                where = f"at <= ? AND {_BELIEVED} ORDER BY at DESC"
                before = self._one("at, total", where, time) or (self.origin().at, 0.0)
                where = f"at > ? AND {_BELIEVED} ORDER BY at"
                believed_counts = self._select("at, total", where, time)
                after = believed_counts.fetchone()
            while after and after[0] <= time:
                before, after = after, believed_counts.fetchone()
            if after is None or time <= before[0]:
                yield before[1]
            else:
                share = (time - before[0]) / (after[0] - before[0])
                yield before[1] + share * (after[1] - before[1])

    def means(self, hours: range) -> Iterator[tuple[int, float, float, float]]:
        """Hour, time-weighted mean, minimum and maximum, of each hour with readings."""
        parts = defaultdict(list)
        previous = hours.start
        columns = "at, span, value, lowest, highest"
        for at, span, *values in self._select(
            columns, "at > ? ORDER BY at", hours.start
        ):
            start, end = max(at - span, previous), min(at, hours.stop)
            for hour in range(start // HOUR * HOUR, end if start < end else 0, HOUR):
                parts[hour].append((min(end, hour + HOUR) - max(start, hour), *values))
            if (previous := at) >= hours.stop:
                break
        for hour, found in parts.items():
            weights, means, lows, highs = zip(*found, strict=True)
            yield hour, fmean(means, weights), min(lows), max(highs)

    def _changed(self, at: int) -> None:
        self._db.execute(
            "UPDATE series SET changed_from = min(:at, ifnull(changed_from, :at))"
            " WHERE id = :id",
            {"id": self.id, "at": at},
        )

    def _recount(self, counter: Counter, changed_from: int) -> int:
        """Work out the totals again. Returns the earliest time of a change."""
        if not self.hours():
            return 0
        start, total, pace = self._resume_point(changed_from)
        rows = self._select(
            "at, value, preset, origin, total, settled", "at >= ? ORDER BY at", start.at
        ).fetchall()
        stored = {row[0]: row[4:] for row in rows}
        counts = _counts(start, [row[:4] for row in rows if row[0] > start.at])
        totals = [(start.at, total, True), *counter.totals(start, total, counts, pace)]
        changes = [new for new in totals if stored.get(new[0], new[1:]) != new[1:]]
        self._db.executemany(
            "UPDATE readings SET total = ?, settled = ? WHERE series = ? AND at = ?",
            ((total, settled, self.id, at) for at, total, settled in changes),
        )
        return min([changed_from, *(change[0] for change in changes)])

    def _resume_point(self, changed_from: int) -> tuple[Count, float, float | None]:
        """A count that the change cannot affect, its total, and the pace before it."""
        where = f"at < ? ORDER BY at DESC LIMIT 1 OFFSET {LOOKAHEAD}"
        (limit,) = self._select("at", where, changed_from).fetchone() or (0,)
        found = self._one(_COUNT_COLUMNS, "at <= ? AND settled ORDER BY at DESC", limit)
        if found is None or (before := self.before(found[0] - 1)) is None:
            return self.origin(), 0.0, None
        at, value, total = found
        return Count(at, value), total, (total - before.total) / (at - before.at)

    def _select(self, columns: str, where: str, *values: int) -> sqlite3.Cursor:
        query = f"SELECT {columns} FROM readings WHERE series = ? AND {where}"
        return self._db.execute(query, (self.id, *values))

    def _one(self, columns: str, where: str, *values: int) -> Any:
        return self._select(columns, f"{where} LIMIT 1", *values).fetchone()


def set_device(db: sqlite3.Connection, names: Iterable[str], serial: str) -> None:
    """Note which device counts these series, ahead of any reading from it."""
    for name in names:
        Series(db, name).set_device(serial)


def _counts(start: Count, rows: list[tuple[int, float, bool, int]]) -> list[Count]:
    """The rows as counts. One from the recorder never exceeds the next real one."""
    # Dials that the user typed for an exchange say more than a new device's row.
    origins = [None, *(row[3] for row in rows), None]
    rows = [
        row
        for row, before, after in zip(rows, origins, origins[2:], strict=False)
        if row[3] != Origin.NEW_DEVICE or Origin.DIAL not in (before, after)
    ]
    counts = [Count(*row[:3]) for row in rows]
    floor, waiting = start.value, list[int]()
    for index, (_, value, _, origin) in enumerate(rows):
        if origin == Origin.RECORDER:
            waiting.append(index)
            continue
        for earlier in waiting if value >= floor else ():
            lower = min(counts[earlier].value, value)
            counts[earlier] = counts[earlier]._replace(value=lower)
        floor, waiting = value, []
    return counts
