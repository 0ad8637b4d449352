"""Rules that correct the output of the phrase layers: phrase edges and hyphenated verbs."""

from dataclasses import replace

import numpy as np

from ...arrays import Spans, offsets_of, ranges
from ...features.marks import Mark
from .forward import Verbs
from .outputs import VerbPart


def trimmed(phrases: Spans, marks: np.ndarray, sentence_starts: np.ndarray) -> Spans:
    """Of phrases that become the same, the outer one is kept. One of such marks alone is dropped.

    Only a sentence's first token counts as a bullet, since a phrase may well end in "+" or "-".
    """
    is_firm, first_marks = marks != Mark.EMOJI, marks[sentence_starts]
    is_firm[sentence_starts] &= (first_marks != Mark.BULLET) & (first_marks != Mark.HYPHEN)
    if is_firm[phrases.start].all() and is_firm[phrases.end - 1].all():
        return phrases
    firm, n_firm_before = is_firm.nonzero()[0], offsets_of(is_firm)
    phrases = phrases.select(n_firm_before[phrases.start] < n_firm_before[phrases.end])
    first, last = firm[n_firm_before[phrases.start]], firm[n_firm_before[phrases.end] - 1]
    phrases = replace(phrases, start=first, end=last + 1)
    _, distinct = np.unique(phrases.codes(), return_index=True)
    return phrases.select(distinct).sorted()


def join_hyphenated(verbs: Verbs, joins: np.ndarray, offsets: np.ndarray) -> None:
    """If any part of such a word is a main verb, its last part becomes the only one.

    `joins` marks the hyphens inside words, and `offsets` where the sentences start.
    """
    goes_on = np.append(joins, False)
    goes_on[1:] |= joins
    goes_on[offsets] = False
    is_in_such_a_word = goes_on[:-1] | goes_on[1:]
    mains = (is_in_such_a_word & (verbs.parts == VerbPart.MAIN)).nonzero()[0]
    if not len(mains):
        return
    edges = (~goes_on).nonzero()[0]
    words = edges.searchsorted(mains, side="right") - 1
    is_last_of_its_word = np.append(words[1:] != words[:-1], True)
    mains, words = mains[is_last_of_its_word], words[is_last_of_its_word]
    first, last = edges[words], edges[words + 1] - 1

    distances = verbs.arguments[mains]
    verbs.arguments[last] = np.where(distances == 0, 0, distances - (last - mains)[:, None])
    verbs.margins[last] = verbs.margins[mains]
    verbs.parts[ranges(first, last - first)] = VerbPart.BEFORE
    verbs.parts[last] = VerbPart.MAIN
