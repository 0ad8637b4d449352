"""Train the student on the gold and on the teacher's distributions."""

from collections.abc import Mapping
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

import numpy as np
import torch
from torch import Tensor
from torch.nn import functional

from spacy_chunkers.arrays import Spans
from spacy_chunkers.encoders.network.spelling import lexicon_rows

from .inputs import Inputs, Spellings, pieces_for, spelling_of
from .loop import Checkpoint, Steps, Task, run_steps, train
from .parts import NO_GOLD, Part, load, load_part
from .precision import autocast
from .recipe import Recipe
from .student import Student
from .teaching.label import KEPT_TAGS
from .training import Mixture, batches, report, shuffled_steps

#: The last pass sees this much of each part's usual share, unless the recipe names another.
FINAL_SHARE_OF_OTHERS = 0.08
GOLD_WEIGHT = 0.5
CLASS_WEIGHT, START_WEIGHT = 0.4, 1.0
LEARN_RATE, FINAL_RATE, ROW_RATE_FACTOR = 3e-3, 2e-4, 1.5
WARM_UP = 0.01
_PREDICTING_TOKENS = 1500
LONGEST = 160
JOINED_SHARE = 0.4
#: A word seen n times is dropped to the unknown word with chance BASE + RARITY / (RARITY + n).
UNKNOWN_BASE, UNKNOWN_RARITY = 0.01, 2.0


def _no_labels(n_tokens: int) -> dict[str, np.ndarray]:
    return {
        f"{kind}_{name}": np.zeros((n_tokens, KEPT_TAGS), dtype)
        for kind in ("chunk", "class")
        for name, dtype in (("tags", np.uint8), ("chances", np.float16))
    }


class Targets:
    """A mixture of the teacher's distribution and the gold, where there is any."""

    def __init__(self, recipe: Recipe, work: Path, mixture: Mixture, names: list[str]) -> None:
        self._batch_tokens = recipe.batch_tokens
        labels = [
            _no_labels(int(np.ptp(mixture.offsets(name))))
            if name in recipe.unlabelled
            else load(work / "labels" / f"{name}.bin")
            for name in names
        ]
        self._labels = {key: np.concatenate([part[key] for part in labels]) for key in labels[0]}
        self._gold = {"chunk": mixture.part.chunk_tags, "class": mixture.part.word_classes}
        recipe.fix_classes(mixture.part, self._gold["class"][:, None])
        recipe.fix_classes(mixture.part, self._labels["class_tags"])
        for name in recipe.teacher_only:
            offsets = mixture.offsets(name)
            self._gold["chunk"][offsets[0] : offsets[-1]] = NO_GOLD
        self._starts = np.full(len(mixture.part.tokens), NO_GOLD, np.int8)
        for offsets in map(mixture.offsets, recipe.with_true_starts):
            self._starts[offsets[0] : offsets[-1]] = 0
            self._starts[offsets[:-1]] = 1

    def likeliest(self, kind: str) -> np.ndarray:
        gold = self._gold[kind]
        return np.where(gold == NO_GOLD, self._labels[f"{kind}_tags"][:, 0], gold)

    def loss(self, kind: str, scores: Tensor, tokens: np.ndarray) -> Tensor:
        gold = self._gold[kind][tokens, None]
        teachers = self._labels[f"{kind}_chances"][tokens]
        weight = np.where(teachers[:, :1] > 0, np.float32(GOLD_WEIGHT), np.float32(1))
        weight[gold == NO_GOLD] = 0
        tags = np.hstack([self._labels[f"{kind}_tags"][tokens], np.maximum(gold, 0)])
        chances = np.hstack([teachers * (1 - weight), weight])
        chosen = scores.log_softmax(dim=1).gather(1, torch.from_numpy(tags.astype(np.int64)))
        return -(chosen * torch.from_numpy(chances)).sum() / self._batch_tokens

    def start_loss(self, scores: Tensor, tokens: np.ndarray) -> Tensor:
        gold = torch.from_numpy(self._starts[tokens])
        losses = functional.binary_cross_entropy_with_logits(scores, gold.float(), reduction="none")
        return (losses * (gold != NO_GOLD)).sum() / self._batch_tokens


