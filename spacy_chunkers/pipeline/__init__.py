"""The spaCy components: Docs in, arrays out, spans back."""
