"""The ports that loggers call, and each call's frames and requests."""
