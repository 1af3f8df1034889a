"""The stated limits on games. docs/games.md lists them for users."""

FILE_BYTES = 256 << 20
PLAYERS = 100_000
RESOURCES = 500_000

PROFILES = 1 << 30
WALK_STATES = 1 << 28
TABULATED_LOADS = 1 << 18
"""Over all resources whose latency is not a polynomial with non-negative coefficients."""
TABLE_BYTES = 256 << 20
"""Of all the scaled latencies that the enumeration holds."""
LISTED_EQUILIBRIA = 100_000
NFG_PAYOFFS = 1 << 22
LP_PLAYERS = 200
LP_ENTRIES = 500_000
"""Rows of LP(K,O), times resources in use, times degree + 1."""
FAMILY_SIZE = 500
"""Of t and n1 in the paper's families, whose size is quadratic in them."""
