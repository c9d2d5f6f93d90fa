"""Meters, their settings and the rules for them. No Home Assistant, and no I/O."""
