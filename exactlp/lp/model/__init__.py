"""A linear program, its numbers and its solution."""
