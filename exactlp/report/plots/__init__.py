"""Pictures, drawn with Matplotlib: of a row's slack, and of bounds against a parameter."""
