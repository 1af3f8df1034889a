"""Drives the kernels: grids of pairs and entry sequences, cut into tiles and run on threads or on Dask."""
