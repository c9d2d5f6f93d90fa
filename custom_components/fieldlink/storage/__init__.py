"""SQLite files, and the reading journal with all that devices have reported.

`database` opens and upgrades a file, and `thread` runs jobs on it. The access store
uses these two as well. `journal` reads and writes the tables of `journal_format`, in
the order that `scheduler` allows, and `outbox` delivers the stored events.

- A *series* holds the *readings* of one input.
- A *record* is something that happened, such as an alarm or a message. Its key makes
  it known when it comes again.
- A *document* is one JSON value, which each write replaces.
- An *owner* is the name under which a device keeps its records and its document.

The tables keep the names of their first release: `notes` holds the records, `source`
is an owner, `slot` is a meter's journal id, and `recipe` is a settings fingerprint.
"""
