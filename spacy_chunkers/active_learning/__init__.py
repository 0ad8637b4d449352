"""Choosing the texts that are most worth labelling, for `suggest`."""
