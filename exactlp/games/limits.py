"""The stated limits on games, and the words for a size past them. docs/games.md lists them for users."""

from exactlp.errors import InputError

FILE_BYTES = 256 << 20
PLAYERS = 100_000
RESOURCES = 500_000

PROFILES = 1 << 30
"""Profiles that differ only by an exchange of identical players count as one."""
WALK_STATES = 1 << 28
TABULATED_LOADS = 1 << 18
"""The loads of all resources whose latency is not a polynomial with non-negative coefficients."""
TABLE_BYTES = 256 << 20
"""The memory for the scaled latencies that the enumeration holds."""
LISTED_EQUILIBRIA = 100_000
LISTED_CHOICES = 3_000_000
"""Equilibria listed, times the players who have a choice. It shortens the list from 31 such players on."""
NFG_PAYOFFS = 1 << 22
LP_PLAYERS = 200
LP_ENTRIES = 500_000
"""Rows of LP(K,O), times resources in use, times degree + 1."""
FAMILY_SIZE = 500
"""The largest t and n1 in the paper's families, whose size is quadratic in them."""
LAYERED_BYTES = 64 << 20
"""The estimated size of the file of a game that approaches a bound. It is built within a minute."""
QUICK_LAYERED_BYTES = 1 << 20
"""The size of the game that is built at once when the one asked for is past the limits."""
LAYERED_DIGITS = 1000
"""The significant digits of gamma that such a game may be asked to match."""

_LONGEST_SIZE = 10**20


class TooLarge(InputError):
    """An analysis past a stated size."""


def size_text(size: int) -> str:
    """A count, shortened where its digits would fill the screen.

    >>> size_text(3**24), size_text(2**2000), size_text(3**2000)
    ('282429536481', '2^2000', 'over 2^3169')
    """
    if size < _LONGEST_SIZE:
        return str(size)
    power = f"2^{size.bit_length() - 1}"
    return power if size.bit_count() == 1 else f"over {power}"
