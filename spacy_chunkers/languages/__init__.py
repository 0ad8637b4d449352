"""One profile per language, with the rules and word lists that depend on the language."""
