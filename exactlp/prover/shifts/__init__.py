"""The first search, by Taylor shifts."""
