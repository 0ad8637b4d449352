"""The chunks of some Docs as arrays, from which terms and tables are made. It imports numba."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from functools import cached_property
from itertools import compress

import numpy as np
from spacy.attrs import LEMMA
from spacy.tokens import Doc

from .. import bundles
from ..arrays import Spans
from ..errors import ChunkerError
from ..heads.links import Analysis
from ..heads.word_roles import Role
from ..languages.profiles import profile_for
from .head_marks import HEAD_MARKS, NO_HEAD, ROLES, written_marks
from .known_terms import known_key
from .noun_chunks import noun_key
from .reading.extract import LENGTH, SPACY, Layout
from .writing.grammar import Grammar
from .writing.hyphens import continues_a_word
from .writing.missing_heads import bundled_chunker
from .writing.tags import predicted_roles
from .writing.whole_ranges import later_tokens


def _climbed(heads: np.ndarray, tokens: np.ndarray, spans: Spans) -> np.ndarray:
    """From a token in each span, follow the heads for as long as they stay inside the span."""
    for _ in range(int((spans.end - spans.start).max(initial=0))):
        above = heads[tokens]
        moves = (above != tokens) & (spans.start <= above) & (above < spans.end)
        if not moves.any():
            break
        tokens = np.where(moves, above, tokens)
    return tokens


class FoundChunks(ABC):
    """Tokens are numbered through all the Docs, whitespace included."""

    docs: Sequence[Doc]
    layout: Layout
    chunks: Spans
    labels: Sequence[str]
    grammar: Grammar
    analysis: Analysis
    #: Each token's mark from `head_marks.py`, if the chunker has learned those.
    head_marks: np.ndarray | None
    #: The hash of each token's lemma or 0, if the Docs may have lemmas.
    lemmas: np.ndarray | None = None

    @abstractmethod
    def chunk_roots(self) -> np.ndarray:
        """Each chunk's `span.root`."""

    def roots(self, phrases: Spans) -> np.ndarray:
        """The head of each of some chunks or noun phrases."""
        return _climbed(self.analysis.heads, phrases.start, phrases)

    def noun_phrases(self) -> Spans:
        """Those of `doc.noun_chunks`. Their label is 0."""
        starts, ends = self.analysis.noun_phrases.T.copy()
        return Spans(starts, ends, np.zeros_like(starts)).sorted()

    @cached_property
    def continues_a_word(self) -> np.ndarray:
        """Where tokens are characters or syllables, only the words that are heads are known."""
        continues = continues_a_word(self.docs, self.layout)
        if self.head_marks is None:
            return continues
        has_split_words = [profile_for(doc.lang_).has_split_words for doc in self.docs]
        if any(has_split_words):
            is_head = np.repeat(has_split_words, np.diff(self.layout.doc_offsets))
            is_head &= self.head_marks != NO_HEAD
            inner = later_tokens(self.chunks)
            continues[inner] |= is_head[inner] & is_head[inner - 1]
        return continues

    def lowest_scores(self, spans: Spans) -> np.ndarray | None:
        """For each of some spans, the lowest score among the chunks that it overlaps."""
        if self.chunks.score is None:
            return None
        of_tokens = np.ones(len(self.layout.tokens) + 1, np.float32)
        lengths = self.chunks.end - self.chunks.start
        of_tokens[self.chunks.tokens()] = self.chunks.score.repeat(lengths)
        edges = np.column_stack([spans.start, spans.end]).ravel()
        return np.minimum.reduceat(of_tokens, edges)[::2]

    def doc_numbers(self, spans: Spans) -> np.ndarray:
        return self.layout.doc_offsets.searchsorted(spans.start, side="right") - 1

    @cached_property
    def token_places(self) -> tuple[np.ndarray, np.ndarray]:
        """Where each token starts and ends in its Doc's text."""
        lengths = self.layout.tokens[:, LENGTH].astype(np.int64)
        starts = np.zeros(len(lengths) + 1, np.int64)
        np.cumsum(lengths + self.layout.tokens[:, SPACY].astype(np.int64), out=starts[1:])
        offsets = self.layout.doc_offsets
        starts = starts[:-1] - starts[offsets[:-1]].repeat(np.diff(offsets))
        return starts, starts + lengths


