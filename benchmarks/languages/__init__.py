"""`pretrained_chunker` in the languages of its second network."""
