"""The word vectors of a pipeline's vocabulary, and telling whether they are the same ones."""

import hashlib
from typing import Any

import numpy as np
from spacy.attrs import NORM
from spacy.vocab import Vocab
from thinc.api import to_numpy

from ..arrays import Sentences
from ..errors import ChunkerError
from ..features.attributes import TEXT
from ..kernels.simd import padded
from ..storage import State, load_array
from .contexts import N_PARTS, with_contexts
from .interface import Encoder

#: Vectors are recognized by this many of their rows. Words may be added, as merging tokens does.
_N_PROBES = 256


def has_vectors(vocab: Vocab) -> bool:
    vectors = vocab.vectors
    return _is_floret(vectors) and vectors.size > 0 or bool(getattr(vectors, "key2row", None))


def _is_floret(vectors: Any) -> bool:
    return getattr(vectors, "mode", None) == "floret"


def _spread(size: int) -> np.ndarray:
    return np.unique(np.linspace(0, size - 1, _N_PROBES).astype(np.int64))


def _describe(vocab: Vocab) -> str:
    if not has_vectors(vocab):
        return "none"
    vectors = vocab.vectors
    return f"{vectors.name or 'unnamed ones'}, {vectors.shape[0]:,} rows of {vectors.shape[1]}"


def _digest(vocab: Vocab, probes: np.ndarray) -> bytes:
    if not has_vectors(vocab):
        return b""
    vectors = vocab.vectors
    settings: tuple = (vectors.shape[1], vectors.attr)
    if _is_floret(vectors):
        rows = _spread(vectors.shape[0])
        settings += (vectors.shape[0], vectors.minn, vectors.maxn, vectors.bow, vectors.eow)
        settings += (vectors.hash_count, vectors.hash_seed)
    else:
        rows = to_numpy(vectors.find(keys=probes.tolist()))
        rows = rows[rows >= 0]
    values = to_numpy(vectors.data[rows]).astype("<f4")
    return hashlib.sha256(" ".join(map(str, settings)).encode() + values.tobytes()).digest()


class VocabVectors(Encoder):
    """The vectors stay in the vocabulary. A model saves only what it takes to recognize them."""

    def __init__(self, vocab: Vocab) -> None:
        vectors, probes = vocab.vectors, np.zeros(0, np.uint64)
        if has_vectors(vocab) and not _is_floret(vectors):
            keys = np.sort(np.fromiter(vectors.key2row, np.uint64))
            probes = keys[_spread(len(keys))]
        #: The attributes that a word is looked up by, in turn.
        self._keys = ("norm",) if getattr(vectors, "attr", None) == NORM else ("word", "lower")
        self.inputs = (*self._keys, TEXT) if _is_floret(vectors) else self._keys
        self._vocab = vocab
        self.set_state(
            {"probes": probes, "digest": _digest(vocab, probes), "name": _describe(vocab)}
        )

    @property
    def width(self) -> int:
        return N_PARTS * padded(self._vocab.vectors.shape[1])

    def get_state(self) -> State:
        return self._state

    def set_state(self, state: State) -> None:
        self._state, self._probes = state, load_array(state, "probes", np.uint64, (None,))
        self._checked: Any = None
        self._check()

    def _check(self) -> None:
        data = getattr(self._vocab.vectors, "data", ())
        if (
            data is not self._checked
            and _digest(self._vocab, self._probes) != self._state["digest"]
        ):
            raise ChunkerError(
                f"The model was trained with other word vectors ({self._state['name']}) than the "
                f"pipeline has ({_describe(self._vocab)}). Load it with the vocabulary that it "
                "was saved with, or train it again."
            )
        self._checked = data

    def word_vectors(self, sentences: Sentences) -> np.ndarray:
        """A padded row per token. A word without a vector gets zeros."""
        self._check()
        vectors, columns = self._vocab.vectors, [sentences.column(name) for name in self._keys]
        words, first, index = np.unique(columns[0], return_index=True, return_inverse=True)
        found = np.zeros((len(words), padded(vectors.shape[1])), np.float32)
        if _is_floret(vectors):
            spellings = list(map(sentences.spellings.__getitem__, words.tolist()))
            found[:, : vectors.shape[1]] = to_numpy(vectors.get_batch(spellings))
        else:
            rows = to_numpy(vectors.find(keys=words.tolist()))
            missing = np.flatnonzero(rows < 0)
            rows[missing] = to_numpy(vectors.find(keys=columns[-1][first[missing]].tolist()))
            found[rows >= 0, : vectors.shape[1]] = to_numpy(vectors.data[rows[rows >= 0]])
        return np.nan_to_num(found, copy=False, posinf=0, neginf=0)[index]

    def encode(self, sentences: Sentences) -> np.ndarray:
        return with_contexts(self.word_vectors(sentences), sentences.offsets)