class PredictedChunks(FoundChunks):
    """Straight from a chunker, which has written nothing to the Docs."""

    def __init__(
        self,
        grammar: Grammar,
        chunks: Spans,
        analysis: Analysis,
        *,
        labels: Sequence[str],
        head_marks: np.ndarray | None,
    ) -> None:
        self.docs, self.layout = grammar.docs, grammar.layout
        self.grammar, self.analysis = grammar, analysis
        self.chunks, self.labels, self.head_marks = chunks, labels, head_marks

    def chunk_roots(self) -> np.ndarray:
        return self.roots(self.chunks)


class WrittenChunks(FoundChunks):
    """Read back from a span group. What only noun phrases need is computed when it is asked for."""

    def __init__(self, docs: Sequence[Doc], key: str) -> None:
        for doc in docs:
            if key not in doc.spans:
                raise ChunkerError(
                    f"The Doc has no doc.spans['{key}']. Its span groups are {list(doc.spans)}. "
                    "Run a chunker on it first, or pass the chunker's spans_key."
                )
        self.docs, self.layout, self._key = docs, Layout.of(docs), key
        self.chunks, self.labels = self._read(key)
        self.head_marks = written_marks(docs, key, HEAD_MARKS)

    def _read(self, key: str) -> tuple[Spans, list[str]]:
        """A Doc may lack the group."""
        rows, scores = [], [np.zeros(0, np.float32)]
        labels: dict[str, int] = {}
        for doc, first in zip(self.docs, self.layout.doc_offsets.tolist(), strict=False):
            if group := doc.spans.get(key):
                if any(span.end > len(doc) for span in group):
                    raise ChunkerError(f"A span of '{key}' lies outside its Doc. Chunk it again.")
                rows += [
                    (first + s.start, first + s.end, labels.setdefault(s.label_, len(labels)))
                    for s in group
                ]
                scores.append(np.asarray(group.attrs.get("scores", ()), np.float32))
        starts, ends, numbers = np.array(rows, np.int64).reshape(-1, 3).T.copy()
        all_scores = np.concatenate(scores)
        spans = Spans(starts, ends, numbers, all_scores if len(all_scores) == len(rows) else None)
        return spans, list(labels)

    def chunk_roots(self) -> np.ndarray:
        firsts = zip(self.docs, self.layout.doc_offsets.tolist(), strict=False)
        roots = [first + span.root.i for doc, first in firsts for span in doc.spans[self._key]]
        return np.array(roots, np.int64)

    def roots(self, phrases: Spans) -> np.ndarray:
        """The Docs' own heads count before those that the rules give."""
        return _climbed(self.grammar.heads(), super().roots(phrases), phrases)

    def noun_phrases(self) -> Spans:
        if all(noun_key(self._key) in doc.spans for doc in self.docs):
            phrases = self._read(noun_key(self._key))[0]
            starts, ends = phrases.start, phrases.end
            return Spans(starts, ends, np.zeros_like(starts)).select(starts < ends).sorted()
        return super().noun_phrases()

    @cached_property
    def lemmas(self) -> np.ndarray:  # type: ignore[override]
        return np.concatenate([doc.to_array(LEMMA) for doc in self.docs])

    @cached_property
    def grammar(self) -> Grammar:  # type: ignore[override]
        """If the chunker has stored neither tags nor roles, the bundled one tags the Docs."""
        docs = list(self.docs)
        roles = written_marks(docs, self._key, ROLES)
        if roles is not None and roles.max() >= len(Role):
            roles = None
        n_words = np.diff(self.layout.visible_before[self.layout.doc_offsets])
        are_tagged = all(doc.has_annotation("TAG") for doc in compress(docs, n_words))
        needs_tags = roles is None and not are_tagged
        if needs_tags and (tagger := bundled_chunker(docs[0].lang_)) is not None:
            roles = predicted_roles(
                tagger.learner.tags, tagger.predict(docs).prediction, self.layout
            )
        is_head = None
        if self.head_marks is not None:
            is_head = self.head_marks[self.layout.visible] != NO_HEAD
        elif bundles.for_language(docs[0].lang_).name != bundles.DEFAULT:
            # With any value here, the English rule for a possessive `'s` is not used.
            is_head = np.zeros(len(self.layout.visible), bool)
        known = self._read(known_key(self._key))[0]
        return Grammar(docs, self.layout, roles, is_head=is_head, known=known)

    @cached_property
    def analysis(self) -> Analysis:  # type: ignore[override]
        chunks = self.chunks.select(self.chunks.start < self.chunks.end).sorted()
        return self.grammar.analyse(chunks, self.labels)
