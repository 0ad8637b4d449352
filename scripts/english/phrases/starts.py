"""Step 5: train the layer that finds where sentences start in running text."""

from pathlib import Path

import numpy as np
import torch
from torch import Tensor, nn
from torch.nn import functional

from spacy_chunkers.encoders.network.network import Network
from spacy_chunkers.learners.span_pairs.features import N_FEATURES
from spacy_chunkers.learners.span_pairs.starts import START_WIDTH

from ...distil.parts import Part
from ...distil.pruning import Pruner
from ...distil.training import set_rate
from .lessons import as_inputs, bundled_network, read_joined
from .targets import load_labelled
from .training import HELD_OUT, Progress

PARTS = ("masc", "masc_hasty", "news", "craft", "gum")
#: The shares of sentences that the next one follows directly: with a final mark, and with none.
_JOINED_SHARE, _UNMARKED_SHARE = 0.85, 0.1
#: The share of the places between two plain words that an epoch sees. They are nearly all easy.
_PLAIN_SHARE = 0.25
LEARN_RATE, WARM_UP = 2e-3, 0.02
_BATCH_SIZE = 1024
_DROPOUT = 0.2
_KEPT_SHARES = {"hidden.weight": 0.25}


class StartLayer(nn.Module):
    """Scores a token as a sentence's first, from its features and those of the token before."""

    def __init__(self) -> None:
        super().__init__()
        self.hidden = nn.Linear(2 * N_FEATURES, START_WIDTH)
        self.output = nn.Linear(START_WIDTH, 1)

    def forward(self, features: np.ndarray, tokens: np.ndarray) -> Tensor:
        inputs = as_inputs(np.hstack([features[tokens - 1], features[tokens]]))
        inputs = functional.dropout(inputs, _DROPOUT, self.training)
        return self.output(self.hidden(inputs).relu())[:, 0]


class _RunningText:
    """Sentences joined at random, and the tokens at which one may start unannounced."""

    def __init__(self, network: Network, parts: list[Part], random: np.random.Generator) -> None:
        features, is_start, is_known, is_plain = [], [], [], []
        for part in parts:
            shares = np.where(part.may_run_on(), _JOINED_SHARE, _UNMARKED_SHARE)
            known = np.append(0, part.offsets[1:-1][(random.random(len(shares)) >= shares)[:-1]])
            features.append(read_joined(network, part, known))
            is_start.append(np.isin(np.arange(len(part.tokens)), part.offsets))
            is_known.append(np.isin(np.arange(len(part.tokens)), known))
            is_plain.append(np.array(list(map(str.isalnum, part.words)))[part.tokens])
        self.features, self.is_start = np.concatenate(features), np.concatenate(is_start)
        self.tokens = np.flatnonzero(~np.concatenate(is_known))
        self.follows_a_word = np.roll(np.concatenate(is_plain), 1)


def train_starts(work: Path, epochs: int) -> None:
    torch.manual_seed(0)
    layer, network = StartLayer(), bundled_network()
    optimizer = torch.optim.AdamW(layer.parameters(), weight_decay=0.05, fused=True)
    progress = Progress(work / "phrases" / "starts.pt", layer, optimizer)
    pruner = Pruner(layer, [optimizer], _KEPT_SHARES)
    parts, held = ([load_labelled(work, name)[0] for name in names] for names in (PARTS, HELD_OUT))
    for epoch in range(progress.epochs, epochs):
        torch.manual_seed(epoch)
        random = np.random.default_rng(epoch)
        text = _RunningText(network, parts, random)
        chances = np.where(text.follows_a_word & ~text.is_start, _PLAIN_SHARE, 1).astype(np.float32)
        drawn = text.tokens[random.random(len(text.tokens)) < chances[text.tokens]]
        batches = np.array_split(random.permutation(drawn), len(drawn) // _BATCH_SIZE + 1)
        layer.train()
        for step, tokens in enumerate(batches):
            done = (epoch + step / len(batches)) / epochs
            set_rate(optimizer, LEARN_RATE, done, WARM_UP)
            loss = functional.binary_cross_entropy_with_logits(
                layer(text.features, tokens),
                torch.from_numpy(text.is_start[tokens]).float(),
                weight=torch.from_numpy(1 / chances[tokens]),
            )
            optimizer.zero_grad()
            loss.backward()
            optimizer.step()
            pruner.after_step(done)
        progress.finish_epoch()
        held_text = _RunningText(network, held, np.random.default_rng(0))
        print(f"Epoch {epoch + 1}: held-out F1 {_f_score(layer, held_text):.2f}", flush=True)


@torch.no_grad()
def _f_score(layer: StartLayer, text: _RunningText) -> float:
    found, gold = layer.eval()(text.features, text.tokens).numpy() > 0, text.is_start[text.tokens]
    return 200 * (found & gold).sum() / (found.sum() + gold.sum())
