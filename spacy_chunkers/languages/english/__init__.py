"""English: its profile, the words that the rules for facts use, and verb negation."""
