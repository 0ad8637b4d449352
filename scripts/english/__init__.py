"""Builds the weights of `english_chunker`. See docs/english.md."""
