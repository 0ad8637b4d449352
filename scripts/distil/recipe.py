"""All that the general steps know of the bundle that they build."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from spacy_chunkers.arrays import Spans
from spacy_chunkers.bundles import Bundle
from spacy_chunkers.schemes import Scheme

from .parts import Part
from .rounding import LARGEST_BYTE

#: A tag and a universal part of speech.
WordClass = tuple[str, str]
#: Their first tokens and their ends.
Sequences = tuple[np.ndarray, np.ndarray]


@dataclass(frozen=True, kw_only=True)
class Recipe:
    """Parts use their files' names. Those of unlabelled text start with `text_`."""

    bundle: Bundle
    labels: list[str]
    word_classes: list[WordClass]
    #: If the student learns heads, the word classes from this one on are those of chunks' heads.
    first_head_class: int | None = None
    #: Of a quote that opens a pair, and of one that closes it.
    quote_classes: tuple[WordClass, WordClass] | None = None
    #: Corrects a part's word classes in place, for the student. They have a row per token.
    fix_classes: Callable[[Part, np.ndarray], None] = lambda part, classes: None
    #: Changes the sequences that the student is about to see, given the chunks of all the text.
    vary: Callable[[Part, Spans, list[str], Sequences, np.random.Generator], Sequences] | None = (
        None
    )

    #: How much of each part an epoch sees. The student sees other unlabelled text once.
    teacher_shares: Mapping[str, float]
    student_shares: Mapping[str, float]
    #: The same for the student's last, short pass, which may add held-out parts.
    final_shares: Mapping[str, float]
    #: The parts that are scored, and how much each counts in the calibration's log loss.
    held_out: Mapping[str, float]
    #: Parts that the student learns from their gold alone, or not at all.
    unlabelled: tuple[str, ...] = ()
    #: Parts whose chunks the teacher alone decides.
    teacher_only: tuple[str, ...] = ()
    #: Parts whose sentences are known. The student also learns where those start, so that its
    #: states can tell later layers.
    with_true_starts: tuple[str, ...] = ()
    #: A part of many genres, for fitting the teacher's weights to 8 bits.
    varied_part: str
    #: How many words the student knows.
    lexicon_size: int
    n_hashed_rows: int = 16_384
    #: The rows' weights are rounded to integers up to this. Fewer steps make a smaller file.
    largest_row_weight: int = LARGEST_BYTE
    #: The share of its pairs of inputs that each tile keeps in the end, by the weight's name.
    kept_shares: Mapping[str, float] = field(
        default_factory=lambda: {"weight_ih": 0.5, "weight_hh": 0.625, "dense.weight": 0.5}
    )

    @cached_property
    def scheme(self) -> Scheme:
        return Scheme("IOBES", len(self.labels))

    @cached_property
    def tags(self) -> list[str]:
        return sorted({tag for tag, _ in self.word_classes})
