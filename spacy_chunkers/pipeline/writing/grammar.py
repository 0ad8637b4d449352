"""Between Docs and the rules for heads and noun phrases.

It imports numba, so modules that every pipeline loads import it when they first need it.
"""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache

import numpy as np
from spacy import attrs
from spacy.strings import hash_string
from spacy.tokens import Doc

from ...arrays import Spans, offsets_of
from ...features.marks import EAST_ASIAN_CLOSERS, EAST_ASIAN_OPENERS
from ...heads.head_rules import ANY_SPAN, KIND_OF_LABEL
from ...heads.links import Analysis, analyse, over_earlier
from ...heads.nesting import nest
from ...heads.word_roles import Role, roles_of_hashes
from ...heads.words import (
    CONTINUES_ENTITY,
    IS_AMPERSAND,
    IS_HEAD,
    IS_POSSESSIVE_MARKER,
    IS_PUNCTUATION,
    IS_QUOTE_OR_BRACKET,
    Words,
    is_one_of,
)
from ...kernels.jit import kernel
from ...languages.profiles import profile_for
from ..reading.extract import (
    DEP,
    HEAD,
    INSIDE_ENTITY,
    IS_PUNCT,
    IS_SPACE,
    ORTH,
    POS,
    SPACY,
    TAG,
    Layout,
    speller,
)
from ..triple_groups import has_whole_phrases
from .hyphens import suspended_hyphens
from .tags import Columns
from .whole_ranges import later_tokens


def _hashes(words: str) -> np.ndarray:
    return np.array(list(map(hash_string, words.split())), np.uint64)


_AMPERSAND = _hashes("&")[0]
_APOSTROPHE_S, _APOSTROPHES = _hashes("'s ’s 'S ’S"), _hashes("' ’")
_QUOTES_AND_BRACKETS = _hashes(
    "( ) [ ] { } < > \" ' ` « » ‘ ’ ‚ ‛ “ ” „ ‟ ‹ › ❮ ❯ '' `` （ ） "
    + " ".join(EAST_ASIAN_OPENERS + EAST_ASIAN_CLOSERS)
)


@kernel
def _set_flags(
    tokens: np.ndarray, offsets: np.ndarray, unknown_spaces: np.ndarray, flags: np.ndarray
) -> bool:
    """Returns whether any token has a tag, a head or a dependency label."""
    is_annotated = False
    for doc in range(len(unknown_spaces)):
        for token in range(offsets[doc], offsets[doc + 1]):
            word = tokens[token, ORTH]
            flags[token] = IS_PUNCTUATION if tokens[token, IS_PUNCT] else 0
            if word == _AMPERSAND:
                flags[token] |= IS_AMPERSAND
            if is_one_of(word, _QUOTES_AND_BRACKETS):
                flags[token] |= IS_QUOTE_OR_BRACKET
            if token > offsets[doc]:
                may_close_a_word = unknown_spaces[doc] or not tokens[token - 1, SPACY]
                is_apostrophe = may_close_a_word and is_one_of(word, _APOSTROPHES)
                if is_apostrophe or is_one_of(word, _APOSTROPHE_S):
                    flags[token] |= IS_POSSESSIVE_MARKER
            for column in (TAG, POS, HEAD, DEP):
                is_annotated |= tokens[token, column] != 0
    return is_annotated


@lru_cache(maxsize=64)
def _kinds(labels: tuple[str, ...]) -> np.ndarray:
    return np.array([KIND_OF_LABEL.get(label, ANY_SPAN) for label in labels], np.int64)


