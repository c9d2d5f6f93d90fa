"""The reading journal, and the long-term statistics that are made from it."""
