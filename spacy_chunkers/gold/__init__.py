"""Gold data: `read_gold`, the reader for `spacy train`, and the inputs of `fit`."""
