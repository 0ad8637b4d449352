"""Counts of terms, which grow with the distinct terms and not with the corpus."""

from collections import Counter
from collections.abc import Hashable, Iterable, Sequence
from contextlib import suppress
from typing import Any

import numpy as np

from ..formats.outputs.rows import Columns, Fields, Table
from .keyness import log_likelihood
from .languages import LANG_FIELD

_FIELDS = {"term": str, "key": str, "count": int, "records": int, "negated": int}
_KEYNESS_DIGITS = 2
#: No key has a tab.
_AFTER_THE_KEY = "\t"
#: A pair of numbers is kept as one, with this many bits for the second.
_BITS = 32
#: New values wait until there are this many, and are then added up together.
_LEAST_WAITING = 100_000


def _in_order(groups: Iterable[Any]) -> list[Any]:
    """Sorted, as numbers if they all are or spell numbers. A missing group comes last."""
    groups = list(groups)
    present = [group for group in groups if group is not None]
    for key in (float, lambda group: group, str):
        with suppress(TypeError, ValueError):
            present = sorted(present, key=key)  # type: ignore[arg-type]
            break
    return present + [None] * (len(groups) - len(present))


def counted_keys(columns: Columns) -> list[Any]:
    """Terms of different languages are counted apart, even if they have the same key."""
    if "lang" not in columns:
        return columns["key"]
    return list(map(_AFTER_THE_KEY.join, zip(columns["key"], columns["lang"], strict=True)))


class _Numbers(dict):
    """Gives each new value the next number."""

    def __missing__(self, value: Hashable) -> int:
        self[value] = number = len(self)
        return number

    def of(self, values: Iterable[Hashable]) -> np.ndarray:
        return np.fromiter(map(self.__getitem__, values), np.int64)

    def values_of(self, numbers: np.ndarray) -> list[Any]:
        return np.fromiter(self, object, len(self))[numbers].tolist()


class _Sums:
    """Some sums for each pair of numbers."""

    def __init__(self, n_sums: int) -> None:
        #: Codes of pairs, with a row of values for each sum. Only the first has no repeats.
        self._parts = [(np.zeros(0, np.int64), np.zeros((n_sums, 0), np.int64))]
        self._n_waiting = 0

    def add(self, firsts: np.ndarray, seconds: np.ndarray, values: Any) -> None:
        self._parts.append((firsts << _BITS | seconds, np.asarray(values, np.int64)))
        self._n_waiting += len(firsts)
        if self._n_waiting > max(len(self._parts[0][0]) // 2, _LEAST_WAITING):
            self.totals()

    def totals(self) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """The distinct pairs in order, and their sums."""
        codes, places = np.unique(np.concatenate([c for c, _ in self._parts]), return_inverse=True)
        values = np.concatenate([values for _, values in self._parts], axis=1)
        sums = np.array([np.bincount(places, row, len(codes)) for row in values], np.int64)
        self._parts, self._n_waiting = [(codes, sums)], 0
        return codes >> _BITS, codes & (1 << _BITS) - 1, sums


class TermCounts:
    """Without groups, every record is in the group None."""

    def __init__(self) -> None:
        #: The number of records in each group.
        self.sizes: Counter = Counter()
        self._groups, self._strings = _Numbers(), _Numbers()
        #: For a group and a key: its occurrences, its records, and its negated occurrences.
        self._terms = _Sums(3)
        #: For a key and a spelling: its occurrences.
        self._spellings = _Sums(1)

    def add(self, table: Table, groups: Sequence[Hashable]) -> None:
        """The rows of some records' terms, and each record's group."""
        self.sizes.update(groups)
        keys = self._strings.of(counted_keys(table.columns))
        ones, is_first_in_record = np.ones_like(keys), np.zeros_like(keys)
        is_first_in_record[np.unique(table.owners << _BITS | keys, return_index=True)[1]] = 1
        values = [ones, is_first_in_record, table.columns["is_negated"]]
        self._terms.add(self._groups.of(groups)[table.owners], keys, values)
        self._spellings.add(keys, self._strings.of(table.columns["phrase"]), [ones])

    def merge(self, other: "TermCounts") -> None:
        self.sizes.update(other.sizes)
        own_groups, own_strings = self._groups.of(other._groups), self._strings.of(other._strings)
        groups, keys, sums = other._terms.totals()
        self._terms.add(own_groups[groups], own_strings[keys], sums)
        keys, spellings, sums = other._spellings.totals()
        self._spellings.add(own_strings[keys], own_strings[spellings], sums)

    def _alphabetical_ranks(self) -> np.ndarray:
        """Of all the strings. Ties go by these, so the order of the records does not matter."""
        ranks = np.empty(len(self._strings), np.int64)
        ranks[self._strings.of(sorted(self._strings))] = np.arange(len(ranks))
        return ranks

    def _commonest_spellings(self, ranks: np.ndarray) -> np.ndarray:
        """For each key. In a tie, lower case wins, since it comes later than upper case."""
        keys, spellings, (counts,) = self._spellings.totals()
        order = np.lexsort((ranks[spellings], counts, keys))
        best = order[np.diff(keys[order], append=-1) != 0]
        commonest = np.zeros_like(ranks)
        commonest[keys[best]] = spellings[best]
        return commonest

    def table(self, *, has_groups: bool, has_languages: bool = False) -> tuple[Columns, Fields]:
        """The most frequent terms first, or group by group the most typical ones.

        The fields leave out `group`, whose type is the user's.
        """
        groups, keys, (counts, records, negated) = self._terms.totals()
        ranks = self._alphabetical_ranks()
        group_ranks = self._groups.of(_in_order(self._groups)).argsort()
        keyness = _keyness(groups, keys, counts) if has_groups else np.zeros(len(keys))
        order = np.lexsort((ranks[keys], -counts, -keyness, group_ranks[groups]))
        columns: Columns = {
            "term": self._strings.values_of(self._commonest_spellings(ranks)[keys[order]]),
            "key": self._strings.values_of(keys[order]),
            "count": counts[order].tolist(),
            "records": records[order].tolist(),
            "negated": negated[order].tolist(),
        }
        fields: Fields = _FIELDS
        if has_languages:
            pairs = [key.rpartition(_AFTER_THE_KEY) for key in columns["key"]]
            columns["key"] = [key for key, _, _ in pairs]
            columns["lang"] = [lang for _, _, lang in pairs]
            fields = {**fields, **LANG_FIELD}
        if not has_groups:
            return columns, fields
        columns["group"] = self._groups.values_of(groups[order])
        columns["keyness"] = keyness[order].tolist()
        return columns, {**fields, "keyness": float}


def _keyness(groups: np.ndarray, keys: np.ndarray, counts: np.ndarray) -> np.ndarray:
    totals, sizes = np.bincount(keys, counts), np.bincount(groups, counts)
    scores = log_likelihood(counts, totals[keys], sizes[groups], int(counts.sum()))
    return scores.round(_KEYNESS_DIGITS) + 0.0  # without a negative zero
