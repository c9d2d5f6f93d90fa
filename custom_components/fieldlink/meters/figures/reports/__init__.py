"""The rows of reports, and the statements that were closed."""
