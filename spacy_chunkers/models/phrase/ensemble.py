"""Several chains, trained in different ways and summed into one weight table."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...arrays import Labelled
from ...features.hashing import Templates
from ...features.weights import WeightTable
from ...schemes import Scheme
from ..chain.model import ChainModel
from ..chain.passes import Corpus
from ..chain.trainer import ChainTrainer, Objective
from ..interface import progress


@dataclass(frozen=True)
class Member:
    objective: Objective
    #: What its weights are multiplied by in the sum, which is on a CRF's scale.
    share: float
    #: A member that ignores tags keeps the word features from being undertrained.
    reads_tags: bool = True


MEMBERS = {
    "margin": Member(Objective("perceptron", margin=50, dropout=0.25), 0.02),
    "crf": Member(Objective("crf", dropout=0.3, learn_rate=0.25), 0.4),
    "words": Member(Objective("perceptron", margin=30, dropout=0.2), 0.008, reads_tags=False),
}
#: The one member that trains on from existing weights.
CONTINUING = Member(Objective("crf", dropout=0.1, learn_rate=0.1), 1.0)

_SHARPNESS_GRID = 2 ** np.linspace(-2, 2, 25)


class Ensemble:
    def __init__(
        self,
        data: Labelled,
        templates: Templates,
        scheme: Scheme,
        min_count: int,
        base: WeightTable | None = None,
    ) -> None:
        self.templates, self.scheme = templates, scheme
        self.trainer = ChainTrainer(templates, base=base)
        rows, offsets = self.trainer.rows(data.sentences, min_count), data.sentences.offsets
        self.corpus = Corpus(rows, scheme.encode(data.spans, offsets), offsets)

    def train(
        self,
        members: Sequence[Member],
        chosen: np.ndarray,
        epochs: int,
        precision: float,
        random: np.random.Generator,
    ) -> ChainModel:
        """Train each member on the chosen sentences, and fold them together."""
        tagless = [all(name != "tag" for name, _ in terms) for terms in self.templates.templates]
        legal, folded = self.scheme.legal, None
        for member in members:
            corpus = self.corpus
            if not member.reads_tags:
                corpus = corpus._replace(rows=corpus.rows.compress(tagless, axis=1))
            for _ in progress(range(epochs), "epoch"):
                self.trainer.train_pass(
                    corpus, legal, random.permutation(chosen), random, member.objective
                )
            weights = self.trainer.finish()
            weights *= np.float32(member.share)
            folded = weights if folded is None else np.add(folded, weights, out=folded)
            del weights  # its memory is needed for the next member
        assert folded is not None
        table = WeightTable.quantize(self.trainer.table.keys, folded, precision)
        return ChainModel(self.templates, table, legal)


def calibrate(model: ChainModel, scheme: Scheme, held: Labelled) -> float:
    """The factor for the scores that gives held-out spans the least log loss."""
    losses = []
    for sharpness in _SHARPNESS_GRID:
        spans = model.spans(held.sentences, scheme, sharpness)
        assert spans.score is not None
        chances = np.where(spans.found_in(held.spans), spans.score, 1 - spans.score)
        # The penalty keeps the factor near 1 when there are too few spans to tell.
        losses.append(-np.log(np.maximum(chances, 1e-6)).sum() + np.log(sharpness) ** 2)
    return float(_SHARPNESS_GRID[np.argmin(losses)])
