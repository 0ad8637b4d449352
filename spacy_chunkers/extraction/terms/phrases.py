"""The rules that trim noun phrases, and say which are negated and which continue a term."""

from typing import NamedTuple

import numpy as np

from ...heads.word_roles import (
    ADJECTIVES,
    ADVERBS,
    CONJUNCTIONS,
    DETERMINERS,
    NAMES,
    NOUNS,
    NUMBERS,
    PREPOSITIONS,
    PRONOUNS,
    WHITESPACE,
)
from ...heads.words import (
    IS_POSSESSIVE_MARKER,
    IS_PUNCTUATION,
    IS_QUOTE_OR_BRACKET,
    NOT_FOUND,
    is_among,
)
from ...kernels.jit import inner_kernel, kernel
from ...pipeline.head_marks import DEPENDENT_HEAD, HEAD
from .word_types import (
    ENDS_A_PARAGRAPH,
    ENDS_A_WORD,
    HAS_A_LETTER,
    IS_ALTERNATIVE,
    IS_COMMA,
    IS_LINKING,
    IS_NEGATION,
    IS_NEGATION_WITH_A_LINK,
    IS_PART_OF_A_NAME,
    IS_PRONOUN,
    IS_QUANTIFIER,
    IS_QUANTITY_NOUN,
)

_OPENERS = DETERMINERS | NUMBERS | PRONOUNS
#: These go too if an opener follows: "only the", "up to five", "two or three".
_BEFORE_OPENERS = ADVERBS | PREPOSITIONS | CONJUNCTIONS
#: What a word is to the start of a noun phrase.
_OPENS, _MAY_OPEN, _IS_CONTENT = range(3)


class Tokens(NamedTuple):
    """Per token of some Docs. `touches` and `continues` have one more entry, a False."""

    roles: np.ndarray
    flags: np.ndarray
    classes: np.ndarray
    #: Whether no space lies before it, and whether it is a later part of a hyphenated word.
    touches: np.ndarray
    continues: np.ndarray
    is_known: np.ndarray
    head_marks: np.ndarray


class Phrases(NamedTuple):
    """Per noun phrase, in order. `trim` narrows `start` and `end`, and fills the last three."""

    start: np.ndarray
    end: np.ndarray
    head: np.ndarray
    #: The first token of its Doc, and that Doc's end.
    doc_start: np.ndarray
    doc_end: np.ndarray
    #: A span with a user's own label is a term as it stands.
    is_own: np.ndarray
    is_term: np.ndarray
    is_negated: np.ndarray
    #: Whether it belongs to the same term as the phrase before it.
    is_linked: np.ndarray


@inner_kernel
def _is_mark(tokens: Tokens, token: int) -> bool:
    """Whether it is whitespace, punctuation or `'s`, but not the `#` of `C#`."""
    if tokens.is_known[token] or tokens.classes[token] & IS_PART_OF_A_NAME:
        return False
    is_punctuation = tokens.flags[token] & (IS_PUNCTUATION | IS_POSSESSIVE_MARKER) != 0
    return is_punctuation or is_among(tokens.roles[token], WHITESPACE)


@inner_kernel
def _word_end(tokens: Tokens, start: int, end: int) -> int:
    """A word is a run of tokens that touch, as in `5kg` and `no-brainer`, but `l'eau` is two."""
    token = start + 1
    while token < end and tokens.touches[token] and not tokens.classes[token - 1] & ENDS_A_WORD:
        token += 1
    return token


@inner_kernel
def _kind_of_word(tokens: Tokens, start: int, end: int) -> int:
    kind = _OPENS
    for token in range(start, end):
        role, classes = tokens.roles[token], tokens.classes[token]
        is_quantifier = classes & (IS_QUANTIFIER | IS_NEGATION) and not is_among(role, NAMES)
        if tokens.is_known[token]:
            return _IS_CONTENT
        if _is_mark(tokens, token):
            continue
        if is_among(role, _BEFORE_OPENERS):
            kind = _MAY_OPEN
        elif classes & HAS_A_LETTER and not is_among(role, _OPENERS) and not is_quantifier:
            return _IS_CONTENT
    is_hyphenated = end - start > 1 and tokens.continues[start + 1]
    return _IS_CONTENT if kind == _MAY_OPEN and is_hyphenated else kind


