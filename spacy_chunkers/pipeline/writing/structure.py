"""Writing the triples, the outline and the heads of whole phrases. It imports numba."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from spacy.tokens import Doc

from ...arrays import Spans
from ...learners.english_phrases.structure import Structure
from .. import outline
from ..reading.extract import Layout
from ..syntax.widening import with_negations
from ..triple_groups import PARTS
from .grammar import Grammar
from .groups import write_groups
from .tags import predicted_roles, write_columns

_NO_TAGS = np.zeros(0, np.int64)


class PlacedStructure:
    """What was found, with its tokens numbered through all the Docs, whitespace included."""

    def __init__(
        self, docs: Sequence[Doc], layout: Layout, found: Structure, tag_names: Sequence[str]
    ) -> None:
        self._docs, self._layout, self._found = docs, layout, found
        self.phrases = layout.from_visible(found.spans)
        self._chunks = layout.from_visible(found.chunks)
        self._groups = layout.from_visible(found.verb_groups)
        self._verbs = layout.visible[found.main_verbs]
        self._roles = predicted_roles(tag_names, found, layout)
        self._parts = layout.from_visible(found.triples)
        #: For each triple, the number of its verb group.
        self._numbers = self._groups.start.searchsorted(self._parts.start[self._parts.label == 0])
        self._outlines = outline.outlines_by_doc(self._outline(tag_names), layout.doc_offsets)
        self._widened = self._groups
        if found.widens_verbs:
            self._widened = with_negations(docs, layout, self._outlines, self._groups)

    def _outline(self, tag_names: Sequence[str]) -> outline.Outline:
        layout, found, starts = self._layout, self._found, self._found.piece_starts
        ends = np.append(starts, len(layout.visible))[1:]
        sentences = layout.from_visible(Spans(starts, ends, np.zeros_like(starts)))
        tags = np.full(len(layout.tokens), outline.WHITESPACE, np.uint8)
        predicted = _NO_TAGS if found.tags is None else found.tags
        tags[layout.visible] = outline.tag_numbers(tuple(tag_names))[predicted]
        owners = self._numbers[(self._parts.label == 0).cumsum() - 1]
        return outline.Outline(
            tags=tags,
            nodes=outline.node_rows(sentences, self.phrases, self._chunks, found.chunk_labels),
            verbs=outline.verb_rows(self._verbs, self._groups, self._parts, owners),
        )

    def write_heads(self) -> None:
        grammar = Grammar(self._docs, self._layout, self._roles)
        heads = grammar.nested_heads(
            chunks=self._chunks,
            chunk_labels=self._found.chunk_labels,
            groups=self._groups,
            widened=self._widened,
            verbs=self._verbs,
            phrases=self.phrases,
        )
        write_columns(self._docs, self._layout, grammar.head_column(heads, are_final=True))

    def write_triples(self, key: str) -> None:
        parts, is_verb = self._parts, self._parts.label == 0
        widened = replace(parts, start=parts.start.copy(), end=parts.end.copy())
        widened.start[is_verb] = self._widened.start[self._numbers]
        widened.end[is_verb] = self._widened.end[self._numbers]
        write_groups(self._docs, self._layout, key, widened, PARTS, {})
        outline.write_outlines(self._docs, key, self._outlines)
