"""The stated limits on long runs."""

THREADS = 1024
CHECKPOINT_BYTES = 256 << 20
CONNECT_SECONDS = 4
"""To reach a Dask scheduler."""
VETTING_SECONDS = 10
"""For the workers to say what code they have. One that is slower says so with its first task."""
