"""The parts of `spacy-chunkers train`."""
