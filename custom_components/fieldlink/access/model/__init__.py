"""Doors, people and log entries as plain values, with their rules. No I/O."""
