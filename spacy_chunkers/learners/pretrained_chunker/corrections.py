"""Corrections to the frozen network's scores."""

import numpy as np

from ...arrays import Spans
from ...encoders.network.spelling import LEXICON_FORM as _WORD
from ...features.hashing import Templates
from ...kernels.simd import PADDING, padded
from ..span_crf.passes import Recipe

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
#: In format 2, a new label started this far below the network's best label, and the network's
#: opinion of its edges counted up to this much.
_NEW_LABEL_HANDICAP, _NEW_LABEL_RANGE = 2.0, 3.0
#: The network is mostly right already, so corrections take small steps and no margin.
CORRECTING = Recipe(
    sparse_rate=0.2, dense_rate=0.4, sparse_dropout=0.2, margin=0.0, miss_margin=0.0
)
PRECISION = 0.002


def with_new_labels(scores: np.ndarray, n_known: int, n_labels: int) -> np.ndarray:
    """The scores of `n_known` labels, widened for those that a model of format 2 added."""
    if n_labels == n_known:
        return scores
    known_end, end = 1 + 4 * n_known, 1 + 4 * n_labels
    best = scores[:, 1:known_end].reshape(len(scores), n_known, 4).max(axis=1)
    best = np.maximum(best, scores.max(axis=1, keepdims=True) - _NEW_LABEL_RANGE)
    widened = np.full((len(scores), padded(end)), PADDING, np.float32)
    widened[:, :known_end] = scores[:, :known_end]
    widened[:, known_end:end] = np.tile(best - _NEW_LABEL_HANDICAP, n_labels - n_known)
    return widened


def keep_outside(scores: np.ndarray, spans: Spans) -> None:
    """Leave the tokens of some spans no tag but O."""
    tokens = spans.tokens()
    scores[tokens] = PADDING
    scores[tokens, 0] = 0
