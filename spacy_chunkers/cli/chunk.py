"""`spacy-chunkers chunk`."""

import os
import re
import sys
import uuid
from collections.abc import Iterator
from pathlib import Path
from typing import Annotated

import typer
from tqdm import tqdm

from ..corpus.files import list_files
from ..corpus.records import Record, RecordReader
from ..corpus.writers import FORMATS
from ..errors import ChunkerError, check_choice
from ..storage import atomic_write
from . import shards
from .common import BUNDLED, Encoding
from .job import Job

_PATH_LIKE = re.compile(r"\S*[/\\]\S*|\S+\.(txt|text|md|jsonl?|ndjson|gz|spacy)")


def chunk(
    inputs: Annotated[
        list[str] | None,
        typer.Argument(help="Text, files or folders. By default, or for -, standard input."),
    ] = None,
    model: Annotated[str, typer.Option(help="A pipeline's folder or name.")] = BUNDLED,
    format: Annotated[str, typer.Option(help=", ".join(FORMATS))] = "brackets",
    output: Annotated[
        str | None, typer.Option(help="A file, or a folder for one output per input file.")
    ] = None,
    spans_key: Annotated[
        str | None, typer.Option(help="The group to write. By default, the last chunker's.")
    ] = None,
    lines: Annotated[
        bool, typer.Option("--lines", help="Take each line as a text, not each paragraph.")
    ] = False,
    text_key: Annotated[str, typer.Option(help="The text's field in JSON lines.")] = "text",
    encoding: Encoding = None,
    batch_size: Annotated[int, typer.Option(min=1, help="Texts chunked at once.")] = 128,
    n_process: Annotated[int, typer.Option(min=1, help="Processes that share the files.")] = 1,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Run the files on this Dask cluster.")
    ] = None,
) -> None:
    """Chunk text, JSON lines (.jsonl) or DocBin (.spacy)."""
    check_choice("--format", format, FORMATS)
    sources = [_classify(entry) for entry in inputs or ["-"]]
    paths = [source for source in sources if isinstance(source, Path)]
    if "-" in sources and sys.stdin.isatty():
        lines, batch_size = True, 1
    model = os.path.abspath(model) if model != BUNDLED and os.path.isdir(model) else model
    reader = RecordReader(encoding, lines, text_key)
    job = Job(model, format, spans_key, reader, batch_size, uuid.uuid4().hex)
    n_faults = 0

    def report(fault: str) -> None:
        nonlocal n_faults
        n_faults += 1
        tqdm.write(fault, file=sys.stderr)

    has_folder = output is not None and (
        output.endswith(("/", os.sep)) or any(path.is_dir() for path in (Path(output), *paths))
    )
    if has_folder or n_process > 1 or scheduler is not None:
        if output is None or paths != sources or os.path.isfile(output):
            raise ChunkerError(
                "Folders, --n-process and --scheduler write one output file per input file. "
                "Give files or folders as the input, and a folder as --output."
            )
        planned = shards.plan(paths, Path(output), format)
        n_run = shards.run(job, planned, n_process, scheduler, report)
        print(f"Ran {n_run} shard(s); {len(planned) - n_run} were already done.", file=sys.stderr)
    else:
        if output and Path(output).resolve() in map(Path.resolve, paths):
            raise ChunkerError(f"The output {output} is also an input. Give it another name.")
        _write(job.output(_records(job, sources), report), output, format)
    if n_faults:
        sys.exit(f"Error: {n_faults} bad record(s) or file(s), listed above, were left out.")


def _classify(entry: str) -> Path | str:
    if entry != "-" and os.path.exists(entry):
        return Path(entry)
    if _PATH_LIKE.fullmatch(entry):
        raise ChunkerError(
            f"{entry} looks like a path, and does not exist. Mend it, or if it is text, "
            "give it on standard input."
        )
    return entry


def _records(job: Job, sources: list[Path | str]) -> Iterator[Record | ChunkerError]:
    for number, source in enumerate(sources, 1):
        if source == "-":
            yield from job.reader.read_text(sys.stdin.buffer, "standard input")
        elif isinstance(source, str):
            yield Record(f"argument {number}", source)
        else:
            for file in list_files(source):
                try:
                    yield from job.reader.read_file(file, job.nlp.vocab)
                except ChunkerError as error:
                    yield error


def _write(pieces: Iterator[bytes], output: str | None, format: str) -> None:
    if output is not None:
        with atomic_write(Path(output)) as file:
            file.writelines(tqdm(pieces, desc="Chunking", unit="text", leave=False, disable=None))
    elif format == "docbin" and sys.stdout.isatty():
        raise ChunkerError("A DocBin is binary. Give --output, or redirect it to a file.")
    else:
        for piece in pieces:
            sys.stdout.buffer.write(piece)
            sys.stdout.buffer.flush()
