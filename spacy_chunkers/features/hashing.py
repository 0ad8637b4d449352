"""From templates and an attribute matrix to feature keys, with no string built."""

from collections.abc import Iterator, Sequence

import numpy as np
from spacy.strings import hash_string

from ..arrays import Sentences, offsets_of
from ..errors import ChunkerError
from ..kernels.jit import allocating_kernel, inner_kernel, kernel
from .attributes import ABSENT, LABEL
from .table import KEY_BITS, FeatureTable
from .templates import Template, format_template, parse_templates

_ABSENT = np.uint64(ABSENT)
_OUTSIDE = np.uint64(ABSENT - 1)  # the value beyond the edge of a sentence
_SHIFT = np.uint64(64 - KEY_BITS)
_BLOCK = 1024  # tokens hashed at once, so that their keys stay in the cache


@kernel
def combine(key: np.uint64, value: np.uint64) -> np.uint64:
    """The key of a conjunction. Saved models hold these keys, so this never changes."""
    mixed = (key * np.uint64(0x9E3779B97F4A7C15) ^ np.uint64(value)) * np.uint64(0xBF58476D1CE4E5B9)
    return ((mixed ^ (mixed >> np.uint64(32))) * np.uint64(0xD6E8FEB86659FD93)) >> _SHIFT


def named_key(name: str) -> np.uint64:
    """The key of a feature that no template makes, and the seed of one that a template does."""
    return np.uint64(hash_string(name)) >> _SHIFT


@kernel
def _hash(
    values: np.ndarray,
    before: np.ndarray,
    after: np.ndarray,
    first: int,
    seeds: np.ndarray,
    bounds: np.ndarray,
    columns: np.ndarray,
    offsets: np.ndarray,
    partial: np.ndarray,
    keys: np.ndarray,
) -> None:
    count = len(keys)
    for template in range(len(seeds)):
        for i in range(count):
            partial[i] = seeds[template]
        for term in range(bounds[template], bounds[template + 1]):
            column, offset = values[columns[term]], offsets[term]
            for i in range(count):
                token = np.uint64(first + i)  # unsigned, or numba checks for a negative index
                value = _OUTSIDE
                if (offset >= -before[token]) & (offset <= after[token]):
                    value = column[np.uint64(first + i + offset)]
                key = combine(partial[i], value)
                partial[i] = np.uint64(0) if (value == _ABSENT) | (partial[i] == 0) else key
        for i in range(count):
            keys[i, template] = partial[i]


@inner_kernel
def add_history(
    keys: np.ndarray, history: np.ndarray, earlier: np.ndarray, complete: np.ndarray
) -> None:
    """Complete one token's keys. `earlier[d]` is the label `d` steps back, -1 if none."""
    for template in range(len(keys)):
        key = keys[template]
        for term in range(history.shape[1]):
            if history[template, term] > 0 and key != 0:
                key = combine(key, np.uint64(earlier[history[template, term]] + 1))
        complete[template] = key


@allocating_kernel
def _add_known_history(
    keys: np.ndarray, history: np.ndarray, labels: np.ndarray, room: np.ndarray, step: int
) -> None:
    earlier = np.empty(history.max() + 1, np.int64)
    for token in range(len(keys)):
        for back in range(1, len(earlier)):
            earlier[back] = labels[token - back * step] if back <= room[token] else -1
        add_history(keys[token], history, earlier, keys[token])


class Templates:
    """A list of templates, compiled for the kernels.

    A term that reads an earlier label is left out of the keys until `add_history` adds it;
    `history[t]` lists how far back template `t` looks, padded with zeros.
    """

    def __init__(self, templates: Sequence[Template], salt: str = "") -> None:
        self.templates = list(templates)
        self.texts = [format_template(template) for template in templates]
        static = [[term for term in template if term[0] != LABEL] for template in templates]
        self._terms = [term for terms in static for term in terms]
        self.attributes = tuple(sorted({attribute for attribute, _ in self._terms}))
        self._seeds = np.array([named_key(salt + text) for text in self.texts], np.uint64)
        self._bounds = offsets_of([len(terms) for terms in static])
        self._offsets = np.array([offset for _, offset in self._terms], np.int64)
        self._attribute = np.array([self.attributes.index(a) for a, _ in self._terms], np.int64)
        backs = [[-offset for name, offset in terms if name == LABEL] for terms in templates]
        self.history = np.zeros((len(backs), max([1, *map(len, backs)])), np.int64)
        for row, distances in zip(self.history, backs, strict=True):
            row[: len(distances)] = distances

    @classmethod
    def parse(cls, spec: str | Sequence[str], salt: str = "") -> "Templates":
        return cls(parse_templates(spec), salt)

    def __len__(self) -> int:
        return len(self.templates)

    def blocks(self, sentences: Sentences) -> Iterator[tuple[slice, np.ndarray]]:
        """The keys of a few tokens at a time, a row per token."""
        missing = set(self.attributes) - set(sentences.attributes)
        if missing:
            raise ChunkerError(
                f"The sentences lack {sorted(missing)}. List them in the learner's `inputs`."
            )
        found = np.array([sentences.attributes.index(a) for a in self.attributes], np.int64)
        columns = found[self._attribute]
        for first in range(0, sentences.n_tokens, _BLOCK):
            count = min(_BLOCK, sentences.n_tokens - first)
            keys = np.empty((count, len(self)), np.uint64)
            _hash(
                sentences.values,
                sentences.before,
                sentences.after,
                first,
                self._seeds,
                self._bounds,
                columns,
                self._offsets,
                np.empty(count, np.uint64),
                keys,
            )
            yield slice(first, first + count), keys

    def keys(self, sentences: Sentences) -> np.ndarray:
        keys = np.empty((sentences.n_tokens, len(self)), np.uint64)
        for block, block_keys in self.blocks(sentences):
            keys[block] = block_keys
        return keys

    def keys_given(self, sentences: Sentences, labels: np.ndarray, step: int = 1) -> np.ndarray:
        """Complete keys for known labels, read forward (`step` 1) or backward (-1)."""
        if len(labels) != sentences.n_tokens:
            raise ChunkerError("The labels do not fit the sentences. Pass one label per token.")
        keys = self.keys(sentences)
        room = sentences.before if step == 1 else sentences.after
        _add_known_history(keys, self.history, labels, room, step)
        return keys

    def rows(self, sentences: Sentences, table: FeatureTable, *, grow: bool = False) -> np.ndarray:
        """Each token's rows in a table, which takes new features in if `grow` is set."""
        rows = np.empty((sentences.n_tokens, len(self)), np.int32)
        for block, keys in self.blocks(sentences):
            rows[block] = table.add(keys) if grow else table.find(keys)
        return rows
