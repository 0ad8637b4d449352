"""Widening a triple's verb to a negation that stands apart from its group.

A Span has no gaps, so the verb takes in what lies between: "has not, however, paid", and
"do not sell or share". It never takes in a subject or an object.
"""

from typing import NamedTuple

import numpy as np
from spacy.strings import hash_string

from ...arrays import Spans
from ...heads.word_roles import ADVERBS, AUXILIARIES, COMMAS, VERBS, WHITESPACE
from ...heads.words import NOT_FOUND, first_among, is_among, is_one_of
from ...kernels.jit import inner_kernel, kernel
from . import negative_words


def _spellings(words: str) -> np.ndarray:
    cased = {case(word) for word in words.split() for case in (str, str.capitalize, str.upper)}
    return np.array(sorted(map(hash_string, cased)), np.uint64)


_NEGATIONS = _spellings(negative_words.NEGATIONS)
_NO, _LONGER = _spellings("no"), _spellings("longer")
_LIMITERS = _spellings(negative_words.LIMITERS)
_HAVE_OR_DO = _spellings("have has had do does did")
_OR, _AND = _spellings("or / and/or"), _spellings("and")
#: The most tokens between a negation and its verb.
_REACH = 10

#: Coordinated verbs share auxiliaries only if they have one form. Taggers confuse those of a pair.
_BASE, _PAST, _ING, _THIRD = range(1, 5)
_FORM_OF_TAG = {"VB": _BASE, "VBP": _BASE, "VBD": _PAST, "VBN": _PAST, "VBG": _ING, "VBZ": _THIRD}
_FINITE_TAGS = ("VBP", "VBD", "VBZ", "MD")


class Tokens(NamedTuple):
    """Per token of some Docs, whitespace included."""

    words: np.ndarray
    roles: np.ndarray
    forms: np.ndarray
    is_finite: np.ndarray


def forms_of(names: tuple[str, ...]) -> tuple[np.ndarray, np.ndarray]:
    """For each of these Penn tags, its value in `forms` and in `is_finite`."""
    forms = np.array([_FORM_OF_TAG.get(name, 0) for name in names], np.uint8)
    return forms, np.isin(names, _FINITE_TAGS)


@inner_kernel
def _is(tokens: Tokens, token: int, spellings: np.ndarray) -> bool:
    return token < len(tokens.words) and is_one_of(tokens.words[token], spellings)


@inner_kernel
def _denies(tokens: Tokens, token: int) -> bool:
    if _is(tokens, token, _NO):
        return _is(tokens, token + 1, _LONGER)
    return _is(tokens, token, _NEGATIONS) and not _is(tokens, token + 1, _LIMITERS)


@inner_kernel
def _opening_comma(tokens: Tokens, closing: int, floor: int) -> int:
    """That of an insertion with no verb, such as ", in fact,"."""
    for token in range(closing - 1, floor - 1, -1):
        if is_among(tokens.roles[token], VERBS | AUXILIARIES):
            break
        if is_among(tokens.roles[token], COMMAS):
            return token
    return NOT_FOUND


@inner_kernel
def _negation_before(tokens: Tokens, start: int, floor: int) -> int:
    """Where a negation and its auxiliaries start, if only adverbs and insertions follow them."""
    token, has_insertion = start - 1, False
    may_need_an_auxiliary = not tokens.is_finite[start] or tokens.forms[start] == _PAST
    while token >= floor and not _denies(tokens, token):
        if is_among(tokens.roles[token], COMMAS) and may_need_an_auxiliary:
            token, has_insertion = _opening_comma(tokens, token, floor), True
        elif not is_among(tokens.roles[token], ADVERBS | AUXILIARIES | WHITESPACE):
            return start
        token -= 1
    if token < floor:
        return start
    first = token
    while first > floor and is_among(tokens.roles[first - 1], AUXILIARIES):
        first -= 1
    return start if has_insertion and first == token else first


@inner_kernel
def _end_of_negation_after(tokens: Tokens, end: int, ceiling: int) -> int:
    """As in "is no longer" and "was also not"."""
    for token in range(end, ceiling):
        if _denies(tokens, token):
            return min(token + 1 + _is(tokens, token, _NO), ceiling)
        if not is_among(tokens.roles[token], ADVERBS | WHITESPACE):
            break
    return end


@inner_kernel
def _shares_auxiliaries(tokens: Tokens, earlier: int, gap: tuple[int, int], verb: int) -> bool:
    """Whether two verbs have one form, and only a conjunction or a comma in the gap between.

    They also do if the earlier is an auxiliary that an insertion has made look like a main verb.
    """
    first, last = gap[0], gap[1] - 1
    if _is(tokens, earlier, _HAVE_OR_DO) or is_among(tokens.roles[earlier], AUXILIARIES):
        is_closed = first < last and is_among(tokens.roles[last], COMMAS)
        if is_closed and _opening_comma(tokens, last, first) == first:
            return True
    if tokens.forms[earlier] != tokens.forms[verb]:
        return False
    is_joined = False
    for token in range(gap[0], gap[1]):
        is_and = _is(tokens, token, _AND) and not tokens.is_finite[verb]
        if is_and or _is(tokens, token, _OR) or is_among(tokens.roles[token], COMMAS):
            is_joined = True
        elif not is_among(tokens.roles[token], ADVERBS | WHITESPACE):
            return False
    return is_joined


@kernel
def _widen(tokens: Tokens, verbs: np.ndarray, bounds: np.ndarray, groups: np.ndarray) -> None:
    """A row of `groups` is a start and an end, and one of `bounds` is those of its sentence."""
    was_negated = False
    for number, verb in enumerate(verbs):
        start, end = groups[number, 0], groups[number, 1]
        floor, ceiling = max(bounds[number, 0], start - _REACH), bounds[number, 1]
        has_neighbour = number > 0 and verbs[number - 1] >= floor
        if has_neighbour:
            floor = groups[number - 1, 1]
        if number + 1 < len(verbs):
            ceiling = min(ceiling, groups[number + 1, 0])
        groups[number, 0] = _negation_before(tokens, start, floor)
        if is_among(tokens.roles[verb], AUXILIARIES):
            groups[number, 1] = _end_of_negation_after(tokens, end, min(ceiling, end + _REACH))
        is_negated = False
        for token in range(groups[number, 0], groups[number, 1]):
            is_negated |= _denies(tokens, token)
        is_bare = first_among(tokens.roles, start, verb, ~(ADVERBS | WHITESPACE)) == NOT_FOUND
        may_share = has_neighbour and was_negated and is_bare and not is_negated
        if may_share and _shares_auxiliaries(tokens, verbs[number - 1], (floor, start), verb):
            groups[number, 0], is_negated = groups[number - 1, 0], True
        was_negated = is_negated


def with_negations(tokens: Tokens, groups: Spans, verbs: np.ndarray, sentences: Spans) -> Spans:
    """The verb groups, each widened to its negation. `verbs` has each one's main verb."""
    rows = np.column_stack([groups.start, groups.end])
    own = sentences.start.searchsorted(verbs, side="right") - 1
    _widen(tokens, verbs, np.column_stack([sentences.start[own], sentences.end[own]]), rows)
    return Spans(rows[:, 0].copy(), rows[:, 1].copy(), groups.label)
