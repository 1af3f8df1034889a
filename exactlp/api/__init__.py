"""The public calls that put the parts together. Each mirrors the command of its name."""
