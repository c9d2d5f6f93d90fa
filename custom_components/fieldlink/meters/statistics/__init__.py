"""Keeps the recorder's statistics equal to the figures. Only `importer` is public."""