class RowOptimizer:
    """RMSProp with one scale per row, which touches only the rows of a batch."""

    DECAY = 0.99

    def __init__(self, table: Tensor) -> None:
        self.table = table.detach()
        self.energy, self.steps = torch.zeros(len(table)), torch.zeros(len(table))

    def step(self, rows: Tensor, gradient: Tensor, rate: float) -> None:
        self.steps[rows] += 1
        energy = torch.lerp(gradient.square().mean(dim=1), self.energy[rows], self.DECAY)
        self.energy[rows] = energy
        scale = (energy / (1 - self.DECAY ** self.steps[rows])).sqrt() + 1e-9
        self.table.index_add_(0, rows, gradient * (-rate / scale)[:, None])


class Gradients(NamedTuple):
    """One batch's, for the dense weights and for the rows that it uses."""

    dense: list[Tensor]
    rows: Tensor
    of_rows: Tensor


@torch.no_grad()
def predict(student: Student, inputs: Inputs, part: Part) -> tuple[np.ndarray, np.ndarray]:
    """Each token's chunk-tag scores and word class."""
    student.eval()
    order, results = [], []
    for tokens in batches(part.offsets[:-1], part.offsets[1:], _PREDICTING_TOKENS):
        order.append(tokens.ravel())
        rows = torch.from_numpy(inputs.rows(tokens))
        results.append(student(student.rows, rows, inputs.described(tokens)))
    back = np.argsort(np.concatenate(order))
    chunk_scores, class_scores, _ = (
        torch.cat(kind).numpy()[back] for kind in zip(*results, strict=True)
    )
    return chunk_scores, class_scores.argmax(axis=1)


