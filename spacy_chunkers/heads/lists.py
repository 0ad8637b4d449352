"""Splitting noun phrases that are lists into items, as `doc.noun_chunks` does."""

import numpy as np

from ..kernels.jit import inner_kernel
from .word_roles import (
    COMMAS,
    CONJUNCTIONS,
    DETERMINERS,
    NAMES,
    NOUNS,
    NOUNS_AND_PRONOUNS,
    OTHER_PUNCTUATION,
    PLURAL_NOUNS,
    WHITESPACE,
)
from .words import (
    CONTINUES_ENTITY,
    IS_AMPERSAND,
    IS_POSSESSIVE_MARKER,
    IS_QUOTE_OR_BRACKET,
    NOT_FOUND,
    Words,
    first_among,
    is_among,
    last_among,
)

_SEPARATORS = COMMAS | CONJUNCTIONS


@inner_kernel
def next_separator(words: Words, start: int, end: int) -> tuple[int, int]:
    """Commas and conjunctions separate items if a noun precedes them and another comes later.

    Returns where the first such run starts and ends, or else `end` twice. None cuts an entity.
    """
    roles = words.list_roles
    last_noun = last_among(roles, start, end, NOUNS_AND_PRONOUNS)
    for first in range(start + 1, last_noun):
        if is_among(roles[first - 1], NOUNS_AND_PRONOUNS):
            after = first
            while is_among(roles[after], _SEPARATORS | WHITESPACE):
                after += 1
            separates = first_among(roles, first, after, _SEPARATORS) != NOT_FOUND
            cuts_an_entity = (words.flags[first] | words.flags[after]) & CONTINUES_ENTITY
            if separates and not cuts_an_entity:
                return first, after
    return end, end


@inner_kernel
def _is_held_together(words: Words, start: int, end: int) -> bool:
    """An ampersand, a quote or a bracket makes one phrase, as in "Johnson & Johnson"."""
    for token in range(start, end):
        is_mark = is_among(words.list_roles[token], OTHER_PUNCTUATION)
        flags = words.flags[token]
        if flags & IS_AMPERSAND or (is_mark and flags & IS_QUOTE_OR_BRACKET):
            return True
    return False


@inner_kernel
def _items_share_a_head(
    words: Words, start: int, separator: tuple[int, int], end: int, has_plural_item: bool
) -> bool:
    """Whether all items modify the last noun, as in "research and development costs".

    `separator` is the last one, and `has_plural_item` speaks of the items before it.
    """
    roles, (earlier_end, last_start) = words.list_roles, separator
    last_is_compound = end - last_start > 1 and last_among(roles, last_start, end, ~NOUNS) < 0
    if not last_is_compound:  # "salt and black pepper"
        return False
    nouns_start = max(last_among(roles, start, earlier_end, ~NOUNS) + 1, start)
    if earlier_end - nouns_start != 1:  # "the coffee shop and train station"
        return False
    if is_among(roles[end - 1], NAMES):
        # "the Food and Drug Administration", but not "Peru and New Zealand"
        return is_among(roles[start], DETERMINERS)
    # "sales and marketing teams", but not "eggs and orange juice"
    return is_among(roles[end - 1], PLURAL_NOUNS) or not has_plural_item


@inner_kernel
def is_list(words: Words, start: int, end: int) -> bool:
    """A list has a conjunction or three items, so "Acme, Inc." is none."""
    n_separators, has_conjunction, has_plural_item = 0, False, False
    separator = last_separator = next_separator(words, start, end)
    while separator[0] < end:
        first, after = last_separator = separator
        n_separators += 1
        has_conjunction |= first_among(words.list_roles, first, after, CONJUNCTIONS) != NOT_FOUND
        has_plural_item |= is_among(words.list_roles[first - 1], PLURAL_NOUNS)
        separator = next_separator(words, after, end)
    if not has_conjunction and n_separators < 2:
        return False
    if _is_held_together(words, start, end):
        return False
    return not _items_share_a_head(words, start, last_separator, end, has_plural_item)


@inner_kernel
def first_item_end(words: Words, start: int, end: int) -> int:
    return next_separator(words, start, end)[0] if is_list(words, start, end) else end


@inner_kernel
def add_noun_phrases(words: Words, start: int, end: int, phrases: np.ndarray, count: int) -> int:
    """Add a row of start and end per list item, with a possessive joined to its owner.

    `phrases` has `count` rows so far. Returns the new count.
    """
    has_items = is_list(words, start, end)
    follows_its_owner = count > 0 and phrases[count - 1, 1] == start
    joins_its_owner = follows_its_owner and words.flags[start] & IS_POSSESSIVE_MARKER != 0
    while start < end:
        item_end, next_start = next_separator(words, start, end) if has_items else (end, end)
        if not joins_its_owner:
            phrases[count, 0] = start
            count += 1
        phrases[count - 1, 1] = item_end
        start, joins_its_owner = next_start, False
    return count
