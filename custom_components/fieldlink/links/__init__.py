"""Ways to reach a device. Nothing here imports Home Assistant."""
