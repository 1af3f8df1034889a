"""The compiled kernels. Their sources are in ext/, and their types in the stubs beside this file."""
