"""The parts that serve one module: its values, writes, relays and lamps."""