class Distillation(Task):
    warm_up = WARM_UP

    def __init__(self, recipe: Recipe, work: Path) -> None:
        self.recipe, shares = recipe, recipe.student_shares
        texts = recipe.parts_in(work, "text_")
        gold = {name: share for name, share in shares.items() if not name.startswith("text_")}
        self.shares = gold | {name: shares.get(name, 1.0) for name in texts}
        names = list(self.shares | dict(recipe.final_shares))
        self.work, self.mixture = work, Mixture(work, names)
        part = self.mixture.part
        spellings = Spellings.of(part.words, spelling_of(recipe, part))
        forms, form_of_word = np.unique(spellings.forms, return_inverse=True)
        training = part.tokens[: self.mixture.offsets(list(self.shares)[-1])[-1]]
        counts = np.bincount(form_of_word[training], minlength=len(forms))
        most_common = np.sort(np.argsort(-counts, kind="stable")[: recipe.lexicon_size])
        self.lexicon = forms[most_common]
        rarity = UNKNOWN_RARITY / (UNKNOWN_RARITY + counts[most_common])
        self.unknown_chances = np.append(1, UNKNOWN_BASE + rarity)
        self.pieces = pieces_for(recipe, work)
        self.inputs = Inputs(recipe, part, self.lexicon, self.pieces)
        self.targets = Targets(recipe, work, self.mixture, names)
        torch.manual_seed(0)
        n_described = 0 if self.pieces is None else self.pieces.n_described
        self.model = self.student = Student(recipe, len(self.lexicon), n_described)
        self.dense = [w for w in self.student.parameters() if w is not self.student.rows]
        self.optimizer = torch.optim.AdamW(self.dense, betas=(0.9, 0.98), fused=True)
        self.rates, self.kept_shares = {self.optimizer: LEARN_RATE}, recipe.kept_shares
        self.row_optimizer = RowOptimizer(self.student.rows)

    @cached_property
    def _chunks(self) -> Spans:
        return self.recipe.scheme.decode(self.targets.likeliest("chunk"), self.mixture.part.offsets)

    def start_from_vectors(self, path: Path) -> None:
        """Begin the known words' first columns from a text file of word vectors, as GloVe's."""
        with path.open(encoding="utf-8") as file:
            lines = [line.rstrip().split(" ") for line in file]
        rows = lexicon_rows(self.lexicon, Spellings.of([line[0] for line in lines]).forms)
        known, first = np.unique(rows, return_index=True)
        vectors = np.array([lines[line][1:] for line in first[known > 0]], np.float32)
        vectors = (vectors - vectors.mean(axis=0)) / vectors.std() * 0.25
        self.student.rows.data[known[known > 0], : vectors.shape[1]] = torch.from_numpy(vectors)

    def steps(self, epoch: int) -> Steps:
        return self.draw_steps(self.shares, seed=epoch)

    def draw_steps(self, shares: Mapping[str, float], *, seed: int) -> Steps:
        random = np.random.default_rng(seed)
        starts, ends = self.mixture.draw(shares, JOINED_SHARE, random)
        if self.recipe.vary is not None:
            starts, ends = self.recipe.vary(
                self.mixture.part, self._chunks, self.recipe.labels, (starts, ends), random
            )
        return shuffled_steps(
            starts, np.minimum(ends, starts + LONGEST), self.recipe.batch_tokens, random
        )

    def gradients(self, tokens: np.ndarray, seed: int) -> Gradients:
        torch.set_num_threads(1)
        random = np.random.default_rng(seed)
        shares = self.recipe.respellings.values()
        chances = [1 - sum(shares), *shares]
        cases = random.choice(len(chances), tokens.shape[1], p=chances)
        rows, described = self.inputs.rows(tokens, cases), self.inputs.described(tokens, cases)
        rows[random.random(tokens.shape) < self.unknown_chances[rows[..., 0]], 0] = 0
        used, places = map(torch.from_numpy, np.unique(rows, return_inverse=True))
        table = self.student.rows.detach()[used].requires_grad_()
        with autocast():
            scores = self.student(table, places.reshape(rows.shape), described, random)
        loss = self.targets.loss("chunk", scores.chunks, tokens.ravel())
        loss += CLASS_WEIGHT * self.targets.loss("class", scores.classes, tokens.ravel())
        loss += START_WEIGHT * self.targets.start_loss(scores.start, tokens.ravel())
        of_rows, *dense = torch.autograd.grad(loss, [table, *self.dense])
        return Gradients(dense, used, of_rows)

    def set_gradients(self, of_batches: list[Gradients]) -> None:
        """The rows take their step at once, since no optimizer of PyTorch's holds them."""
        for number, weight in enumerate(self.dense):
            weight.grad = torch.stack([batch.dense[number] for batch in of_batches]).mean(dim=0)
        row_rate = ROW_RATE_FACTOR * self.optimizer.param_groups[0]["lr"]
        for batch in of_batches:
            self.row_optimizer.step(batch.rows, batch.of_rows, row_rate)

    def other_state(self) -> dict[str, Tensor]:
        return {
            "lexicon": torch.from_numpy(self.lexicon.view(np.int64)),
            "energy": self.row_optimizer.energy,
            "steps": self.row_optimizer.steps,
        }

    def report(self) -> str:
        lines = []
        for name in self.recipe.held_out:
            part = load_part(self.work, name)
            inputs = Inputs(self.recipe, part, self.lexicon, self.pieces)
            lines.append(report(self.recipe, name, part, *predict(self.student, inputs, part)))
        return "; ".join(lines)


def distil(recipe: Recipe, work: Path, epochs: int, vectors: Path | None) -> None:
    """Write student.pt, which has seen no held-out part, and final.pt, after the last pass."""
    if recipe.checkpoint(work, "final").exists():
        return
    torch.set_num_threads(1)
    run, path = Distillation(recipe, work), recipe.checkpoint(work, "student")
    if vectors is not None and not path.exists():
        run.start_from_vectors(vectors)
    train(run, path, epochs)
    others = {name: FINAL_SHARE_OF_OTHERS * share for name, share in run.shares.items()}
    run.rates = {run.optimizer: FINAL_RATE}
    run_steps(run, run.draw_steps(others | recipe.final_shares, seed=epochs), (0, 1), prunes=False)
    Checkpoint(recipe.checkpoint(work, "final"), run).save(epochs)
    print(f"After the last pass: {run.report()}", flush=True)
