"""Whole phrases, by scoring pairs of a first and a last word on a network's states."""
