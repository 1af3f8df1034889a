"""The finitely many rows for n players."""
