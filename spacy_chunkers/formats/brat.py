"""brat's standoff format: a `.ann` file beside each `.txt`."""

import re
from pathlib import Path

from ..errors import ChunkerError
from .annotations.marked import Fault, Marked, checked_span
from .annotations.offsets import BadSpan, doc_from_offsets
from .annotations.options import GoldOptions
from .annotations.reading import Annotated, GoldItems, Reading
from .annotations.tagged_words import NOT_DECODED
from .inputs.files import check_decoded, is_decoded
from .inputs.source import Source
from .interface import Format, Rank

#: `T1⇥NP 0 7⇥The dog`. A discontinuous span has several pairs of offsets, between semicolons.
_TEXT_BOUND = re.compile(r"T\S*\s+(\S.*?)\s+(\d+)\s+(\d+)((?:\s*;\s*\d+\s+\d+)*)(?:\s+(.*))?")
#: Relations, events, attributes, modifications, normalizations, notes and equivalences.
_OTHER_KINDS = re.compile(r"[REAMN#]\S*\t|[REAMN#]\d+ |\*\s")


def _sibling(path: Path, suffix: str) -> Path:
    """The file of the same name with this suffix, in either letter case."""
    upper = path.with_suffix(suffix.upper())
    return (
        upper
        if upper.exists() and not path.with_suffix(suffix).exists()
        else path.with_suffix(suffix)
    )


def _holds_gold(source: Source, options: GoldOptions) -> bool:
    is_its_text = source.suffix == ".txt" and _sibling(source.path, ".ann").exists()
    return source.suffix == ".ann" or is_its_text


def _select_files(files: list[Path], reading: Reading) -> list[Path]:
    """A text is read with its annotations. One that has none has not been annotated."""
    annotated = {_sibling(file, ".txt") for file in files if file.suffix.lower() == ".ann"}
    folders = {file.parent for file in annotated}
    texts = {file for file in files if file.suffix.lower() == ".txt" and file.parent in folders}
    for _ in texts - annotated:
        reading.note(".txt file(s) with no .ann beside them were left out")
    return [file for file in files if file not in texts]


def _span(line: str) -> Marked | None:
    if not line.strip() or _OTHER_KINDS.match(line):
        return None
    match = _TEXT_BOUND.fullmatch(line.strip())
    if not match:
        raise ChunkerError("this is not a brat annotation. Write a span as T1, a tab, and NP 0 7")
    label, start, end, more_pieces, text = match.groups()
    if not more_pieces:
        return checked_span(start, end, label, text)
    message = (
        f"the span {line.split()[0]} is discontinuous, and a chunk is one stretch of text. "
        "Join its pieces, or make each a span"
    )
    edges = list(map(int, re.findall(r"\d+", f"{start} {end} {more_pieces}")))
    return Marked(min(edges), max(edges), label, fault=Fault("are discontinuous", message))


def _read_gold(source: Source, reading: Reading) -> GoldItems:
    """A bad line is left out by itself, since a file is a whole document."""
    notes, words = (Source(_sibling(source.path, end), source.encoding) for end in (".ann", ".txt"))
    for needed in (notes, words):
        if not needed.path.is_file():
            raise ChunkerError(f"{needed} is missing. Put each .ann file beside its .txt.")
    with words.text(newline="") as stream:
        text = check_decoded(stream.read(), str(words))
    spans = []
    for number, line in enumerate(notes.lines(), 1):
        try:
            if not is_decoded(line):
                raise ChunkerError(NOT_DECODED)
            if (span := _span(line)) is not None:
                spans.append(span._replace(place=f"{notes}, line {number}"))
        except ChunkerError as error:
            yield ChunkerError(f"{notes}, line {number}: {error}.")
    try:
        yield Annotated(str(notes), doc_from_offsets(text, spans, reading))
    except BadSpan as error:
        yield ChunkerError(f"{error.place}: {error}.")
    except ChunkerError as error:
        yield ChunkerError(f"{notes}: {error}.")


FORMAT = Format(
    name="brat",
    suffixes=(".ann",),
    read_gold=_read_gold,
    holds_gold=_holds_gold,
    rank=Rank.BY_NAME,
    select_files=_select_files,
    has_offsets=True,
)
