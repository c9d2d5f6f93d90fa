"""Works out use, dials and cost from the journal. It runs in the journal's thread."""
