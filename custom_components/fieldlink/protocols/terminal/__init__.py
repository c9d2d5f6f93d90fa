"""The terminal controller protocol, version 1.08."""
