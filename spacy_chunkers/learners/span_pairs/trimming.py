"""Taking a list's bullets, and emoji, off the edges of phrases."""

from dataclasses import replace

import numpy as np

from ...arrays import Spans, offsets_of
from ...features.marks import Mark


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
