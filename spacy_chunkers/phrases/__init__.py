"""A stub for old pickles, which name `spacy_chunkers.phrases.hooks`. See `compat`."""
