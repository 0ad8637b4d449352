"""From Examples to training arrays."""

from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np
from spacy.tokens import Doc
from spacy.training import Example

from ...arrays import Labelled, Sentences, Spans
from ...errors import ChunkerError
from ...learners.abilities import learned_tag, takes_partial_gold, text_rules
from ...learners.checks import check_label_counts
from ...learners.interface import Learner
from .align import LabelledRange, character_edges, covering_tokens, project_spans, same_tokens
from .extract import Layout, check_flat, extract, quote, speller
from .partial_gold import SKIPPED, UNKNOWN, rejected_key, unknown_ranges

#: A Doc to read features from, and a Doc to read gold from.
Pair = tuple[Doc, Doc]


def as_pairs(items: Iterable[Example | Doc]) -> list[Pair]:
    pairs = []
    for item in items:
        if not isinstance(item, Example | Doc):
            raise ChunkerError(
                f"Training data holds a {type(item).__name__}. Pass a list of Docs with gold "
                "annotations, such as read_gold makes, or of Examples. A chunker's fit also takes "
                'pairs such as ("Add salt", {"entities": [(4, 8, "FOOD")]}).'
            )
        pairs.append((item, item) if isinstance(item, Doc) else (item.predicted, item.reference))
    return pairs


def gold_ranges(doc: Doc, key: str, only: Collection[str] | None) -> list[LabelledRange]:
    ranges = [(span.start, span.end, span.label_) for span in doc.spans.get(key, ())]
    return ranges if only is None else [found for found in ranges if found[2] in only]


def _ranges_of(doc: Doc, key: str, only: Collection[str] | None) -> tuple[list[LabelledRange], ...]:
    """The gold spans, the unknown words and the rejected spans."""
    rejected = gold_ranges(doc, rejected_key(key), only)
    return gold_ranges(doc, key, only), unknown_ranges(doc, key), rejected


@dataclass
class Gold:
    """The gold of some Docs, on the tokens of their predicted Docs."""

    docs: list[Doc]
    spans: list[list[LabelledRange]]
    labels: list[str]
    #: The tag that the learner should give each tag hash, and every token's hash.
    tag_names: dict[int, str]
    tag_hashes: np.ndarray
    unknown: list[list[LabelledRange]]
    rejected: list[list[LabelledRange]]

    @classmethod
    def read(
        cls, pairs: Sequence[Pair], learner: Learner, key: str | None, only: Collection[str] | None
    ) -> "Gold":
        by_kind: tuple[list, list, list] = ([], [], [])
        hashes = [np.zeros(0, np.uint64)]
        for predicted, reference in pairs:
            own: tuple = ([], [], []) if key is None else _ranges_of(reference, key, only)
            tags = reference.to_array("TAG") if learner.learns_tags else hashes[0]
            if not same_tokens(reference, predicted):
                edges = character_edges(reference, predicted)
                own = tuple(project_spans(ranges, *edges) for ranges in own)
                if learner.learns_tags:
                    tags = np.append(tags, np.uint64(0))[covering_tokens(*edges)]
            for of_all_docs, ranges in zip(by_kind, own, strict=True):
                of_all_docs.append(ranges)
            hashes.append(tags)
        spans, unknown, rejected = by_kind
        labels = sorted({label for ranges in spans for _, _, label in ranges})
        if "" in labels:
            raise ChunkerError(f"A gold span in '{key}' has no label. Give every span a label.")
        tag_hashes = np.concatenate(hashes)
        spell = speller([reference for _, reference in pairs])
        names = {
            tag: learned_tag(learner, spell(tag))
            for tag in np.unique(tag_hashes[tag_hashes != 0]).tolist()
        }
        check_label_counts(labels=labels, tags=set(names.values()))
        return cls(
            docs=[predicted for predicted, _ in pairs],
            spans=spans,
            labels=labels,
            tag_names=names,
            tag_hashes=tag_hashes,
            unknown=unknown,
            rejected=rejected,
        )

    def arrays(self, learner: Learner, name: str, warn: Callable[[str], None]) -> Labelled:
        """The training arrays, for a learner that knows all these labels and tags."""
        sentences, layout = extract(self.docs, learner.inputs, name, text_rules(learner))
        spans = layout.to_visible(self.spans, learner.labels)
        if learner.nested:
            _, distinct = np.unique(spans.codes(), return_index=True)
            spans = spans.select(np.sort(distinct))
            _check_nested(self.docs, layout, spans)
        else:
            advice = (
                f"'{name}' is a flat model: remove overlaps with spacy.util.filter_spans, or use "
                "filter_rank_chunker with nested = true. For train, pass --overlaps longest or "
                "--nested."
            )
            check_flat(self.docs, layout, spans, advice)
        if len(cut := _across_breaks(spans, layout)):
            doc, token = layout.locate(cut.start[0])
            warn(
                f"{len(cut):,} gold span(s) cross a blank line or another break in the layout, "
                f"such as the one at {quote(self.docs[doc], token)}. '{name}' ends a sentence "
                "there, so it can never predict them. Split them, or remove the break from the "
                "text both in training and in use."
            )
        tags = np.full(sentences.n_tokens, -1, np.int32)
        if self.tag_names:
            known = np.array([0, *self.tag_names], np.uint64)
            numbers = np.array([-1, *map(learner.tags.index, self.tag_names.values())], np.int32)
            tags = numbers[np.searchsorted(known, self.tag_hashes[layout.visible])]
        data = Labelled(_join_cut_sentences(sentences, spans), spans, tags)
        if takes_partial_gold(learner):
            data = self._with_partial_gold(data, layout, learner.labels)
        return data.select(data.fully_tagged()) if learner.writes_tags and len(data) else data

    def _with_partial_gold(self, data: Labelled, layout: Layout, labels: list[str]) -> Labelled:
        """A rejected span that the model could never find teaches nothing."""
        unknown = layout.to_visible(self.unknown, [UNKNOWN, SKIPPED])
        findable = [[span for span in own if span[2] in labels] for own in self.rejected]
        rejected = layout.to_visible(findable, labels)
        rejected = rejected.select(data.sentences.hold(rejected) & ~rejected.found_in(data.spans))
        return replace(data, unknown=unknown.tokens(), rejected=rejected)


def _across_breaks(spans: Spans, layout: Layout) -> Spans:
    breaks = np.sort(layout.breaks)
    n_inside = breaks.searchsorted(spans.end) - breaks.searchsorted(spans.start, side="right")
    return spans.select(n_inside > 0)


def _join_cut_sentences(sentences: Sentences, spans: Spans) -> Sentences:
    """Drop the sentence boundaries that fall inside a gold span."""
    offsets = sentences.offsets
    n_started = np.searchsorted(spans.start, offsets)
    n_ended = np.searchsorted(np.sort(spans.end), offsets, side="right")
    is_cut = n_started > n_ended
    return replace(sentences, offsets=offsets[~is_cut])


def _check_nested(docs: Sequence[Doc], layout: Layout, spans: Spans) -> None:
    open_ends: list[int] = []
    for start, end in zip(spans.start.tolist(), spans.end.tolist(), strict=True):
        while open_ends and open_ends[-1] <= start:
            open_ends.pop()
        if open_ends and end > open_ends[-1]:
            doc, token = layout.locate(start)
            raise ChunkerError(
                f"Two gold spans cross at {quote(docs[doc], token)}. Nested spans must lie "
                "wholly inside one another: shorten or remove one. For train, --overlaps longest "
                "keeps the longer."
            )
        open_ends.append(end)
