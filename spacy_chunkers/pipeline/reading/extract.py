"""From Docs to one attribute matrix."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache

import numpy as np
from spacy.attrs import IDS
from spacy.tokens import Doc

from ...arrays import Sentences, Spans, no_indices, offsets_of
from ...errors import ChunkerError
from ...features.attributes import (
    ANNOTATIONS,
    DERIVED,
    EXTENSION_PREFIX,
    GIVEN_START,
    IN_ENTITY,
    MARK,
    SPACING,
    SPANS_PREFIX,
    TEXT,
    TOKEN_ATTRIBUTES,
    group_tag_value,
)
from ...features.marks import STRAIGHTENED, bar_final_marks, pair_east_asian_marks
from ...features.text_rules import TOKENS, TextRules
from ...schemes import Scheme
from .extensions import extension_values
from .layout_starts import layout_starts
from .whitespace import DASH, spaced_hyphens_as_dashes, spacing_of

_ADD_TAGS = (
    'nlp.add_pipe("pretrained_chunker", name="tags", first=True, '
    'config={"set_tags": True, "set_heads": False, "spans_key": "tags"})'
)
_DIRECT = TOKEN_ATTRIBUTES | {IN_ENTITY: "ENT_IOB", GIVEN_START: "SENT_START"}
#: The value of ENT_IOB for an entity's later tokens.
INSIDE_ENTITY = 1
#: The first columns of `Layout.tokens`. Reading a Doc is slow, so it is read once for all uses.
_ALWAYS = [
    "ORTH",
    "IS_SPACE",
    "SENT_START",
    "SPACY",
    "LENGTH",
    "IS_PUNCT",
    "TAG",
    "POS",
    "HEAD",
    "DEP",
]
ORTH, IS_SPACE, SENT_START, SPACY, LENGTH, IS_PUNCT, TAG, POS, HEAD, DEP = range(len(_ALWAYS))


@dataclass
class Layout:
    """Where the tokens that a model sees lie among all the tokens of some Docs."""

    doc_offsets: np.ndarray
    visible: np.ndarray
    #: A row per token, visible or not, as the Docs were when they were read.
    tokens: np.ndarray
    #: For each Doc, whether it was made from words and has no spaces of its own.
    unknown_spaces: np.ndarray
    #: The visible tokens before which the text's layout, such as a blank line, ends a sentence.
    breaks: np.ndarray = field(default_factory=no_indices)

    @classmethod
    def of(cls, docs: Sequence[Doc], ids: list[int] | None = None) -> "Layout":
        ids = ids or _plan(())[1]
        arrays = [doc.to_array(ids) for doc in docs] or [np.zeros((0, len(ids)), np.uint64)]
        tokens = arrays[0] if len(arrays) == 1 else np.concatenate(arrays)
        return cls(
            doc_offsets=offsets_of(list(map(len, docs))),
            visible=(tokens[:, IS_SPACE] == 0).nonzero()[0],
            tokens=tokens,
            unknown_spaces=np.array([doc.has_unknown_spaces for doc in docs], bool),
        )

    @cached_property
    def visible_before(self) -> np.ndarray:
        """Maps a boundary between tokens to the same boundary between visible tokens."""
        return np.searchsorted(self.visible, np.arange(self.doc_offsets[-1] + 1))

    def to_visible(
        self, per_doc: Sequence[Sequence[tuple[int, int, str]]], labels: Sequence[str]
    ) -> Spans:
        """Each Doc's (start, end, label) ranges as spans, with whitespace trimmed off."""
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

    def from_visible(self, spans: Spans) -> Spans:
        """Spans of visible tokens, as spans of all the tokens."""
        return replace(spans, start=self.visible[spans.start], end=self.visible[spans.end - 1] + 1)

    def locate(self, token: int) -> tuple[int, int]:
        """A visible token's Doc, and its index there."""
        doc = int(np.searchsorted(self.doc_offsets, self.visible[token], side="right")) - 1
        return doc, int(self.visible[token] - self.doc_offsets[doc])


def quote(doc: Doc, start: int = 0) -> str:
    """A few words of a Doc, to find it by."""
    return repr(doc[start : start + 8].text[:80])


@lru_cache(maxsize=64)
def _plan(inputs: tuple[str, ...]) -> tuple[dict[str, int], list[int], tuple[str, ...]]:
    """The column of each input that Docs hold, the IDs of all columns, and word types' inputs."""
    held = [name for name in inputs if name in _DIRECT and name != "word"]
    attrs = list(dict.fromkeys([*_ALWAYS, *(_DIRECT[name] for name in held)]))
    direct = {name: attrs.index(_DIRECT[name]) for name in held}
    ids = [int(IDS[attr]) for attr in attrs]
    derived = [name for name in inputs if name in DERIVED]
    return direct, ids, tuple(derived)


