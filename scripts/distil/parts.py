"""The converted data: one file of arrays per source."""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from pathlib import Path

import numpy as np
import srsly

from spacy_chunkers.arrays import offsets_of
from spacy_chunkers.features.marks import Mark, mark_of
from spacy_chunkers.storage import atomic_write

NO_GOLD = -1


def save(path: Path, state: dict) -> None:
    with atomic_write(path) as file:
        file.write(srsly.msgpack_dumps(state))


def load(path: Path) -> dict:
    return srsly.msgpack_loads(path.read_bytes())


@dataclass
class Part:
    """Sentences of spaCy's tokens. All but `words` and `offsets` have a value per token."""

    words: list[str]
    offsets: np.ndarray
    #: An index into `words`.
    tokens: np.ndarray
    touches_previous: np.ndarray
    #: Whether it is a hyphen inside a word.
    joins: np.ndarray
    #: Its tag in the recipe's `scheme` and its index in its `word_classes`, or `NO_GOLD`.
    chunk_tags: np.ndarray
    word_classes: np.ndarray

    def save(self, path: Path) -> None:
        save(path, {field.name: getattr(self, field.name) for field in fields(self)})

    @classmethod
    def load(cls, path: Path) -> "Part":
        return cls(**load(path))

    def may_run_on(self) -> np.ndarray:
        """Whether each sentence ends so that a reader would see where the next one starts."""
        closers = (Mark.EMOJI, Mark.DOUBLE_QUOTE, Mark.CLOSING_DOUBLE_QUOTE)
        is_final = np.array([word[-1] in ".!?" or mark_of(word) in closers for word in self.words])
        return is_final[self.tokens[self.offsets[1:] - 1]]


def load_part(work: Path, name: str) -> Part:
    return Part.load(work / "parts" / f"{name}.bin")


def merge(parts: Sequence[Part]) -> Part:
    numbers: dict[str, int] = {}
    tokens = []
    for part in parts:
        renumbered = [numbers.setdefault(word, len(numbers)) for word in part.words]
        tokens.append(np.array(renumbered, np.int32)[part.tokens])
    return Part(
        words=list(numbers),
        offsets=offsets_of(np.concatenate([np.diff(part.offsets) for part in parts])),
        tokens=np.concatenate(tokens),
        touches_previous=np.concatenate([part.touches_previous for part in parts]),
        joins=np.concatenate([part.joins for part in parts]),
        chunk_tags=np.concatenate([part.chunk_tags for part in parts]),
        word_classes=np.concatenate([part.word_classes for part in parts]),
    )


def draw_sequences(
    offsets: np.ndarray,
    may_run_on: np.ndarray,
    *,
    share: float,
    join: float,
    random: np.random.Generator,
) -> tuple[np.ndarray, np.ndarray]:
    """The starts and ends of a share of the text, with a share `join` of boundaries hidden.

    A `share` above 1 goes over the text more than once.
    """
    starts, ends = [], []
    while share > 0:
        is_cut = np.ones(len(offsets), bool)
        is_cut[1:-1] = ~may_run_on[:-1] | (random.random(len(offsets) - 2) >= join)
        cuts = offsets[is_cut]
        chosen = random.random(len(cuts) - 1) < share
        starts.append(cuts[:-1][chosen])
        ends.append(cuts[1:][chosen])
        share -= 1
    return np.concatenate(starts), np.concatenate(ends)
