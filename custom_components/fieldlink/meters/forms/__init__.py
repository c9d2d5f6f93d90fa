"""The option steps that every family with meters has."""
