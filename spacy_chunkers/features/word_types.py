"""A bounded cache of the attributes that depend on the word type alone."""

import os
import threading
from collections.abc import Callable, Iterable
from functools import lru_cache
from itertools import chain
from typing import Any

import numpy as np
from spacy.strings import hash_string

from .attributes import (
    ABSENT,
    LOWER_AFFIXES,
    MARK,
    WORD_TYPE_ATTRIBUTES,
    WRITTEN_ATTRIBUTES,
    plain_form,
)
from .normal_forms import normal_form, normal_mark
from .table import FeatureTable, first_of_each, keys_of

#: The cache starts again once it holds more word types than this.
MAX_WORD_TYPES = 200_000


def _values_of(
    attribute: str, words: list[str], forms: list[str], written: dict[str, Callable]
) -> Iterable[int]:
    """`forms` are the words' plain forms, and `written` has the attributes of the words."""
    if attribute in LOWER_AFFIXES:
        return map(hash_string, map(str.lower, map(LOWER_AFFIXES[attribute], forms)))
    values: list[Any]
    if attribute in written:
        values = list(map(written[attribute], words))
    else:
        values = list(map(WORD_TYPE_ATTRIBUTES[attribute], forms))
    if isinstance(values[0], str):
        return map(hash_string, values)
    if isinstance(values[0], bool):
        return [1 if value else ABSENT for value in values]
    return values


class TypeCache:
    """Some values of each word type, which a subclass computes once."""

    def __init__(self, n_values: int, dtype: type) -> None:
        self._n_values, self._dtype = n_values, dtype
        self._lock = threading.Lock()
        self._clear()

    def __len__(self) -> int:
        return len(self._table)

    def _clear(self) -> None:
        self._table = FeatureTable()
        self._values: np.ndarray = np.zeros((1024, self._n_values), self._dtype)

    def _describe(self, words: list[str]) -> np.ndarray:
        """A row per value, and a column per word."""
        raise NotImplementedError

    def columns(self, words: np.ndarray, spell: Callable[[int], str]) -> np.ndarray:
        """A row per value, and a column per word. `spell` gives the text of a word's hash."""
        keys = keys_of(words)
        with self._lock:
            rows = self._table.find(keys)
            unknown = (rows == 0).nonzero()[0]
            if len(unknown):
                new = unknown[first_of_each(keys[unknown])]
                values = self._describe(list(map(spell, words[new].tolist())))
                needed = len(self._table) + len(new) + 1
                if needed > len(self._values):
                    self._values = np.pad(self._values, ((0, needed), (0, 0)))
                self._values[self._table.add(keys[new])] = values.T
                rows[unknown] = self._table.find(keys[unknown])
            columns = self._values.take(rows, axis=0).T
            if len(self._table) > MAX_WORD_TYPES:
                self._clear()
        return columns


class WordTypes(TypeCache):
    """The values of some word-type attributes.

    With `normalizes`, they are those of the word's normal form.
    """

    def __init__(self, attributes: tuple[str, ...], *, normalizes: bool = False) -> None:
        super().__init__(len(attributes), np.uint64)
        self._attributes, self._normalizes = attributes, normalizes
        self._written = WRITTEN_ATTRIBUTES | ({MARK: normal_mark} if normalizes else {})

    def _describe(self, words: list[str]) -> np.ndarray:
        if self._normalizes:
            words = list(map(normal_form, words))
        forms = list(map(plain_form, words))
        values = chain.from_iterable(
            _values_of(name, words, forms, self._written) for name in self._attributes
        )
        shape = (len(self._attributes), len(words))
        return np.fromiter(values, np.uint64, shape[0] * shape[1]).reshape(shape)


@lru_cache(maxsize=16)
def word_types(attributes: tuple[str, ...], normalizes: bool) -> WordTypes:
    """The cache that every component reading these attributes shares."""
    return WordTypes(attributes, normalizes=normalizes)


if hasattr(os, "register_at_fork"):  # another thread may hold a cache's lock at the fork
    os.register_at_fork(after_in_child=word_types.cache_clear)
