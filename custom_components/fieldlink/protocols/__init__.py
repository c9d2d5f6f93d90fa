"""A codec and a client for each family. Nothing here imports Home Assistant."""
