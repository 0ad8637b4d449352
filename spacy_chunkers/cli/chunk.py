"""`spacy-chunkers chunk`."""

import os
import re
import sys
import uuid
from pathlib import Path
from typing import Annotated

import typer
from tqdm import tqdm

from ..data import formats
from ..data.parsing.files import list_files
from ..data.parsing.records import Record, Records
from ..errors import ChunkerError, check_choice
from ..prose.document import MARKUPS, NO_MARKUP
from ..storage import atomic_write
from . import shards
from .common import BUNDLED, Encoding, Lang, Settings
from .job import Job, Tally

_PATH_LIKE = re.compile(
    r"[^\s<]*[/\\][^\s>]*"
    r"|\S+\.(txt|text|md|markdown|html?|jsonl?|ndjson|gz|spacy|[ct]sv|pdf|docx?|xlsx?)",
    re.IGNORECASE,
)
_STANDARD_INPUT = "-"


def chunk(
    inputs: Annotated[
        list[str] | None,
        typer.Argument(help="Text, files or folders. By default, or for -, standard input."),
    ] = None,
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
    lines: Annotated[
        bool, typer.Option("--lines", help="Take each line as a text, not each paragraph.")
    ] = False,
    text_key: Annotated[
        str | None,
        typer.Option(help="The field or column that holds the text. By default, text."),
    ] = None,
    encoding: Encoding = None,
    batch_size: Annotated[int, typer.Option(min=1, help="Texts chunked at once.")] = 128,
    n_process: Annotated[int, typer.Option(min=1, help="Processes that share the files.")] = 1,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Run the files on this Dask cluster.")
    ] = None,
    input_format: Annotated[
        str | None,
        typer.Option(
            "--from",
            metavar="FORMAT",
            help=f"{', '.join(formats.text_readers())}. By default, by each file's suffix.",
        ),
    ] = None,
    settings: Settings = None,
    markup: Annotated[
        str | None, typer.Option(help=f"{', '.join(MARKUPS)}. By default, by each file's suffix.")
    ] = None,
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
    if markup is not None:
        check_choice("--markup", markup, MARKUPS)
    if phrases and triples:
        raise ChunkerError(
            "--phrases and --triples write different rows. Give one of them, or keep both in one "
            "file with --phrases --format docbin."
        )
    if triples:
        writer = formats.named(format or "csv", formats.triple_writers(), "--format with --triples")
    else:
        writer = formats.named(format or "brackets", formats.writers(), "--format")
    if input_format is not None:
        input_format = formats.named(input_format, formats.text_readers(), "--from").name
    sources = [_classify(entry) for entry in inputs or [_STANDARD_INPUT]]
    paths = [source for source in sources if isinstance(source, Path)]
    if _STANDARD_INPUT in sources and sys.stdin.isatty():
        lines, batch_size = True, 1
    job = Job(
        model=os.path.abspath(model) if model not in BUNDLED and os.path.isdir(model) else model,
        lang=lang,
        settings=tuple(settings or ()),
        spans_key=spans_key,
        finds_phrases=phrases or triples,
        writes_triples=triples,
        input_format=input_format,
        output_format=writer.name,
        encoding=encoding,
        lines=lines,
        text_key=text_key,
        markup=markup,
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
        for piece in job.output(_records(job, sources, []), tally):
            sys.stdout.buffer.write(piece)
            sys.stdout.buffer.flush()
    if tally.n_faults:
        sys.exit(f"Error: {tally.n_faults} bad record(s) or file(s), listed above, were left out.")


def _classify(entry: str) -> Path | str:
    if entry != _STANDARD_INPUT and os.path.exists(entry):
        return Path(entry)
    if _PATH_LIKE.fullmatch(entry):
        raise ChunkerError(
            f"{entry} looks like a path, and does not exist. Mend it, or if it is text, "
            "give it on standard input."
        )
    return entry


def _records(job: Job, sources: list[Path | str], unread: list[Path]) -> Records:
    """The records of all sources. A file that cannot be read to its end is added to `unread`."""
    for number, source in enumerate(sources, 1):
        if source == _STANDARD_INPUT:
            yield from job.records(Path("standard input"), sys.stdin.buffer)
        elif isinstance(source, str):
            yield Record(f"argument {number}", source, markup=job.markup or NO_MARKUP)
        else:
            for file in list_files(source):
                try:
                    yield from job.records(file)
                except ChunkerError as error:
                    unread.append(file)
                    yield error


def _write_file(job: Job, sources: list[Path | str], output: Path, tally: Tally) -> None:
    if output.resolve() in [source.resolve() for source in sources if isinstance(source, Path)]:
        raise ChunkerError(f"The output {output} is also an input. Give it another name.")
    unread: list[Path] = []
    holds_results, pieces = output.is_file(), job.output(_records(job, sources, unread), tally)
    with atomic_write(output) as file:
        file.writelines(tqdm(pieces, desc="Chunking", unit="text", leave=False, disable=None))
        if tally.every_record_failed or (unread and holds_results):
            cause = f"{unread[0]} could not be read" if unread else "every record is bad"
            raise ChunkerError(f"{output} was not written, because {cause}. See above.")
