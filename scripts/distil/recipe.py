"""All that the general steps know of the bundle that they build."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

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


#: In lower case, with capitals, and in upper case.
CASE_SHARES = {str.lower: 0.12, str.capitalize: 0.012, str.upper: 0.008}


@dataclass(frozen=True, kw_only=True)
class Recipe:
    """Parts use their files' names. Those of unlabelled text start with `text_`."""

    bundle: Bundle
    #: One of several networks that share the parts. Its checkpoints are in a folder of this name.
    family: str = ""
    #: Its parts are those whose names end in one of these.
    endings: tuple[str, ...] = ("",)
    labels: list[str]
    word_classes: list[WordClass]
    #: If the student learns heads, the word classes from this one on are those of chunks' heads.
    first_head_class: int | None = None
    #: And from this one on, they are those of heads that depend on the term before them.
    first_dependent_class: int | None = None
    #: Of a quote that opens a pair, and of one that closes it.
    quote_classes: tuple[WordClass, WordClass] | None = None
    #: Corrects a part's word classes in place, for the student. They have a row per token.
    fix_classes: Callable[[Part, np.ndarray], None] = lambda part, classes: None
    #: Changes the sequences that the student is about to see, given the chunks of all the text.
    vary: Callable[[Part, Spans, list[str], Sequences, np.random.Generator], Sequences] | None = (
        None
    )

    #: The shares of sequences that the student sees in other spellings.
    respellings: Mapping[Callable[[str], str], float] = field(default_factory=CASE_SHARES.copy)

    #: How much of each part an epoch sees. The student sees other unlabelled text once.
    teacher_shares: Mapping[str, float]
    student_shares: Mapping[str, float]
    #: The same for the student's last, short pass, which may add held-out parts.
    final_shares: Mapping[str, float]
    #: And for a last pass of the teachers that are bundled, if they have one.
    teacher_final_shares: Mapping[str, float] = field(default_factory=dict)
    #: The parts that are scored, and how much each counts in the calibration's log loss.
    held_out: Mapping[str, float]
    #: Parts that the student learns from their gold alone, or not at all.
    unlabelled: tuple[str, ...] = ()
    #: Parts whose chunks the teacher alone decides.
    teacher_only: tuple[str, ...] = ()
    #: Parts whose sentences are known. The student also learns where those start, so that its
    #: states can tell later layers.
    with_true_starts: tuple[str, ...] = ()
    #: In these, the teacher also learns from each token's spelling. In others, that overfits.
    spelled_languages: tuple[str, ...] = ()
    #: The teacher's encoder on Hugging Face, and its commit.
    encoder: str
    revision: str
    #: `transformer_chunker` takes the mean of this many teachers, each with a seed of its own.
    n_teachers: int = 1
    #: How many words the student knows.
    lexicon_size: int
    batch_tokens: int = 1500
    n_hashed_rows: int = 16_384
    #: The rows' weights are rounded to integers up to this. Fewer steps make a smaller file.
    largest_row_weight: int = LARGEST_BYTE
    #: The share of its pairs of inputs that each tile keeps in the end, by the weight's name.
    kept_shares: Mapping[str, float] = field(
        default_factory=lambda: {"weight_ih": 0.5, "weight_hh": 0.625, "dense.weight": 0.5}
    )

    def checkpoint(self, work: Path, name: str) -> Path:
        return work / self.family / f"{name}.pt"

    def parts_in(self, work: Path, prefix: str = "") -> list[str]:
        names = sorted(path.stem for path in (work / "parts").glob(f"{prefix}*.bin"))
        return [name for name in names if name.endswith(self.endings)]

    @cached_property
    def scheme(self) -> Scheme:
        return Scheme("IOBES", len(self.labels))

    @cached_property
    def tags(self) -> list[str]:
        return sorted({tag for tag, _ in self.word_classes})
