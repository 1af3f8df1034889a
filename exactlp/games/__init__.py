"""Concrete games: their files, their exact analysis, and the constructions of worst cases."""
