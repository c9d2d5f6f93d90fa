"""Meters as forms and the panel show them. Nothing here changes a meter."""
