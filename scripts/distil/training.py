"""The batches and the reports that the chunk teacher and its student have in common."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from pathlib import Path

import numpy as np
from spacy.util import minibatch

from spacy_chunkers.arrays import offsets_of
from spacy_chunkers.decoders.viterbi import legal_moves, viterbi

from .loop import BATCHES_PER_STEP, Steps
from .parts import NO_GOLD, Part, draw_sequences, load_part, merge
from .recipe import Recipe

#: A batch's seed is below this.
_N_SEEDS = 2**63


class Mixture:
    """Several parts as one, to draw a share of each from."""

    def __init__(self, work: Path, names: Iterable[str]) -> None:
        parts = {name: load_part(work, name) for name in names}
        self.part = merge(list(parts.values()))
        edges = offsets_of([len(part.offsets) - 1 for part in parts.values()]).tolist()
        self._sentences = dict(zip(parts, zip(edges, edges[1:], strict=False), strict=True))
        self._may_run_on = self.part.may_run_on()

    def offsets(self, name: str) -> np.ndarray:
        first, end = self._sentences[name]
        return self.part.offsets[first : end + 1]

    def draw(
        self, shares: Mapping[str, float], join: float, random: np.random.Generator
    ) -> tuple[np.ndarray, np.ndarray]:
        """The starts and ends of one epoch's sequences."""
        drawn = [
            draw_sequences(
                self.offsets(name),
                self._may_run_on[slice(*self._sentences[name])],
                share=share,
                join=join,
                random=random,
            )
            for name, share in shares.items()
        ]
        starts, ends = zip(*drawn, strict=True)
        return np.concatenate(starts), np.concatenate(ends)


def batches(starts: np.ndarray, ends: np.ndarray, size: int) -> Iterator[np.ndarray]:
    """Token indices by time and sequence. A batch's sequences have one length, and no padding."""
    lengths = ends - starts
    for length in np.unique(lengths).tolist():
        chosen = starts[lengths == length]
        for group in np.array_split(chosen, -(-len(chosen) * length // max(size, length))):
            yield group + np.arange(length)[:, None]


def shuffled_steps(
    starts: np.ndarray, ends: np.ndarray, size: int, random: np.random.Generator
) -> Steps:
    """The `batches` of each step of an epoch, each with a seed."""
    order = random.permutation(len(starts))
    drawn = list(batches(starts[order], ends[order], size))
    random.shuffle(drawn)
    steps = []
    for group in minibatch(drawn, BATCHES_PER_STEP):
        seeds = random.integers(_N_SEEDS, size=len(group)).tolist()
        steps.append(list(zip(group, seeds, strict=True)))
    return steps


def teachers_report(
    recipe: Recipe, work: Path, distributions: Callable[[str, Part], tuple[np.ndarray, np.ndarray]]
) -> str:
    """The `report` on each held-out part, from the chances of chunk tags and of word classes."""
    lines = []
    for name in recipe.held_out:
        part = load_part(work, name)
        chunks, classes = distributions(name, part)
        lines.append(report(recipe, name, part, np.log(chunks + 1e-30), classes.argmax(axis=1)))
    return "; ".join(lines)


def report(
    recipe: Recipe, name: str, part: Part, chunk_scores: np.ndarray, classes: np.ndarray
) -> str:
    """A part's chunk F1 and word-class accuracy, with no constraint but well-formed tags."""
    moves = legal_moves(recipe.scheme.legal)
    scores = np.zeros((len(chunk_scores), moves.shape[1]), np.float32)
    scores[:, : len(recipe.scheme)] = chunk_scores
    found = recipe.scheme.decode(viterbi(scores, part.offsets, moves), part.offsets)
    gold = recipe.scheme.decode(part.chunk_tags, part.offsets)
    line = f"{name} F1 {200 * found.found_in(gold).sum() / (len(found) + len(gold)):.2f}"
    known = part.word_classes != NO_GOLD
    if known.any():
        line += f", tags {100 * np.mean(classes[known] == part.word_classes[known]):.2f}"
    return line
