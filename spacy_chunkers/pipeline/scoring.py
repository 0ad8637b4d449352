"""Precision, recall and F-score of spans, and accuracy of tags."""

from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterable
from itertools import filterfalse
from typing import Any

import numpy as np
from spacy.scorer import PRFScore
from spacy.training import Example
from spacy.util import registry

from .reading.align import LabelledRange, character_edges, same_tokens
from .reading.gold import gold_ranges
from .reading.partial_gold import rejected_key, unknown_ranges


def _compared(example: Example, key: str, labels: Collection[str] | None) -> list[Counter]:
    """The gold spans and the predicted ones that count, with offsets that can be compared."""
    reference, predicted = example.reference, example.predicted
    gold, found = gold_ranges(reference, key, labels), gold_ranges(predicted, key, labels)
    unknown = unknown_ranges(reference, key)
    rejected = gold_ranges(reference, rejected_key(key), labels)
    if not same_tokens(reference, predicted):
        gold_edges, found_edges = character_edges(reference, predicted)
        gold, unknown, rejected = (_moved(own, gold_edges) for own in (gold, unknown, rejected))
        found = _moved(found, found_edges)

    def is_open(span: LabelledRange) -> bool:
        return span not in rejected and any(s <= span[0] and span[1] <= e for s, e, _ in unknown)

    return [Counter(gold), Counter(filterfalse(is_open, found) if unknown else found)]


def _moved(ranges: list[LabelledRange], edges: np.ndarray) -> list[LabelledRange]:
    return [(edges[start], edges[end], label) for start, end, label in ranges]


def score_chunks(
    examples: Iterable[Example],
    *,
    spans_key: str = "chunks",
    labels: Collection[str] | None = None,
    convert_tag: Callable[[str], str] | None = None,
    **_: Any,
) -> dict[str, Any]:
    """Score spans by label and character offsets, so the tokens of the two Docs may differ.

    Gold spans count even if no predicted tokens line up with them. Unannotated Docs do not,
    and nor does a predicted span that the gold can call neither right nor wrong.
    """
    examples = list(examples)
    per_type: dict[str, PRFScore] = defaultdict(PRFScore)
    for example in examples:
        if spans_key not in example.reference.spans:
            continue
        gold, found = _compared(example, spans_key, labels)
        for (_start, _end, label), count in (gold & found).items():
            per_type[label].tp += count
        for (_start, _end, label), count in (found - gold).items():
            per_type[label].fp += count
        for (_start, _end, label), count in (gold - found).items():
            per_type[label].fn += count
    overall = sum(per_type.values(), PRFScore()).to_dict()
    scores: dict[str, Any] = {
        f"spans_{spans_key}_{name}": value if per_type else None for name, value in overall.items()
    }
    scores[f"spans_{spans_key}_per_type"] = {
        label: per_type[label].to_dict() for label in sorted(per_type)
    } or None
    return scores | (score_tags(examples, convert_tag=convert_tag) if convert_tag else {})


def score_tags(
    examples: Iterable[Example], *, convert_tag: Callable[[str], str] = str, **_: Any
) -> dict[str, Any]:
    """The share of tagged gold tokens, whitespace aside, that get their tag."""
    right = seen = 0
    for example in examples:
        predicted = example.predicted
        aligned = None if same_tokens(example.reference, predicted) else example.alignment.y2x
        for token in example.reference:
            if token.tag and not token.is_space:
                seen += 1
                matches = [token.i] if aligned is None else aligned[token.i]
                if len(matches) == 1:
                    found = predicted[int(matches[0])].tag_
                    right += bool(found) and convert_tag(found) == convert_tag(token.tag_)
    return {"tag_acc": right / seen if seen else None}


@registry.scorers("spacy_chunkers.chunker_scorer.v1")
def make_chunker_scorer() -> Callable[..., dict[str, Any]]:
    return score_chunks


@registry.scorers("spacy_chunkers.tagger_scorer.v1")
def make_tagger_scorer() -> Callable[..., dict[str, Any]]:
    return score_tags
