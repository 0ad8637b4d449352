"""What training the phrase teacher and its student have in common."""

from collections.abc import Callable
from pathlib import Path

import numpy as np
import torch
from torch import Tensor, nn
from torch.nn import functional

from spacy_chunkers.models.nested import outputs
from spacy_chunkers.models.nested.outputs import CLAUSE, LABELS, N_LABELS

from ..parts import NO_GOLD
from ..precision import autocast
from ..training import save_checkpoint
from .layers import PhraseLayers, likely_pairs
from .lessons import Lessons

HELD_OUT = ("held_masc", "held_craft")
_EDGE_WEIGHT = 0.5
_REPORT_TOKENS = 2000

#: From a batch of sentences to the rows of outputs of their tokens.
Reader = Callable[[np.ndarray], Tensor]


def summed_loss(layers: PhraseLayers, rows: Tensor, lessons: Lessons, batch: np.ndarray) -> Tensor:
    targets, tokens = lessons.targets, lessons.tokens_of(batch)
    is_marked = targets.has_all_labels[tokens[0], None] | (np.arange(N_LABELS) == CLAUSE)
    weights = torch.from_numpy(is_marked).float()
    logistic = functional.binary_cross_entropy_with_logits

    chances = lessons.phrase_chances(batch)
    edges = torch.cat([chances.sum(dim=2), chances.sum(dim=1)], dim=2).clamp(max=1).transpose(0, 1)
    edge_scores = rows[..., outputs.OPENS : outputs.VERB_PARTS]
    loss = _EDGE_WEIGHT * logistic(edge_scores, edges, weights.repeat(1, 2), reduction="sum")

    pairs = likely_pairs(rows, edges)
    scores = layers.phrase_scores(rows, pairs)
    loss += logistic(scores, chances[tuple(pairs.T)], weights[pairs[:, 0]], reduction="sum")

    parts = torch.from_numpy(targets.verb_parts[tokens]).long().flatten()
    part_scores = rows[..., outputs.VERB_PARTS :].flatten(0, 1)
    loss += functional.cross_entropy(part_scores, parts, ignore_index=NO_GOLD, reduction="sum")

    verbs, heads = _verbs_and_heads(lessons, tokens)
    scores = layers.argument_scores(rows, verbs)
    return loss + functional.cross_entropy(scores, heads, reduction="sum")


def _verbs_and_heads(lessons: Lessons, tokens: np.ndarray) -> tuple[Tensor, Tensor]:
    is_verb = lessons.targets.has_arguments[tokens]
    verbs = np.argwhere(is_verb)
    heads = lessons.targets.arguments[tokens[is_verb]] + verbs[:, :1]
    return torch.from_numpy(verbs), torch.from_numpy(heads)


@torch.no_grad()
def report(layers: PhraseLayers, read: Reader, lessons: Lessons, name: str) -> str:
    """A part's F1 with no decoder, and how often a gold verb gets its subject and its object."""
    right, counted, pointed = torch.zeros(N_LABELS), torch.zeros(N_LABELS), []
    for batch in lessons.batches(lessons.sentences[name], _REPORT_TOKENS):
        with autocast():
            rows = read(batch)
        gold, pairs = lessons.phrase_chances(batch), likely_pairs(rows)
        is_found = layers.phrase_scores(rows, pairs) > 0
        right += (gold[tuple(pairs.T)] * is_found).sum(dim=0)
        counted += is_found.sum(dim=0) + gold.sum(dim=(0, 1, 2))
        verbs, heads = _verbs_and_heads(lessons, lessons.tokens_of(batch))
        pointed.append(layers.argument_scores(rows, verbs).argmax(dim=1) == heads)
    figures = torch.cat([200 * right / counted, 100 * torch.cat(pointed).float().mean(dim=0)])
    named = zip((*LABELS, "subject", "object"), figures.tolist(), strict=True)
    return f"{name} " + ", ".join(f"{label} {figure:.2f}" for label, figure in named)


class Progress:
    """A model and its optimizers, which are saved after each epoch and restored from there."""

    def __init__(self, path: Path, model: nn.Module, *optimizers: torch.optim.Optimizer) -> None:
        self._path, self._parts, self.epochs = path, (model, *optimizers), 0
        if path.exists():
            saved = torch.load(path)
            for part, state in zip(
                self._parts, (saved["model"], *saved["optimizers"]), strict=True
            ):
                part.load_state_dict(state)
            self.epochs = saved["epochs"]

    def finish_epoch(self) -> None:
        self.epochs += 1
        model, *optimizers = (part.state_dict() for part in self._parts)
        save_checkpoint(self._path, epochs=self.epochs, model=model, optimizers=optimizers)
