"""A bounded cache of the attributes that depend on the word type alone."""

import os
import threading
from collections.abc import Callable
from functools import lru_cache

import numpy as np
from spacy.strings import hash_string

from ..arrays import scramble
from .attributes import ABSENT, WORD_TYPE_ATTRIBUTES, plain_form
from .table import FeatureTable, as_keys

#: The cache starts again once it holds more word types than this.
MAX_WORD_TYPES = 200_000


class WordTypes:
    """The values of some word-type attributes, computed once per type."""

    def __init__(self, attributes: tuple[str, ...]) -> None:
        self._functions = [WORD_TYPE_ATTRIBUTES[name] for name in attributes]
        self._lock = threading.Lock()
        self._clear()

    def __len__(self) -> int:
        return len(self._table)

    def _clear(self) -> None:
        self._table = FeatureTable()
        self._values = np.zeros((len(self._functions), 1024), np.uint64)

    def _describe(self, word: str) -> list[int]:
        form = plain_form(word)
        return [
            1 if value is True else ABSENT if value is False else hash_string(value)
            for value in [function(form) for function in self._functions]
        ]

    def columns(self, words: np.ndarray, spell: Callable[[int], str]) -> np.ndarray:
        """A row of values per attribute. `spell` gives the text of a word's hash."""
        keys = as_keys(scramble(words))
        with self._lock:
            rows = self._table.find(keys)
            unknown = np.flatnonzero(rows == 0)
            if len(unknown):
                new = unknown[np.unique(keys[unknown], return_index=True)[1]]
                values = [self._describe(spell(word)) for word in words[new].tolist()]
                needed = len(self._table) + len(new) + 1
                if needed > self._values.shape[1]:
                    self._values = np.pad(self._values, ((0, 0), (0, needed)))
                self._values[:, self._table.add(keys[new])] = np.array(values, np.uint64).T
                rows[unknown] = self._table.find(keys[unknown])
            columns = self._values.take(rows, axis=1)
            if len(self._table) > MAX_WORD_TYPES:
                self._clear()
        return columns


@lru_cache(maxsize=16)
def word_types(attributes: tuple[str, ...]) -> WordTypes:
    """The cache that every component reading these attributes shares."""
    return WordTypes(attributes)


if hasattr(os, "register_at_fork"):  # another thread may hold a cache's lock at the fork
    os.register_at_fork(after_in_child=word_types.cache_clear)
