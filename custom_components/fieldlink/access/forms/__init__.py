"""The flow that adds doors and people, and the form of each."""
