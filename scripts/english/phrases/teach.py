"""Steps 2 and 3: train a teacher of phrases on the gold, and have it label the text.

It is the teacher of chunks, with phrase layers that read its states beside the student's features.
"""

import os
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

import numpy as np
import torch
from torch import Tensor, nn
from tqdm import tqdm

from spacy_chunkers.english.weights import bundled_network
from spacy_chunkers.models.nested import outputs
from spacy_chunkers.models.nested.features import N_FEATURES

from ..encoder import Teacher
from ..packing import Packer
from ..parts import load_part
from ..precision import autocast
from ..training import set_rate
from .layers import PhraseLayers, likely_pairs
from .lessons import Lessons, Text, as_inputs
from .targets import Targets, path_of, save_labelled
from .training import HELD_OUT, Progress, report, summed_loss

#: How much of each part an epoch sees.
SHARES = {"masc": 1.0, "masc_hasty": 0.3, "news": 0.7, "craft": 0.2, "gum": 0.8}
ENCODER_RATE, LAYERS_RATE = 2e-4, 2e-3
WARM_UP = 0.03
MASKED_SHARE = 0.04
#: The parts of the chunks' build that it labels.
LABELLED = ("text_*", "news", "gum", "trees_terse")
#: The teacher's phrases that are less likely than this are left out of its labels.
LEAST_CHANCE = 0.03
_BATCH_TOKENS = 900
_ROW_STEP = 4
#: The encoder has no more positions than this.
_LONGEST_ROW = 512


class PhraseTeacher(nn.Module):
    def __init__(self, encoder: Path) -> None:
        super().__init__()
        self.encoder = Teacher(encoder)
        n_inputs = N_FEATURES + self.encoder.pieces.embedding_dim
        self.layers = PhraseLayers(n_inputs, width=320, n_layers=2, dropout=0.15)

    def forward(
        self,
        text: Text,
        packer: Packer,
        batch: np.ndarray,
        random: np.random.Generator | None = None,
    ) -> Tensor:
        tokens = text.tokens_of(batch)
        starts, ends = tokens[0], tokens[-1] + 1
        row_length = -(-packer.sizes(starts, ends).max() // _ROW_STEP) * _ROW_STEP
        rows, _, places = packer.arrays(
            [[pair] for pair in zip(starts, ends, strict=True)], row_length
        )
        if self.training:
            is_masked = (torch.rand(rows.pieces.shape) < MASKED_SHARE) & (rows.positions > 0)
            rows.pieces[is_masked] = packer.mask_piece
        states = self.encoder.states(rows)[places].unflatten(0, tokens.T.shape).transpose(0, 1)
        return self.layers(torch.cat([states, as_inputs(text.features[tokens])], dim=2), random)


def _batches(text: Text, packer: Packer, sentences: np.ndarray) -> list[np.ndarray]:
    """The sentences of a batch have about as many word pieces, so that little is padding."""
    starts = text.starts[sentences]
    sizes = packer.sizes(starts, starts + text.lengths[sentences])
    order = np.argsort(sizes, kind="stable")
    return text.batches(sentences[order[sizes[order] <= _LONGEST_ROW]], _BATCH_TOKENS)


def teach(work: Path, encoder: Path, epochs: int) -> None:
    torch.manual_seed(0)
    teacher = PhraseTeacher(encoder)
    teacher.encoder.load_state_dict(torch.load(work / "teacher.pt")["model"])
    rates = {teacher.encoder: ENCODER_RATE, teacher.layers: LAYERS_RATE}
    optimizers = {
        torch.optim.AdamW(part.parameters(), betas=(0.9, 0.98), fused=True): rate
        for part, rate in rates.items()
    }
    progress = Progress(work / "phrases" / "teacher.pt", teacher, *optimizers)
    lessons = Lessons(bundled_network(), work, [*SHARES, *HELD_OUT])
    packer = Packer(encoder, lessons.part)
    read = partial(teacher, lessons, packer)
    for epoch in range(progress.epochs, epochs):
        torch.manual_seed(epoch)
        random = np.random.default_rng(epoch)
        batches = _batches(lessons, packer, lessons.draw(SHARES, random))
        teacher.train()
        for step, number in enumerate(tqdm(random.permutation(len(batches)), mininterval=30)):
            with autocast():
                rows = read(batches[number], random)
            teacher.zero_grad()
            (summed_loss(teacher.layers, rows, lessons, batches[number]) / _BATCH_TOKENS).backward()
            nn.utils.clip_grad_norm_(teacher.parameters(), 1.0)
            for optimizer, rate in optimizers.items():
                set_rate(optimizer, rate, (epoch + step / len(batches)) / epochs, WARM_UP)
                optimizer.step()
        progress.finish_epoch()
        teacher.eval()
        lines = [report(teacher.layers, read, lessons, name) for name in HELD_OUT]
        print(f"Epoch {epoch + 1}: {'; '.join(lines)}", flush=True)


@torch.no_grad()
def _labels(teacher: PhraseTeacher, text: Text, packer: Packer) -> Targets:
    targets = Targets.of_phrases(np.zeros(0, np.int64), len(text.part.tokens))
    found = []
    for batch in _batches(text, packer, *text.sentences.values()):
        with autocast():
            rows = teacher(text, packer, batch)
        tokens, pairs = text.tokens_of(batch), likely_pairs(rows)
        chances = teacher.layers.phrase_scores(rows, pairs).sigmoid().numpy()
        kept, labels = np.nonzero(chances > LEAST_CHANCE)
        sentence, first, last = pairs.numpy()[kept].T
        found.append(
            (tokens[first, sentence], tokens[last, sentence] + 1, labels, chances[kept, labels])
        )
        parts = rows[..., outputs.VERB_PARTS :].argmax(dim=2)
        verbs = (parts == outputs.VerbPart.MAIN).nonzero()
        heads = teacher.layers.argument_scores(rows, verbs).argmax(dim=1)
        verb_tokens = tokens[tuple(verbs.numpy().T)]
        targets.has_arguments[verb_tokens] = True
        targets.verb_parts[tokens] = parts.numpy()
        targets.arguments[verb_tokens] = (heads - verbs[:, :1]).numpy()
    columns = [np.concatenate(column) for column in zip(*found, strict=True)]
    order = np.argsort(columns[0], kind="stable")
    targets.starts, targets.ends, targets.labels, targets.chances = (c[order] for c in columns)
    return targets


def label(work: Path, encoder: Path) -> None:
    """The text of the chunks' build is saved with its labels, each part as `taught_NAME`."""
    teacher, network = PhraseTeacher(encoder).eval(), bundled_network()
    teacher.load_state_dict(torch.load(work / "phrases" / "teacher.pt")["model"])
    teacher.requires_grad_(False)

    def label_part(name: str) -> None:
        torch.set_num_threads(1)  # a thread per part is quicker than all threads on one
        text = Text(network, {name: load_part(work, name)})
        targets = _labels(teacher, text, Packer(encoder, text.part))
        save_labelled(path_of(work, f"taught_{name}"), text.part, targets)
        print(f"Labelled {name}", flush=True)

    names = [
        path.stem for pattern in LABELLED for path in sorted(work.glob(f"parts/{pattern}.bin"))
    ]
    waiting = [name for name in names if not path_of(work, f"taught_{name}").exists()]
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        list(pool.map(label_part, waiting))
