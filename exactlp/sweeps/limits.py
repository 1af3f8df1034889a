"""The stated limits on sweeps and walks. docs/sweeps.md lists them for users."""

LOAD = 10**18
"""The largest K or O of a sweep. The kernels take loads up to 2^62."""
EXHAUSTIVE_PAIRS = (10**9 + 1) ** 2
"""Those of the grid 10^9: more than a year on one core."""
PLAYERS = 30
"""For `walks`: 4^30 entry sequences are about as many."""
LISTED = 1_000_000
"""Violations, and tight pairs, in one list."""
