"""The columns that describe spans, made from arrays."""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
from spacy.util import minibatch

from ...arrays import Spans, offsets_of
from ...documents.document import Document
from ..inputs.records import Record
from .fields import Results
from .rows import Batch, Rows, Table

if TYPE_CHECKING:
    from ...pipeline.found_chunks import FoundChunks

SPAN_FIELDS = {
    "start": int,
    "end": int,
    "label": str,
    "text": str,
    "score": float,
    "head": str,
    "head_start": int,
    "phrase": str,
}
_SCORE_DIGITS = 4
_BATCH_SIZE = 128


def _slices(texts: list[str], owners: np.ndarray, starts: np.ndarray, ends: np.ndarray) -> list:
    """For each row, a part of its owner's text."""
    shifts = offsets_of(list(map(len, texts)))[owners]
    joined, parts = (
        "".join(texts),
        zip((starts + shifts).tolist(), (ends + shifts).tolist(), strict=True),
    )
    return [joined[start:end] for start, end in parts]


def _with_single_spaces(words: list[str], texts: list[str], owners: np.ndarray) -> list[str]:
    """`words` are parts of their owners' texts. Few texts have any other whitespace."""
    is_irregular = np.array([not text.isprintable() or "  " in text for text in texts], bool)
    phrases = words.copy()
    for row in np.flatnonzero(is_irregular[owners]).tolist():
        phrases[row] = " ".join(words[row].split())
    return phrases


def span_table(
    batch: Batch, found: "FoundChunks", spans: Spans, *, labels: Sequence[str], heads: np.ndarray
) -> Table:
    """Each span's place and text in the source, and its label, score, head and words as read."""
    from ...pipeline.writing.hyphens import whole_words

    proses, owners = [document.prose for document, _ in batch.results], found.doc_numbers(spans)
    token_starts, token_ends = found.token_places
    first_parts, after_last_parts = whole_words(found.continues_a_word, heads, spans)
    starts, ends = token_starts[spans.start], token_ends[spans.end - 1]
    head_starts, head_ends = token_starts[first_parts], token_ends[after_last_parts - 1]

    read = [prose.text for prose in proses]
    texts = words = _slices(read, owners, starts, ends)
    head_words = np.array(words, object)  # most spans are one word, which is their head
    longer = np.flatnonzero(head_ends - head_starts < ends - starts)
    head_words[longer] = _slices(read, owners[longer], head_starts[longer], head_ends[longer])
    if edited := [number for number, prose in enumerate(proses) if prose.steps]:
        edges = owners.searchsorted(np.arange(len(proses) + 1))
        for number in edited:
            rows, in_source = slice(edges[number], edges[number + 1]), proses[number].in_source
            starts[rows], ends[rows] = in_source(starts[rows], ends[rows])
            head_starts[rows] = in_source(head_starts[rows], head_ends[rows])[0]
        texts = _slices([prose.source for prose in proses], owners, starts, ends)

    scores = [None] * len(spans)
    if spans.score is not None:
        scores = spans.score.astype(float).round(_SCORE_DIGITS).tolist()
    columns = {
        "start": starts.tolist(),
        "end": ends.tolist(),
        "label": np.array(labels, object)[spans.label].tolist(),
        "text": texts,
        "score": scores,
        "head": head_words.tolist(),
        "head_start": head_starts.tolist(),
        "phrase": _with_single_spaces(words, read, owners),
    }
    return Table(batch.results, owners, columns)


def _describe_chunks(batch: Batch) -> Table:
    found = batch.chunks()
    return span_table(batch, found, found.chunks, labels=found.labels, heads=found.chunk_roots())


CHUNKS = Rows("chunks", SPAN_FIELDS, _describe_chunks, are_spans=True)


def chunk_tables(results: Results, key: str) -> Iterator[Table]:
    """For Docs that have their chunks under `key`."""
    return (_describe_chunks(Batch(batch, key)) for batch in minibatch(results, _BATCH_SIZE))


def describe_spans(document: Document, key: str) -> list[dict[str, Any]]:
    """One document's chunks, with a dict for each."""
    columns = _describe_chunks(Batch([(document, Record("", document))], key)).columns
    return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]
