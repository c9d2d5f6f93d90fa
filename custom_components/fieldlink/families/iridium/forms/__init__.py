"""The flows that add a bus and change its options."""
