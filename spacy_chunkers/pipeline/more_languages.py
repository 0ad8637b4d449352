"""Languages that `transformer_chunker` reads, and spaCy lacks. They have spaCy's default rules.

The entry points in `pyproject.toml` name them, as attributes of this module. spaCy prefers an entry
point to a class that a program has registered, so each attribute gives way to any other class.
"""

from functools import cache
from importlib import metadata

import catalogue
from spacy.language import Language


def __getattr__(code: str) -> type[Language]:
    points = metadata.entry_points(group="spacy_languages", name=code)
    if not points:
        raise AttributeError(code)
    if registered := catalogue.REGISTRY.get(("spacy", "languages", code)):
        return registered
    if other := next((point for point in points if point.module != __name__), None):
        return other.load()
    return _plain_language(code)


@cache
def _plain_language(code: str) -> type[Language]:
    return type(code, (Language,), {"lang": code, "__module__": __name__})
