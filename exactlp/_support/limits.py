"""The stated limits on input. docs/limits.md and docs/sweeps.md list them for users."""

CLAIM_BYTES = 4 << 20
EXPRESSION_CHARACTERS = 1_000_000
TOKENS = 50_000
NESTING = 50
DIGITS = 100_000
"""The most digits in a numerator or a denominator, whether written or computed by an expression."""
ROOT_DIGITS = 5000
"""The most digits in a number under a square root, and in the coefficients that define an irrational."""
POWER_BITS = 10**9
"""The exponent of an irrational, times the bits of the longest coefficient of its minimal polynomial."""
EXPRESSION_WORK = 300_000
"""Arithmetic steps for one expression; a step on long numbers counts as several."""
DEGREE = 100
"""The highest degree of a latency."""
ROW_DEGREE = DEGREE + 1
FIELD_DEGREE = DEGREE + 1
"""The highest degree of the number field that holds all the irrationals of one computation. It allows a
tangent ray at the highest degree, or six unrelated square roots."""
NAMES = 50
"""Unknowns and parameters of a user's own rows."""
PARAMETERS = 6
DIVISORS = 8
"""Different expressions in the parameters that one claim divides by."""
ROWS = DEGREE + 1
"""Latencies, inequalities or side conditions of one claim."""
PLAYERS = 2000
WALK_PLAYERS = 200
TOLL_PLAYERS = 500
SUMMED_TABLE = 30
"""The values in the table of a potential. Its row has a piece for each pair of them."""
DECIMALS = 100
TABLE_CELLS = 10_000
BUDGET = 10**8
EPSILON = 10**9
ROOT_WORK = 3 * 10**9
"""Bit operations, roughly, to tell apart the roots of a polynomial that a user gives."""

SWEEP_LOAD = 10**18
"""The largest K or O of a sweep. The kernels take loads up to 2^62."""
EXHAUSTIVE_PAIRS = (10**9 + 1) ** 2
"""The pairs of the grid 10^9, which take more than a year on one core."""
SEQUENCE_PLAYERS = 30
"""The most players for `walks`, whose 4^30 entry sequences take about as long."""
LISTED_PAIRS = 1_000_000
"""The most violations, and the most tight pairs, that a sweep lists."""
THREADS = 1024
CHECKPOINT_BYTES = 256 << 20
