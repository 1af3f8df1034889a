"""The exact simplex method."""
