"""The TELEOFIS RTU102 and RTU602 protocol, revision 1.6."""