def extract(
    docs: Sequence[Doc], inputs: Sequence[str], name: str, rules: TextRules = TOKENS
) -> tuple[Sentences, Layout]:
    """The attributes `inputs` of the Docs, and always their words. `name` is for errors.

    Under `rules` that read the layout, a hyphen is not taken for a dash in a Doc whose spacing
    is unknown.
    """
    direct, ids, derived = _plan(tuple(inputs))
    layout = Layout.of(docs, ids)
    matrix = layout.tokens.T
    words, is_space, space_after = matrix[ORTH], matrix[IS_SPACE] != 0, matrix[SPACY] != 0

    is_start = np.zeros(len(layout.visible) + 1, bool)
    is_start[layout.visible.searchsorted(layout.doc_offsets)] = True
    is_start[layout.visible.searchsorted((matrix[SENT_START] == 1).nonzero()[0])] = True
    if rules.reads_paragraphs:
        starts = layout_starts(docs, layout.doc_offsets, words, is_space, rules)
        layout.breaks = layout.visible.searchsorted(starts)
        is_start[layout.breaks] = True
    offsets = is_start.nonzero()[0]
    columns = {"word": words[layout.visible]}
    for attribute, column in direct.items():
        columns[attribute] = matrix[column][layout.visible]
        if attribute in ANNOTATIONS and not columns[attribute].all():
            _check_annotated(docs, layout, columns[attribute], attribute, name)
    if IN_ENTITY in columns:
        columns[IN_ENTITY] = _continues_entity(matrix[direct[IN_ENTITY]], layout)
    if derived or SPACING in inputs:
        unknown = layout.unknown_spaces if rules.reads_paragraphs else None
        spacing = spacing_of(layout.doc_offsets, is_space, space_after, unknown)
        if SPACING in inputs:
            columns[SPACING] = spacing[layout.visible]
        spelled = spaced_hyphens_as_dashes(words, spacing, layout.doc_offsets)[layout.visible]
        if derived:
            values = _derive(docs, spelled, derived, normalizes=rules.line_words is not None)
            columns.update(zip(derived, values, strict=True))
    if rules.has_two_way_quotes and MARK in columns:
        columns[MARK] = STRAIGHTENED.take(columns[MARK].view(np.int64))
    if rules.knows_all_scripts and MARK in columns:
        pair_east_asian_marks(columns[MARK], columns["word"])
        bar_final_marks(columns[MARK], columns["word"], offsets)
    for attribute in inputs:
        if attribute.startswith(SPANS_PREFIX):
            columns[attribute] = _group_tags(docs, layout, attribute[len(SPANS_PREFIX) :], name)
        elif attribute.startswith(EXTENSION_PREFIX):
            extension = attribute.removeprefix(EXTENSION_PREFIX)
            columns[attribute] = extension_values(docs, extension, name)[layout.visible]
    spellings = _spellings(docs, columns) if TEXT in inputs else {}
    values = np.array(list(columns.values()), np.uint64)
    return Sentences(tuple(columns), values, offsets, spellings), layout


def _spellings(docs: Sequence[Doc], columns: dict[str, np.ndarray]) -> dict[int, str]:
    hashes = np.unique([columns[name] for name in ("word", "norm") if name in columns]).tolist()
    return dict(zip(hashes, map(speller(docs), hashes), strict=True))


def _continues_entity(iob: np.ndarray, layout: Layout) -> np.ndarray:
    """Whether each visible token lies in one entity with the visible token before it."""
    is_edge = np.append(iob != INSIDE_ENTITY, True)
    is_edge[layout.doc_offsets] = True
    stretch = is_edge.cumsum()[layout.visible]
    return (np.diff(stretch, prepend=-1) == 0).astype(np.uint64)


def _check_annotated(
    docs: Sequence[Doc], layout: Layout, values: np.ndarray, attribute: str, name: str
) -> None:
    edges = layout.visible_before[layout.doc_offsets]
    bare = (np.diff(offsets_of(values != 0)[edges]) == 0) & (np.diff(edges) > 0)
    if bare.any():
        needed = TOKEN_ATTRIBUTES[attribute]
        advice = f"Put a component that sets it, such as a tagger or parser, before '{name}'."
        if needed == "TAG":
            advice = f"To tag raw text, add this line after loading the pipeline: {_ADD_TAGS}."
        raise ChunkerError(
            f"The templates of '{name}' read {needed}, but the Doc "
            f"{quote(docs[int(bare.argmax())])} lacks {needed}. {advice} In training, list the "
            "component under annotating_components, or read the data with "
            f'spacy_chunkers.Corpus.v1 and inputs = ["{needed}"].'
        )


def speller(docs: Sequence[Doc]) -> Callable[[int], str]:
    """Gives the text of a hash in the vocabulary of any of the Docs."""
    stores = [vocab.strings for vocab in {doc.vocab for doc in docs}]
    if len(stores) == 1:
        return stores[0].__getitem__
    return lambda key: next(store[key] for store in stores if key in store)


def _derive(
    docs: Sequence[Doc], words: np.ndarray, attributes: tuple[str, ...], *, normalizes: bool
) -> np.ndarray:
    from ...features.word_types import word_types

    text_of = speller(docs)

    def spell(word: int) -> str:
        return "--" if word == DASH else text_of(word)

    return word_types(attributes, normalizes).columns(words, spell)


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


def check_flat(docs: Sequence[Doc], layout: Layout, spans: Spans, advice: str) -> None:
    overlaps = spans.start[1:] < spans.end[:-1]
    if overlaps.any():
        doc, token = layout.locate(spans.start[1:][overlaps.argmax()])
        raise ChunkerError(f"Spans overlap at {quote(docs[doc], token)}. {advice}")
