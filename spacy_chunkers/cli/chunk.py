"""`spacy-chunkers chunk`."""

import os
import sys
import uuid
from pathlib import Path
from typing import Annotated

import typer
from tqdm import tqdm

from .. import formats
from ..errors import ChunkerError
from ..formats.inputs.records import Record, Records
from ..formats.outputs.fields import Rows, renamed_around
from ..storage import atomic_write
from ..tables.facts_and_triples import FACTS, FACTS_PER_ITEM, TRIPLES
from . import shards
from .common import BUNDLED, Encoding, Lang, Settings
from .job import Job, Tally
from .texts import (
    STANDARD_INPUT,
    InputFormat,
    Inputs,
    Lines,
    MainContent,
    Markup,
    TextField,
    TextReader,
    check_not_an_input,
    check_outside,
    sources_of,
)

_BATCH_SIZE = 128


def chunk(
    inputs: Inputs = None,
    model: Annotated[str, typer.Option(help="A pipeline's folder or name.")] = BUNDLED[0],
    format: Annotated[
        str | None,
        typer.Option(
            help=f"{', '.join(formats.writers())}. The default is brackets, or csv for facts "
            "and triples."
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
        int, typer.Option(min=1, help="The number of texts per batch.")
    ] = _BATCH_SIZE,
    n_process: Annotated[
        int, typer.Option(min=1, help="The number of processes. Each takes whole files.")
    ] = 1,
    scheduler: Annotated[
        str | None,
        typer.Option(
            metavar="ADDRESS", help="Process the files on the Dask cluster at this address."
        ),
    ] = None,
    input_format: InputFormat = None,
    settings: Settings = None,
    markup: Markup = None,
    repairs: Annotated[
        bool,
        typer.Option(
            help="Repair hyphenated line ends and missing spaces, and remove footnote marks "
            "and page headers."
        ),
    ] = True,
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
    lang: Lang = None,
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
) -> None:
    """Chunk plain text, documents or e-mail, or the records of a table, of JSON or of a DocBin."""
    rows = _rows(phrases=phrases, triples=triples, facts=facts, split_lists=split_lists)
    if rows is None:
        writer = formats.named(format or "brackets", formats.writers(), "--format")
    else:
        option = f"--format with --{rows.kind}"
        writer = formats.named(format or "csv", formats.row_writers(), option)
    sources = sources_of(inputs)
    paths = [source for source in sources if isinstance(source, Path)]
    if STANDARD_INPUT in sources and sys.stdin.isatty():
        lines, batch_size = True, 1
    job = Job(
        model=os.path.abspath(model) if model not in BUNDLED and os.path.isdir(model) else model,
        lang=lang,
        settings=tuple(settings or ()),
        spans_key=spans_key,
        finds_phrases=phrases or rows is not None,
        rows=rows,
        reader=TextReader(
            format=input_format,
            markup=markup,
            encoding=encoding,
            lines=lines,
            text_key=text_key,
            main_content=main_content,
            repairs=repairs,
            is_awaited=batch_size < _BATCH_SIZE,
        ),
        output_format=writer.name,
        batch_size=batch_size,
        run=uuid.uuid4().hex,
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


def _rows(*, phrases: bool, triples: bool, facts: bool, split_lists: bool) -> Rows | None:
    flags = {"--phrases": phrases, "--triples": triples, "--facts": facts}
    if len(given := [flag for flag, is_given in flags.items() if is_given]) > 1:
        raise ChunkerError(
            f"{' and '.join(given)} write different rows. Pass one of them, or keep all in one "
            "file with --phrases --format docbin."
        )
    if split_lists and not facts:
        raise ChunkerError(
            "--split-lists only applies to facts. Add --facts. To split lists in chunks, see the "
            "setting noun_chunks."
        )
    if facts:
        return FACTS_PER_ITEM if split_lists else FACTS
    return TRIPLES if triples else None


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
    rows_name_their_file = job.rows is not None and "file" in job.rows.fields
    if folders and not rows_name_their_file:
        records = _with_their_files(records)
    holds_results, pieces = output.is_file(), job.output(records, tally)
    with atomic_write(output) as file:
        file.writelines(tqdm(pieces, desc="Chunking", unit="text", leave=False, disable=None))
        if tally.every_record_failed or (unread and holds_results):
            cause = f"{unread[0]} could not be read" if unread else "every record is bad"
            raise ChunkerError(f"{output} was not written, because {cause}. See above.")
