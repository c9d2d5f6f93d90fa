"""Where doors and people are stored: `fieldlink_access.db`, and the subentries."""
