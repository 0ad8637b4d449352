"""What the rules know of each token, and how they search a phrase."""

from typing import NamedTuple

import numpy as np

from ..kernels.jit import inner_kernel

NOT_FOUND = -1


class Words(NamedTuple):
    """Per token of some Docs, whitespace included."""

    #: The `Role` for finding heads, and the one for splitting lists.
    roles: np.ndarray
    list_roles: np.ndarray
    #: The bits below.
    flags: np.ndarray


IS_PUNCTUATION, IS_QUOTE_OR_BRACKET, IS_AMPERSAND = 1, 2, 4
#: It is `'s`, or an apostrophe that closes the word before it.
IS_POSSESSIVE_MARKER = 8
#: It belongs to the same known term as the token before it, or to the same entity if those count.
CONTINUES_ENTITY = 16
#: A model that has learned heads takes it for one.
IS_HEAD = 32


@inner_kernel
def is_among(role: int, wanted: int) -> bool:
    return (wanted >> role) & 1 == 1


@inner_kernel
def is_one_of(word: np.uint64, words: np.ndarray) -> bool:
    is_found = False
    for other in words:
        is_found |= word == other
    return is_found


@inner_kernel
def first_among(roles: np.ndarray, start: int, end: int, wanted: int) -> int:
    for token in range(start, end):
        if (wanted >> roles[token]) & 1:
            return token
    return NOT_FOUND


@inner_kernel
def first_head_among(words: Words, start: int, end: int, wanted: int) -> int:
    for token in range(start, end):
        if words.flags[token] & IS_HEAD and (wanted >> words.roles[token]) & 1:
            return token
    return NOT_FOUND


@inner_kernel
def last_among(roles: np.ndarray, start: int, end: int, wanted: int) -> int:
    for token in range(end - 1, start - 1, -1):
        if (wanted >> roles[token]) & 1:
            return token
    return NOT_FOUND
