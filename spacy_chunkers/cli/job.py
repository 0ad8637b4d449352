"""What a command does to its records, in a form that can be sent to a worker."""

import os
import sys
import threading
import uuid
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field, replace
from functools import cache, lru_cache, partial
from pathlib import Path

from spacy.language import Language

from .. import bundles, formats
from ..errors import ChunkerError
from ..formats.inputs.records import Record, Records
from ..formats.outputs.fields import Result
from ..formats.outputs.rows import Rows, Table
from ..pipeline.noun_chunks import noun_key
from ..tables.chunking import Chunking
from ..tables.kinds import rows_of
from ..tables.languages import AUTO, is_auto, languages_for, with_language_column
from ..tables.pipelines import KeptPipeline
from .common import BUNDLED, TRANSFORMER, load_pipeline, writer_for
from .languages import in_their_languages, with_language_checked
from .texts import TextReader

_LOADING = threading.Lock()


@lru_cache(maxsize=1)
def _pipelines_of(job: "Job") -> Callable[[str | None], KeptPipeline]:
    return cache(partial(_kept_pipeline, job))


def _kept_pipeline(job: "Job", lang: str | None) -> KeptPipeline:
    load = partial(
        load_pipeline,
        job.model,
        (*job.settings, "noun_chunks=true") if job.kind == "noun_chunks" else job.settings,
        job.spans_key,
        finds_phrases=job.rows.finds_phrases,
        lang=lang if job.is_mixed else job.lang,
        is_for_tables=job.makes_tables and not job.rows.finds_phrases,
    )
    return KeptPipeline(load, is_renewed=job.model in BUNDLED)


def located(model: str) -> str:
    """A worker may have another current folder."""
    return os.path.abspath(model) if model not in BUNDLED and os.path.isdir(model) else model


@dataclass
class Tally:
    """What became of some records. `report` is told of each fault."""

    report: Callable[[str], None]
    n_texts: int = 0
    n_faults: int = 0

    def add_fault(self, fault: object) -> None:
        self.n_faults += 1
        self.report(str(fault))

    def add_result(self, result: Result) -> Result:
        self.n_texts += len(result[0].doc) > 0
        return result

    def add_table(self, table: Table) -> Table:
        self.n_texts += sum(len(document.doc) > 0 for document, _ in table.results)
        return table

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
    """All that a worker needs to know."""

    model: str
    #: It may be `auto`, and `lang_key` is the field that names each record's language.
    lang: str | None
    lang_key: str | None = None
    #: Whether it warns of text in another language. Of the tasks of one run, only the first does.
    checks_language: bool = field(default=True, compare=False)
    settings: tuple[str, ...]
    spans_key: str | None
    #: The arguments of `rows_of`.
    kind: str
    parts: bool = False
    split_lists: bool = False
    aliases: tuple[tuple[str, str], ...] = ()
    reader: TextReader
    #: None for a job whose rows are counted, and not written.
    output_format: str | None
    batch_size: int
    #: It keeps a lasting worker from reusing the model of an earlier run.
    run: str = field(default_factory=lambda: uuid.uuid4().hex)

    def __post_init__(self) -> None:
        if self.lang_key is not None and self.lang is not None and not is_auto(self.lang):
            raise ChunkerError("--lang and --lang-key both choose the language. Remove one.")
        if self.is_mixed and self.model not in (BUNDLED[0], TRANSFORMER):
            raise ChunkerError(
                f"{self.model} reads one language. Remove --model, or --lang {AUTO} and --lang-key."
            )

    @property
    def is_mixed(self) -> bool:
        """Whether each record has a language of its own."""
        return is_auto(self.lang) or self.lang_key is not None

    @property
    def rows(self) -> Rows:
        rows = rows_of(
            self.kind, parts=self.parts, split_lists=self.split_lists, aliases=dict(self.aliases)
        )
        return with_language_column(rows) if self.is_mixed else rows

    def for_task(self, number: int) -> "Job":
        return replace(self, checks_language=number == 0)

    @property
    def makes_tables(self) -> bool:
        """Otherwise it writes from Docs."""
        return self.output_format is None or self.output_format in formats.row_writers()

    def pipeline(self, lang: str | None = None) -> Language:
        """Loaded once per process."""
        with _LOADING:
            return _pipelines_of(self)(lang)()

    def records(self, path: Path) -> Records:
        return self.reader.read_file(path, self.pipeline().vocab)

    def _chunking(self, tally: Tally) -> Chunking:
        writer = writer_for(self.pipeline(), self.spans_key, self.model, self.rows.finds_phrases)
        return Chunking(
            pipeline=self.pipeline,
            spans_key=writer.key,
            repairs=self.reader.repairs,
            report=tally.add_fault,
            batch_size=self.batch_size,
        )

    def _with_languages(self, records: Iterable[Record | ChunkerError]) -> Records:
        if self.is_mixed:
            is_teacher = self.model == TRANSFORMER
            available = bundles.teacher_bundles() if is_teacher else languages_for(self.rows)
            return in_their_languages(records, self.lang_key, available)
        if self.checks_language:
            return with_language_checked(records, self.pipeline().lang or "")
        return iter(records)

    def tables(self, records: Iterable[Record | ChunkerError], tally: Tally) -> Iterator[Table]:
        tables = self._chunking(tally).tables(self._with_languages(records), self.rows)
        return map(tally.add_table, tables)

    def output(self, records: Iterable[Record | ChunkerError], tally: Tally) -> Iterator[bytes]:
        """The formatted results."""
        assert self.output_format is not None
        format, chunking = formats.table()[self.output_format], self._chunking(tally)
        key = noun_key(chunking.spans_key) if self.kind == "noun_chunks" else chunking.spans_key
        if format.write_rows is not None:
            return format.write_rows(self.tables(records, tally), key, self.rows)
        if format.write_sentences is not None and self.rows.sentences is not None:
            return format.write_sentences(self.tables(records, tally), self.rows)
        assert format.write is not None
        results = chunking.results(self._with_languages(records))
        return format.write(map(tally.add_result, results), key)
