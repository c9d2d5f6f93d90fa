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
JOURNAL = FileFormat("fieldlink_journal.db", (_FORMAT_1, _FORMAT_2))
