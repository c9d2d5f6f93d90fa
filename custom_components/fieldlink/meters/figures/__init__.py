"""Works out use, dials and cost from the journal. It runs in the journal's thread.

Each builds on the ones above it.

    series      one input's counts, with their running totals
    succession  the physical meters, and which counts are whose
    curve       the use that the counts give; `gaps` adds that between two dials
    counted     the same, with the dials
    usage       the same, with the `corrections`
    costs       the price of that use, by zone

`summary`, `balance` and `reports` read them, and `edits` tries a change on them.
"""
