"""Fine-tune the teacher on the gold, and have it label the text."""

import os
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import torch
from torch.nn import functional
from tqdm import tqdm

from .packing import Packer
from .parts import NO_GOLD, Part, load_part, save
from .precision import autocast, prepare_for_labelling
from .recipe import Recipe
from .teacher import Rows, Teacher
from .training import Mixture, remaining_epochs, set_rate, teachers_report

LEARN_RATE = 3e-4
WARM_UP = 0.04
JOINED_SHARE = 0.12
MASKED_SHARE = 0.04
CLASS_WEIGHT = 0.5
#: How many of the likeliest tags of each token are kept.
KEPT_TAGS = 4
_TRAINING_ROWS, _LABELLING_ROWS, _SAMPLE_ROWS = 12, 10, 30


def teach(recipe: Recipe, work: Path, encoder: Path, epochs: int) -> None:
    torch.manual_seed(0)
    teacher = Teacher(recipe, encoder)
    learned = [weight for weight in teacher.parameters() if weight.requires_grad]
    optimizer = torch.optim.AdamW(learned, LEARN_RATE, betas=(0.9, 0.98), fused=True)
    mixture = Mixture(work, recipe.teacher_shares)
    part, packer = mixture.part, Packer(encoder, mixture.part)
    for epoch in remaining_epochs(work / "teacher.pt", teacher, optimizer, epochs):
        torch.manual_seed(epoch)
        random = np.random.default_rng(epoch)
        batches = packer.batches(
            *mixture.draw(recipe.teacher_shares, JOINED_SHARE, random), _TRAINING_ROWS, random
        )
        teacher.train()
        for step, number in enumerate(tqdm(random.permutation(len(batches)), mininterval=30)):
            set_rate(optimizer, LEARN_RATE, (epoch + step / len(batches)) / epochs, WARM_UP)
            rows, tokens, places = packer.arrays(batches[number])
            is_masked = (torch.rand(rows.pieces.shape) < MASKED_SHARE) & (rows.positions > 0)
            rows.pieces[is_masked] = packer.mask_piece
            with autocast():
                chunk_scores, class_scores = teacher(rows)
            loss = gold_loss(chunk_scores[places], part.chunk_tags[tokens])
            loss += CLASS_WEIGHT * gold_loss(class_scores[places], part.word_classes[tokens])
            optimizer.zero_grad()
            loss.backward()
            torch.nn.utils.clip_grad_norm_(learned, 1.0)
            optimizer.step()
        with autocast():
            summary = teachers_report(
                recipe, work, lambda _, held: _distributions(recipe, teacher, encoder, held)
            )
        print(f"Epoch {epoch + 1}: {summary}", flush=True)


def gold_loss(scores: torch.Tensor, gold: np.ndarray) -> torch.Tensor:
    targets = torch.from_numpy(gold.astype(np.int64))
    total = functional.cross_entropy(scores, targets, ignore_index=NO_GOLD, reduction="sum")
    return total / len(gold)


@torch.no_grad()
def _distributions(
    recipe: Recipe, teacher: Teacher, encoder: Path, part: Part
) -> tuple[np.ndarray, np.ndarray]:
    teacher.eval()
    packer, random = Packer(encoder, part), np.random.default_rng(0)
    chunks = np.empty((len(part.tokens), len(recipe.scheme)), np.float32)
    classes = np.empty((len(part.tokens), len(recipe.word_classes)), np.float32)
    for batch in packer.batches(part.offsets[:-1], part.offsets[1:], _LABELLING_ROWS, random):
        rows, tokens, places = packer.arrays(batch)
        chunk_scores, class_scores = teacher(rows)
        chunks[tokens] = chunk_scores[places].softmax(dim=1).numpy()
        classes[tokens] = class_scores[places].softmax(dim=1).numpy()
    return chunks, classes


def _sample(recipe: Recipe, work: Path, encoder: Path) -> Rows:
    """One batch of text of many genres."""
    part = load_part(work, recipe.varied_part)
    packer, random = Packer(encoder, part), np.random.default_rng(0)
    batches = packer.batches(part.offsets[:-1], part.offsets[1:], _SAMPLE_ROWS, random)
    return packer.arrays(batches[0])[0]


def label(recipe: Recipe, work: Path, encoder: Path) -> None:
    teacher = Teacher(recipe, encoder)
    teacher.load_state_dict(torch.load(work / "teacher.pt")["model"])
    prepare_for_labelling(teacher, _sample(recipe, work, encoder))

    def label_part(name: str) -> None:
        save_labels(work, name, _distributions(recipe, teacher, encoder, load_part(work, name)))

    on_every_core(label_part, waiting_for_labels(recipe, work))


def waiting_for_labels(recipe: Recipe, work: Path) -> list[str]:
    """The names of the parts, the largest first."""
    return [
        source.stem
        for source in sorted((work / "parts").glob("*.bin"), key=lambda path: -path.stat().st_size)
        if source.stem not in recipe.unlabelled and not (work / "labels" / source.name).exists()
    ]


def save_labels(work: Path, name: str, distributions: tuple[np.ndarray, np.ndarray]) -> None:
    labels = {}
    for kind, chances in zip(("chunk", "class"), distributions, strict=True):
        likeliest = torch.from_numpy(chances).topk(KEPT_TAGS)
        labels[f"{kind}_tags"] = likeliest.indices.numpy().astype(np.uint8)
        labels[f"{kind}_chances"] = likeliest.values.numpy().astype(np.float16)
    save(work / "labels" / f"{name}.bin", labels)
    print(f"Labelled {name}", flush=True)


def on_every_core(job: Callable[[str], None], names: list[str]) -> None:
    """A thread per part is quicker than all threads on one."""
    with ThreadPoolExecutor(
        os.cpu_count(), initializer=torch.set_num_threads, initargs=(1,)
    ) as pool:
        list(pool.map(job, names))
