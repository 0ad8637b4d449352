"""Chunking one stream of records, without letting a bad record lose the rest."""

import sys
import threading
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import tee
from pathlib import Path

from spacy.language import Language

from .. import formats
from ..documents.document import Document, read_prose, to_doc
from ..errors import ChunkerError
from ..formats.inputs.records import Record, Records
from ..formats.outputs.fields import Results, Rows
from .common import load_pipeline, writer_for
from .texts import TextReader

_LOADING = threading.Lock()
#: A batch ends early once it holds this much text, since a record can be a whole file.
_BATCH_CHARACTERS = 500_000


@lru_cache(maxsize=1)
def _load_once(job: "Job") -> Language:
    return load_pipeline(
        job.model, job.settings, job.spans_key, finds_phrases=job.finds_phrases, lang=job.lang
    )


@dataclass
class Tally:
    """What became of some records. `report` is told of each fault."""

    report: Callable[[str], None]
    n_texts: int = 0
    n_faults: int = 0

    def add_fault(self, fault: object) -> None:
        self.n_faults += 1
        self.report(str(fault))

    def exit_if_faults(self) -> None:
        if self.n_faults:
            sys.exit(
                f"Error: {self.n_faults} bad record(s) or file(s), listed above, were left out."
            )

    @property
    def every_record_failed(self) -> bool:
        """That points to a wrong option, so the output should not count as a result."""
        return self.n_faults > 0 and self.n_texts == 0


@dataclass(frozen=True, kw_only=True)
class Job:
    """All that a worker needs to know. `run` keeps a lasting worker from reusing an old model."""

    model: str
    lang: str | None
    settings: tuple[str, ...]
    spans_key: str | None
    finds_phrases: bool
    #: What it writes in place of spans, if anything.
    rows: Rows | None
    reader: TextReader
    output_format: str
    batch_size: int
    run: str

    @property
    def kind(self) -> str:
        """What it writes: chunks, phrases, triples or facts."""
        if self.rows is not None:
            return self.rows.kind
        return "phrases" if self.finds_phrases else "chunks"

    def pipeline(self) -> Language:
        """Loaded once per process."""
        with _LOADING:
            return _load_once(self)

    def records(self, path: Path) -> Records:
        return self.reader.read_file(path, self.pipeline().vocab)

    def output(self, records: Iterable[Record | ChunkerError], tally: Tally) -> Iterator[bytes]:
        """The formatted results."""
        format = formats.table()[self.output_format]
        key = writer_for(self.pipeline(), self.spans_key, self.model, self.finds_phrases).key
        if self.rows is not None and format.write_rows is not None:
            return format.write_rows(self._results(records, tally), key, self.rows)
        assert format.write is not None
        return format.write(self._results(records, tally), key)

    def _results(self, records: Iterable[Record | ChunkerError], tally: Tally) -> Results:
        for batch in _batches(records, self.batch_size):
            good = [record for record in batch if isinstance(record, Record)]
            try:
                outcomes: Iterator[Document | ChunkerError] = iter(self._chunked(good))
            except ValueError:  # a component failed, and may have changed any Doc of the batch
                outcomes = map(self._attempt, good)
            for record in batch:
                outcome = next(outcomes) if isinstance(record, Record) else record
                if isinstance(record, Record) and isinstance(outcome, Document):
                    tally.n_texts += len(outcome.doc) > 0
                    yield outcome, record
                else:
                    tally.add_fault(outcome)

    def _chunked(self, records: list[Record]) -> list[Document | ChunkerError]:
        nlp = self.pipeline()
        read, to_chunk = tee(self._tokenized(record, nlp) for record in records)
        docs = (document.doc for document in to_chunk if isinstance(document, Document))
        done = iter(list(nlp.pipe(docs, batch_size=self.batch_size)))
        return [replace(one, doc=next(done)) if isinstance(one, Document) else one for one in read]

    def _tokenized(self, record: Record, nlp: Language) -> Document | ChunkerError:
        if isinstance(record.content, Document):
            return record.content
        try:
            repairs = self.reader.repairs
            prose = read_prose(record.content, record.markup, repairs=repairs, lang=nlp.lang)
            return Document(to_doc(nlp, prose), prose)
        except ValueError as error:
            return ChunkerError(f"{record.place}: {error}")

    def _attempt(self, record: Record) -> Document | ChunkerError:
        try:
            return self._chunked([record])[0]
        except ValueError as error:
            return ChunkerError(f"{record.place}: {error}")


def _batches(
    records: Iterable[Record | ChunkerError], size: int
) -> Iterator[list[Record | ChunkerError]]:
    batch, n_characters = [], 0
    for record in records:
        batch.append(record)
        if isinstance(record, Record) and isinstance(record.content, str):
            n_characters += len(record.content)
        if len(batch) == size or n_characters > _BATCH_CHARACTERS:
            yield batch
            batch, n_characters = [], 0
    if batch:
        yield batch
