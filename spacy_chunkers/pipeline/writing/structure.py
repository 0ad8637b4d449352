"""Writing the triples, the outline and the heads of whole phrases. It imports numba."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from spacy.tokens import Doc

from ...arrays import Spans
from ...languages.english.verb_negation import Tokens, forms_of, with_negations
from ...learners.english_phrases.structure import Structure
from .. import outline
from ..reading.extract import ORTH, Layout
from ..triple_groups import PARTS
from .grammar import Grammar
from .groups import write_groups
from .tags import predicted_roles, write_columns

_FORMS, _IS_FINITE = forms_of(outline.TAGS)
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
        starts = found.piece_starts
        ends = np.append(starts, len(layout.visible))[1:]
        self._sentences = layout.from_visible(Spans(starts, ends, np.zeros_like(starts)))
        self._roles = predicted_roles(tag_names, found, layout)
        self._tags = np.full(len(layout.tokens), outline.WHITESPACE, np.uint8)
        predicted = _NO_TAGS if found.tags is None else found.tags
        self._tags[layout.visible] = outline.tag_numbers(tuple(tag_names))[predicted]
        self._widened = self._groups
        if found.widens_verbs and self._roles is not None:
            self._widened = self._widen(self._roles)

    def _widen(self, roles: np.ndarray) -> Spans:
        tokens = Tokens(
            words=self._layout.tokens[:, ORTH].copy(),
            roles=roles,
            forms=_FORMS.take(self._tags),
            is_finite=_IS_FINITE.take(self._tags),
        )
        return with_negations(tokens, self._groups, self._verbs, self._sentences)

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
        parts = self._layout.from_visible(self._found.triples)
        is_verb = parts.label == 0
        numbers = self._groups.start.searchsorted(parts.start[is_verb])
        widened = replace(parts, start=parts.start.copy(), end=parts.end.copy())
        widened.start[is_verb] = self._widened.start[numbers]
        widened.end[is_verb] = self._widened.end[numbers]
        write_groups(self._docs, self._layout, key, widened, PARTS, {})
        batch = outline.Outline(
            tags=self._tags,
            nodes=outline.node_rows(
                self._sentences, self.phrases, self._chunks, self._found.chunk_labels
            ),
            verbs=outline.verb_rows(
                self._verbs, self._groups, parts, numbers[is_verb.cumsum() - 1]
            ),
        )
        outline.write_outlines(self._docs, key, self._layout.doc_offsets, batch)
