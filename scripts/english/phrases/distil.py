"""Step 4: train the phrase layers on the gold and on the teacher's labels."""

from pathlib import Path

import numpy as np
import torch
from torch import Tensor

from spacy_chunkers.learners.english_phrases.features import N_FEATURES
from spacy_chunkers.learners.english_phrases.weights import N_LAYERS, WIDTH

from ...distil.loop import train
from .layers import PhraseLayers
from .lessons import Lessons, as_inputs, bundled_network, network_features
from .training import HELD_OUT, PhraseTask

#: How much of the teacher's text an epoch sees, and how much of each part of the gold.
TEXT_SHARE = 0.6
GOLD_SHARES = {"masc": 1.0, "masc_hasty": 0.3, "news": 0.7, "craft": 0.4, "gum": 0.8}
LEARN_RATE = 3e-3
BATCH_TOKENS = 2500
#: What pruning leaves of each matrix. With more, the model is under 6 times a parser's speed.
KEPT_SHARES = {"input.weight": 0.625, "weight_ih": 0.5, "weight_hh": 0.75}


def distil(work: Path, epochs: int) -> None:
    torch.manual_seed(0)
    taught = sorted(path.stem for path in work.glob("phrases/taught_*.bin"))
    shares = dict.fromkeys(taught, TEXT_SHARE) | GOLD_SHARES
    network = bundled_network()
    lessons = Lessons(work, [*shares, *HELD_OUT], lambda _, part: network_features(network, part))
    layers = PhraseLayers(N_FEATURES, width=WIDTH, n_layers=N_LAYERS, dropout=0)

    def read(batch: np.ndarray, random: np.random.Generator | None) -> Tensor:
        """The layers are too small to overfit so much text, so there is no dropout to draw."""
        return layers(as_inputs(lessons.features[lessons.tokens_of(batch)]))

    task = PhraseTask(
        layers,
        layers=layers,
        read=read,
        lessons=lessons,
        shares=shares,
        batch_tokens=BATCH_TOKENS,
        rate=LEARN_RATE,
        kept_shares=KEPT_SHARES,
    )
    train(task, work / "phrases" / "student.pt", epochs)
