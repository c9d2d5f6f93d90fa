"""How the whole installation stands. It reads all families, doors and meters alike.

lines      each line, bus and listener, with the health of its devices
monitor    a line's frames as they pass
attention  what a manager should see to now
"""
