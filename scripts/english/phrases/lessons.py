"""Sentences with their features and targets, in batches of one length."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from pathlib import Path

import numpy as np
import torch
from torch import Tensor

from spacy_chunkers.arrays import Sentences, offsets_of, ranges
from spacy_chunkers.encoders.network.network import BYTE_STEPS, Network
from spacy_chunkers.features.punctuation import find_constraints
from spacy_chunkers.learners.english_phrases.features import reading
from spacy_chunkers.learners.english_phrases.outputs import LONGEST, N_LABELS
from spacy_chunkers.threads import finished

from ...distil.parts import Part, draw_sequences, merge
from ...distil.quantize import sentences_of
from ..recipe import RECIPE
from .targets import join_targets, load_labelled

#: The share of the boundaries between sentences that the English network is not told of.
_JOINED_SHARE = 0.6
_SLAB = 50_000


def bundled_network() -> Network:
    return Network(RECIPE.bundle.network_state(), n_tags=None)


def read_joined(network: Network, sentences: Sentences, starts: np.ndarray) -> np.ndarray:
    """The features of the tokens, when they are read in sequences that have these starts."""
    slabs = replace(sentences, offsets=np.append(starts, sentences.n_tokens)).slabs(_SLAB)
    readings = (reading(network, slab, find_constraints(slab).joins) for slab in slabs)
    return np.concatenate([finished(steps)[2] for steps in readings])


def as_inputs(features: np.ndarray) -> Tensor:
    return torch.from_numpy(features).float() / BYTE_STEPS


def network_features(network: Network, part: Part) -> np.ndarray:
    """As the network reads the part in running text."""
    random = np.random.default_rng(0)
    starts, _ = draw_sequences(
        part.offsets, part.may_run_on(), share=1, join=_JOINED_SHARE, random=random
    )
    return read_joined(network, sentences_of(RECIPE, part), starts)


class Text:
    """The sentences of some parts."""

    def __init__(self, parts: Mapping[str, Part]) -> None:
        self.part = merge(list(parts.values()))
        self.starts, self.lengths = self.part.offsets[:-1], np.diff(self.part.offsets)
        edges = offsets_of([len(part.offsets) - 1 for part in parts.values()])
        #: The numbers of each part's sentences, without those that are too long.
        self.sentences = {
            name: first + np.flatnonzero(self.lengths[first:end] <= LONGEST)
            for name, first, end in zip(parts, edges, edges[1:], strict=False)
        }

    def draw(self, shares: Mapping[str, float], random: np.random.Generator) -> np.ndarray:
        """A share of each part's sentences, shuffled. A share above 1 repeats some."""
        drawn = [
            np.resize(random.permutation(own), round(share * len(own)))
            for own, share in ((self.sentences[name], share) for name, share in shares.items())
        ]
        return random.permutation(np.concatenate(drawn))

    def batches(self, sentences: np.ndarray, n_tokens: int) -> list[np.ndarray]:
        """Each has at most about `n_tokens`. Sentences of one length stay in their order."""
        lengths, batches = self.lengths[sentences], []
        for length in np.unique(lengths).tolist():
            alike = sentences[lengths == length]
            batches += np.array_split(alike, min(-(-len(alike) * length // n_tokens), len(alike)))
        return batches

    def tokens_of(self, batch: np.ndarray) -> np.ndarray:
        """Indexed by time, and then by sentence."""
        return self.starts[batch] + np.arange(self.lengths[batch[0]])[:, None]


class Lessons(Text):
    def __init__(
        self, work: Path, names: Iterable[str], features_of: Callable[[str, Part], np.ndarray]
    ) -> None:
        loaded = {name: load_labelled(work, name) for name in names}
        parts = {name: part for name, (part, _) in loaded.items()}
        super().__init__(parts)
        self.features = np.concatenate([features_of(name, part) for name, part in parts.items()])
        self.targets = join_targets([targets for _, targets in loaded.values()])
        self._first_phrases = self.targets.starts.searchsorted(self.part.offsets)

    def phrase_chances(self, batch: np.ndarray) -> Tensor:
        """Indexed by sentence, first token, last token and label."""
        targets, length = self.targets, self.lengths[batch[0]]
        counts = self._first_phrases[batch + 1] - self._first_phrases[batch]
        own = ranges(self._first_phrases[batch], counts)
        sentence = np.repeat(np.arange(len(batch)), counts)
        shifts = self.starts[batch][sentence]
        first, last = targets.starts[own] - shifts, targets.ends[own] - 1 - shifts
        chances = np.zeros((len(batch), length, length, N_LABELS), np.float32)
        chances[sentence, first, last, targets.labels[own]] = targets.chances[own]
        return torch.from_numpy(chances)
