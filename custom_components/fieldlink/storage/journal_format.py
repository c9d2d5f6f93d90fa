"""The tables of the reading journal, as each release has changed them."""

from .database import FileFormat

_FORMAT_1 = """
-- `changed_from` is the earliest reading whose total is not worked out yet.
CREATE TABLE series (
    id INTEGER PRIMARY KEY, name TEXT NOT NULL UNIQUE, changed_from INTEGER
);
-- `value` to `preset` are as reported. `total` and `settled` are derived from them.
CREATE TABLE readings (
    series INTEGER NOT NULL, at INTEGER NOT NULL, value REAL NOT NULL,
    lowest REAL, highest REAL, span INTEGER, preset INTEGER NOT NULL,
    total REAL, settled INTEGER NOT NULL DEFAULT 0,
    PRIMARY KEY (series, at)
) WITHOUT ROWID;
-- Counts whose stamps come from a clock that nothing relates to ours.
CREATE TABLE undated (
    series INTEGER NOT NULL, stamp INTEGER NOT NULL, value REAL NOT NULL,
    PRIMARY KEY (series, stamp, value)
) WITHOUT ROWID;
-- Alarms, messages and the digests of frames: what must be known if it comes again.
CREATE TABLE notes (
    source TEXT NOT NULL, key BLOB NOT NULL, at INTEGER NOT NULL,
    content TEXT, undelivered INTEGER NOT NULL,
    UNIQUE (source, key)
);
CREATE INDEX notes_by_time ON notes (source, at) WHERE content IS NOT NULL;
CREATE INDEX notes_undelivered ON notes (source) WHERE undelivered;
CREATE TABLE documents (source TEXT PRIMARY KEY, content TEXT NOT NULL);
CREATE TABLE imports (
    statistic TEXT PRIMARY KEY, series INTEGER NOT NULL, recipe TEXT,
    stale_from INTEGER, cursor INTEGER, carried TEXT NOT NULL DEFAULT '{}'
);
CREATE INDEX imports_by_series ON imports (series);
"""
_FORMAT_2 = """
-- `device` counts the series now. Readings up to `closed_until` were another one's.
ALTER TABLE series ADD COLUMN device TEXT;
ALTER TABLE series ADD COLUMN closed_until INTEGER NOT NULL DEFAULT 0;
ALTER TABLE readings ADD COLUMN origin INTEGER NOT NULL DEFAULT 0;
CREATE INDEX readings_not_reported ON readings (series, origin, at) WHERE origin > 0;
-- A slot names one thing that one input has measured.
CREATE TABLE settings (slot TEXT PRIMARY KEY, content TEXT NOT NULL);
-- An id of format 1 has no slot until the meter of its series claims it.
CREATE TABLE statistic_ids (id TEXT PRIMARY KEY, slot TEXT UNIQUE, series INTEGER);
INSERT INTO statistic_ids SELECT statistic, NULL, series FROM imports;
DROP TABLE imports;
CREATE TABLE imports (
    slot TEXT PRIMARY KEY, series INTEGER NOT NULL, recipe TEXT NOT NULL,
    due_from INTEGER, changed_from INTEGER, progress TEXT NOT NULL DEFAULT '{}'
);
CREATE INDEX imports_by_series ON imports (series);
CREATE TABLE corrections (
    slot TEXT NOT NULL, start INTEGER NOT NULL, stop INTEGER NOT NULL,
    amount REAL NOT NULL, unit TEXT, weight REAL NOT NULL, adopted INTEGER NOT NULL
);
CREATE INDEX corrections_by_slot ON corrections (slot);
-- The hours in which we moved `sum` and `state` apart, with every earlier version.
CREATE TABLE written (
    slot TEXT NOT NULL, hour INTEGER NOT NULL, difference REAL NOT NULL,
    replaced_after INTEGER
);
CREATE INDEX written_by_hour ON written (slot, hour);
-- Derived: the cost up to the start of each week, for prices with zones.
CREATE TABLE costs (
    slot TEXT NOT NULL, at INTEGER NOT NULL, total REAL NOT NULL,
    PRIMARY KEY (slot, at)
) WITHOUT ROWID;
"""
_FORMAT_3 = """
-- The readings at an exchange are no longer among the counts.
UPDATE series SET changed_from = min(ifnull(changed_from, 1 << 40), (
    SELECT min(at) FROM readings WHERE series = series.id AND origin > 0 AND origin = 2
)) WHERE id IN (SELECT series FROM readings WHERE origin > 0 AND origin = 2);
DELETE FROM readings WHERE origin > 0 AND origin = 2;
-- Derived: the counts after `after` are those of the meter that an entry has fitted.
CREATE TABLE exchanges (
    slot TEXT NOT NULL, entry INTEGER NOT NULL, after INTEGER NOT NULL,
    PRIMARY KEY (slot, entry)
) WITHOUT ROWID;
-- Derived: the series that each statistic follows from.
CREATE TABLE feeds (
    series INTEGER NOT NULL, slot TEXT NOT NULL, PRIMARY KEY (series, slot)
) WITHOUT ROWID;
CREATE INDEX feeds_by_slot ON feeds (slot);
INSERT INTO feeds SELECT series, slot FROM imports;
DROP INDEX imports_by_series;
ALTER TABLE imports DROP COLUMN series;
-- Derived: running totals at the start of each week, which are long to work out.
DROP TABLE costs;
CREATE TABLE checkpoints (
    slot TEXT NOT NULL, name TEXT NOT NULL, at INTEGER NOT NULL, totals BLOB NOT NULL,
    PRIMARY KEY (slot, name, at)
) WITHOUT ROWID;
-- A correction is withdrawn, and never deleted. `withdrawn_at` is NULL while it holds.
ALTER TABLE corrections RENAME TO old_corrections;
CREATE TABLE corrections (
    id INTEGER PRIMARY KEY, slot TEXT NOT NULL,
    start INTEGER NOT NULL, stop INTEGER NOT NULL,
    amount REAL NOT NULL, unit TEXT, weight REAL NOT NULL, adopted INTEGER NOT NULL,
    entered_by TEXT NOT NULL DEFAULT '', entered_at INTEGER NOT NULL DEFAULT 0,
    withdrawn_by TEXT, withdrawn_at INTEGER
);
INSERT INTO corrections (slot, start, stop, amount, unit, weight, adopted)
SELECT * FROM old_corrections ORDER BY rowid;
DROP TABLE old_corrections;
CREATE INDEX corrections_by_end ON corrections (slot, adopted, stop);
-- A meter's row in a closed statement, and all that the closed ones have had of it.
CREATE TABLE closings (
    sensor TEXT NOT NULL, era INTEGER NOT NULL, unit TEXT NOT NULL,
    stop INTEGER NOT NULL, row TEXT NOT NULL, handed_in TEXT NOT NULL,
    closed_by TEXT NOT NULL, closed_at INTEGER NOT NULL,
    UNIQUE (sensor, era, unit, stop)
);
-- What the link to a closed statement gives, until it expires.
CREATE TABLE statement_links (
    token TEXT PRIMARY KEY, digest TEXT NOT NULL UNIQUE, expires INTEGER NOT NULL,
    content TEXT NOT NULL
);
"""
JOURNAL = FileFormat("fieldlink_journal.db", (_FORMAT_1, _FORMAT_2, _FORMAT_3))
