"""Widening a triple's verb to a negation that stands apart from its group.

A Span has no gaps, so the verb takes in what lies between: "has not, however, paid", and
"do not sell or share". It takes in no other verb's object, and of its subject only a negation
that the model has put at the subject's end.
"""

from collections.abc import Sequence

import numpy as np
from spacy.strings import hash_string
from spacy.tokens import Doc

from ...arrays import Spans
from ...languages.english import fact_words
from ...learners.english_phrases.outputs import LONGEST
from ..outline import Outline
from ..reading.extract import ORTH, Layout
from .negation import denies, is_an_alternative
from .tree import Extent, Tree, Verb
from .verbs import read_verbs

_CASES = (str, str.capitalize, str.upper)
_WORDS = f"{fact_words.NEGATION_TEXT} longer".split()
_SPELLINGS = np.array([hash_string(case(word)) for word in _WORDS for case in _CASES], np.uint64)
#: A verb can share its negation with another only if one of these stands beside it.
_JOINERS = np.array(
    [hash_string(case(word)) for word in ("or", "and", "and/or", "/", ",") for case in _CASES],
    np.uint64,
)


def _docs_to_read(layout: Layout, groups: Spans) -> list[int]:
    """Most have no negation, or only one that lies in the group of the only verb that it denies."""
    words = layout.tokens[:, ORTH]
    negations = np.flatnonzero(np.isin(words, _SPELLINGS))
    own = np.maximum(groups.start.searchsorted(negations, side="right") - 1, 0)
    is_inside = (groups.start[own] <= negations) & (negations < groups.end[own])
    beside = np.column_stack([groups.start[own] - 1, groups.end[own], groups.end[own] + 1])
    may_be_shared = np.isin(words.take(beside, mode="clip"), _JOINERS).any(axis=1)
    chosen = negations[~is_inside | may_be_shared]
    return np.unique(layout.doc_offsets.searchsorted(chosen, side="right") - 1).tolist()


def _widened(
    tree: Tree, verb: Verb, model_subject: Extent | None, earlier: dict[Verb, Extent]
) -> Extent:
    """`earlier` has the result for each negated verb before this one."""
    start, end = verb.start, max([verb.end - 1, *verb.helpers]) + 1
    negation = next((token for token in verb.helpers if denies(tree, token)), start)
    if verb.first <= negation < start:
        start = min(token for token in verb.helpers if token >= verb.first)
    elif negation < start:
        partner = verb.leaf.parent.verbs[verb.place - 1]
        is_adjacent = verb.first - partner.end <= 1 and partner.object != (partner.end, verb.first)
        if is_adjacent and partner in earlier and earlier[partner][0] <= negation:
            start = earlier[partner][0]
    for first, last in filter(None, (model_subject, verb.object)):
        if start < last and first < verb.start:  # as in "Did she not pay?" and "Didn't she pay?"
            start = negation if first <= negation else verb.start
    return (start, end) if end - start <= LONGEST else (verb.start, end)


def with_negations(
    docs: Sequence[Doc], layout: Layout, outlines: Sequence[Outline], groups: Spans
) -> Spans:
    """The verb groups of some Docs, each widened to its negation."""
    starts, ends = groups.start.copy(), groups.end.copy()
    for number in _docs_to_read(layout, groups) if len(groups) else ():
        tree, offset = Tree(docs[number], outlines[number]), layout.doc_offsets[number]
        subjects = {verb: verb.subject for verb in tree.verbs}  # the rules may change them
        read_verbs(tree)
        found: dict[Verb, Extent] = {}
        for row, verb in enumerate(tree.verbs, groups.start.searchsorted(offset)):
            if verb.is_negated:
                start, end = found[verb] = _widened(tree, verb, subjects[verb], found)
                starts[row], ends[row] = offset + start, offset + end
            elif verb.helpers and is_an_alternative(tree, verb.helpers[0] + 1):  # "may or may not"
                starts[row] = offset + verb.helpers[0]
        tree.release()
    return Spans(starts, ends, groups.label)
