"""The items of a list, and a fact for each of them."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache
from itertools import pairwise

import numpy as np

from ...arrays import Spans
from ...heads.word_roles import role_of
from ...languages.english import fact_words
from ...pipeline.syntax.tree import (
    ADJECTIVE,
    CLAUSE,
    COMMA,
    CONJUNCTION,
    MARK,
    NOUNS,
    NP,
    PP,
    PREPOSITION,
    VP,
    Extent,
    Node,
    Tree,
)
from .complement_roles import Complement
from .draft import Draft

#: If its split lists would give a sentence more facts or edges than this, they stay whole.
MOST_PER_SENTENCE = 200
_QUOTES_AND_BRACKETS = ("``", "''", "-LRB-", "-RRB-")
#: In place of the tag of an ampersand.
_AMPERSAND = "&"


@lru_cache(maxsize=4096)
def _separators_by_tags(tags: tuple[str, ...]) -> list[int]:
    """The places in a noun chunk at which `doc.noun_chunks` splits it."""
    from ...heads.head_rules import NOUN_PHRASE
    from ...heads.links import analyse
    from ...heads.words import IS_AMPERSAND, IS_QUOTE_OR_BRACKET, Words

    flag_of_tag = dict.fromkeys(_QUOTES_AND_BRACKETS, IS_QUOTE_OR_BRACKET) | {
        _AMPERSAND: IS_AMPERSAND
    }
    roles = np.array([role_of(tag, "") for tag in tags], np.uint8)
    words = Words(roles, roles, np.array([flag_of_tag.get(tag, 0) for tag in tags], np.uint8))
    chunk = Spans(np.array([0]), np.array([len(tags)]), np.array([0]))
    items = analyse(words, chunk, np.array([NOUN_PHRASE]), is_head_first=False).noun_phrases
    return [place for one, other in pairwise(items.tolist()) for place in range(one[1], other[0])]


def _separators_in(tree: Tree, start: int, end: int, kind: str) -> list[int]:
    tags = tree.tags[start:end]
    if "CC" not in tags and "," not in tags:
        return []
    if kind == ADJECTIVE:
        return [start + place for place, tag in enumerate(tags) if tag in ("CC", ",")]
    for place, word in enumerate(tree.words[start:end]):
        if word in fact_words.AMPERSAND:
            tags[place] = _AMPERSAND
    return [start + place for place in _separators_by_tags(tuple(tags))]


def _separators_of(tree: Tree, parts: list[Node], extent: Extent) -> list[int]:
    """None is in brackets, before a remark, or between two owners: "Ann and Bob's boat"."""
    found, depth = list[int](), 0
    for node, following in pairwise([*parts, parts[-1]]):
        if node.kind == MARK:
            depth += (tree.tags[node.start] == "-LRB-") - (tree.tags[node.start] == "-RRB-")
        is_before_a_remark = node.kind == COMMA and following.kind in (CLAUSE, VP, PP)
        is_an_owner = following is not node and tree.tags[following.start] == "POS"
        if depth > 0 or is_before_a_remark or is_an_owner:
            continue
        if node.kind in (COMMA, CONJUNCTION):
            found += range(node.start, node.end)
        elif node.kind in (NOUNS, ADJECTIVE):
            start, end = max(node.start, extent[0]), min(node.end, extent[1])
            found += _separators_in(tree, start, end, node.kind)
    return found


def _excludes(tree: Tree, token: int) -> bool:
    """As the "not" of "figs but not plums" does, and that of "not only" does not."""
    is_limited = token + 1 < len(tree.words) and tree.words[token + 1] in fact_words.LIMITERS
    return tree.words[token] in fact_words.EXCLUDING_WORDS and not is_limited


def items_of(tree: Tree, extent: Extent) -> list[Extent]:
    """The items of a list. Any other phrase is its own only item."""
    start, end = extent
    if "CC" not in tree.tags[start:end] and fact_words.WELL.isdisjoint(tree.words[start:end]):
        return [extent]
    separators = _separators_of(tree, tree.parts(start, end), extent)
    conjunctions = {
        tree.words[token] for token in separators if tree.tags[token] not in (",", "_SP")
    }
    if conjunctions <= fact_words.AMPERSAND:
        return [extent]
    if any(_excludes(tree, t) for token in separators for t in range(token, min(token + 2, end))):
        return [extent]
    if tree.words[start] in fact_words.PAIRING_WORDS and start not in separators:
        separators.insert(0, start)
    edges = pairwise([start - 1, *separators, end])
    items = (tree.trimmed(before + 1, after) for before, after in edges if before + 1 < after)
    found = [item for item in items if tree.tags[item[0]] != "_SP"]
    is_of_phrases = any(tree.leaf_at(item[0]).kind == PREPOSITION for item in found[1:])
    return [extent] if is_of_phrases or not found else found  # "a map of Peru and of Chile"


def _subjects(tree: Tree, draft: Draft) -> list[Extent] | list[None]:
    return [None] if draft.subject is None else items_of(tree, draft.subject)


def _split_after_the_verb(tree: Tree, draft: Draft) -> list[Draft]:
    """At the first list: the object, or else a predicate or what follows a preposition."""
    if draft.object is not None and len(items := items_of(tree, draft.object)) > 1:
        return [replace(draft, object=item) for item in items]
    for number, (start, end, role) in enumerate(draft.complements):
        node, lead = tree.node_at((start, end)), []
        if node.kind == PP and tree.words[start] not in fact_words.GROUPING_PREPOSITIONS:
            lead = [Complement(start, node.children[0].end, role)]
            node = node.children[min(1, len(node.children) - 1)]
        if node.kind == NP and len(items := items_of(tree, (node.start, end))) > 1:
            before, after = draft.complements[:number], draft.complements[number + 1 :]
            return [
                replace(draft, complements=[*before, *lead, Complement(*item, role), *after])
                for item in items
            ]
    return [draft]


def per_item(tree: Tree, drafts: list[Draft]) -> Iterator[Draft]:
    choices = [(_subjects(tree, draft), _split_after_the_verb(tree, draft)) for draft in drafts]
    counts: Counter[Node] = Counter()
    for draft, (subjects, rests) in zip(drafts, choices, strict=True):
        counts[draft.sentence] += len(subjects) * len(rests)
    for draft, (subjects, rests) in zip(drafts, choices, strict=True):
        if counts[draft.sentence] > MOST_PER_SENTENCE:
            yield draft
        else:
            yield from (replace(rest, subject=one) for one in subjects for rest in rests)
