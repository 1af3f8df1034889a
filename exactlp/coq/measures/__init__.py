"""The theorems about games, for the built-in measures that have one in Coq."""
