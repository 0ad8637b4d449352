"""A trained chain: weights for features and for the transitions between tags."""

from dataclasses import replace

import numpy as np

from ....arrays import Sentences, Spans, scramble
from ....decoders.marginals import span_probabilities
from ....decoders.viterbi import legal_moves, viterbi
from ....features.attributes import IN_ENTITY
from ....features.hashing import Templates, named_key
from ....features.table import as_keys
from ....features.weights import WeightTable
from ....schemes import Scheme


def transition_keys(n_tags: int, order: int) -> tuple[np.ndarray, np.ndarray]:
    """The keys of the rows of `moves` and `triples`, which live among the features.

    A tag keeps its keys when more tags are appended.
    """
    states = scramble(np.array([*range(2, n_tags + 2), 0, 1]) + int(named_key("transition")))
    pairs = scramble(scramble(states[:-1])[:, None] ^ states[:-1]).ravel()
    return as_keys(states), as_keys(pairs if order == 2 else pairs[:0])


def _keep_entities_whole(scores: np.ndarray, sentences: Sentences, scheme: Scheme) -> None:
    """Rule out the IOBES tags that start or end a chunk inside an entity."""
    continuing = np.flatnonzero(sentences.column(IN_ENTITY)[1:]) + 1
    scores[np.ix_(continuing, np.flatnonzero(scheme.opens))] = -np.inf
    scores[np.ix_(continuing - 1, np.flatnonzero(scheme.closes))] = -np.inf


class ChainModel:
    """Predicts a tag per token, within the transitions that `legal` allows."""

    def __init__(
        self, templates: Templates, weights: WeightTable, legal: np.ndarray, order: int = 1
    ) -> None:
        self.templates, self.weights = templates, weights
        move_keys, triple_keys = transition_keys(legal.shape[1], order)
        self.moves = weights.of(move_keys) + legal_moves(legal)
        self.triples = weights.of(triple_keys)

    def tags(self, sentences: Sentences) -> np.ndarray:
        scores = self.weights.scores(self.templates, sentences)
        return viterbi(scores, sentences.offsets, self.moves, self.triples)

    def spans(
        self,
        sentences: Sentences,
        scheme: Scheme,
        sharpness: float | None = None,
        recall_bias: float = 0.0,
    ) -> Spans:
        """The best spans. With a `sharpness` to multiply scores by, also their probabilities."""
        scores = self.weights.scores(self.templates, sentences)
        if recall_bias:
            scores[:, np.flatnonzero(scheme.opens[: scores.shape[1]])] += np.float32(recall_bias)
        if IN_ENTITY in sentences.attributes:
            _keep_entities_whole(scores, sentences, scheme)
        tags = viterbi(scores, sentences.offsets, self.moves, self.triples)
        spans = scheme.decode(tags, sentences.offsets)
        if sharpness is None:
            return spans
        scores *= np.float32(sharpness)
        moves = self.moves * np.float32(sharpness)
        return replace(
            spans, score=span_probabilities(scores, sentences.offsets, moves, tags, spans)
        )
