"""What the student reads of each token, as written and in other letter cases."""

from pathlib import Path
from typing import NamedTuple

import numpy as np
import torch
from torch import Tensor

from spacy_chunkers.arrays import Sentences
from spacy_chunkers.encoders.network.characters import N_PLACES, contexts_of
from spacy_chunkers.encoders.network.spelling import (
    BY_CHARACTERS,
    LEXICON_FORM,
    ONE_LANGUAGE,
    Spelling,
    lexicon_rows,
    spelling_rows,
)
from spacy_chunkers.encoders.scored_pieces import ScoredPieces, letters_of
from spacy_chunkers.features.attributes import CHARACTER
from spacy_chunkers.features.word_types import WordTypes
from spacy_chunkers.kernels.integers import ONE

from .parts import Part, load
from .recipe import Recipe

#: In the work folder of a student that reads word pieces.
PIECES_FILE = "pieces.bin"


def pieces_for(recipe: Recipe, work: Path) -> ScoredPieces | None:
    if not recipe.bundle.has_pieces_in_its_network:
        return None
    return ScoredPieces(load(work / PIECES_FILE))


def spelling_of(recipe: Recipe, part: Part) -> Spelling:
    """With a salt for each of the part's words, if the student reads several languages."""
    if not recipe.bundle.has_pieces_in_its_network:
        return ONE_LANGUAGE
    languages, of_word = np.unique(part.languages, return_inverse=True)
    spellings = list(map(Spelling.of, languages.tolist()))
    return spellings[0]._replace(salt=np.array([one.salt for one in spellings])[of_word])


class Spellings(NamedTuple):
    """The attributes of some word types, each as a sentence of one token."""

    sentences: Sentences
    spelling: Spelling

    @classmethod
    def of(cls, words: list[str], spelling: Spelling = ONE_LANGUAGE) -> "Spellings":
        attributes = (LEXICON_FORM, *spelling.hashed)
        columns = WordTypes(attributes, normalizes=True).columns(
            np.arange(len(words)), words.__getitem__
        )
        return cls(Sentences(attributes, columns, np.arange(len(words) + 1)), spelling)

    @property
    def forms(self) -> np.ndarray:
        return self.sentences.column(LEXICON_FORM) ^ self.spelling.salt

    def rows(self, lexicon: np.ndarray, n_hashed: int, *, place: int = 0) -> np.ndarray:
        """The rows of `Student.rows` that each word is the sum of."""
        everything = np.arange(len(self.sentences))
        places = np.full(len(everything), place, np.uint64)
        hashed = spelling_rows(self.sentences, everything, places, n_hashed, self.spelling)
        return np.column_stack([lexicon_rows(lexicon, self.forms), hashed + 1 + len(lexicon)])


def _contexts(part: Part, pieces: ScoredPieces | None) -> np.ndarray:
    """As the package computes them."""
    is_by_characters = np.isin(part.languages, BY_CHARACTERS)
    if pieces is None or not is_by_characters.any():
        return part.joins.astype(np.int64)
    types = WordTypes((CHARACTER,), normalizes=True)
    characters = types.columns(np.arange(len(part.words)), part.words.__getitem__)[0]
    is_cut = ~part.touches_previous
    is_cut[part.offsets[:-1]] = True
    characters = (characters * is_by_characters)[part.tokens]
    return contexts_of(pieces, characters, is_cut, part.joins).astype(np.int64)


class Inputs:
    """Case 0 is a word as it was written, and the recipe's `respellings` follow."""

    def __init__(
        self, recipe: Recipe, part: Part, lexicon: np.ndarray, pieces: ScoredPieces | None
    ) -> None:
        self._part, self._pieces, n_hashed = part, pieces, recipe.n_hashed_rows
        cased = [list(map(case, part.words)) for case in (str, *recipe.respellings)]
        spelling = spelling_of(recipe, part)
        spellings = [Spellings.of(words, spelling) for words in cased]
        self._rows = np.stack([words.rows(lexicon, n_hashed) for words in spellings])
        self._place_rows = np.stack(
            [spellings[0].rows(lexicon, n_hashed, place=place)[:, -1] for place in range(N_PLACES)]
        )
        self._covers, self._places = np.divmod(_contexts(part, pieces), N_PLACES)
        self._letters = None if pieces is None else np.stack(list(map(letters_of, cased)))

    def rows(self, tokens: np.ndarray, cases: np.ndarray | int = 0) -> np.ndarray:
        words = self._part.tokens[tokens]
        rows = self._rows[cases, words]
        rows[..., -1] = self._place_rows[self._places[tokens], words]
        return rows

    def described(self, tokens: np.ndarray, cases: np.ndarray | int = 0) -> Tensor | None:
        """A row per token for its pieces, if the student reads those."""
        if self._pieces is None:
            return None
        letters = self._letters[cases, self._part.tokens[tokens]].reshape(tokens.size, -1)
        described = self._pieces.describe(letters, covers=self._covers[tokens.ravel()])
        return torch.from_numpy(described / np.float32(ONE))
