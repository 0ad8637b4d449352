"""What training the phrase teacher and its student have in common."""

from collections.abc import Callable, Mapping

import numpy as np
import torch
from spacy.util import minibatch
from torch import Tensor, nn
from torch.nn import functional

from spacy_chunkers.learners.english_phrases import outputs
from spacy_chunkers.learners.english_phrases.outputs import CLAUSE, LABELS, N_LABELS

from ...distil.loop import BATCHES_PER_STEP, Steps, Task
from ...distil.parts import NO_GOLD
from ...distil.precision import autocast
from .layers import PhraseLayers, likely_pairs
from .lessons import Lessons
from .muon import Muon

HELD_OUT = ("held_masc", "held_craft")
_ADAM_BETAS = (0.9, 0.98)
_WEIGHT_DECAY = 0.03
#: A matrix with fewer rows or columns than this is a table or an output, and is left to Adam.
_LEAST_MATRIX_SIZE = 64
_WARM_UP = 0.02
_EDGE_WEIGHT = 0.5
_REPORT_TOKENS = 2000
#: A step's loss is a sum over its tokens, of which there are about this many.
_LOSS_SCALE = 2000

#: From a batch of sentences to the rows of outputs of their tokens. A generator draws dropout.
Reader = Callable[[np.ndarray, np.random.Generator | None], Tensor]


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
            rows = read(batch, None)
        gold, pairs = lessons.phrase_chances(batch), likely_pairs(rows)
        is_found = layers.phrase_scores(rows, pairs) > 0
        right += (gold[tuple(pairs.T)] * is_found).sum(dim=0)
        counted += is_found.sum(dim=0) + gold.sum(dim=(0, 1, 2))
        verbs, heads = _verbs_and_heads(lessons, lessons.tokens_of(batch))
        pointed.append(layers.argument_scores(rows, verbs).argmax(dim=1) == heads)
    figures = torch.cat([200 * right / counted, 100 * torch.cat(pointed).float().mean(dim=0)])
    named = zip((*LABELS, "subject", "object"), figures.tolist(), strict=True)
    return f"{name} " + ", ".join(f"{label} {figure:.2f}" for label, figure in named)


def _optimizers_of(layers: PhraseLayers, rate: float) -> dict[torch.optim.Optimizer, float]:
    """Muon's steps are costly, so each thread has a share of the matrices."""

    def is_matrix(weights: Tensor) -> bool:
        return weights.ndim == 2 and min(weights.shape) >= _LEAST_MATRIX_SIZE

    matrices = [weights for weights in layers.parameters() if is_matrix(weights)]
    others = [weights for weights in layers.parameters() if not is_matrix(weights)]
    adam = torch.optim.AdamW(others, betas=_ADAM_BETAS, fused=True)
    shares = (matrices[thread::BATCHES_PER_STEP] for thread in range(BATCHES_PER_STEP))
    return dict.fromkeys([*(Muon(share, _WEIGHT_DECAY) for share in shares), adam], rate)


class PhraseTask(Task):
    """`model` is what is saved. It is the `layers`, or a module that holds them."""

    warm_up, masks_gradients = _WARM_UP, True

    def __init__(
        self,
        model: nn.Module,
        *,
        layers: PhraseLayers,
        read: Reader,
        lessons: Lessons,
        shares: Mapping[str, float],
        batch_tokens: int,
        rate: float,
        kept_shares: Mapping[str, float],
    ) -> None:
        torch.set_num_threads(1)
        self.model, self.rates, self.kept_shares = model, _optimizers_of(layers, rate), kept_shares
        self._layers, self._read, self._lessons = layers, read, lessons
        self._shares, self._batch_tokens = shares, batch_tokens

    def steps(self, epoch: int) -> Steps:
        random = np.random.default_rng(epoch)
        batches = self._lessons.batches(
            self._lessons.draw(self._shares, random), self._batch_tokens
        )
        random.shuffle(batches)
        seeded = zip(batches, random.spawn(len(batches)), strict=True)
        return list(minibatch(seeded, BATCHES_PER_STEP))

    def gradients(self, batch: np.ndarray, random: np.random.Generator) -> tuple[Tensor, ...]:
        torch.set_num_threads(1)
        with autocast():
            rows = self._read(batch, random)
        loss = summed_loss(self._layers, rows, self._lessons, batch) / _LOSS_SCALE
        return torch.autograd.grad(loss, self.weights)

    def report(self) -> str:
        return "; ".join(report(self._layers, self._read, self._lessons, name) for name in HELD_OUT)
