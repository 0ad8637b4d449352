"""What a chunker's `fit` takes, besides Docs and Examples that have the gold under its key."""

from collections.abc import Callable
from typing import Any

from spacy.language import Language
from spacy.tokens import Doc
from spacy.training import Example

from ..formats.annotations.doc_layers import ENTITIES, copy_gold, layers_of
from ..formats.annotations.pairs import docs_of_pairs


def gold_for_fit(items: list[Any], pipeline: Callable[[], Language], key: str) -> list[Any]:
    """Pairs become Docs. Where `doc.ents` is the only gold, copies get it under the key."""
    if not all(isinstance(item, Doc | Example) for item in items):
        return list(docs_of_pairs(items, pipeline(), key))
    references = [item if isinstance(item, Doc) else item.reference for item in items]
    if any(key in doc.spans for doc in references) or layers_of(references) != [ENTITIES]:
        return items
    copies = [doc.copy() for doc in references]
    for doc in copies:
        copy_gold(doc, [ENTITIES], key)
    return [
        copy if isinstance(item, Doc) else Example(item.predicted, copy)
        for item, copy in zip(items, copies, strict=True)
    ]
