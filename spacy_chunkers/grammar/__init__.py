"""Rules for the heads of chunks, and for noun phrases as spaCy cuts them. They see no Doc."""
