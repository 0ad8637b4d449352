"""Heads for whole phrases: the chunks' heads are joined into a tree, from the inside out."""

from enum import IntEnum

import numpy as np

from ..arrays import Spans, ranges
from ..errors import ChunkerError
from ..kernels.jit import inner_kernel, kernel
from ..learners.english_phrases.outputs import CLAUSE, LABELS, NP, PP, VP
from .head_rules import NOUN_PHRASE, PREPOSITIONAL, VERB_PHRASE
from .word_roles import WHITESPACE
from .words import IS_PUNCTUATION, NOT_FOUND, Words, is_among


class Unit(IntEnum):
    """The largest thing so far that a token is the head of."""

    WHOLE_CLAUSE = CLAUSE
    WHOLE_NP = NP
    WHOLE_VP = VP
    WHOLE_PP = PP
    NOUN = 4
    VERB = 5
    PREPOSITION = 6
    OTHER_WORD = 7
    NO_WORD = 8


#: A phrase takes its head from the first of its parts that is of the earliest kind here.
_PREFERRED = {
    CLAUSE: (Unit.WHOLE_VP, Unit.VERB, Unit.WHOLE_CLAUSE, Unit.OTHER_WORD),
    NP: (Unit.NOUN, Unit.WHOLE_NP, Unit.OTHER_WORD),
    VP: (Unit.VERB, Unit.WHOLE_VP, Unit.OTHER_WORD),
    PP: (Unit.PREPOSITION, Unit.WHOLE_PP, Unit.OTHER_WORD, Unit.VERB),
}
_UNIT_OF_CHUNK = {NOUN_PHRASE: Unit.NOUN, VERB_PHRASE: Unit.VERB, PREPOSITIONAL: Unit.PREPOSITION}
_VERB, _OTHER_WORD, _NO_WORD = int(Unit.VERB), int(Unit.OTHER_WORD), int(Unit.NO_WORD)


def _ranks() -> np.ndarray:
    ranks = np.full((len(LABELS), len(Unit)), len(Unit))
    ranks[:, Unit.NO_WORD] += 1
    for label, units in _PREFERRED.items():
        ranks[label, list(units)] = range(len(units))
    return ranks


_RANKS = _ranks()
_UNITS_BY_KIND = np.array(
    [_UNIT_OF_CHUNK.get(kind, Unit.OTHER_WORD) for kind in range(8)], np.uint8
)


@inner_kernel
def _link_verb_group(heads: np.ndarray, group: np.ndarray) -> None:
    """The main verb takes the place of the group's topmost word, and the others hang from it.

    In what a negation adds before the group, only the topmost words do.
    """
    first, start, end, verb = group[0], group[1], group[2], group[3]
    token = top = verb
    while heads[token] != token:
        token = heads[token]
        if first <= token < end:
            top = token
    outer = verb if heads[top] == top else heads[top]
    for token in range(first, start):
        if heads[token] == token or not first <= heads[token] < start:
            heads[token] = verb
    heads[start:end] = verb
    heads[verb] = outer


@inner_kernel
def _link_phrase(heads: np.ndarray, units: np.ndarray, start: int, end: int, label: int) -> None:
    head = NOT_FOUND
    for token in range(end - 1, start - 1, -1):
        is_free = heads[token] == token
        if is_free and (
            head == NOT_FOUND or _RANKS[label, units[token]] <= _RANKS[label, units[head]]
        ):
            head = token
    for token in range(start, end):
        if heads[token] == token:
            heads[token] = head
    if head != NOT_FOUND:
        units[head] = label


@inner_kernel
def _link_insertion(
    heads: np.ndarray, units: np.ndarray, phrases: np.ndarray, group: np.ndarray
) -> None:
    """A phrase between a negation and its verb keeps a head of its own."""
    for phrase in range(group[4] - 1, -1, -1):
        start, end = phrases[phrase, 0], phrases[phrase, 1]
        if start <= group[0]:
            break
        if end <= group[1]:
            _link_phrase(heads, units, start, end, phrases[phrase, 2])


@kernel
def _link(
    words: Words, groups: np.ndarray, phrases: np.ndarray, units: np.ndarray, heads: np.ndarray
) -> None:
    """A row of `groups` is a widened start, a start, an end, a verb, and the number of phrases
    that start before the group. One of `phrases` is a start, an end and a label.
    """
    for token in range(len(heads)):
        is_no_word = words.flags[token] & IS_PUNCTUATION or is_among(words.roles[token], WHITESPACE)
        if is_no_word and units[token] == _OTHER_WORD:
            units[token] = _NO_WORD
    for group in range(len(groups)):
        _link_insertion(heads, units, phrases, groups[group])
        _link_verb_group(heads, groups[group])
        units[groups[group, 3]] = _VERB
    for phrase in range(len(phrases) - 1, -1, -1):
        _link_phrase(heads, units, phrases[phrase, 0], phrases[phrase, 1], phrases[phrase, 2])


def nest(
    words: Words,
    heads: np.ndarray,
    *,
    chunks: Spans,
    kinds: np.ndarray,
    groups: Spans,
    widened: Spans,
    verbs: np.ndarray,
    phrases: Spans,
) -> None:
    """Extend the `heads` of the chunks in place. `verbs` has the main verb of each verb group.

    `widened` has the groups with their negations. An outer phrase comes before those inside it.
    """
    for spans in (widened, phrases):
        if len(spans) and (spans.start.min() < 0 or spans.end.max() > len(heads)):
            raise ChunkerError("A phrase lies outside its Doc. Run the pipeline on the Doc again.")
    units = np.full(len(heads), _OTHER_WORD, np.uint8)
    lengths = chunks.end - chunks.start
    units[ranges(chunks.start, lengths)] = _UNITS_BY_KIND[kinds].repeat(lengths)
    n_earlier = phrases.start.searchsorted(groups.start)
    group_rows = np.column_stack([widened.start, groups.start, widened.end, verbs, n_earlier])
    phrase_rows = np.column_stack([phrases.start, phrases.end, phrases.label])
    _link(words, group_rows, phrase_rows, units, heads)
