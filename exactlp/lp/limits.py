"""How large a program's file and numbers may be. docs/linear-programs.md states the same limits."""

FILE_BYTES = 128 << 20  # After unzipping.
NAME_LENGTH = 1000  # Characters in the name of an LP file's variable.
NUMBER_LENGTH = 100_000  # Characters in one number.
EXPONENT = 10_000  # The size of n in 1en.
# The sum of those sizes over one program's distinct numbers: a short `1e9999` unfolds to 4 kB.
TOTAL_EXPONENT = 200_000_000
