"""The running doors, with their outputs, contacts, exit buttons and entities."""
