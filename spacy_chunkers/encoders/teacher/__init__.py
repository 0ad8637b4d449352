"""The network of `transformer_chunker`: a few trained layers on a frozen transformer."""
