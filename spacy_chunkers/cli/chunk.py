"""`spacy-chunkers chunk`."""

import os
import sys
from pathlib import Path
from typing import Annotated

import typer
from tqdm import tqdm

from .. import formats
from ..errors import ChunkerError
from ..formats.inputs.records import Record, Records
from ..formats.outputs.fields import renamed_around
from ..storage import atomic_write
from ..tables.chunking import BATCH_SIZE
from ..tables.kinds import rows_of
from . import shards
from .common import BUNDLED, Encoding, KnownTerms, Model, Parts, Settings, known_terms_setting
from .job import Job, Tally, located
from .languages import LangKey, LangOrAuto
from .texts import (
    STANDARD_INPUT,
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
from .workers import NProcess, Scheduler

#: A batch of a stream is smaller, because its reader may be waiting.
_STREAM_BATCH_SIZE = 128


def chunk(
    inputs: Inputs = None,
    model: Model = BUNDLED[0],
    format: Annotated[
        str | None,
        typer.Option(
            help=f"{', '.join(formats.writers())}. The default is brackets, or csv for terms, "
            "facts, edges and triples."
        ),
    ] = None,
    output: Annotated[
        str | None,
        typer.Option(help="The output file, or a folder to get one output file per input file."),
    ] = None,
    spans_key: Annotated[
        str | None,
        typer.Option(help="The span group to write. The default is that of the last chunker."),
    ] = None,
    lines: Lines = False,
    text_key: TextField = None,
    encoding: Encoding = None,
    batch_size: Annotated[
        int | None,
        typer.Option(
            min=1,
            help=f"The number of texts per batch. The default is {BATCH_SIZE}, or "
            f"{_STREAM_BATCH_SIZE} for standard input.",
        ),
    ] = None,
    n_process: NProcess = 1,
    scheduler: Scheduler = None,
    input_format: InputFormat = None,
    settings: Settings = None,
    markup: Markup = None,
    repairs: Repairs = True,
    phrases: Annotated[
        bool,
        typer.Option(
            "--phrases", help="Write whole phrases and clauses, not chunks. English only."
        ),
    ] = False,
    triples: Annotated[
        bool,
        typer.Option(
            "--triples", help="Write one row per subject-verb-object triple. English only."
        ),
    ] = False,
    lang: LangOrAuto = None,
    facts: Annotated[
        bool, typer.Option("--facts", help="Write one row per fact. English only.")
    ] = False,
    split_lists: Annotated[
        bool,
        typer.Option(
            "--split-lists", help="With --facts, write a separate row for each item of a list."
        ),
    ] = False,
    main_content: MainContent = False,
    noun_chunks: Annotated[
        bool,
        typer.Option(
            "--noun-chunks", help="Write the noun phrases of doc.noun_chunks, not chunks."
        ),
    ] = False,
    terms: Annotated[
        bool, typer.Option("--terms", help="Write one row per term, with its key.")
    ] = False,
    parts: Parts = False,
    known_terms: KnownTerms = None,
    lang_key: LangKey = None,
    edges: Annotated[
        bool, typer.Option("--edges", help="Write one row per edge of a graph. English only.")
    ] = False,
    alias: Annotated[
        list[str] | None,
        typer.Option(
            metavar="WORDS=NAME",
            help="With --edges, the name that a pronoun or a phrase stands for, as in we=Acme. "
            "Can be repeated.",
        ),
    ] = None,
) -> None:
    """Chunk plain text, documents or e-mail, or the records of a table, of JSON or of a DocBin."""
    flags = {"noun_chunks": noun_chunks, "terms": terms, "phrases": phrases}
    kind = _kind(flags | {"triples": triples, "facts": facts, "edges": edges}, parts, split_lists)
    if rows_of(kind).are_spans:
        writer = formats.named(format or "brackets", formats.writers(), "--format")
    else:
        writers = formats.row_writers() | (formats.sentence_writers() if facts or edges else {})
        writer = formats.named(format or "csv", writers, f"--format with --{kind}")
    if known_terms is not None and rows_of(kind).finds_phrases:
        raise ChunkerError(f"--known-terms applies to chunks and terms. Remove it, or --{kind}.")
    sources = sources_of(inputs)
    paths = [source for source in sources if isinstance(source, Path)]
    if STANDARD_INPUT in sources and sys.stdin.isatty():
        lines, batch_size = True, 1
    elif batch_size is None:
        is_stream = STANDARD_INPUT in sources or any(path.is_fifo() for path in paths)
        batch_size = _STREAM_BATCH_SIZE if is_stream else BATCH_SIZE
    job = Job(
        model=located(model),
        lang=lang,
        lang_key=lang_key,
        settings=(*(settings or ()), *known_terms_setting(known_terms, encoding)),
        spans_key=spans_key,
        kind=kind,
        parts=parts,
        split_lists=split_lists,
        aliases=tuple(_alias(text, kind) for text in alias or ()),
        reader=TextReader(
            format=input_format,
            markup=markup,
            encoding=encoding,
            lines=lines,
            text_key=text_key,
            main_content=main_content,
            repairs=repairs,
            is_awaited=batch_size < _STREAM_BATCH_SIZE,
        ),
        output_format=writer.name,
        batch_size=batch_size,
    )
    tally = Tally(lambda fault: tqdm.write(fault, file=sys.stderr))
    if n_process > 1 or scheduler is not None or _wants_shards(output, paths, writer.suffixes):
        if output is None or paths != sources or os.path.isfile(output):
            raise ChunkerError(
                "Folders, --n-process and --scheduler write one output file per input file. Pass "
                "files or folders as the input, and a folder as --output."
            )
        planned = shards.plan(paths, Path(output), writer.suffixes[0])
        n_run = shards.run(
            job,
            planned,
            folder=Path(output),
            n_process=n_process,
            scheduler=scheduler,
            report=tally.add_fault,
        )
        print(f"Ran {n_run} shard(s); {len(planned) - n_run} were already done.", file=sys.stderr)
    elif output is not None:
        _write_file(job, sources, Path(output), tally)
    elif writer.is_binary and sys.stdout.isatty():
        raise ChunkerError(f"{writer.name} is binary. Pass --output, or redirect it to a file.")
    else:
        for piece in job.output(job.reader.read(sources, job.pipeline().vocab, []), tally):
            sys.stdout.buffer.write(piece)
            sys.stdout.buffer.flush()
    tally.exit_if_faults()


def _kind(flags: dict[str, bool], parts: bool, split_lists: bool) -> str:
    """The kind of row whose flag is given."""
    given = [kind for kind, is_given in flags.items() if is_given]
    if len(given) > 1:
        options = " and ".join(f"--{kind.replace('_', '-')}" for kind in given)
        raise ChunkerError(
            f"{options} write different rows. Pass one of them. To keep phrases, triples and "
            "facts in one file, pass --phrases --format docbin."
        )
    if split_lists and given != ["facts"]:
        raise ChunkerError(
            "--split-lists only applies to facts. Add --facts. Edges always have their lists "
            "split. To split lists in chunks, pass --noun-chunks."
        )
    if parts and given != ["terms"]:
        raise ChunkerError("--parts only applies to terms. Add --terms.")
    return given[0] if given else "chunks"


def _alias(text: str, kind: str) -> tuple[str, str]:
    words, _, name = map(str.strip, text.partition("="))
    if kind != "edges":
        raise ChunkerError("--alias only applies to edges. Add --edges.")
    if not words or not name:
        raise ChunkerError(f"--alias {text} has no words or no name. Write it as in we=Acme.")
    return words, name


def _wants_shards(output: str | None, paths: list[Path], suffixes: tuple[str, ...]) -> bool:
    """A folder's files go to a folder, unless the output has one of the format's `suffixes`."""
    if output is None:
        return False
    if output.endswith(("/", os.sep)) or os.path.isdir(output):
        return True
    return any(path.is_dir() for path in paths) and Path(output).suffix.lower() not in suffixes


def _with_their_files(records: Records) -> Records:
    for record in records:
        if isinstance(record, Record):
            names = renamed_around(record.fields, ["file"])
            record.fields = {"file": record.file} | {names[n]: v for n, v in record.fields.items()}
            record.text_field = names.get(record.text_field or "", record.text_field)
        yield record


def _write_file(job: Job, sources: list[Path | str], output: Path, tally: Tally) -> None:
    check_not_an_input(output, sources)
    folders = [source for source in sources if isinstance(source, Path) and source.is_dir()]
    for folder in folders:
        check_outside(output, folder)
    unread: list[Path] = []
    records = job.reader.read(sources, job.pipeline().vocab, unread)
    if folders and "file" not in job.rows.fields:
        records = _with_their_files(records)
    shown = tqdm(records, desc="Chunking", unit="text", leave=False, disable=None)
    holds_results, pieces = output.is_file(), job.output(shown, tally)
    with atomic_write(output) as file:
        file.writelines(pieces)
        if tally.every_record_failed or (unread and holds_results):
            cause = f"{unread[0]} could not be read" if unread else "every record is bad"
            raise ChunkerError(f"{output} was not written, because {cause}. See above.")
