"""Finds the least gamma by the cutting-plane method."""
