"""The flow that adds the entry, its options, and the forms of a door and a person."""
