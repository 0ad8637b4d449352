"""Where sentences start in running text, and the pieces that the phrase layers read."""

from typing import NamedTuple

import numpy as np

from ...arrays import Sentences
from ...encoders.network.layers import Matrix, apply_matrix
from ...features.attributes import MARK, SPACING
from ...features.marks import Mark, Spacing
from ...kernels.integers import TILE_ROWS
from ...kernels.jit import kernel
from ...kernels.simd import LANES, add, load, maximum, multiply_add, splat, total
from ...storage import State, load_array
from .features import N_FEATURES, widen
from .outputs import LONGEST

START_WIDTH = 64
#: The layer reads the mark and the spacing of a token, and of those before it: this many in all.
#: The network's states cannot tell it whether a straight quote opens or closes.
N_MARKS_READ = 3
N_SPACINGS = Spacing.UNKNOWN + 1
MARKS_SHAPE = (N_MARKS_READ, len(Mark) * N_SPACINGS, START_WIDTH)
#: The score of a token that cannot start a sentence.
_NEVER = np.float32(-1e6)
_TOKENS_AT_ONCE = 8 * TILE_ROWS


class StartLayer(NamedTuple):
    """Scores a token as a sentence's first, from its features and those of the token before."""

    hidden: Matrix
    #: What is added to the hidden layer, by how far back a token is and by its `spaced_marks`.
    marks: np.ndarray
    weights: np.ndarray
    bias: np.ndarray

    @classmethod
    def load(cls, state: State) -> "StartLayer":
        state = {"marks": np.zeros(MARKS_SHAPE, np.float32)} | state  # format 3 has none
        return cls(
            hidden=Matrix.load(state["hidden"], START_WIDTH, 2 * N_FEATURES),
            marks=load_array(state, "marks", np.float32, MARKS_SHAPE),
            weights=load_array(state, "weights", np.float32, (START_WIDTH,)),
            bias=load_array(state, "bias", np.float32, (1,)),
        )


def spaced_marks(sentences: Sentences) -> np.ndarray:
    """One number for each token's mark and spacing."""
    marks = np.minimum(sentences.column(MARK), max(Mark)).astype(np.int64)
    spacing = np.minimum(sentences.column(SPACING), Spacing.UNKNOWN).astype(np.int64)
    return marks * N_SPACINGS + spacing


@kernel
def _score(
    layer: StartLayer,
    features: np.ndarray,
    marks: np.ndarray,
    known_starts: np.ndarray,
    tokens: np.ndarray,
    inputs: np.ndarray,
    hidden: np.ndarray,
    scores: np.ndarray,
) -> None:
    for first in range(0, len(tokens), len(inputs)):
        count = min(len(inputs), len(tokens) - first)
        for row in range(count):
            token = tokens[first + row]
            widen(features[token - 1 : token + 1], inputs[row:])
        apply_matrix(inputs, count, layer.hidden, hidden)
        for row in range(count):
            token, sums = tokens[first + row], splat(0.0)
            for lane in range(0, START_WIDTH, LANES):
                units = load(hidden, row * START_WIDTH + lane)
                for back in range(N_MARKS_READ):
                    mark = marks[max(token - back, known_starts[token])]
                    at = (back * layer.marks.shape[1] + mark) * START_WIDTH + lane
                    units = add(units, load(layer.marks, at))
                sums = multiply_add(maximum(units, splat(0.0)), load(layer.weights, lane), sums)
            scores[token] = total(sums) + layer.bias[0]


def start_scores(
    layer: StartLayer, sentences: Sentences, features: np.ndarray, is_open: np.ndarray
) -> np.ndarray:
    """The log odds that a sentence starts at each token that `is_open`, the first one aside."""
    assert features.shape == (len(is_open), N_FEATURES) == (sentences.n_tokens, N_FEATURES)
    scores = np.full(len(features), _NEVER)
    inputs = np.zeros((_TOKENS_AT_ONCE, 2 * N_FEATURES), np.int16)
    hidden = np.empty((_TOKENS_AT_ONCE, START_WIDTH), np.float32)
    offsets, tokens = sentences.offsets, is_open[1:].nonzero()[0] + 1
    known_starts = offsets[:-1].repeat(offsets[1:] - offsets[:-1])
    _score(layer, features, spaced_marks(sentences), known_starts, tokens, inputs, hidden, scores)
    return scores


def cut_into_pieces(offsets: np.ndarray, scores: np.ndarray) -> np.ndarray:
    """The sentences' offsets, and more: a sentence over `LONGEST` is cut where it scores best."""
    cuts = []
    for sentence in (offsets[1:] - offsets[:-1] > LONGEST).nonzero()[0].tolist():
        start, end = offsets[sentence : sentence + 2].tolist()
        while end - start > LONGEST:
            earliest = start + LONGEST // 4
            start = earliest + int(scores[earliest : start + LONGEST + 1].argmax())
            cuts.append(start)
    return np.union1d(offsets, cuts) if cuts else offsets
