"""`spacy-chunkers chunk`."""

import os
import sys
import uuid
from pathlib import Path
from typing import Annotated

import typer
from tqdm import tqdm

from ..data import formats
from ..errors import ChunkerError
from ..storage import atomic_write
from . import shards
from .common import BUNDLED, Encoding, Lang, Settings
from .job import Job, Tally
from .texts import (
    STANDARD_INPUT,
    InputFormat,
    Inputs,
    Lines,
    Markup,
    TextField,
    TextReader,
    check_not_an_input,
    sources_of,
)


def chunk(
    inputs: Inputs = None,
    model: Annotated[str, typer.Option(help="A pipeline's folder or name.")] = BUNDLED[0],
    format: Annotated[
        str | None,
        typer.Option(
            help=f"{', '.join(formats.writers())}. By default, brackets; csv for triples."
        ),
    ] = None,
    output: Annotated[
        str | None, typer.Option(help="A file, or a folder for one output per input file.")
    ] = None,
    spans_key: Annotated[
        str | None, typer.Option(help="The group to write. By default, the last chunker's.")
    ] = None,
    lines: Lines = False,
    text_key: TextField = None,
    encoding: Encoding = None,
    batch_size: Annotated[int, typer.Option(min=1, help="Texts chunked at once.")] = 128,
    n_process: Annotated[int, typer.Option(min=1, help="Processes that share the files.")] = 1,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Run the files on this Dask cluster.")
    ] = None,
    input_format: InputFormat = None,
    settings: Settings = None,
    markup: Markup = None,
    repairs: Annotated[
        bool, typer.Option(help="Mend broken words, footnote marks and missing spaces.")
    ] = True,
    phrases: Annotated[
        bool,
        typer.Option(
            "--phrases", help="Write whole phrases and clauses, not chunks. English only."
        ),
    ] = False,
    triples: Annotated[
        bool,
        typer.Option("--triples", help="Write a row per subject, verb and object. English only."),
    ] = False,
    lang: Lang = None,
) -> None:
    """Chunk plain text, Markdown or HTML, or the records of a table, of JSON or of a DocBin."""
    if phrases and triples:
        raise ChunkerError(
            "--phrases and --triples write different rows. Give one of them, or keep both in one "
            "file with --phrases --format docbin."
        )
    if triples:
        writer = formats.named(format or "csv", formats.triple_writers(), "--format with --triples")
    else:
        writer = formats.named(format or "brackets", formats.writers(), "--format")
    sources = sources_of(inputs)
    paths = [source for source in sources if isinstance(source, Path)]
    if STANDARD_INPUT in sources and sys.stdin.isatty():
        lines, batch_size = True, 1
    job = Job(
        model=os.path.abspath(model) if model not in BUNDLED and os.path.isdir(model) else model,
        lang=lang,
        settings=tuple(settings or ()),
        spans_key=spans_key,
        finds_phrases=phrases or triples,
        writes_triples=triples,
        reader=TextReader(
            format=input_format, markup=markup, encoding=encoding, lines=lines, text_key=text_key
        ),
        output_format=writer.name,
        repairs=repairs,
        batch_size=batch_size,
        run=uuid.uuid4().hex,
    )
    tally = Tally(lambda fault: tqdm.write(fault, file=sys.stderr))
    has_folder = output is not None and (
        output.endswith(("/", os.sep)) or any(path.is_dir() for path in (Path(output), *paths))
    )
    if has_folder or n_process > 1 or scheduler is not None:
        if output is None or paths != sources or os.path.isfile(output):
            raise ChunkerError(
                "Folders, --n-process and --scheduler write one output file per input file. "
                "Give files or folders as the input, and a folder as --output."
            )
        planned = shards.plan(paths, Path(output), writer.suffixes[0])
        n_run = shards.run(job, planned, n_process, scheduler, tally.add_fault)
        print(f"Ran {n_run} shard(s); {len(planned) - n_run} were already done.", file=sys.stderr)
    elif output is not None:
        _write_file(job, sources, Path(output), tally)
    elif writer.is_binary and sys.stdout.isatty():
        raise ChunkerError(f"{writer.name} is binary. Give --output, or redirect it to a file.")
    else:
        for piece in job.output(job.reader.read(sources, job.pipeline().vocab, []), tally):
            sys.stdout.buffer.write(piece)
            sys.stdout.buffer.flush()
    tally.exit_if_faults()


def _write_file(job: Job, sources: list[Path | str], output: Path, tally: Tally) -> None:
    check_not_an_input(output, sources)
    unread: list[Path] = []
    records = job.reader.read(sources, job.pipeline().vocab, unread)
    holds_results, pieces = output.is_file(), job.output(records, tally)
    with atomic_write(output) as file:
        file.writelines(tqdm(pieces, desc="Chunking", unit="text", leave=False, disable=None))
        if tally.every_record_failed or (unread and holds_results):
            cause = f"{unread[0]} could not be read" if unread else "every record is bad"
            raise ChunkerError(f"{output} was not written, because {cause}. See above.")
