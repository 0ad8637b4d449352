"""From CoNLL-2000's noun phrases to the ones that spaCy's `noun_chunks` gives."""

import re
from collections.abc import Iterable

from spacy.strings import hash_string
from spacy.tokens import Doc

from .roles import roles_of_tokens

POSSESSIVE_MARKERS = frozenset(map(hash_string, ("'s", "’s", "'S", "’S", "'", "’")))

Extent = tuple[int, int]

#: What stands between two items: commas and conjunctions, after a noun and before another.
_SEPARATOR = re.compile(r"(?<=[npNr]) ?[,c][,c ]*(?=.*[npNr])")
_COMPOUND = re.compile(r"[npN]{2,}")
_ENDS_IN_ONE_NOUN = re.compile(r"(.*[^npN])?[npN]")


def is_possessive_marker(doc: Doc, token: int) -> bool:
    """Whether a token is `'s`, or an apostrophe that closes the word before it."""
    if token == 0 or doc[token].orth not in POSSESSIVE_MARKERS:
        return False
    return len(doc[token]) > 1 or doc.has_unknown_spaces or not doc[token - 1].whitespace_


def list_items(doc: Doc, start: int, roles: str) -> list[Extent]:
    """The items of the noun phrase at `start` that has these roles. Most have just one."""
    whole = [(start, start + len(roles))]
    separators = list(_SEPARATOR.finditer(roles))
    has_conjunction = any("c" in separator[0] for separator in separators)
    if not has_conjunction and len(separators) < 2:  # "Acme, Inc."
        return whole
    for token, role in zip(doc[start : start + len(roles)], roles, strict=True):
        if token.text == "&" or (role == "." and (token.is_bracket or token.is_quote)):
            return whole
    starts = [0, *(separator.end() for separator in separators)]
    ends = [*(separator.start() for separator in separators), len(roles)]
    extents = list(zip(starts, ends, strict=True))
    if _share_a_head([roles[first:end] for first, end in extents]):
        return whole
    return [(start + first, start + end) for first, end in extents]


def _share_a_head(items: list[str]) -> bool:
    """Whether the items all modify the last noun, as in "research and development costs"."""
    *earlier, last = items
    if not _COMPOUND.fullmatch(last) or not _ENDS_IN_ONE_NOUN.fullmatch(earlier[-1]):
        return False  # "salt and black pepper", "the coffee shop and train station"
    if last.endswith("N"):  # "the Food and Drug Administration", but not "Peru and New Zealand"
        return earlier[0].startswith("d")
    has_plural_item = any(item.endswith("p") for item in earlier)
    return last.endswith("p") or not has_plural_item  # but not "eggs and orange juice"


def noun_phrases(doc: Doc, chunks: Iterable[Extent], roles: str | None) -> list[Extent]:
    """A phrase per list item, with each possessive joined to its owner.

    Without the `roles` of the Doc's tokens, its own tags are read.
    """
    phrases: list[Extent] = []
    for start, end in chunks:
        own = roles[start:end] if roles else roles_of_tokens(doc[start:end])
        items = list_items(doc, start, own) if "c" in own or "," in own else [(start, end)]
        follows_a_phrase = bool(phrases) and phrases[-1][1] == start
        if follows_a_phrase and is_possessive_marker(doc, start):
            items[0] = (phrases.pop()[0], items[0][1])
        phrases += items
    return phrases
