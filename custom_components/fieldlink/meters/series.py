"""One series of readings in the journal: its totals, and its hours."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import starmap
import sqlite3
from statistics import fmean
from typing import Any

from .counting import Count, Counter
from .journal import series_id

HOUR = 3600
_LONGEST_UNDATED = 31 * 24 * HOUR


def hour_of(at: int) -> int:
    """The hour that a reading closes or falls in: 13:00 belongs to 12:00."""
    return (at - 1) // HOUR * HOUR


class Series:
    """The readings of one input, with running totals. Valid in one transaction."""

    def __init__(self, db: sqlite3.Connection, name: str) -> None:
        self.id = series_id(db, name)
        self._db = db

    def catch_up(self, counter: Counter | None) -> None:
        """Work out what new readings change, and mark it for import."""
        (changed_from,) = self._db.execute(
            "SELECT changed_from FROM series WHERE id = ?", (self.id,)
        ).fetchone()
        if changed_from is None:
            return
        if counter:
            stale_from = self._recount(counter, changed_from)
        else:
            before = self._one("at", "at < ? ORDER BY at DESC", changed_from)
            stale_from = before[0] if before else 0
        self._db.execute(
            "UPDATE series SET changed_from = NULL WHERE id = ?", (self.id,)
        )
        self._db.execute(
            "UPDATE imports SET stale_from = min(:at, ifnull(stale_from, :at))"
            " WHERE series = :id",
            {"id": self.id, "at": stale_from // HOUR * HOUR},
        )

    def hours(self) -> range:
        """From the first hour with a row to the last. A sum's first row is its zero."""
        first = self._one("at, span", "NOT preset ORDER BY at")
        if first is None:
            return range(0)
        at, span = first
        start = (at - span) if span else self.origin().at - HOUR
        (last,) = self._one("at", "1 ORDER BY at DESC")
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

    def latest(self) -> tuple[Count, float] | None:
        """The last believed count, or the preset that followed it, and the total."""
        found = self._one("at, value, total", "total IS NOT NULL ORDER BY at DESC")
        if found is None:
            return None
        preset = self._one("at, value", "at > ? AND preset ORDER BY at DESC", found[0])
        return Count(*(preset or found[:2])), found[2]

    def totals_at(self, times: range | list[int]) -> Iterator[float]:
        """The total at each of these rising times, spread evenly between counts."""
        before = self._one(
            "at, total", "at <= ? AND total IS NOT NULL ORDER BY at DESC", times[0]
        )
        before = before or (self.origin().at, 0.0)
        points = self._select(
            "at, total", "at > ? AND total IS NOT NULL ORDER BY at", times[0]
        )
        after = points.fetchone()
        for time in times:
            while after and after[0] <= time:
                before, after = after, points.fetchone()
            if after is None or time <= before[0]:
                yield before[1]
            else:
                share = (time - before[0]) / (after[0] - before[0])
                yield before[1] + share * (after[1] - before[1])

    def total_at(self, time: int) -> float:
        return next(self.totals_at([time]))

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

    def _recount(self, counter: Counter, changed_from: int) -> int:
        found = self._one(
            "at, value, total", "at < ? AND settled ORDER BY at DESC", changed_from
        )
        if found is None and not self.hours():
            return 0
        start, total = (Count(*found[:2]), found[2]) if found else (self.origin(), 0.0)
        rows = self._select(
            "at, value, preset", "at > ? ORDER BY at", start.at
        ).fetchall()
        totals = [
            (start.at, total, True),
            *counter.totals(start, total, starmap(Count, rows)),
        ]
        self._db.executemany(
            "UPDATE readings SET total = ?, settled = ? WHERE series = ? AND at = ?",
            ((total, settled, self.id, at) for at, total, settled in totals),
        )
        return start.at if found else 0

    def _select(self, columns: str, where: str, *values: int) -> sqlite3.Cursor:
        query = f"SELECT {columns} FROM readings WHERE series = ? AND {where}"
        return self._db.execute(query, (self.id, *values))

    def _one(self, columns: str, where: str, *values: int) -> Any:
        return self._select(columns, f"{where} LIMIT 1", *values).fetchone()
