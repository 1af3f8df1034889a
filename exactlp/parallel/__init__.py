"""Runs the tasks of a long job on threads, processes or a Dask cluster, with checkpoints."""
