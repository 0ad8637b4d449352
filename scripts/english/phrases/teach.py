"""Step 2: train a teacher of phrases on the gold.

It is a pretrained encoder, with phrase layers that read its states beside the student's features.
"""

from functools import partial
from pathlib import Path

import numpy as np
import torch
from torch import Tensor, nn

from spacy_chunkers.learners.span_pairs.features import N_FEATURES

from ...distil.packing import Packer
from ...distil.teacher import Rows, Teacher
from ..recipe import RECIPE
from .layers import PhraseLayers
from .lessons import Lessons, Text, as_inputs, bundled_network
from .training import ADAM_BETAS, GOLD_SHARES, HELD_OUT, Progress, optimizers_of, train

ENCODER_RATE, LAYERS_RATE = 2.5e-4, 2e-3
MASKED_SHARE = 0.03
_BATCH_TOKENS = 600
#: The encoder has no more positions than this.
_LONGEST_ROW = 512


def rows_of(text: Text, packer: Packer, batch: np.ndarray) -> tuple[Rows, np.ndarray]:
    """The encoder's input, a sentence to a row, and where each token's first piece is."""
    tokens = text.tokens_of(batch)
    starts, ends = tokens[0], tokens[-1] + 1
    extents = [[pair] for pair in zip(starts, ends, strict=True)]
    rows, _, places = packer.arrays(extents, packer.sizes(starts, ends).max())
    return rows, places


class PhraseTeacher(nn.Module):
    def __init__(self, encoder: Path) -> None:
        super().__init__()
        self.encoder = Teacher(
            RECIPE, encoder
        ).eval()  # the layers drop some of its output themselves
        for head in (self.encoder.chunk_head, self.encoder.class_head):
            head.requires_grad_(False)
        n_inputs = N_FEATURES + self.encoder.pieces.embedding_dim
        self.layers = PhraseLayers(n_inputs, width=256, n_layers=2, dropout=0.15)

    def forward(
        self, text: Text, packer: Packer, batch: np.ndarray, random: np.random.Generator | None
    ) -> Tensor:
        tokens = text.tokens_of(batch)
        rows, places = rows_of(text, packer, batch)
        if random is not None:
            is_drawn = torch.from_numpy(random.random(rows.pieces.shape) < MASKED_SHARE)
            rows.pieces[is_drawn & (rows.positions > 0)] = packer.mask_piece
        states = self.encoder.states(rows)[places].unflatten(0, tokens.T.shape).transpose(0, 1)
        return self.layers(torch.cat([states, as_inputs(text.features[tokens])], dim=2), random)


def batches_of(text: Text, packer: Packer, sentences: np.ndarray) -> list[np.ndarray]:
    """The sentences of a batch have about as many word pieces, so that little is padding."""
    starts = text.starts[sentences]
    sizes = packer.sizes(starts, starts + text.lengths[sentences])
    order = np.argsort(sizes, kind="stable")
    return text.batches(sentences[order[sizes[order] <= _LONGEST_ROW]], _BATCH_TOKENS)


def teach(work: Path, encoder: Path, epochs: int) -> None:
    torch.manual_seed(0)
    teacher = PhraseTeacher(encoder)
    weights = [weight for weight in teacher.encoder.parameters() if weight.requires_grad]
    rates = optimizers_of(teacher.layers, LAYERS_RATE)
    rates[torch.optim.AdamW(weights, betas=ADAM_BETAS, fused=True)] = ENCODER_RATE
    lessons = Lessons(bundled_network(), work, [*GOLD_SHARES, *HELD_OUT])
    packer = Packer(encoder, lessons.part)
    train(
        teacher.layers,
        partial(teacher, lessons, packer),
        lessons,
        draw_batches=lambda random: batches_of(lessons, packer, lessons.draw(GOLD_SHARES, random)),
        rates=rates,
        progress=Progress(work / "phrases" / "teacher.pt", teacher, *rates),
        epochs=epochs,
        kept_shares={},
    )
