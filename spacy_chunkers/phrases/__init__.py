"""What other programs read from chunks: their heads, and noun phrases as spaCy cuts them."""