class Grammar:
    """The tokens of some Docs, whitespace included, numbered through from the first Doc on.

    For heads, a token's own tags count before its `predicted` role. For lists, they count after.
    `is_head` is given per visible token, by a model whose languages have no possessive `'s`.
    """

    def __init__(
        self,
        docs: Sequence[Doc],
        layout: Layout,
        predicted: np.ndarray | None,
        *,
        is_head: np.ndarray | None = None,
        respect_ents: bool = False,
        known: Spans | None = None,
    ) -> None:
        self.docs, self.layout = docs, layout
        #: The matches of the user's known terms.
        self.known = known or Spans()
        flags = np.empty(len(layout.tokens), np.uint8)
        self._is_annotated = _set_flags(
            layout.tokens, layout.doc_offsets, layout.unknown_spaces, flags
        )
        if is_head is not None:
            flags &= ~np.uint8(IS_POSSESSIVE_MARKER)
            flags[layout.visible[is_head]] |= IS_HEAD
        if respect_ents:
            iob = np.concatenate([doc.to_array("ENT_IOB") for doc in docs])
            flags[iob == INSIDE_ENTITY] |= CONTINUES_ENTITY
        if known:
            flags[later_tokens(known)] |= CONTINUES_ENTITY
        roles = self._roles(predicted)
        self.words = Words(roles, roles if predicted is None else predicted, flags)
        self.suspended = suspended_hyphens(docs, layout, self.words.list_roles)
        if self.suspended:
            self._take_for_modifiers(replace(self.suspended, end=self.suspended.end - 1).tokens())

    def _take_for_modifiers(self, tokens: np.ndarray) -> None:
        """`pre-` in `pre- and post-war housing` is neither a head nor an item of a list."""
        roles, list_roles, flags = (array.copy() for array in self.words)
        tokens = tokens[roles[tokens] != Role.WHITESPACE]
        roles[tokens] = list_roles[tokens] = Role.ADJECTIVE
        flags[tokens] &= ~np.uint8(IS_HEAD)
        self.words = Words(roles, list_roles, flags)

    def possessive_markers(self) -> np.ndarray:
        return self.words.flags & IS_POSSESSIVE_MARKER != 0

    def _roles(self, predicted: np.ndarray | None) -> np.ndarray:
        tokens, roles = self.layout.tokens, predicted
        if roles is None:
            roles = np.where(tokens[:, IS_SPACE], Role.WHITESPACE, Role.OTHER).astype(np.uint8)
        if self._is_annotated:
            tagged = np.flatnonzero((tokens[:, TAG] | tokens[:, POS]) * (tokens[:, IS_SPACE] == 0))
            if len(tagged):
                tags, pos = tokens[tagged, TAG], tokens[tagged, POS].astype(np.int64)
                roles = roles.copy()
                roles[tagged] = roles_of_hashes(tags, pos, speller(self.docs))
        return roles

    def analyse(self, spans: Spans, labels: Sequence[str]) -> Analysis:
        kinds = _kinds(tuple(labels))[spans.label]
        is_head_first = profile_for(self.docs[0].lang_).is_head_first
        return analyse(self.words, spans, kinds, is_head_first=is_head_first)

    def nested_heads(
        self,
        *,
        chunks: Spans,
        chunk_labels: tuple[str, ...],
        groups: Spans,
        widened: Spans,
        verbs: np.ndarray,
        phrases: Spans,
    ) -> np.ndarray:
        """Heads that suit the chunks, the verb groups with their main `verbs`, and the phrases."""
        heads = self.analyse(chunks, chunk_labels).heads
        kinds = _kinds(chunk_labels)[chunks.label]
        nest(
            self.words,
            heads,
            chunks=chunks,
            kinds=kinds,
            groups=groups,
            widened=widened,
            verbs=verbs,
            phrases=phrases,
        )
        return heads

    def heads(self) -> np.ndarray:
        """The token that each one points at now."""
        return np.arange(len(self.layout.tokens)) + self.layout.tokens[:, HEAD].astype(np.int64)

    def head_column(self, heads: np.ndarray, *, are_final: bool = False) -> Columns:
        """With no dependency labels, a Doc still counts as unparsed. A parsed one keeps its own.

        Heads that `are_final` replace those of earlier chunkers, and later chunkers leave them.
        """
        if self._is_annotated:
            offsets, earlier = self.layout.doc_offsets, self.heads()
            is_settled = np.diff(offsets_of(self.layout.tokens[:, DEP] != 0)[offsets]) > 0
            if not are_final:
                is_settled |= list(map(has_whole_phrases, self.docs))
                heads = over_earlier(heads, earlier)
            heads = np.where(np.repeat(is_settled, np.diff(offsets)), earlier, heads)
        return {int(attrs.HEAD): (heads - np.arange(len(heads))).view(np.uint64)}


def with_possessives_joined(spans: Spans, label: int, is_marker: np.ndarray) -> Spans:
    """Join each noun phrase that starts with a possessive marker to the one before it.

    The joined span has the lowest score of its parts.
    """
    if not len(spans):
        return spans
    is_noun = spans.label == label
    continues = np.zeros(len(spans), bool)
    continues[1:] = is_noun[1:] & is_noun[:-1] & (spans.start[1:] == spans.end[:-1])
    firsts = np.flatnonzero(~(continues & is_marker[spans.start]))
    return Spans(
        start=spans.start[firsts],
        end=np.maximum.reduceat(spans.end, firsts),
        label=spans.label[firsts],
        score=None if spans.score is None else np.minimum.reduceat(spans.score, firsts),
    )
