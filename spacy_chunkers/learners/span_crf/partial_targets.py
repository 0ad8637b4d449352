"""Gold that is not complete. The target is the model's own marginals, within what is known.

An open token may have any tag, at a penalty for not being O. Without one, gold that has only spans
would teach that everything is a span.

- The penalty is the square of the fraction of unmarked words that are unknown. It is ten times that
  in a new model's first epoch.
- With a coverage below 1, every unmarked word is unknown. The penalty is then adjusted ten times
  per epoch, until the expected number of unmarked spans agrees with the coverage.
- Of a rejected span's tags, the one that the model is least sure of is forbidden.
- The margins are their expected values under the target.
- Such gold cannot calibrate the scores, so a new model gets a fixed calibration.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...arrays import Labelled
from ...kernels.jit import inner_kernel
from ...kernels.simd import PADDING
from .marginals import B_TAG, E_TAG, I_TAG, S_TAG

#: A steered penalty starts at this, and moves by this rate so many times in an epoch.
_FIRST_STEERED_PENALTY, _STEERING_RATE, _STEPS_PER_EPOCH = 3.0, 0.3, 10
_LARGEST_ERROR = 2.0
#: Any other penalty is at most 1, and this many times higher in a new model's first epoch.
_FIRST_EPOCH_FACTOR = 10.0


class PartialGold(NamedTuple):
    """All arrays are empty for complete gold."""

    is_open: np.ndarray = np.zeros(0, bool)
    #: A row per rejected span: its start, end and label. And where each sentence's rows start.
    rejected: np.ndarray = np.zeros((0, 3), np.int64)
    rejected_offsets: np.ndarray = np.zeros(0, np.int64)
    penalty: float = 0.0

    @classmethod
    def of(cls, data: Labelled, coverage: float) -> "PartialGold":
        if data.is_complete and coverage == 1:
            return cls()
        is_open, rejected = np.full(data.sentences.n_tokens, coverage < 1), data.rejected
        is_open[data.unknown] = True
        is_open[data.spans.tokens()] = False
        return cls(
            is_open=is_open,
            rejected=np.column_stack([rejected.start, rejected.end, rejected.label]),
            rejected_offsets=np.searchsorted(rejected.start, data.sentences.offsets),
        )


@dataclass
class FixedToll:
    """It is high where few tokens are known to lie outside any span."""

    usual: float
    value: float
    steps_per_epoch = 1

    @classmethod
    def of(cls, data: Labelled, gaps: PartialGold, *, is_new: bool) -> "FixedToll":
        n_unmarked = data.sentences.n_tokens - len(data.spans.tokens())
        usual = (np.count_nonzero(gaps.is_open) / max(n_unmarked, 1)) ** 2
        return cls(usual, usual * _FIRST_EPOCH_FACTOR if is_new else usual)

    def steer(self, n_expected: float) -> None:
        self.value = self.usual


@dataclass
class SteeredToll:
    """It moves until the expected number of unmarked spans is the one that the coverage implies.

    Effland & Collins (2021) bound that expectation in their loss.
    """

    n_wanted: float
    value: float = _FIRST_STEERED_PENALTY
    steps_per_epoch = _STEPS_PER_EPOCH

    def steer(self, n_expected: float) -> None:
        """`n_expected` is for the sentences of one step."""
        error = (self.steps_per_epoch * n_expected - self.n_wanted) / max(self.n_wanted, 1)
        self.value = max(self.value + _STEERING_RATE * min(error, _LARGEST_ERROR), 0.0)


@inner_kernel
def _rule_out(scores: np.ndarray, start: int, end: int, label: int) -> None:
    """Bar one tag of a span: that which is weakest beside the other tags of its token."""
    weakest, weakest_tag, least_lead = start, 0, np.inf
    for token in range(start, end):
        is_first, is_last = token == start, token == end - 1
        position = (S_TAG if is_last else B_TAG) if is_first else (E_TAG if is_last else I_TAG)
        tag, rival = 4 * label + position, -np.inf
        for other in range(scores.shape[1]):
            if other != tag and scores[token, other] > rival:
                rival = scores[token, other]
        if scores[token, tag] - rival < least_lead:
            weakest, weakest_tag, least_lead = token, tag, scores[token, tag] - rival
    scores[weakest, weakest_tag] = PADDING


@inner_kernel
def keep_agreeing(
    scores: np.ndarray,
    gold: np.ndarray,
    gaps: PartialGold,
    sentence: int,
    first: int,
    out: np.ndarray,
) -> None:
    """A sentence's scores, without the paths that contradict the gold. `first` is its token."""
    for token in range(len(gold)):
        for tag in range(scores.shape[1]):
            if gaps.is_open[first + token]:
                out[token, tag] = scores[token, tag] - gaps.penalty * (tag != 0)
            else:
                out[token, tag] = scores[token, tag] if tag == gold[token] else PADDING
    for row in range(gaps.rejected_offsets[sentence], gaps.rejected_offsets[sentence + 1]):
        span = gaps.rejected[row]
        _rule_out(out, span[0] - first, span[1] - first, span[2])


@inner_kernel
def count_open_spans(targets: np.ndarray, is_open: np.ndarray, n_labels: int) -> float:
    """How many spans are expected to start at the open tokens."""
    count = 0.0
    for token in range(len(is_open)):
        for label in range(n_labels if is_open[token] else 0):
            count += targets[token, 4 * label + B_TAG] + targets[token, 4 * label + S_TAG]
    return count
