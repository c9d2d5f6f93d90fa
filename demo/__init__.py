"""A real Home Assistant with simulated devices."""
