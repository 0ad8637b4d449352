"""Deriving flat chunks from the syntax that treebanks hold."""
