"""What is read from finished Docs: triples and facts."""
