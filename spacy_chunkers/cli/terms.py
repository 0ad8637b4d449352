"""`spacy-chunkers terms`."""

import sys
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import partial
from itertools import compress
from pathlib import Path
from typing import Annotated

import typer
from tqdm import tqdm

from .. import formats
from ..errors import ChunkerError, check_choice
from ..formats.inputs.files import list_files
from ..formats.inputs.json_values import as_text, find_key
from ..formats.inputs.records import Record
from ..formats.outputs.rows import Columns
from ..storage import atomic_write
from ..tables.chunking import BATCH_SIZE
from ..tables.counts import TermCounts
from ..tables.examples import Examples
from .common import (
    BUNDLED,
    Encoding,
    KnownTerms,
    Model,
    Parts,
    Settings,
    known_terms_setting,
)
from .job import Job, Tally, located
from .languages import LangKey, LangOrAuto
from .term_views import page, terminal_table
from .texts import (
    InputFormat,
    Inputs,
    Lines,
    MainContent,
    Markup,
    Repairs,
    TextField,
    TextReader,
    check_not_an_input,
    check_outside,
    sources_of,
)
from .workers import NProcess, Scheduler, results_of

_TABLE, _HTML = "table", "html"
_FILE_FORMATS = {name: one for name, one in formats.table().items() if one.write_columns}
_FORMATS = (_TABLE, *_FILE_FORMATS, _HTML)
#: The table and the page show this many terms for each group.
_TOP = 20
#: `--by` with this name groups the records by their file, unless they have such a field.
_FILE = "file"


@dataclass
class _Counted:
    by: str | None
    #: Only the page needs them.
    examples: Examples | None
    counts: TermCounts = field(default_factory=TermCounts)
    #: Whether any record has the field `by`.
    has_the_field: bool = False
    #: The files that could not be read to their end.
    unread: list[Path] = field(default_factory=list)

    def _group_of(self, record: Record) -> str | None:
        if self.by is None:
            return None
        name = find_key(record.fields, self.by)
        self.has_the_field |= name is not None or self.by == _FILE
        if name is None:
            return record.file if self.by == _FILE else None
        return as_text(record.fields[name]) or None

    def add(self, job: Job, records: Iterable[Record | ChunkerError], tally: Tally) -> None:
        for table in job.tables(records, tally):
            groups = [self._group_of(record) for _, record in table.results]
            if self.by is not None and not self.has_the_field:
                record = table.results[0][1]
                raise ChunkerError(
                    f"{record.place} has no field {self.by!r}. Pass one of its fields as --by: "
                    f"{[*record.fields, _FILE][:20]}."
                )
            self.counts.add(table, groups)
            if self.examples is not None:
                self.examples.add(table, groups)

    def merge(self, other: "_Counted") -> None:
        self.counts.merge(other.counts)
        self.unread += other.unread
        if self.examples is not None and other.examples is not None:
            self.examples.merge(other.examples)


def _count_file(
    job: Job, path: Path, by: str | None, keeps_examples: bool
) -> tuple[_Counted, list[str]]:
    """A worker's task. It returns the counts and the faults."""
    counted, faults = _Counted(by, Examples() if keeps_examples else None), list[str]()
    records = job.reader.read([path], job.pipeline().vocab, counted.unread)
    counted.add(job, records, Tally(faults.append))
    return counted, faults


