"""Hyphenated words, which a tokenizer may cut into several tokens, and suspended hyphens."""

from collections.abc import Sequence

import numpy as np
from spacy.strings import hash_string
from spacy.tokens import Doc

from ...arrays import Spans
from ...heads.word_roles import Role
from ..reading.extract import IS_PUNCT, IS_SPACE, ORTH, SPACY, Layout, speller

HYPHENS = ("-", "‐", "‑")
_HYPHEN_HASHES = np.array(list(map(hash_string, HYPHENS)), np.uint64)
_COMMA = hash_string(",")
_START_A_CLAUSE = (
    *(Role.DETERMINER, Role.PRONOUN, Role.ADVERB),
    *(Role.VERB, Role.AUXILIARY, Role.PREPOSITION),
)


def touches_previous(layout: Layout) -> np.ndarray:
    """Whether no space lies before each token. One more entry, a False, ends the array."""
    is_visible = layout.tokens[:, IS_SPACE] == 0
    touches = np.zeros(len(is_visible) + 1, bool)
    touches[1:-1] = (layout.tokens[:-1, SPACY] == 0) & is_visible[:-1] & is_visible[1:]
    touches[layout.doc_offsets] = False
    return touches


def continues_a_word(docs: Sequence[Doc], layout: Layout) -> np.ndarray:
    """Whether each token is a later part of a hyphenated word. A False ends the array."""
    words, touches = layout.tokens[:, ORTH], touches_previous(layout)
    is_word = layout.tokens[:, IS_PUNCT] == 0
    continues = np.zeros_like(touches)

    inner = np.flatnonzero(touches[:-1] & touches[1:])
    inner = inner[is_word[inner - 1] & is_word[inner + 1]]
    hyphens = inner[(words[inner, None] == _HYPHEN_HASHES).any(axis=1)]
    continues[hyphens] = continues[hyphens + 1] = True

    # Some tokenizers leave the hyphen on one of the parts: the Romanian `e-`, `mail` and `-ul`.
    seconds, spell = np.flatnonzero(touches), speller(docs)
    seconds = seconds[is_word[seconds] & is_word[seconds - 1]]
    pairs = zip(words[seconds - 1].tolist(), words[seconds].tolist(), strict=True)
    continues[seconds] = [
        spell(first).endswith(HYPHENS) or spell(second).startswith(HYPHENS)
        for first, second in pairs
    ]
    return continues


def whole_words(
    continues: np.ndarray, tokens: np.ndarray, spans: Spans
) -> tuple[np.ndarray, np.ndarray]:
    """For a token in each span, the start and end of its word within the span."""
    edges = np.flatnonzero(~continues)
    following = edges.searchsorted(tokens, side="right")
    return np.maximum(edges[following - 1], spans.start), np.minimum(edges[following], spans.end)


def suspended_hyphens(docs: Sequence[Doc], layout: Layout, roles: np.ndarray) -> Spans:
    """Each range from words such as `pre-` to the first token after their conjunction."""
    conjunctions = np.flatnonzero(roles[1:-1] == Role.CONJUNCTION.value) + 1
    if not len(conjunctions):
        return Spans()
    words, spell = layout.tokens[:, ORTH], speller(docs)
    before = map(spell, words[conjunctions - 1].tolist())
    candidates = conjunctions[[word.endswith(HYPHENS) for word in before]]
    if not len(candidates):
        return Spans()
    touches, ranges = touches_previous(layout), []

    def ends_in_a_hyphen(token: int) -> bool:
        word = spell(int(words[token]))
        is_attached = touches[token] or not layout.tokens[token, IS_PUNCT]
        return is_attached and word.endswith(HYPHENS) and not word[:-1].endswith(HYPHENS)

    def word_start(token: int) -> int:
        while touches[token] and not layout.tokens[token - 1, IS_PUNCT]:
            token -= 1
        return token

    for conjunction in candidates.tolist():
        doc = layout.doc_offsets.searchsorted(conjunction, side="right")
        first, end = layout.doc_offsets[doc - 1 : doc + 1]
        last = layout.visible.searchsorted(conjunction, side="right")
        has_a_last_word = last < len(layout.visible) and layout.visible[last] < end
        if conjunction == first or not has_a_last_word or not ends_in_a_hyphen(conjunction - 1):
            continue
        # People also type a hyphen for a dash: "it is soft- but it shrinks".
        word = layout.visible[last]
        is_hyphenated = touches[word + 1] and words[word + 1] in _HYPHEN_HASHES
        if touches[conjunction] or (roles[word] in _START_A_CLAUSE and not is_hyphenated):
            continue
        start = word_start(conjunction - 1)
        while start - 2 >= first and words[start - 1] == _COMMA and ends_in_a_hyphen(start - 2):
            start = word_start(start - 2)
        ranges.append((start, word + 1))
    starts, ends = np.array(ranges, np.int64).reshape(-1, 2).T.copy()
    return Spans(starts, ends, np.zeros_like(starts))
