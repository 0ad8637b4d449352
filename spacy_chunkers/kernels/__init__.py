"""What every numba kernel builds on: the compiler settings and explicit vectors."""
