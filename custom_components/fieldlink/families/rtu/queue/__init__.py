"""The commands that wait for a logger's call, and how each ends."""
