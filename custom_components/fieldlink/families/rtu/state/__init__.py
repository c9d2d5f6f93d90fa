"""A logger's state, and what each record changes in it and in the journal."""
