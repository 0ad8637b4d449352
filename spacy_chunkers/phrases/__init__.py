"""Only for Docs that version 0.1 pickled, which name `spacy_chunkers.phrases.hooks`."""
