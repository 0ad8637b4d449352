"""The inner tagger, whose tags only the chunker sees.

Each training sentence gets its tags from a tagger that never saw it. So the chunker meets tagging
errors in training, as it will in use.
"""

from dataclasses import dataclass

import numpy as np

from ...arrays import Labelled, Sentences
from ...features.hashing import Templates
from ...features.weights import WeightTable
from ...schemes import all_legal
from ...storage import State, load_array, require
from ..papers.perceptron.model import ChainModel
from ..papers.perceptron.passes import Corpus
from ..papers.perceptron.trainer import ChainTrainer, Objective

_OBJECTIVE = Objective("perceptron", margin=10, dropout=0.1)
_EPOCHS = 8
# Weights move in steps of 1. Dropping the weakest costs no accuracy, and most of the table.
_PRECISION, _FLOOR = 0.25, 2.0


@dataclass(frozen=True)
class InnerTagger:
    chain: ChainModel
    values: np.ndarray  # what each tag is as a value of the attribute `tag`

    def tag(self, sentences: Sentences) -> np.ndarray:
        return self.values[self.chain.tags(sentences)]

    def to_state(self) -> State:
        return {"weights": self.chain.weights.to_state(), "values": self.values}

    @classmethod
    def from_state(cls, state: State, templates: Templates) -> "InnerTagger":
        values = load_array(state, "values", np.uint64, (None,))
        require(len(values), "tags")
        weights = WeightTable.from_state(state["weights"], len(values))
        return cls(ChainModel(templates, weights, all_legal(len(values))), values)


def jackknife(
    data: Labelled,
    folds: np.ndarray,
    templates: Templates,
    values: np.ndarray,
    random: np.random.Generator,
) -> tuple[InnerTagger, np.ndarray]:
    """A tagger trained on all the data, and each fold's tags from one that never saw that fold.

    The chunker thus learns from tags that are wrong as often as they will be in use.
    """
    trainer, legal, sentences = ChainTrainer(templates), all_legal(len(values)), data.sentences
    corpus = Corpus(trainer.rows(sentences), data.tags.astype(np.int32), sentences.offsets)
    tagged = data.fully_tagged()

    def train(chosen: np.ndarray) -> InnerTagger:
        for _ in range(_EPOCHS):
            trainer.train_pass(corpus, legal, random.permutation(chosen), random, _OBJECTIVE)
        weights = WeightTable.quantize(*trainer.finish(), _PRECISION, _FLOOR)
        return InnerTagger(ChainModel(templates, weights, legal), values)

    tagger, tags = train(tagged), np.empty(sentences.n_tokens, np.uint64)
    for fold in np.unique(folds):
        held, rest = np.flatnonzero(folds == fold), tagged[folds[tagged] != fold]
        tags[sentences.tokens_of(held)] = (train(rest) if len(rest) else tagger).tag(
            sentences.select(held)
        )
    return tagger, tags
