"""Measures every figure in the docs. See docs/figures.md."""
