"""The running doors and people, with their outputs, contacts and entities."""
