"""What every numba kernel builds on: the compiler settings and explicit vectors.

Importing numba is slow, and spaCy imports this package in every process that makes a pipeline.
So modules that load at that point import kernels inside the functions that use them.
"""
