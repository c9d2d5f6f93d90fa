"""An entry's life: its coordinator, settings, line, retries and replacement."""