def terms(
    inputs: Inputs = None,
    by: Annotated[
        str | None,
        typer.Option(
            metavar="COLUMN",
            help=f"Compare groups of records: those with the same value here, or by {_FILE}.",
        ),
    ] = None,
    top: Annotated[
        int | None,
        typer.Option(
            min=1,
            help=f"The number of terms for each group. The default is {_TOP} for {_TABLE} and "
            f"{_HTML}, and otherwise all.",
        ),
    ] = None,
    format: Annotated[
        str | None,
        typer.Option(
            help=f"{', '.join(_FORMATS)}. By default, the suffix of --output decides. Without "
            f"one, it is {_TABLE} in a terminal, and otherwise csv."
        ),
    ] = None,
    output: Annotated[Path | None, typer.Option(help="The output file.")] = None,
    lang: LangOrAuto = None,
    lang_key: LangKey = None,
    model: Model = BUNDLED[0],
    spans_key: Annotated[
        str | None, typer.Option(help="The chunker to read. The default is the last one.")
    ] = None,
    settings: Settings = None,
    known_terms: KnownTerms = None,
    parts: Parts = False,
    lines: Lines = False,
    text_key: TextField = None,
    encoding: Encoding = None,
    input_format: InputFormat = None,
    markup: Markup = None,
    main_content: MainContent = False,
    repairs: Repairs = True,
    n_process: NProcess = 1,
    scheduler: Scheduler = None,
) -> None:
    """Count the terms of texts, documents or tables, and compare groups of records."""
    format, sources = _format(format, output), sources_of(inputs)
    paths = [source for source in sources if isinstance(source, Path)]
    if output is not None:
        _check_output(output, paths)
    job = Job(
        model=located(model),
        lang=lang,
        lang_key=lang_key,
        settings=(*(settings or ()), *known_terms_setting(known_terms, encoding)),
        spans_key=spans_key,
        kind="terms",
        parts=parts,
        reader=TextReader(
            format=input_format,
            markup=markup,
            encoding=encoding,
            lines=lines,
            text_key=text_key,
            main_content=main_content,
            repairs=repairs,
        ),
        output_format=None,
        batch_size=BATCH_SIZE,
    )
    counted = _Counted(by, Examples() if format == _HTML else None)
    tally = Tally(lambda fault: tqdm.write(fault, file=sys.stderr))
    if n_process > 1 or scheduler is not None:
        if paths != sources:
            raise ChunkerError(
                "--n-process and --scheduler share out files. Pass files or folders."
            )
        _count_on_workers(job, paths, counted, tally, n_process=n_process, scheduler=scheduler)
    else:
        records = job.reader.read(sources, job.pipeline().vocab, counted.unread)
        shown = tqdm(records, desc="Counting", unit="text", leave=False, disable=None)
        counted.add(job, shown, tally)
    if tally.n_faults and not counted.counts.sizes:
        raise ChunkerError("No record could be read, so nothing was written. See above.")
    if counted.unread and output is not None and output.is_file():
        cause = f"{counted.unread[0]} could not be read"
        raise ChunkerError(f"{output} was not written, because {cause}. See above.")
    pieces = _formatted(counted, format, top, has_languages=job.is_mixed)
    if output is None:
        sys.stdout.buffer.writelines(pieces)
        sys.stdout.buffer.flush()
    else:
        with atomic_write(output) as file:
            file.writelines(pieces)
    tally.exit_if_faults()


def _format(name: str | None, output: Path | None) -> str:
    suffixes = {suffix[1:]: one.name for one in _FILE_FORMATS.values() for suffix in one.suffixes}
    names = suffixes | {"htm": _HTML} | {name: name for name in _FORMATS}
    if name is None and output is not None:
        return names.get(output.suffix[1:].lower(), "csv")
    if name is None:
        return _TABLE if sys.stdout.isatty() else "csv"
    name = names.get(name.lower(), name)
    check_choice("--format", name, _FORMATS)
    is_binary = name in _FILE_FORMATS and _FILE_FORMATS[name].is_binary
    if is_binary and output is None and sys.stdout.isatty():
        raise ChunkerError(f"{name} is binary. Pass --output, or redirect it to a file.")
    return name


def _check_output(output: Path, paths: list[Path]) -> None:
    if output.is_dir():
        raise ChunkerError(f"The output {output} is a folder. Pass the name of a file.")
    check_not_an_input(output, paths)
    for folder in filter(Path.is_dir, paths):
        check_outside(output, folder)


def _count_on_workers(
    job: Job,
    paths: list[Path],
    counted: _Counted,
    tally: Tally,
    *,
    n_process: int,
    scheduler: str | None,
) -> None:
    if scheduler is not None:  # its workers have other current folders
        paths = [path.absolute() for path in paths]
    count = partial(_count_file, by=counted.by, keeps_examples=counted.examples is not None)
    files = [file for path in paths for file in list_files(path)]
    tasks = [(file, partial(count, job.for_task(n), file)) for n, file in enumerate(files)]
    results = results_of(tasks, n_process=n_process, scheduler=scheduler, report=tally.add_fault)
    for part, faults in tqdm(results, total=len(tasks), unit="file", leave=False, disable=None):
        counted.merge(part)
        for fault in faults:
            tally.add_fault(fault)


def _top_rows(columns: Columns, top: int) -> Columns:
    seen, is_kept = Counter[str | None](), []
    for group in columns.get("group", [None] * len(columns["key"])):
        seen[group] += 1
        is_kept.append(seen[group] <= top)
    return {name: list(compress(values, is_kept)) for name, values in columns.items()}


def _formatted(
    counted: _Counted, format: str, top: int | None, *, has_languages: bool
) -> Iterator[bytes]:
    columns, fields = counted.counts.table(
        has_groups=counted.by is not None, has_languages=has_languages
    )
    if top is not None or format not in _FILE_FORMATS:
        columns = _top_rows(columns, top or _TOP)
    if counted.examples is not None:
        yield page(columns, counted.counts.sizes, counted.by, counted.examples).encode()
    elif format == _TABLE:
        yield terminal_table(columns, counted.counts.sizes, counted.by).encode()
    else:
        write = _FILE_FORMATS[format].write_columns
        assert write is not None
        yield from write(columns, {name: fields.get(name, str) for name in columns})
