"""One series of readings in the journal: its totals, and its hours."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from functools import cached_property
import sqlite3
from statistics import fmean
from typing import Any, NamedTuple

from ...const import DAY, FOR_EVER, HOUR
from ...storage.journal import Origin, series_id
from ..model.counting import ANY_VALUE, LOOKAHEAD, Count, Counter, first_sound

_LONGEST_UNDATED = 31 * DAY
_SETTING_UP = 7 * DAY
LONGEST_STEP = HOUR + 600
"""Readings that are closer than this leave no hour to a guess."""
_COUNT_COLUMNS = f"at, value, total, origin != {Origin.RECORDER:d}"
_BELIEVED = "total IS NOT NULL"


def hour_of(at: int) -> int:
    """The hour that a reading closes or falls in: 13:00 belongs to 12:00."""
    return (at - 1) // HOUR * HOUR


class BelievedCount(NamedTuple):
    """A believed count, and all that was counted up to it."""

    at: int
    value: float
    total: float
    was_read: bool = True
    """False if it was worked out from the recorder's hours."""


class Series:
    """The readings of one input, with running totals. Valid in one transaction."""

    def __init__(self, db: sqlite3.Connection, name: str) -> None:
        self.name = name
        self.id = series_id(db, name)
        self._db = db
        self._found: dict[tuple[str, int], BelievedCount | None] = {}
        """The counts that were looked up, as a report asks for each several times."""

    def catch_up(self, counter: Counter | None) -> int | None:
        """Count new readings. Returns the time after which anything has changed."""
        if (changed_from := self.changed_from) is None:
            return None
        self._db.execute(
            "UPDATE series SET changed_from = NULL WHERE id = ?", (self.id,)
        )
        if counter:
            changed_from = self._recount(counter, changed_from)
        where = f"at < ? AND {_BELIEVED}" if counter else "at < ?"
        before = self._one("at", f"{where} ORDER BY at DESC", changed_from)
        return int(before[0]) if before else 0

    @property
    def changed_from(self) -> int | None:
        """The earliest reading that is not counted yet."""
        query = "SELECT changed_from FROM series WHERE id = ?"
        found: int | None = self._db.execute(query, (self.id,)).fetchone()[0]
        return found

    def set_device(self, serial: str, since: int | None = None) -> str | None:
        """Note which device counts, and return the one before.

        Another one's counts are a new beginning: from `since`, if that is known.
        """
        query = "SELECT device FROM series WHERE id = ?"
        known: str | None = self._db.execute(query, (self.id,)).fetchone()[0]
        if known == serial:
            return known
        self._db.execute("UPDATE series SET device = ? WHERE id = ?", (serial, self.id))
        last = self._one("at", "1 ORDER BY at DESC") if known else None
        if at := max(last[0] + 1 if last else 0, since or 0):
            self.add(Origin.NEW_DEVICE, [Count(at, ANY_VALUE, preset=True)])
            self._db.execute(
                "UPDATE series SET closed_until = ? WHERE id = ?", (at, self.id)
            )
        return known

    def marks(self, origin: Origin) -> list[int]:
        """The times of the rows that are no counts, but new beginnings."""
        query = (
            "SELECT at FROM readings INDEXED BY readings_not_reported"
            " WHERE series = ? AND origin > 0 AND origin = ? ORDER BY at"
        )
        return [at for (at,) in self._db.execute(query, (self.id, origin))]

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

    def set_exchanges(self, times: Collection[int]) -> None:
        """Make these the only moments at which another meter's counts begin."""
        for at in set(self.marks(Origin.EXCHANGE)).difference(times):
            self._db.execute(
                "DELETE FROM readings WHERE series = ? AND at = ?", (self.id, at)
            )
            self._changed(at)
        self.add(Origin.EXCHANGE, (Count(at, ANY_VALUE, preset=True) for at in times))

    def reported(self, start: int, end: int) -> list[Count]:
        """The counts and changes of device in a period, and the one on each side."""
        where = f"origin != {Origin.EXCHANGE:d}"
        before = self._one("at", f"{where} AND at <= ? ORDER BY at DESC", start)
        after = self._one("at", f"{where} AND at >= ? ORDER BY at", end)
        limits = before[0] if before else start, after[0] if after else end
        where += " AND at BETWEEN ? AND ? ORDER BY at"
        return [
            Count(*row) for row in self._select("at, value, preset", where, *limits)
        ]

    def first_at(self) -> int | None:
        """The time of the first reading, believed or not."""
        found = self._one("at", "NOT preset ORDER BY at")
        return int(found[0]) if found else None

    def last_at(self, until: int = FOR_EVER) -> int | None:
        """The time of the last reading up to a time, believed or not."""
        found = self._one("at", "NOT preset AND at <= ? ORDER BY at DESC", until)
        return int(found[0]) if found else None

    def first_above(self, value: float, since: int) -> int | None:
        """The time of the first believed count after `since` that is higher."""
        where = f"at > ? AND value > ? AND {_BELIEVED} ORDER BY at"
        found = self._one("at", where, since, value)
        return int(found[0]) if found else None

    def last_rise(self, until: int) -> int | None:
        """The time of the last count up to `until` that has added anything."""
        if (last := self.before(until)) is None:
            return None
        where = "at < ? AND total < ? ORDER BY at DESC"
        lower = self._one("at", where, last.at, last.total)
        risen = self.after(lower[0]) if lower else None
        return risen.at if risen else None

    def gaps(self, start: int, end: int) -> list[tuple[int, int]]:
        """The stretches in a period over which some use is spread by guess."""
        before = self.before(start) or self.after(start)
        after = self.after(end) or self.before(end)
        query = f"""
            SELECT since, at FROM (
                SELECT at, lag(at) OVER w AS since, total - lag(total) OVER w AS step
                FROM readings WHERE series = ? AND at BETWEEN ? AND ? AND {_BELIEVED}
                WINDOW w AS (ORDER BY at)
            ) WHERE at - since > ? AND step > 0
        """
        limits = before.at if before else start, after.at if after else end
        # Most meters have a count at every hour, which is quicker to see. Counts in
        # between must not make up for missing ones.
        hourly = f"at BETWEEN ? AND ? AND (at - ?) % {HOUR} = 0 AND {_BELIEVED}"
        (counts,) = self._one("count(*)", hourly, *limits, limits[0])
        if counts - 1 == (limits[1] - limits[0]) // HOUR:
            return []
        return self._db.execute(query, (self.id, *limits, LONGEST_STEP)).fetchall()

    def gauge_hours(self) -> range:
        """From the first hour with a row to the last."""
        if (first := self._one("at - ifnull(span, 0)", "1 ORDER BY at")) is None:
            return range(0)
        return range(first[0] // HOUR * HOUR, hour_of(self.last_at() or 0) + HOUR, HOUR)

    @cached_property
    def origin(self) -> Count | None:
        """The count at which the total is zero, if there is any.

        Counts without a date are placed just ahead of the first dated one, if they
        lead up to it: their pulses would be lost otherwise.
        """
        rows = self._select("at, value, preset", "1 ORDER BY at LIMIT 8").fetchall()
        if (first := first_sound([Count(*row) for row in rows])) is None:
            found = self._one("at, value", "NOT preset ORDER BY at")
            if found is None:
                return None
            first = Count(*found)
        lowest, span = self._db.execute(
            "SELECT min(value), max(stamp) - min(stamp) FROM undated WHERE series = ?",
            (self.id,),
        ).fetchone()
        if lowest is None or lowest >= first.value:
            return first
        return Count(first.at - min(span, _LONGEST_UNDATED) - HOUR, lowest)

    def count_at_zero(self) -> float:
        """The count with no use yet. An installer may set it in the first days."""
        if (origin := self.origin) is None:
            return 0.0
        where = f"at < ? AND value > 0 AND {_BELIEVED} ORDER BY at"
        found = self._one("value - total", where, origin.at + _SETTING_UP)
        return origin.value or (found[0] if found else 0.0)

    def before(self, at: int = FOR_EVER) -> BelievedCount | None:
        """The last believed count up to a time."""
        return self._believed("at <= ?", "at DESC", at)

    def after(self, at: int) -> BelievedCount | None:
        """The first believed count after a time."""
        return self._believed("at > ?", "at", at)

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
        later: Iterator[Any] | None = None
        for time in times:
            # Reading on is quicker than a search only for a time that is near.
            if before is None or (after and time > after[0] + DAY):
                before = self.before(time) or self._start()
                after, later = self.after(time), None
            while after and after[0] <= time:
                where = f"at > ? AND {_BELIEVED} ORDER BY at"
                later = later or self._select(_COUNT_COLUMNS, where, after[0])
                before, after = after, next(later, None)
            if after is None or time <= before[0]:
                yield before[2]
            else:
                share = (time - before[0]) / (after[0] - before[0])
                yield before[2] + share * (after[2] - before[2])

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

    def _believed(self, where: str, order: str, at: int) -> BelievedCount | None:
        if (key := (where, at)) not in self._found:
            found = self._one(
                _COUNT_COLUMNS, f"{where} AND {_BELIEVED} ORDER BY {order}", at
            )
            self._found[key] = BelievedCount(*found) if found else None
        return self._found[key]

    def _start(self) -> BelievedCount:
        return BelievedCount(self.origin.at if self.origin else 0, 0.0, 0.0)

    def _changed(self, at: int) -> None:
        self._found.clear()
        vars(self).pop("origin", None)
        self._db.execute(
            "UPDATE series SET changed_from = min(:at, ifnull(changed_from, :at))"
            " WHERE id = :id",
            {"id": self.id, "at": at},
        )

    def _recount(self, counter: Counter, changed_from: int) -> int:
        """Work out the totals again. Returns the earliest time of a change."""
        if (origin := self.origin) is None:
            return 0
        start, total, pace = self._resume_point(changed_from) or (origin, 0.0, None)
        if self._db.execute(
            "UPDATE readings SET total = NULL, settled = 0"
            f" WHERE series = ? AND at < ? AND {_BELIEVED}",
            (self.id, origin.at),
        ).rowcount:
            changed_from = 0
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
        self._found.clear()
        return min([changed_from, *(change[0] for change in changes)])

    def _resume_point(self, changed_from: int) -> tuple[Count, float, float] | None:
        """A count that the change cannot affect, its total, and the pace before it."""
        where = f"at < ? ORDER BY at DESC LIMIT 1 OFFSET {LOOKAHEAD}"
        (limit,) = self._select("at", where, changed_from).fetchone() or (0,)
        found = self._one(_COUNT_COLUMNS, "at <= ? AND settled ORDER BY at DESC", limit)
        if found is None or (before := self.before(found[0] - 1)) is None:
            return None
        at, value, total, _ = found
        return Count(at, value), total, (total - before.total) / (at - before.at)

    def _select(self, columns: str, where: str, *values: float) -> sqlite3.Cursor:
        query = f"SELECT {columns} FROM readings WHERE series = ? AND {where}"
        return self._db.execute(query, (self.id, *values))

    def _one(self, columns: str, where: str, *values: float) -> Any:
        return self._select(columns, f"{where} LIMIT 1", *values).fetchone()


def set_device(db: sqlite3.Connection, names: Iterable[str], serial: str) -> None:
    """Note which device counts these series, ahead of any reading from it."""
    for name in names:
        Series(db, name).set_device(serial)


def _counts(start: Count, rows: list[tuple[int, float, bool, int]]) -> list[Count]:
    """The rows as counts. One from the recorder never exceeds the next real one."""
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
