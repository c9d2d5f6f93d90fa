"""Entity descriptions, and the devices that hold their values and events."""
