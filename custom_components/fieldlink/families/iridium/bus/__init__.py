"""The parts that serve all modules: addresses, searches, polls and broadcasts."""
