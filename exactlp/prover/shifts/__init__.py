"""The shift search, by Taylor shifts."""
