"""Rows as files for a spreadsheet. Nothing here knows of people or meters."""
