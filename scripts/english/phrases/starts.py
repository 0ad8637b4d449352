"""Step 5: train the layer that finds where sentences start in running text."""

from pathlib import Path

import numpy as np
import torch
from torch import Tensor, nn
from torch.nn import functional

from spacy_chunkers.encoders.network.network import Network
from spacy_chunkers.features.marks import Spacing
from spacy_chunkers.learners.english_phrases.features import N_FEATURES
from spacy_chunkers.learners.english_phrases.starts import (
    MARKS_SHAPE,
    N_MARKS_READ,
    N_SPACINGS,
    START_WIDTH,
    spaced_marks,
)

from ...distil.loop import Steps, Task, train
from ...distil.parts import Part, load_part, merge
from ...distil.quantize import sentences_of
from ..recipe import RECIPE
from .lessons import as_inputs, bundled_network, read_joined
from .targets import load_labelled
from .training import HELD_OUT

#: Parts of the phrases' gold, and one of the network's.
PARTS, STOPS = ("masc", "masc_hasty", "news", "craft_sample", "gum"), "stops"
#: The shares of sentences that the next one follows directly: with a final mark, and with none.
_JOINED_SHARE, _UNMARKED_SHARE = 0.85, 0.1
#: The share of the places between two plain words that an epoch sees. They are nearly all easy.
_PLAIN_SHARE = 0.25
#: The share of places that are seen as in a Doc that was made from words, and has no spaces.
_UNSPACED_SHARE = 0.1
LEARN_RATE, WARM_UP = 2e-3, 0.02
_BATCH_SIZE = 1024
_DROPOUT = 0.2
_KEPT_SHARES = {"hidden.weight": 0.25}


class StartLayer(nn.Module):
    """Scores a token as a sentence's first, from its features and those of the token before."""

    def __init__(self) -> None:
        super().__init__()
        self.hidden = nn.Linear(2 * N_FEATURES, START_WIDTH)
        self.marks = nn.Parameter(torch.zeros(MARKS_SHAPE))
        self.output = nn.Linear(START_WIDTH, 1)

    def forward(self, features: np.ndarray, marks: np.ndarray, tokens: np.ndarray) -> Tensor:
        inputs = as_inputs(np.hstack([features[tokens - 1], features[tokens]]))
        hidden = self.hidden(functional.dropout(inputs, _DROPOUT, self.training))
        is_unspaced = self.training & (torch.rand(len(tokens)) < _UNSPACED_SHARE).numpy()
        for back in range(N_MARKS_READ):
            read = marks[tokens - back]
            read = np.where(is_unspaced, read - read % N_SPACINGS + Spacing.UNKNOWN, read)
            hidden = hidden + functional.embedding(torch.from_numpy(read), self.marks[back])
        return self.output(hidden.relu())[:, 0]


class _RunningText:
    """Sentences that are joined at random."""

    def __init__(self, parts: list[Part]) -> None:
        part = merge(parts)
        self._sentences, self._offsets = sentences_of(RECIPE, part), part.offsets
        self._shares = np.where(part.may_run_on(), _JOINED_SHARE, _UNMARKED_SHARE)[:-1]
        self.marks = spaced_marks(self._sentences)
        self.is_start = np.isin(np.arange(len(part.tokens)), part.offsets)
        self.follows_a_word = np.roll(part.holds(str.isalnum), 1)

    def read(self, network: Network, random: np.random.Generator) -> tuple[np.ndarray, np.ndarray]:
        """The features, and the tokens at which a sentence may start unannounced."""
        is_known = random.random(len(self._shares)) >= self._shares
        known = np.append(0, self._offsets[1:-1][is_known])
        tokens = np.setdiff1d(np.arange(len(self.marks)), known)
        return read_joined(network, self._sentences, known), tokens


class _StartsTask(Task):
    warm_up, kept_shares, max_gradient_norm = WARM_UP, _KEPT_SHARES, None

    def __init__(self, work: Path) -> None:
        torch.manual_seed(0)
        self.model, self._network = StartLayer(), bundled_network()
        optimizer = torch.optim.AdamW(self.model.parameters(), weight_decay=0.05, fused=True)
        self.rates = {optimizer: LEARN_RATE}
        parts = [*(load_labelled(work, name)[0] for name in PARTS), load_part(work, STOPS)]
        self._text = _RunningText(parts)
        self._held = _RunningText([load_labelled(work, name)[0] for name in HELD_OUT])
        is_plain = self._text.follows_a_word & ~self._text.is_start
        self._chances = np.where(is_plain, _PLAIN_SHARE, 1).astype(np.float32)

    def steps(self, epoch: int) -> Steps:
        torch.manual_seed(epoch)
        random = np.random.default_rng(epoch)
        features, places = self._text.read(self._network, random)
        drawn = places[random.random(len(places)) < self._chances[places]]
        batches = np.array_split(random.permutation(drawn), len(drawn) // _BATCH_SIZE + 1)
        return [[(features, tokens)] for tokens in batches]

    def gradients(self, features: np.ndarray, tokens: np.ndarray) -> tuple[Tensor, ...]:
        loss = functional.binary_cross_entropy_with_logits(
            self.model(features, self._text.marks, tokens),
            torch.from_numpy(self._text.is_start[tokens]).float(),
            weight=torch.from_numpy(1 / self._chances[tokens]),
        )
        return torch.autograd.grad(loss, self.weights)

    @torch.no_grad()
    def report(self) -> str:
        features, places = self._held.read(self._network, np.random.default_rng(0))
        found = self.model.eval()(features, self._held.marks, places).numpy() > 0
        gold = self._held.is_start[places]
        return f"held-out F1 {200 * (found & gold).sum() / (found.sum() + gold.sum()):.2f}"


def train_starts(work: Path, epochs: int) -> None:
    train(_StartsTask(work), work / "phrases" / "starts.pt", epochs)
