"""What the phrase layers learn of some sentences: the gold, or a teacher's labels."""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from pathlib import Path

import numpy as np

from spacy_chunkers.arrays import offsets_of

from ...distil.parts import NO_GOLD, Part, load, save


@dataclass
class Targets:
    #: Per phrase, in the order of their starts. A phrase of the gold has the chance 1.
    starts: np.ndarray
    ends: np.ndarray
    labels: np.ndarray
    chances: np.ndarray
    #: Per token: whether its sentence marks more than clauses.
    has_all_labels: np.ndarray
    #: Per token: its `VerbPart`, or `NO_GOLD`.
    verb_parts: np.ndarray
    #: Per token: whether it is a main verb whose subject and object are known.
    has_arguments: np.ndarray
    #: Per token: how far on the head of its subject and of its object are, or 0 for none.
    arguments: np.ndarray

    @classmethod
    def of_phrases(cls, rows: np.ndarray, n_tokens: int) -> "Targets":
        """Gold phrases, a row of start, end and label each, and nothing known of the verbs."""
        starts, ends, labels = rows.reshape(-1, 3).T
        return cls(
            starts=starts,
            ends=ends,
            labels=labels,
            chances=np.ones(len(starts), np.float32),
            has_all_labels=np.ones(n_tokens, bool),
            verb_parts=np.full(n_tokens, NO_GOLD, np.int8),
            has_arguments=np.zeros(n_tokens, bool),
            arguments=np.zeros((n_tokens, 2), np.int16),
        )


def join_targets(parts: Sequence[Targets]) -> Targets:
    names = [field.name for field in fields(Targets)]
    joined = Targets(**{name: np.concatenate([getattr(p, name) for p in parts]) for name in names})
    first_tokens = offsets_of([len(part.verb_parts) for part in parts])[:-1]
    shifts = np.repeat(first_tokens, [len(part.starts) for part in parts])
    joined.starts += shifts
    joined.ends += shifts
    return joined


def path_of(work: Path, name: str) -> Path:
    return work / "phrases" / f"{name}.bin"


def save_labelled(path: Path, part: Part, targets: Targets) -> None:
    save(path, {"part": vars(part), "targets": vars(targets)})


def load_labelled(work: Path, name: str) -> tuple[Part, Targets]:
    saved = load(path_of(work, name))
    return Part(**saved["part"]), Targets(**saved["targets"])
