"""Measures every figure in the docs. See docs/development/benchmarks.md."""
