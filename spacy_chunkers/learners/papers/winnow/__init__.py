"""Regularized Winnow: Zhang, Damerau & Johnson (2002)."""
