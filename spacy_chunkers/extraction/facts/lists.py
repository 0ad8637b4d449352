"""A fact for each item of a list."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import chain, pairwise

from ...languages.english import fact_words
from .complement_roles import Complement
from .draft import Draft
from .tree import COMMA, CONJUNCTION, NOUNS, NP, PP, Extent, Node, Tree


def _separators_in(tree: Tree, chunk: Node) -> Iterator[int]:
    """Those between nouns. In "sales and marketing teams", both modify the last noun."""
    tags = tree.tags[chunk.start : chunk.end]
    places = [at for at in range(1, len(tags) - 1) if tags[at] in ("CC", ",")]
    places = [at for at in places if tags[at - 1] in (*fact_words.NOUNS, "PRP", "CD", ",")]
    if not places:
        return
    last_item = tags[places[-1] + 1 :]
    is_compound = len(last_item) > 1 and fact_words.COMMON_NOUNS.issuperset(last_item)
    is_one_name = tags[0] == "DT" and tags[-1] in fact_words.NAMES
    if not is_one_name and not (is_compound and tags[-1] == "NNS" and len(places) == 1):
        yield from (chunk.start + at for at in places)


def _separators_of(tree: Tree, extent: Extent) -> Iterator[int]:
    node = tree.node_at(extent)
    while node.kind != NP and node.children:
        node = node.children[0]
    for child in node.children or chain([node], node.later_siblings()):
        if child.end > extent[1]:
            return
        if child.kind in (COMMA, CONJUNCTION):
            yield from range(child.start, child.end)
        elif child.kind == NOUNS:
            yield from _separators_in(tree, child)


def _items_of(tree: Tree, extent: Extent) -> list[Extent]:
    """The items of a list. Any other phrase is its own only item."""
    start, end = extent
    separators = list(_separators_of(tree, extent)) if "CC" in tree.tags[start:end] else []
    conjunctions = {tree.words[token] for token in separators if tree.tags[token] == "CC"}
    if conjunctions <= fact_words.AMPERSAND:
        return [extent]
    if tree.words[start] in fact_words.PAIRING_WORDS and start not in separators:
        separators.insert(0, start)
    edges = pairwise([start - 1, *separators, end])
    items = (tree.trimmed(before + 1, after) for before, after in edges if before + 1 < after)
    return [item for item in items if tree.tags[item[0]] != "_SP"]


def _split_after_the_verb(tree: Tree, draft: Draft) -> list[Draft]:
    """At the first list: the object, or else a predicate or what follows a preposition."""
    if draft.object is not None and len(items := _items_of(tree, draft.object)) > 1:
        return [replace(draft, object=item) for item in items]
    for number, (start, end, role) in enumerate(draft.complements):
        node, lead = tree.node_at((start, end)), []
        if node.kind == PP and tree.words[start] not in fact_words.GROUPING_PREPOSITIONS:
            lead = [Complement(start, node.children[0].end, role)]
            node = node.children[min(1, len(node.children) - 1)]
        if node.kind == NP and len(items := _items_of(tree, (node.start, end))) > 1:
            before, after = draft.complements[:number], draft.complements[number + 1 :]
            return [
                replace(draft, complements=[*before, *lead, Complement(*item, role), *after])
                for item in items
            ]
    return [draft]


def per_item(tree: Tree, draft: Draft) -> Iterator[Draft]:
    rests = _split_after_the_verb(tree, draft)
    for subject in [None] if draft.subject is None else _items_of(tree, draft.subject):
        yield from (replace(rest, subject=subject) for rest in rests)
