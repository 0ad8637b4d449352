"""The learner of `pretrained_chunker` and `english_chunker`: a frozen network."""
