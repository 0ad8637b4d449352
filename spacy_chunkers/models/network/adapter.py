"""Further training: sparse weights on top of the frozen network's scores."""

from dataclasses import replace

import numpy as np

from ...arrays import Labelled, Spans, concatenate_spans
from ...features.hashing import Templates
from ...features.weights import WeightTable
from ...kernels.simd import padded
from ...schemes import Scheme
from ..chain.passes import Corpus
from ..chain.trainer import ChainTrainer, Objective
from ..interface import progress
from .spelling import LEXICON_FORM as _WORD

#: `tag` is the network's word class. Saved weights depend on these, so they never change.
TEMPLATES = Templates(
    [
        *(((_WORD, offset),) for offset in (-2, -1, 0, 1, 2)),
        *(((_WORD, offset), (_WORD, offset + 1)) for offset in (-1, 0)),
        *(((_WORD, offset), ("tag", 0)) for offset in (-1, 0, 1)),
        *(((_WORD, 0), ("tag", offset)) for offset in (-1, 1)),
        *(((name, -1), (name, 0), (name, 1)) for name in ("tag", "form_shape")),
        *(((name, 0), ("tag", 0)) for name in ("form_shape", "lower_suffix3", "lower_prefix3")),
    ]
)
#: A new label starts this far below the network's best label.
NEW_LABEL_HANDICAP = 2.0
#: The network's opinion of a new label's edges counts up to this much, since they may differ.
NEW_LABEL_RANGE = 3.0
#: The score of the padding, which no tag has.
PADDING = -1e4
_OBJECTIVE = Objective("crf", dropout=0.2, learn_rate=0.3)
_PRECISION = 0.002


def with_new_labels(scores: np.ndarray, n_known: int, n_labels: int) -> np.ndarray:
    """The scores of `n_known` labels, widened for more.

    The network's opinion of where phrases start and end carries over to a new label.
    """
    if n_labels == n_known:
        return scores
    known_end, end = 1 + 4 * n_known, 1 + 4 * n_labels
    best = scores[:, 1:known_end].reshape(len(scores), n_known, 4).max(axis=1)
    best = np.maximum(best, scores.max(axis=1, keepdims=True) - NEW_LABEL_RANGE)
    widened = np.full((len(scores), padded(end)), PADDING, np.float32)
    widened[:, :known_end] = scores[:, :known_end]
    widened[:, known_end:end] = np.tile(best - NEW_LABEL_HANDICAP, n_labels - n_known)
    return widened


def with_unmarked_labels(data: Labelled, predicted: Spans) -> Labelled:
    """Add the predicted spans of the labels that the gold never uses, where they fit.

    Data that marks only new labels then does not teach the model to forget the others.
    """
    gold = data.spans
    overlaps = np.searchsorted(gold.start, predicted.end) > np.searchsorted(
        gold.end, predicted.start, side="right"
    )
    is_kept = ~overlaps & ~np.isin(predicted.label, gold.label)
    return replace(data, spans=concatenate_spans([gold, predicted.select(is_kept)]).sorted())


def train_adapter(
    data: Labelled,
    prior: np.ndarray,
    scheme: Scheme,
    base: WeightTable | None,
    *,
    epochs: int,
    seed: int,
) -> WeightTable:
    """A CRF whose scores are added to `prior`. It starts from `base`, if there is one."""
    trainer, offsets = ChainTrainer(TEMPLATES, base=base), data.sentences.offsets
    rows, gold = trainer.rows(data.sentences), scheme.encode(data.spans, offsets)
    corpus, random = Corpus(rows, gold, offsets, prior), np.random.default_rng(seed)
    for _ in progress(range(epochs), "epoch"):
        trainer.train_pass(corpus, scheme.legal, random.permutation(len(data)), random, _OBJECTIVE)
    return WeightTable.quantize(*trainer.finish(), _PRECISION)
