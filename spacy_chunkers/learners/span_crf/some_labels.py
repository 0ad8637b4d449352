"""Training some of a model's labels, while the others keep their weights.

No transition has a score, so only a tag's lead over O matters. Labels that were trained apart can
therefore stand in one model, and the decoder settles their conflicts.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...arrays import Labelled, Spans, concatenate_spans
from ...features.weights import WeightTable
from ...kernels.simd import aligned_zeros, padded
from .model import SpanModel


def _tags_of(labels: Sequence[int]) -> np.ndarray:
    return (1 + 4 * np.array(labels, np.int64)[:, None] + np.arange(4)).ravel()


def gold_of(data: Labelled, labels: Sequence[int]) -> Labelled:
    """The gold of some labels, which are numbered by their place in that rising list."""

    def renumbered(spans: Spans) -> Spans:
        spans = spans.select(np.isin(spans.label, labels))
        return replace(spans, label=np.searchsorted(labels, spans.label))

    return replace(data, spans=renumbered(data.spans), rejected=renumbered(data.rejected))


def part_of(model: SpanModel, labels: Sequence[int]) -> SpanModel | None:
    """A model of those of the labels that it has."""
    known = [label for label in labels if label < model.n_labels]
    if not known:
        return None
    columns = np.append(0, _tags_of(known))

    def narrowed(weights: np.ndarray) -> np.ndarray:
        part = aligned_zeros((len(weights), padded(len(columns))), weights.dtype)
        part[:, : len(columns)] = weights[:, columns]
        return part

    sparse = replace(model.sparse, values=narrowed(model.sparse.values))
    return replace(model, n_labels=len(known), sparse=sparse, dense=narrowed(model.dense))


def rivals_prior(
    model: SpanModel, data: Labelled, rows: np.ndarray, labels: Sequence[int]
) -> np.ndarray:
    """Scores for the part that learns `labels`, so that its gold spans beat the other labels.

    In those spans, O gains as much as the best of the others leads by.
    """
    tokens = gold_of(data, labels).spans.tokens()
    others = _tags_of([label for label in range(model.n_labels) if label not in labels])
    scores = model.scores(data.sentences, rows)[tokens]
    prior = np.zeros((len(rows), padded(1 + 4 * len(labels))), np.float32)
    prior[tokens, 0] = np.maximum(scores[:, others].max(axis=1) - scores[:, 0], 0)
    return prior


def with_part(model: SpanModel, part: SpanModel, labels: Sequence[int]) -> SpanModel:
    """The model with `part` in place of these labels. Any that it lacks are among them."""
    n_labels, columns = max(model.n_labels, labels[-1] + 1), _tags_of(labels)

    def joined(whole: np.ndarray, own: np.ndarray) -> np.ndarray:
        weights = aligned_zeros((len(own), padded(1 + 4 * n_labels)), np.float32)
        weights[: len(whole), : whole.shape[1]] = whole
        weights[:, columns] = own[:, 1 : 1 + len(columns)] - own[:, :1] + weights[:, :1]
        return weights

    keys = np.union1d(model.sparse.table.keys[1:], part.sparse.table.keys[1:])
    sparse = joined(model.sparse.of(keys), part.sparse.of(keys))
    return replace(
        model,
        n_labels=n_labels,
        sparse=WeightTable.quantize(keys, sparse, model.sparse.scale),
        dense=joined(model.dense, part.dense),
    )


def with_unmarked_labels(data: Labelled, predicted: Spans, annotated: Sequence[int]) -> Labelled:
    """Add the predicted spans of the labels that the gold does not mark, where they fit.

    Such gold then does not teach the model to forget them.
    """
    gold = data.spans
    n_started = np.searchsorted(gold.start, predicted.end)
    n_ended = np.searchsorted(gold.end, predicted.start, side="right")
    is_kept = (n_started <= n_ended) & ~np.isin(predicted.label, annotated)
    return replace(data, spans=concatenate_spans([gold, predicted.select(is_kept)]).sorted())