@inner_kernel
def _after_opening_words(tokens: Tokens, start: int, end: int) -> int:
    first = token = start
    while token < end:
        if _is_mark(tokens, token):
            first += first == token
            token += 1
            continue
        word_end = _word_end(tokens, token, end)
        kind = _kind_of_word(tokens, token, word_end)
        if kind == _IS_CONTENT:
            break
        if kind == _OPENS:
            first = word_end
        token = word_end
    return first


@inner_kernel
def _trimmed(tokens: Tokens, start: int, end: int) -> tuple[int, int]:
    """A quote or a bracket stays at an edge only if its partner is inside: `"smart" phone`."""
    first, last = _after_opening_words(tokens, start, end), end
    while last > first and _is_mark(tokens, last - 1):
        last -= 1
    n_quotes = 0
    for token in range(first, last):
        n_quotes += tokens.flags[token] & IS_QUOTE_OR_BRACKET != 0
    if n_quotes % 2 and first > start and tokens.flags[first - 1] & IS_QUOTE_OR_BRACKET:
        first -= 1
    elif n_quotes % 2 and last < end and tokens.flags[last] & IS_QUOTE_OR_BRACKET:
        last += 1
    return first, last


@inner_kernel
def _has_a_noun_head(tokens: Tokens, start: int, end: int, head: int) -> bool:
    """A hyphenated word such as `follow-up` counts as a noun, whatever its parts are."""
    for token in range(start, end):
        if tokens.is_known[token]:
            return True
    if not start <= head < end:
        return False
    has_a_letter = False
    first = last = head
    while tokens.continues[first]:
        first -= 1
    while tokens.continues[last + 1]:
        last += 1
    for token in range(first, last + 1):
        has_a_letter |= tokens.classes[token] & HAS_A_LETTER != 0
    is_noun = is_among(tokens.roles[head], NOUNS) and not tokens.classes[head] & IS_PRONOUN
    is_compound = first < last and not is_among(tokens.roles[head], _OPENERS | ADJECTIVES)
    return has_a_letter and (is_noun or is_compound)


@inner_kernel
def _word_before(tokens: Tokens, token: int, doc_start: int) -> int:
    """In the same paragraph."""
    for earlier in range(token - 1, doc_start - 1, -1):
        if tokens.classes[earlier] & ENDS_A_PARAGRAPH:
            break
        if not is_among(tokens.roles[earlier], WHITESPACE):
            return earlier
    return NOT_FOUND


@inner_kernel
def _is_of_class(tokens: Tokens, token: int, wanted: int) -> bool:
    return token != NOT_FOUND and tokens.classes[token] & wanted != 0


@inner_kernel
def _is_a_quantity(tokens: Tokens, start: int, end: int, doc_start: int, doc_end: int) -> bool:
    """Whether it is the `lot` of `a lot`, or the `hundreds` of `hundreds of`."""
    if end - start > 1 or not tokens.classes[start] & IS_QUANTITY_NOUN or tokens.is_known[start]:
        return False
    precedes_a_link = end < doc_end and tokens.classes[end] & IS_LINKING != 0
    before = _word_before(tokens, start, doc_start)
    return precedes_a_link or _is_of_class(tokens, before, IS_QUANTIFIER)


@inner_kernel
def _is_negated(tokens: Tokens, phrase_start: int, start: int, doc_start: int) -> bool:
    for token in range(phrase_start, start):
        if tokens.classes[token] & IS_NEGATION:
            return True
    before = _word_before(tokens, phrase_start, doc_start)
    has_a_link = phrase_start < start and tokens.classes[phrase_start] & IS_LINKING != 0
    if _is_of_class(tokens, before, IS_LINKING):
        before, has_a_link = _word_before(tokens, before, doc_start), True
    negations = IS_NEGATION | IS_NEGATION_WITH_A_LINK if has_a_link else IS_NEGATION
    return _is_of_class(tokens, before, negations) and not tokens.continues[before]


