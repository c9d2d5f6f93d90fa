"""Changing people and groups, enrolling cards, and showing people as devices."""
