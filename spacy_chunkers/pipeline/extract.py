"""From Docs to one attribute matrix."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from spacy.attrs import IDS
from spacy.strings import hash_string
from spacy.tokens import Doc

from ..arrays import Sentences, Spans, offsets_of
from ..errors import ChunkerError
from ..features.attributes import (
    ANNOTATIONS,
    SPANS_PREFIX,
    TOKEN_ATTRIBUTES,
    WORD_TYPE_ATTRIBUTES,
    group_tag_value,
)
from ..schemes import Scheme

_HYPHEN, _DASH = np.uint64(hash_string("-")), hash_string("--")
_ALWAYS = ["ORTH", "IS_SPACE", "SENT_START", "SPACY"]


@dataclass
class Layout:
    """Where the tokens that a model sees lie among all the tokens of some Docs."""

    doc_offsets: np.ndarray
    visible: np.ndarray

    @cached_property
    def visible_before(self) -> np.ndarray:
        """Maps a boundary between tokens to the same boundary between visible tokens."""
        return np.searchsorted(self.visible, np.arange(self.doc_offsets[-1] + 1))

    def to_visible(
        self, per_doc: Sequence[Sequence[tuple[int, int, str]]], labels: Sequence[str]
    ) -> Spans:
        """Each Doc's (start, end, label) triples as spans, with whitespace trimmed off."""
        flat = [span for spans in per_doc for span in spans]
        if not flat:
            return Spans()
        starts, ends, names = zip(*flat, strict=True)
        shift = np.repeat(self.doc_offsets[:-1], [len(spans) for spans in per_doc])
        numbers = {label: number for number, label in enumerate(labels)}
        spans = Spans(
            self.visible_before[np.array(starts) + shift],
            self.visible_before[np.array(ends) + shift],
            np.fromiter(map(numbers.__getitem__, names), np.int64, len(flat)),
        )
        return spans.select(spans.start < spans.end).sorted()

    def locate(self, token: int) -> tuple[int, int]:
        """A visible token's Doc, and its index there."""
        doc = int(np.searchsorted(self.doc_offsets, self.visible[token], side="right")) - 1
        return doc, int(self.visible[token] - self.doc_offsets[doc])


def quote(doc: Doc, start: int = 0) -> str:
    """A few words of a Doc, to find it by."""
    return repr(doc[start : start + 8].text[:80])


def extract(docs: Sequence[Doc], inputs: Sequence[str], name: str) -> tuple[Sentences, Layout]:
    """The attributes `inputs` of the Docs, and always their words. `name` is for errors."""
    direct = [a for a in inputs if a in TOKEN_ATTRIBUTES and a != "word"]
    ids = [IDS[attr] for attr in (*_ALWAYS, *(TOKEN_ATTRIBUTES[a] for a in direct))]
    arrays = [doc.to_array(ids) for doc in docs]
    matrix = np.concatenate(arrays or [np.zeros((0, len(ids)), np.uint64)]).T
    words, is_space, sent_start, space_after = matrix[:4]
    layout = Layout(offsets_of([len(array) for array in arrays]), np.flatnonzero(is_space == 0))

    boundaries = np.concatenate([np.flatnonzero(sent_start == 1), layout.doc_offsets])
    offsets = np.unique(np.searchsorted(layout.visible, boundaries))
    columns = {"word": words[layout.visible]}
    for attribute, values in zip(direct, matrix[4:], strict=True):
        columns[attribute] = values[layout.visible]
        if attribute in ANNOTATIONS and not columns[attribute].all():
            _check_annotated(docs, layout, columns[attribute], attribute, name)
    derived = tuple(a for a in inputs if a in WORD_TYPE_ATTRIBUTES)
    if derived:
        spelled = _spaced_hyphens_as_dashes(words, is_space, space_after, layout)
        columns.update(zip(derived, _derive(docs, spelled, derived), strict=True))
    for attribute in inputs:
        if attribute.startswith(SPANS_PREFIX):
            columns[attribute] = _group_tags(docs, layout, attribute[len(SPANS_PREFIX) :], name)
    return Sentences(tuple(columns), np.array(list(columns.values())), offsets), layout


def _check_annotated(
    docs: Sequence[Doc], layout: Layout, values: np.ndarray, attribute: str, name: str
) -> None:
    edges = layout.visible_before[layout.doc_offsets]
    bare = (np.diff(offsets_of(values != 0)[edges]) == 0) & (np.diff(edges) > 0)
    if bare.any():
        needed = TOKEN_ATTRIBUTES[attribute]
        alternative = " phrase_chunker and english_chunker need only words." * (needed == "TAG")
        raise ChunkerError(
            f"The templates of '{name}' read {needed}, which the Doc "
            f"{quote(docs[int(bare.argmax())])} lacks. Put a component that sets it, such as a "
            f"tagger or parser, before '{name}'. In training, list that component under "
            f"annotating_components, or read with spacy_chunkers.Corpus.v1 and "
            f'inputs = ["{needed}"].{alternative}'
        )


def _spaced_hyphens_as_dashes(
    words: np.ndarray, is_space: np.ndarray, space_after: np.ndarray, layout: Layout
) -> np.ndarray:
    hyphens = words == _HYPHEN
    if hyphens.any():
        gap = (space_after | is_space) != 0
        gap[:-1] |= is_space[1:] != 0
        hyphens[1:] &= gap[:-1] & gap[1:]
        hyphens[layout.doc_offsets[layout.doc_offsets < len(words)]] = False
        hyphens[layout.doc_offsets[layout.doc_offsets > 0] - 1] = False
        words = np.where(hyphens, np.uint64(_DASH), words)
    return words[layout.visible]


def _derive(docs: Sequence[Doc], words: np.ndarray, attributes: tuple[str, ...]) -> np.ndarray:
    from ..features.word_types import word_types  # imports numba

    stores = [vocab.strings for vocab in {id(doc.vocab): doc.vocab for doc in docs}.values()]

    def spell(word: int) -> str:
        if word == _DASH:
            return "--"
        return stores[0][word] if len(stores) == 1 else next(s[word] for s in stores if word in s)

    return word_types(attributes).columns(words, spell)


def _group_tags(docs: Sequence[Doc], layout: Layout, key: str, name: str) -> np.ndarray:
    """The hash of each token's IOB2 tag in another span group."""
    for doc in docs:
        if key not in doc.spans and doc.text.strip():
            raise ChunkerError(
                f"The templates of '{name}' read doc.spans['{key}'], which the Doc {quote(doc)} "
                f"lacks. Put a chunker that writes it before '{name}', or in training read with "
                f'spacy_chunkers.Corpus.v1 and inputs = ["{SPANS_PREFIX}{key}"].'
            )
    found = [[(s.start, s.end, s.label_) for s in doc.spans.get(key, ())] for doc in docs]
    labels = sorted({label for spans in found for _, _, label in spans})
    spans = layout.to_visible(found, labels)
    check_flat(docs, layout, spans, f"Templates can only read a flat group: fix '{key}'.")
    scheme = Scheme("IOB2", len(labels))
    hashes = np.array([group_tag_value(tag) for tag in scheme.tag_names(labels)], np.uint64)
    return hashes[scheme.encode(spans, np.array([0, len(layout.visible)]))]


def check_flat(docs: Sequence[Doc], layout: Layout, spans: Spans, cure: str) -> None:
    overlaps = spans.start[1:] < spans.end[:-1]
    if overlaps.any():
        doc, token = layout.locate(spans.start[1:][overlaps.argmax()])
        raise ChunkerError(f"Spans overlap at {quote(docs[doc], token)}. {cure}")
