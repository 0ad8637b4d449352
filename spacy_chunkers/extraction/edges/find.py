"""The function `edges`."""

from collections.abc import Callable, Iterator, Mapping
from functools import cache
from itertools import groupby
from operator import attrgetter

from spacy.tokens import Doc

from ...pipeline.outline import read_outline
from ...pipeline.syntax.tree import Tree
from ...pipeline.triple_groups import PHRASES_KEY
from ..facts.find import drafts_of
from .edge import Edge


@cache
def _rules() -> tuple[Callable, Callable]:
    """They import numba, for the keys of terms. An import statement would be slow for each Doc."""
    from .ends import alias_keys
    from .sentences import EdgeFinder

    return alias_keys, EdgeFinder


def edges(
    doc: Doc, spans_key: str = PHRASES_KEY, *, aliases: Mapping[str, str] | None = None
) -> Iterator[Edge]:
    """Yield the binary relations that the Doc's facts state, in the order of their verbs.

    Args:
        doc: A Doc that `english_phrases` has processed.
        spans_key: The `spans_key` of that component.
        aliases: The name that each of some pronouns or phrases stands for, as in
            `{"we": "Acme"}`. It applies to all their forms, such as `We` and `us`.
    """
    alias_keys, make_finder = _rules()
    names, outline = alias_keys(aliases), read_outline(doc, spans_key, "edges")
    tree, found = Tree(doc, outline), []
    drafts, contexts = drafts_of(tree)
    if stated := [draft for draft in drafts if draft.subject]:
        finder = make_finder(tree, drafts, contexts, names)
        for _, own in groupby(stated, attrgetter("sentence")):
            found += finder.of_a_sentence(list(own))
    tree.release()
    return iter(found)
