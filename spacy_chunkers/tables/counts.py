"""Counts of terms, which grow with the distinct terms and not with the corpus."""

from collections import Counter
from collections.abc import Hashable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import compress
from operator import itemgetter
from typing import Any

import numpy as np

from ..formats.outputs.rows import Columns, Fields, Table
from .keyness import log_likelihood

_FIELDS = {"term": str, "key": str, "count": int, "records": int, "negated": int}
_KEYNESS_DIGITS = 2


def _in_order(groups: Iterable[Any]) -> list[Any]:
    """Sorted, as numbers if they all are or spell numbers. A missing group comes last."""
    groups = list(groups)
    present = [group for group in groups if group is not None]
    for key in (float, lambda group: group, str):
        with suppress(TypeError, ValueError):
            present = sorted(present, key=key)  # type: ignore[arg-type]
            break
    return present + [None] * (len(groups) - len(present))


@dataclass
class TermCounts:
    """Without groups, every record is in the group None."""

    #: Each counts pairs of a group and a key.
    occurrences: Counter = field(default_factory=Counter)
    records: Counter = field(default_factory=Counter)
    negated: Counter = field(default_factory=Counter)
    #: It counts pairs of a key and a spelling.
    spellings: Counter = field(default_factory=Counter)
    #: The number of records in each group.
    sizes: Counter = field(default_factory=Counter)

    def add(self, table: Table, groups: Sequence[Hashable]) -> None:
        """The rows of some records' terms, and each record's group."""
        keys = table.columns["key"]
        pairs = list(zip(table.per_row(groups), keys, strict=True))
        self.occurrences.update(pairs)
        in_records = set(zip(table.owners.tolist(), pairs, strict=True))
        self.records.update(map(itemgetter(1), in_records))
        self.negated.update(compress(pairs, table.columns["is_negated"]))
        self.spellings.update(zip(keys, table.columns["phrase"], strict=True))
        self.sizes.update(groups)

    def merge(self, other: "TermCounts") -> None:
        for name, counts in vars(self).items():
            counts.update(getattr(other, name))

    def _commonest_spellings(self) -> dict[str, str]:
        """Of two that are equally common, the later in the alphabet wins, so lower case does."""
        best: dict[str, tuple[int, str]] = {}
        for (key, spelling), count in self.spellings.items():
            if key not in best or (count, spelling) > best[key]:
                best[key] = count, spelling
        return {key: spelling for key, (_, spelling) in best.items()}

    def table(self, *, has_groups: bool) -> tuple[Columns, Fields]:
        """The most frequent terms first, or group by group the most typical ones.

        The fields leave out `group`, whose type is the user's.
        """
        pairs = sorted(self.occurrences, key=itemgetter(1))  # ties are in alphabetical order
        counts = np.fromiter(map(self.occurrences.__getitem__, pairs), np.int64, len(pairs))
        order, fields, scores = np.argsort(-counts, kind="stable"), dict(_FIELDS), None
        if has_groups:
            ranks = {group: rank for rank, group in enumerate(_in_order(self.sizes))}
            groups = np.array([ranks[group] for group, _ in pairs], np.int64)
            scores = _keyness([key for _, key in pairs], groups, counts)
            order = np.lexsort((-counts, -scores, groups))

        pairs, spellings = [pairs[row] for row in order.tolist()], self._commonest_spellings()
        keys = [key for _, key in pairs]
        columns: Columns = {
            "term": list(map(spellings.__getitem__, keys)),
            "key": keys,
            "count": counts[order].tolist(),
            "records": list(map(self.records.__getitem__, pairs)),
            "negated": [self.negated.get(pair, 0) for pair in pairs],
        }
        if scores is None:
            return columns, fields
        columns |= {"group": [group for group, _ in pairs], "keyness": scores[order].tolist()}
        return columns, fields | {"keyness": float}


def _keyness(keys: list[str], groups: np.ndarray, counts: np.ndarray) -> np.ndarray:
    """The rows are in the order of their keys."""
    if not keys:
        return np.zeros(0)
    spelled = np.array(keys, object)
    terms = np.append(0, (spelled[1:] != spelled[:-1]).cumsum())
    totals, sizes = np.bincount(terms, counts), np.bincount(groups, counts)
    scores = log_likelihood(counts, totals[terms], sizes[groups], int(counts.sum()))
    return scores.round(_KEYNESS_DIGITS) + 0.0  # without a negative zero
