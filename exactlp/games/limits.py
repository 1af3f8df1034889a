"""The stated limits on games. docs/games.md lists them for users."""

FILE_BYTES = 256 << 20
PLAYERS = 100_000
RESOURCES = 500_000
