"""Results as columns, a batch of records at a time."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain, islice
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from ...documents.document import Document
from ...errors import ChunkerError
from ..inputs.records import Record
from .fields import Result, other_fields, renamed_around

if TYPE_CHECKING:
    from ...pipeline.found_chunks import FoundChunks

#: Each column's name and type: `int`, `float`, `bool`, `str`, or a list that holds the fields of
#: its items. Any cell may also be None.
Fields = Mapping[str, Any]
Columns = dict[str, list[Any]]

#: A table's further columns are the fields of this many first records.
FIELD_SAMPLE = 1000


@dataclass(frozen=True)
class Batch:
    results: Sequence[Result]
    spans_key: str
    #: The chunks, if the chunker has not written them to the Docs.
    predicted: "FoundChunks | None" = None

    def chunks(self) -> "FoundChunks":
        from ...pipeline.found_chunks import WrittenChunks

        docs = [document.doc for document, _ in self.results]
        return self.predicted or WrittenChunks(docs, self.spans_key)


class Table(NamedTuple):
    results: Sequence[Result]
    #: For each row, the place of its record in `results`. They never fall.
    owners: np.ndarray
    columns: Columns

    def per_row(self, values: Iterable[Any]) -> list[Any]:
        """Each row's value, given each record's."""
        return np.fromiter(values, object, len(self.results))[self.owners].tolist()

    def row_offsets(self) -> list[int]:
        """Where each record's rows start, and where the last one's end."""
        return self.owners.searchsorted(np.arange(len(self.results) + 1)).tolist()


class Rows(NamedTuple):
    """A kind of row. The command and `extract` both take their columns from here."""

    #: What the rows are, such as "facts".
    kind: str
    fields: Fields
    describe: Callable[[Batch], Table]
    #: Whether the rows come from `english_phrases`, and not from a chunker.
    finds_phrases: bool = False
    #: Whether they are the spans of a group, so that every format can write them.
    are_spans: bool = False
    #: For rows that each have a `sentence_start`: that of all a record's sentences, and their text.
    sentences: Callable[[Document, Record], list[tuple[int, str]]] | None = None


def with_sample(tables: Iterable[Table]) -> tuple[list[Result], Iterator[Table]]:
    """The first records, and then all the tables."""
    tables, first, n_records = iter(tables), [], 0
    for table in tables:
        first.append(table)
        n_records += len(table.results)
        if n_records >= FIELD_SAMPLE:
            break
    sample = islice(chain.from_iterable(table.results for table in first), FIELD_SAMPLE)
    return list(sample), chain(first, tables)


def carried_names(sample: Iterable[Result], rows: Rows) -> dict[str, str]:
    """The name of a column for each field of the records."""
    names = [name for result in sample for name in other_fields(*result)]
    return renamed_around(names, ("record", *rows.fields))


def numbered(
    tables: Iterable[Table], names: Mapping[str, str]
) -> Iterator[tuple[Table, list[int], Columns]]:
    """Each table, with each row's record number and each record's values of the named fields."""
    first = 1
    for table in tables:
        fields = [record.fields for _, record in table.results]
        for number, (document, record) in enumerate(table.results, first):
            if late := set(other_fields(document, record)).difference(names):
                raise ChunkerError(
                    f"Record {number} has the fields {sorted(late)}, which the first "
                    f"{FIELD_SAMPLE} lack, and a table can have only one header. Use --format "
                    "jsonl."
                )
        carried = {new: [one.get(old) for one in fields] for old, new in names.items()}
        yield table, (table.owners + first).tolist(), carried
        first += len(table.results)
