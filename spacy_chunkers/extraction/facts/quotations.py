"""Who says a quotation, also where it runs over several sentences."""

from collections.abc import Iterator

from ...languages.english import fact_words
from .tree import Extent, Tree, Verb

#: The most tokens in a quotation, and the most between it and its verb of saying.
_LONGEST, _FURTHEST = 300, 25


def _quotations(tree: Tree) -> Iterator[Extent]:
    """From a double quote to the next."""
    opening = None
    for token, word in enumerate(tree.words):
        if word not in fact_words.DOUBLE_QUOTES:
            continue
        if word in fact_words.OPENING_QUOTES or opening is None or token - opening > _LONGEST:
            opening = None if word in fact_words.CLOSING_QUOTES else token
        else:
            yield opening, token
            opening = None


def _speaker(tree: Tree, opening: int, closing: int) -> Verb | None:
    """That of `"...," Ann said.`, or else of `Ann said, "..."` or of `Ann said. "..."`."""
    sentence = tree.leaf_at(closing).sentence
    after = tree.verbs_between(closing, min(closing + _FURTHEST, sentence.end))
    before = tree.verbs_between(opening - _FURTHEST, opening)
    for verb in (*after[:1], *before[-1:]):
        if tree.words[verb.head] in fact_words.SAYING_VERBS:
            return verb
    return None


def speakers_of(tree: Tree) -> dict[Verb, Verb]:
    """For each verb in a quotation, the verb of saying that brings that in."""
    speakers: dict[Verb, Verb] = {}
    if fact_words.DOUBLE_QUOTES.isdisjoint(tree.words):
        return speakers
    for opening, closing in _quotations(tree):
        if (speaker := _speaker(tree, opening, closing)) is not None:
            speakers |= dict.fromkeys(tree.verbs_between(opening, closing), speaker)
    return speakers
