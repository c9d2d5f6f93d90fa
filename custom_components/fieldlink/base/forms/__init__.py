"""The fields and steps that flows and actions share."""
