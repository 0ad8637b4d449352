"""The texts that `chunk` and `suggest` are given, and the options for reading them."""

import os
import re
import sys
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import IO, Annotated

import typer
from spacy.vocab import Vocab

from ..data import formats
from ..data.parsing.files import list_files
from ..data.parsing.markup_files import markup_of
from ..data.parsing.records import Record, Records, TextOptions
from ..data.parsing.source import Source
from ..errors import ChunkerError, check_choice
from ..prose.document import MARKUPS, NO_MARKUP

_PATH_LIKE = re.compile(
    r"[^\s<]*[/\\][^\s>]*"
    r"|\S+\.(txt|text|md|markdown|html?|jsonl?|ndjson|gz|spacy|[ct]sv|pdf|docx?|xlsx?)",
    re.IGNORECASE,
)
STANDARD_INPUT = "-"

Inputs = Annotated[
    list[str] | None,
    typer.Argument(help="Text, files or folders. By default, or for -, standard input."),
]
Lines = Annotated[
    bool, typer.Option("--lines", help="Take each line as a text, not each paragraph.")
]
TextField = Annotated[
    str | None, typer.Option(help="The field or column that holds the text. By default, text.")
]
InputFormat = Annotated[
    str | None,
    typer.Option(
        "--from",
        metavar="FORMAT",
        help=f"{', '.join(formats.text_readers())}. By default, by each file's suffix.",
    ),
]
Markup = Annotated[
    str | None, typer.Option(help=f"{', '.join(MARKUPS)}. By default, by each file's suffix.")
]


def sources_of(inputs: Sequence[str] | None) -> list[Path | str]:
    """Each is a path, `STANDARD_INPUT` or a text."""
    return [_classify(entry) for entry in inputs or [STANDARD_INPUT]]


def _classify(entry: str) -> Path | str:
    if entry != STANDARD_INPUT and os.path.exists(entry):
        return Path(entry)
    if _PATH_LIKE.fullmatch(entry):
        raise ChunkerError(
            f"{entry} looks like a path, and does not exist. Mend it, or if it is text, "
            "give it on standard input."
        )
    return entry


@dataclass(frozen=True, kw_only=True)
class TextReader:
    #: These two go by each file's suffix if they are None.
    format: str | None
    markup: str | None
    encoding: str | None
    lines: bool
    text_key: str | None

    def __post_init__(self) -> None:
        if self.markup is not None:
            check_choice("--markup", self.markup, MARKUPS)
        if self.format is not None:
            formats.named(self.format, formats.text_readers(), "--from")

    def read_file(self, path: Path, vocab: Vocab, stream: IO[bytes] | None = None) -> Records:
        source = Source(path, self.encoding, stream)
        if self.format is not None:
            format = formats.named(self.format, formats.text_readers(), "--from")
            markup = self.markup or NO_MARKUP
        else:
            if self.text_key is not None and source.suffix == ".txt":
                source = source.rereadable()
            format = formats.detect_texts(source, self.text_key)
            markup = self.markup or markup_of(source)
        assert format.read_texts is not None
        text_key = self.text_key or "text"
        options = TextOptions(vocab, lines=self.lines, text_key=text_key, markup=markup)
        for record in format.read_texts(source, options):
            yield replace(record, markup=markup) if isinstance(record, Record) else record

    def read(self, sources: Sequence[Path | str], vocab: Vocab, unread: list[Path]) -> Records:
        """A file that cannot be read to its end is added to `unread`."""
        for number, source in enumerate(sources, 1):
            if source == STANDARD_INPUT:
                yield from self.read_file(Path("standard input"), vocab, sys.stdin.buffer)
            elif isinstance(source, str):
                yield Record(f"argument {number}", source, markup=self.markup or NO_MARKUP)
            else:
                for file in list_files(source):
                    try:
                        yield from self.read_file(file, vocab)
                    except ChunkerError as error:
                        unread.append(file)
                        yield error


def check_not_an_input(output: Path, inputs: Sequence[Path | str]) -> None:
    if output.resolve() in [path.resolve() for path in inputs if isinstance(path, Path)]:
        raise ChunkerError(f"The output {output} is also an input. Give it another name.")
