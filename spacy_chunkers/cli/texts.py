"""The texts that the commands are given, and the options for reading them."""

import os
import re
import sys
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Annotated

import typer
from spacy.vocab import Vocab
from tqdm import tqdm

from .. import formats
from ..documents.cues import CUE_TIMES
from ..documents.document import HTML, MAIN_HTML, MARKUPS, NO_MARKUP, SUBTITLES
from ..errors import ChunkerError, check_choice
from ..formats.inputs.binary import USE_PANDOC
from ..formats.inputs.files import list_files
from ..formats.inputs.markup_files import markup_of
from ..formats.inputs.records import Record, Records, TextOptions
from ..formats.inputs.source import Source

_PATH_LIKE = re.compile(
    r"[^\s<]*[/\\][^\s>]*"
    r"|\S+\.(txt|text|mdx?|markdown|html?|srt|vtt|eml|mbox|jsonl?|ndjson|gz|spacy|[ct]sv|parquet"
    r"|pdf|docx?|xlsx?)",
    re.IGNORECASE,
)
STANDARD_INPUT = "-"
_SCRIPT_START = "[Script Info]"
_SUBTITLE_SCRIPT = ("a subtitle script", "Convert it to .srt first, for example with ffmpeg")
#: Text formats whose markup is not understood: what each is, and what to do.
_NEEDS_CONVERTING = {
    **dict.fromkeys((".ass", ".ssa", ".sbv", ".ttml", ".dfxp"), _SUBTITLE_SCRIPT),
    **dict.fromkeys((".tex", ".latex", ".ltx"), ("LaTeX", USE_PANDOC)),
    ".rst": ("reStructuredText", USE_PANDOC),
    ".ipynb": ("a Jupyter notebook", "Convert it first: jupyter nbconvert --to markdown FILE"),
}
_MAIL_HEADER = re.compile(r"(From \S+ .*\n)?[\w-]+: ")
_MIME_HEADER = re.compile(
    r"^(MIME-Version|Content-Transfer-Encoding|Message-ID): ", re.MULTILINE | re.IGNORECASE
)

Inputs = Annotated[
    list[str] | None,
    typer.Argument(help="Texts, files or folders. With none, or with -, standard input is read."),
]
Lines = Annotated[
    bool,
    typer.Option("--lines", help="Treat each line as a separate text, instead of each paragraph."),
]
TextField = Annotated[
    str | None, typer.Option(help="The field or column that holds the text. The default is text.")
]
InputFormat = Annotated[
    str | None,
    typer.Option(
        "--from",
        metavar="FORMAT",
        help=f"{', '.join(formats.text_readers())}. By default, each file's suffix decides.",
    ),
]
Markup = Annotated[
    str | None, typer.Option(help=f"{', '.join(MARKUPS)}. By default, each file's suffix decides.")
]
MainContent = Annotated[
    bool,
    typer.Option(
        "--main-content",
        help="Skip the menus, sidebars, footers and reference lists of HTML pages.",
    ),
]
Repairs = Annotated[
    bool,
    typer.Option(
        help="Repair hyphenated line ends and missing spaces, and remove footnote marks and page "
        "headers."
    ),
]


def sources_of(inputs: Sequence[str] | None) -> list[Path | str]:
    """Each is a path, `STANDARD_INPUT` or a text."""
    return [_classify(entry) for entry in inputs or [STANDARD_INPUT]]


def _classify(entry: str) -> Path | str:
    if entry != STANDARD_INPUT and os.path.exists(entry):
        return Path(entry)
    if _PATH_LIKE.fullmatch(entry):
        raise ChunkerError(
            f"{entry} looks like a path, but does not exist. Fix the path. If it is text, pass it "
            "on standard input."
        )
    return entry


def _warn(message: str) -> None:
    tqdm.write(f"Warning: {message}", file=sys.stderr)


def _warn_if_not_plain_text(source: Source, first: Record) -> None:
    text = first.content if isinstance(first.content, str) else ""
    if source.suffix in _NEEDS_CONVERTING:
        kind, advice = _NEEDS_CONVERTING[source.suffix]
    elif text.startswith(_SCRIPT_START):
        kind, advice = _SUBTITLE_SCRIPT
    elif text.startswith("WEBVTT") or CUE_TIMES.match(text.partition("\n")[2]):
        kind, advice = "subtitles", f"To read only the speech, pass --markup {SUBTITLES}"
    elif _MAIL_HEADER.match(text) and _MIME_HEADER.search(text):
        kind, advice = "e-mail", "To decode it, pass --from email"
    else:
        return
    _warn(
        f"{source} looks like {kind}, and is read as plain text. {advice}. To hide this warning, "
        "pass --from text."
    )


@dataclass(frozen=True, kw_only=True)
class TextReader:
    #: These two use each file's suffix if they are None.
    format: str | None
    markup: str | None
    encoding: str | None
    lines: bool
    text_key: str | None
    main_content: bool = False
    repairs: bool = True
    #: Whether someone may wait for a stream's results, so that no line must be held back.
    is_awaited: bool = False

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
            if format.name == "email" and self.markup == NO_MARKUP:
                format = formats.table()[formats.DEFAULT_TEXT]
            markup = self.markup or markup_of(source)
        assert format.read_texts is not None
        text_key = self.text_key or "text"
        joins_pages = self.repairs and not self.lines and not (stream and self.is_awaited)
        options = TextOptions(
            vocab,
            warn=_warn,
            lines=self.lines,
            text_key=text_key,
            markup=markup,
            joins_pages=joins_pages,
        )
        is_guessed = self.format is None and self.markup is None and markup == NO_MARKUP
        file = None if stream is not None else str(path)
        for number, record in enumerate(format.read_texts(source, options)):
            if isinstance(record, Record):
                if number == 0 and is_guessed and format.name == formats.DEFAULT_TEXT:
                    _warn_if_not_plain_text(source, record)
                own_markup = markup if record.markup == NO_MARKUP else record.markup
                record.markup, record.file = self._narrowed(own_markup), file
            yield record

    def _narrowed(self, markup: str) -> str:
        return MAIN_HTML if self.main_content and markup == HTML else markup

    def read(self, sources: Sequence[Path | str], vocab: Vocab, unread: list[Path]) -> Records:
        """A file that cannot be read to its end is added to `unread`."""
        for number, source in enumerate(sources, 1):
            if source == STANDARD_INPUT:
                yield from self.read_file(Path("standard input"), vocab, sys.stdin.buffer)
            elif isinstance(source, str):
                markup = self._narrowed(self.markup or NO_MARKUP)
                yield Record(f"argument {number}", source, markup=markup)
            else:
                for file in list_files(source):
                    try:
                        yield from self.read_file(file, vocab)
                    except ChunkerError as error:
                        unread.append(file)
                        yield error


def check_not_an_input(output: Path, inputs: Sequence[Path | str]) -> None:
    if output.resolve() in [path.resolve() for path in inputs if isinstance(path, Path)]:
        raise ChunkerError(f"The output {output} is also an input. Choose another name.")


def check_outside(output: Path, folder: Path) -> None:
    if output.resolve().is_relative_to(folder.resolve()):
        raise ChunkerError(f"The output {output} lies inside the input {folder}. Move it outside.")
