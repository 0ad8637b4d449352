"""The converted data: one file of arrays per source."""

import unicodedata
from collections.abc import Callable, Sequence
from dataclasses import dataclass, fields, replace
from pathlib import Path

import numpy as np
import srsly

from spacy_chunkers.arrays import Sentences, offsets_of, ranges
from spacy_chunkers.features.attributes import SPACING
from spacy_chunkers.features.marks import Mark, Spacing, mark_of
from spacy_chunkers.storage import atomic_write

NO_GOLD = -1
_LONGEST_ABBREVIATION = 3
_FINAL_MARKS = ".!?"
#: Those of other scripts. They end no abbreviation, and need no space after them.
_SURE_FINAL_MARKS = "。！？؟।"
_OPENERS = (Mark.DOUBLE_QUOTE, Mark.OPENING_DOUBLE_QUOTE)
_CLOSERS = (Mark.DOUBLE_QUOTE, Mark.CLOSING_DOUBLE_QUOTE, Mark.SINGLE_QUOTE, Mark.CLOSING_BRACKET)


def is_word(text: str) -> bool:
    """Whether it has only letters, and the marks and joiners that some scripts write words with."""
    kinds = map(unicodedata.category, text)
    return text.isalpha() or (
        text[0].isalpha() and all(kind[0] in "LM" or kind == "Cf" for kind in kinds)
    )


def _has_a_final_mark(word: str) -> bool:
    return word[-1] in _FINAL_MARKS + _SURE_FINAL_MARKS


def save(path: Path, state: dict) -> None:
    with atomic_write(path) as file:
        file.write(srsly.msgpack_dumps(state))


def load(path: Path) -> dict:
    return srsly.msgpack_loads(path.read_bytes())


@dataclass
class Part:
    """Sentences of spaCy's tokens. The fields after `offsets` have a value per token."""

    words: list[str]
    #: Each word's language. The same spelling in another language is another word.
    languages: list[str]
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

    def holds(self, test: Callable[[str], bool]) -> np.ndarray:
        """Whether each token's word passes a test."""
        return np.array(list(map(test, self.words)), bool)[self.tokens]

    def select(self, chosen: np.ndarray) -> "Part":
        """The sentences with these indices, in this order."""
        lengths = np.diff(self.offsets)[chosen]
        kept = ranges(self.offsets[chosen], lengths)
        used, tokens = np.unique(self.tokens[kept], return_inverse=True)
        return Part(
            words=[self.words[word] for word in used],
            languages=[self.languages[word] for word in used],
            offsets=offsets_of(lengths),
            tokens=tokens.astype(np.int32),
            touches_previous=self.touches_previous[kept],
            joins=self.joins[kept],
            chunk_tags=self.chunk_tags[kept],
            word_classes=self.word_classes[kept],
        )

    def as_text(self) -> Sentences:
        """Its words and the spaces after them, which is all that a transformer reads."""
        spacing = np.append(~self.touches_previous[1:], False) * Spacing.AFTER
        values = np.array([self.tokens, spacing])
        return Sentences(("word", SPACING), values, self.offsets, dict(enumerate(self.words)))

    def with_joined_sentences(self, share: float) -> "Part":
        """Hide a share of the boundaries that a reader would still see. Always the same ones."""
        random = np.random.default_rng(0)
        starts, _ = draw_sequences(
            self.offsets, self.may_run_on(), share=1, join=share, random=random
        )
        return replace(self, offsets=np.append(starts, self.offsets[-1]))

    def _closes_a_sentence(self) -> np.ndarray:
        """Whether each token is a quote or a bracket that touches a final mark before it."""
        is_closer = self.holds(lambda word: mark_of(word) in _CLOSERS) & self.touches_previous
        return is_closer & np.roll(self.holds(_has_a_final_mark), 1)

    def cut_into_sentences(self) -> "Part":
        """Cut after a final mark and a space, where it is not likely to end an abbreviation."""
        is_final = self.holds(lambda word: word in _FINAL_MARKS)
        is_long = self.holds(lambda word: len(word) > _LONGEST_ABBREVIATION and is_word(word))
        is_capital = self.holds(lambda word: word[0].isupper())
        is_start = is_final[1:-1] & (is_capital[2:] | is_long[:-2])
        may_open = is_capital | self.holds(lambda word: mark_of(word) in _OPENERS)
        is_start |= self._closes_a_sentence()[1:-1] & may_open[2:]
        is_start &= ~self.touches_previous[2:]
        is_start |= (
            self.holds(lambda word: word in _SURE_FINAL_MARKS)[1:-1] & self.holds(is_word)[2:]
        )
        return replace(self, offsets=np.union1d(self.offsets, np.flatnonzero(is_start) + 2))

    def may_run_on(self) -> np.ndarray:
        """Whether each sentence ends so that a reader would see where the next one starts."""
        closers = (Mark.EMOJI, Mark.DOUBLE_QUOTE, Mark.CLOSING_DOUBLE_QUOTE)
        is_final = self.holds(lambda word: _has_a_final_mark(word) or mark_of(word) in closers)
        return (is_final | self._closes_a_sentence())[self.offsets[1:] - 1]


def load_part(work: Path, name: str) -> Part:
    return Part.load(work / "parts" / f"{name}.bin")


def merge(parts: Sequence[Part]) -> Part:
    numbers: dict[tuple[str, str], int] = {}
    tokens = []
    for part in parts:
        words = zip(part.words, part.languages, strict=True)
        renumbered = [numbers.setdefault(word, len(numbers)) for word in words]
        tokens.append(np.array(renumbered, np.int32)[part.tokens])
    return Part(
        words=[word for word, _ in numbers],
        languages=[language for _, language in numbers],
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
