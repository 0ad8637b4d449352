"""Running a pipeline on a stream of records, without letting a bad record lose the rest."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from itertools import islice
from typing import TYPE_CHECKING, TypeVar

from spacy.language import Language
from spacy.tokens import Doc

from ..documents.document import Document, read_prose, to_doc
from ..errors import ChunkerError
from ..formats.inputs.records import Record
from ..formats.outputs.fields import Result
from ..formats.outputs.rows import Batch, Rows, Table
from ..pipeline.chunker import Chunker
from .languages import merged

if TYPE_CHECKING:
    from ..pipeline.found_chunks import FoundChunks

Output = TypeVar("Output")

#: The number of texts per batch, where nobody waits for the first result.
BATCH_SIZE = 2000
#: A batch ends early once it holds this much text, since a record can be a whole file.
_BATCH_CHARACTERS = 500_000
#: spaCy's own models need much memory per text, so other pipelines get at most this many at once.
_PIPE_SIZE = 128


def _lone_chunker(nlp: Language) -> Chunker | None:
    """The chunker, if nothing else runs, so that nothing needs to read its results from Docs."""
    pipes = [pipe for _, pipe in nlp.pipeline]
    is_alone = len(pipes) == 1 and isinstance(pipes[0], Chunker) and pipes[0].can_find
    return pipes[0] if is_alone else None  # type: ignore[return-value]


def _by_language(records: list[Record]) -> Iterable[list[Record]]:
    groups: dict[str | None, list[Record]] = {}
    for record in records:
        groups.setdefault(record.lang, []).append(record)
    return groups.values()


@dataclass(frozen=True, kw_only=True)
class Chunking:
    #: Is given a record's `lang`.
    pipeline: Callable[[str | None], Language]
    spans_key: str
    repairs: bool
    #: Is told of each bad record, which is then left out.
    report: Callable[[ChunkerError], None]
    batch_size: int = BATCH_SIZE

    def results(self, records: Iterable[Record | ChunkerError]) -> Iterator[Result]:
        """Docs that the pipeline has annotated."""
        return self._outputs(records, self._annotated_in_order)

    def tables(self, records: Iterable[Record | ChunkerError], rows: Rows) -> Iterator[Table]:
        return self._outputs(records, partial(self._tables_in_order, rows=rows))

    def _outputs(
        self,
        records: Iterable[Record | ChunkerError],
        process: Callable[[list[Record], list[ChunkerError]], list[Output]],
    ) -> Iterator[Output]:
        def attempt(batch: list[Record]) -> list[Output]:
            faults: list[ChunkerError] = []
            try:
                outputs = process(batch, faults)
            except ValueError as error:  # a component failed, and may have changed any Doc
                if len(batch) > 1:
                    return [output for record in batch for output in attempt([record])]
                outputs, faults = [], [ChunkerError(f"{batch[0].place}: {error}")]
            for fault in faults:
                self.report(fault)
            return outputs

        for batch in self._batches(records):
            yield from attempt(batch)

    def _batches(self, records: Iterable[Record | ChunkerError]) -> Iterator[list[Record]]:
        batch, n_characters = [], 0
        for record in records:
            if isinstance(record, ChunkerError):
                self.report(record)
                continue
            batch.append(record)
            content = record.content
            n_characters += len(content if isinstance(content, str) else content.source)
            if len(batch) == self.batch_size or n_characters > _BATCH_CHARACTERS:
                yield batch
                batch, n_characters = [], 0
        if batch:
            yield batch

    def _tokenized(
        self, records: list[Record], nlp: Language, read: list[Result], faults: list[ChunkerError]
    ) -> Iterator[Doc]:
        """Adds each record to `read` as its Doc is taken, or its error to `faults`."""
        lang = nlp.lang
        for record in records:
            document = record.content
            if isinstance(document, str):
                try:
                    prose = read_prose(document, record.markup, repairs=self.repairs, lang=lang)
                    document = Document(to_doc(nlp, prose), prose)
                except ValueError as error:
                    faults.append(ChunkerError(f"{record.place}: {error}"))
                    continue
            elif record.lang is not None:  # its tokens were read before its language was known
                document = replace(document, doc=Doc(nlp.vocab).from_bytes(document.doc.to_bytes()))
            read.append((document, record))
            yield document.doc

    def _annotated_in_order(
        self, records: list[Record], faults: list[ChunkerError]
    ) -> list[Result]:
        places = {id(record): place for place, record in enumerate(records)}
        results = [one for group in _by_language(records) for one in self._annotated(group, faults)]
        return sorted(results, key=lambda result: places[id(result[1])])

    def _tables_in_order(
        self, records: list[Record], faults: list[ChunkerError], rows: Rows
    ) -> list[Table]:
        if records[0].lang is None:
            return self._tables(records, faults, rows)
        groups = _by_language(records)
        tables = [table for group in groups for table in self._tables(group, faults, rows)]
        return [merged(tables, records)] if tables else []

    def _annotated(self, records: list[Record], faults: list[ChunkerError]) -> list[Result]:
        nlp, read = self.pipeline(records[0].lang), list[Result]()
        docs = self._tokenized(records, nlp, read, faults)
        done = list(nlp.pipe(docs, batch_size=min(self.batch_size, _PIPE_SIZE)))
        return [
            (replace(document, doc=doc), record)
            for (document, record), doc in zip(read, done, strict=True)
        ]

    def _tables(self, records: list[Record], faults: list[ChunkerError], rows: Rows) -> list[Table]:
        nlp = self.pipeline(records[0].lang)
        chunker = _lone_chunker(nlp)
        if chunker is None or not all(isinstance(record.content, str) for record in records):
            results = self._annotated(records, faults)
            return [rows.describe(Batch(results, self.spans_key))] if results else []
        read, tables = list[Result](), []
        waiting = iter(read)  # it also sees what is added later

        def describe(found: "FoundChunks") -> None:
            results = list(islice(waiting, len(found.docs)))
            tables.append(rows.describe(Batch(results, self.spans_key, found)))

        chunker.find(self._tokenized(records, nlp, read, faults), describe)
        return tables
