"""The terms of some chunked Docs, as arrays. It imports numba."""

from typing import NamedTuple

import numpy as np

from ...arrays import Spans, concatenate_spans, offsets_of
from ...heads.word_roles import Role
from ...pipeline.declarations import CHUNK_LABELS
from ...pipeline.found_chunks import FoundChunks
from ...pipeline.reading.extract import ORTH, speller
from ...pipeline.writing.hyphens import touches_previous
from .keys import keys_for
from .phrases import Phrases, Tokens, trim
from .word_types import HAS_A_LETTER, term_words

#: A part of a term has at most this many of the term's noun phrases.
_LONGEST_PART = 3


class FoundTerms(NamedTuple):
    """In order of their start. A term comes before its parts."""

    spans: Spans
    labels: list[str]
    #: A token of each term's head word.
    heads: np.ndarray
    is_negated: np.ndarray
    keys: list[str]


def _candidates(found: FoundChunks) -> Spans:
    """The noun phrases, with the label 0, and the spans that have a user's own label, plus 1."""
    is_own = np.array([label not in CHUNK_LABELS for label in found.labels], bool)
    own = found.chunks.select(is_own[found.chunks.label] & (found.chunks.start < found.chunks.end))
    own = Spans(own.start, own.end, own.label + 1)
    nouns = found.noun_phrases()
    return concatenate_spans([nouns, own]).sorted() if len(own) else nouns


def _with_untagged_as_nouns(roles: np.ndarray, doc_offsets: np.ndarray) -> np.ndarray:
    """In a Doc where no word has a known role, any word may belong to a term."""
    n_tagged = np.diff(offsets_of(roles > Role.WHITESPACE.value)[doc_offsets])
    is_untagged = (n_tagged == 0).repeat(np.diff(doc_offsets)) & (roles == Role.OTHER.value)
    return np.where(is_untagged, np.uint8(Role.NOUN.value), roles)


def _tokens(found: FoundChunks, classes: np.ndarray) -> Tokens:
    words, is_known = found.grammar.words, np.zeros(len(classes), bool)
    is_known[found.grammar.known.tokens()] = True
    roles = _with_untagged_as_nouns(words.roles, found.layout.doc_offsets)
    if found.head_marks is not None:  # an ordinal in digits is a word too: `18. Jahrhundert`
        classes[roles == Role.ADJECTIVE.value] |= HAS_A_LETTER
    return Tokens(
        roles=roles,
        flags=words.flags,
        classes=classes,
        touches=touches_previous(found.layout),
        continues=found.continues_a_word,
        is_known=is_known,
        head_marks=np.zeros_like(roles) if found.head_marks is None else found.head_marks,
    )


def _trimmed_phrases(found: FoundChunks, candidates: Spans, tokens: Tokens) -> Phrases:
    docs, offsets = found.doc_numbers(candidates), found.layout.doc_offsets
    is_term, is_negated, is_linked = np.zeros((3, len(candidates)), bool)
    phrases = Phrases(
        start=candidates.start.copy(),
        end=candidates.end.copy(),
        head=found.roots(candidates),
        doc_start=offsets[docs],
        doc_end=offsets[docs + 1],
        is_own=candidates.label > 0,
        is_term=is_term,
        is_negated=is_negated,
        is_linked=is_linked,
    )
    trim(tokens, phrases)
    return phrases


def _runs(is_linked: np.ndarray, *, parts: bool) -> tuple[np.ndarray, np.ndarray]:
    """The first and the last phrase of each term, and with `parts` of each part."""
    edges = np.append(np.flatnonzero(~is_linked), len(is_linked))
    runs = [(edges[:-1], edges[1:] - 1)]
    if parts:
        sizes, phrases = np.diff(edges), np.arange(len(is_linked))
        term_sizes, term_ends = sizes.repeat(sizes), edges[1:].repeat(sizes)
        for size in range(1, _LONGEST_PART + 1):
            starts = phrases[(size < term_sizes) & (phrases + size <= term_ends)]
            runs.append((starts, starts + size - 1))
    firsts, lasts = np.concatenate(runs, axis=1)
    order = np.lexsort((-lasts, firsts))
    return firsts[order], lasts[order]


def find_terms(found: FoundChunks, *, parts: bool) -> FoundTerms:
    lang, spell = found.docs[0].lang_, speller(found.docs)
    classes, forms = term_words(lang).columns(found.layout.tokens[:, ORTH], spell)
    tokens, candidates = _tokens(found, classes.astype(np.uint16)), _candidates(found)
    phrases = _trimmed_phrases(found, candidates, tokens)

    kept = np.flatnonzero(phrases.is_term)
    firsts, lasts = (kept[run] for run in _runs(phrases.is_linked[kept], parts=parts))
    starts, ends, labels = phrases.start[firsts], phrases.end[lasts], candidates.label[firsts]
    spans = Spans(starts, ends, labels, found.lowest_scores(Spans(starts, ends, labels)))
    return FoundTerms(
        spans=spans,
        labels=["NP", *found.labels],
        heads=phrases.head[firsts].clip(starts, phrases.end[firsts] - 1),
        is_negated=phrases.is_negated[firsts],
        keys=keys_for(lang).of(spans, tokens, forms=forms, lemmas=found.lemmas, spell=spell),
    )