@inner_kernel
def _classes_between(tokens: Tokens, start: int, end: int) -> int:
    """Those of the tokens in a gap that holds only commas and alternatives, and else 0."""
    found = 0
    for token in range(start, end):
        classes = tokens.classes[token]
        is_space = is_among(tokens.roles[token], WHITESPACE) and not classes & ENDS_A_PARAGRAPH
        if not is_space and not classes & (IS_COMMA | IS_ALTERNATIVE):
            return 0
        found |= classes
    return found


@inner_kernel
def _pass_negation_on(tokens: Tokens, phrases: Phrases) -> None:
    """`No fever, cough or rash` negates all three. Commas alone do not: `no issues, nice fit`."""
    negated = previous = NOT_FOUND
    for phrase in range(len(phrases.start)):
        if not phrases.is_term[phrase]:
            continue
        if phrases.is_negated[phrase]:
            negated = phrase
        elif negated != NOT_FOUND and not phrases.is_linked[phrase]:
            between = _classes_between(tokens, phrases.end[previous], phrases.start[phrase])
            if not between or phrases.doc_start[phrase] != phrases.doc_start[negated]:
                negated = NOT_FOUND
            elif between & IS_ALTERNATIVE:
                for item in range(negated + 1, phrase + 1):
                    phrases.is_negated[item] = not phrases.is_linked[item]
                negated = phrase
        previous = phrase


@inner_kernel
def _follows_a_link(tokens: Tokens, start: int, last_word: int, doc_start: int) -> bool:
    """Whether one linking word lies between them. It may be two tokens, as Catalan `del` is."""
    link = _word_before(tokens, start, doc_start)
    if _is_of_class(tokens, link, HAS_A_LETTER) and tokens.touches[link]:
        is_cut = tokens.classes[link - 1] & (IS_LINKING | ENDS_A_WORD) == IS_LINKING
        link -= is_cut
    return (
        _is_of_class(tokens, link, IS_LINKING)
        and _word_before(tokens, link, doc_start) == last_word
    )


@inner_kernel
def _may_depend(tokens: Tokens, phrase_start: int, last_word: int, doc_start: int) -> bool:
    """Whether it follows directly, or after a linking word and with a number as its first word."""
    if _word_before(tokens, phrase_start, doc_start) == last_word:
        return True
    is_counted = is_among(tokens.roles[phrase_start], NUMBERS)
    return is_counted and _follows_a_link(tokens, phrase_start, last_word, doc_start)


@kernel
def trim(tokens: Tokens, phrases: Phrases) -> None:
    previous = NOT_FOUND
    for phrase in range(len(phrases.start)):
        phrase_start, doc_start = phrases.start[phrase], phrases.doc_start[phrase]
        start, end = phrase_start, phrases.end[phrase]
        if not phrases.is_own[phrase]:
            start, end = _trimmed(tokens, start, end)
            head = phrases.head[phrase]
            if tokens.classes[head] & IS_PART_OF_A_NAME and tokens.touches[head]:
                phrases.head[phrase] = head - 1
            if start == end or not _has_a_noun_head(tokens, start, end, phrases.head[phrase]):
                continue
            if _is_a_quantity(tokens, start, end, doc_start, phrases.doc_end[phrase]):
                continue
            while tokens.continues[start]:
                start -= 1
            while tokens.continues[end]:
                end += 1
            if previous != NOT_FOUND and phrases.end[previous] > phrase_start:
                if phrases.end[previous] >= end:
                    continue  # the rest of a hyphenated word, which the last term took
                start = max(start, phrases.end[previous])
        phrases.start[phrase], phrases.end[phrase], phrases.is_term[phrase] = start, end, True

        if previous != NOT_FOUND and not phrases.is_own[phrase] | phrases.is_own[previous]:
            last_word, mark = phrases.end[previous] - 1, tokens.head_marks[phrases.head[phrase]]
            if mark != HEAD and _follows_a_link(tokens, start, last_word, doc_start):
                phrases.is_linked[phrase] = True
            elif mark == DEPENDENT_HEAD:
                phrases.is_linked[phrase] = _may_depend(tokens, phrase_start, last_word, doc_start)
        if not phrases.is_linked[phrase]:
            phrases.is_negated[phrase] = _is_negated(tokens, phrase_start, start, doc_start)
        previous = phrase
    _pass_negation_on(tokens, phrases)
