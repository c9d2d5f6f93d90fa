"""The reading journal: an SQLite file with all that devices have reported.

`database` opens and upgrades the file. `journal` runs jobs on it in one
thread, in the order that `scheduler` allows, and `outbox` delivers the stored events.

- A *series* holds the *readings* of one input.
- A *record* is something that happened, such as an alarm or a message. Its key makes
  it known when it comes again.
- A *document* is one JSON value, which each write replaces.
- An *owner* is the name under which a device keeps its records and its document.

The tables keep the names of their first release: `notes` holds the records, `source`
is an owner, `slot` is a meter's journal id, and `recipe` is a settings fingerprint.
"""
