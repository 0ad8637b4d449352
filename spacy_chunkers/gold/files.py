"""Reading gold Docs from files of any format."""

import re
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

from spacy.language import Language
from spacy.tokens import Doc

from .. import formats
from ..errors import ChunkerError
from ..formats.annotations.options import GoldOptions
from ..formats.annotations.reading import Annotated, GoldItems, Reading, good_docs
from ..formats.annotations.tag_names import TagNames
from ..formats.inputs.files import list_files
from ..formats.inputs.source import Source
from ..formats.interface import Format
from . import running_text
from .overlaps import without_overlaps

#: Files that come with a corpus and are not part of it.
_NOT_DATA = re.compile(
    r"(readme|licen[cs]e|contributing)(\.(md|txt|rst))?|.*\.conf|stats\.xml|eval\.log",
    re.IGNORECASE,
)


def read_gold(
    path: str | Path,
    nlp: Language,
    *,
    format: str | None = None,
    spans_key: str = "chunks",
    encoding: str | None = None,
    skip_bad: bool = False,
    nested: bool | None = None,
    retokenize: bool = False,
    columns: str | Sequence[str] | None = None,
    replace: Mapping[str, str] | None = None,
    text_key: str = "text",
    gold_key: str | None = None,
    tag_names: TagNames | None = None,
    overlaps: str | None = None,
) -> Iterator[Doc]:
    """Yield the gold Docs of a file or a folder.

    Args:
        path: A file in any gold format, or a folder of such files.
        nlp: Its tokenizer is used for texts whose spans are given by offsets.
        format: The format's name. By default, each file's format is detected.
        spans_key: The span group that gets the gold spans.
        encoding: Needed for files that are neither UTF-8 nor UTF-16.
        skip_bad: Skip invalid records and spans, with warnings that count them.
        nested: Whether spans may overlap. By default they may if the format has tokens, or if
            `nlp` has a nested chunker.
        retokenize: Move gold that has its own tokens onto `nlp`'s tokens of the natural text.
        columns: For CoNLL files, as in `read_conll`.
        replace: For CoNLL files, as in `read_conll`.
        text_key: The field or column that holds the text.
        gold_key: The field, column or layer that holds the spans or tags.
        tag_names: The names of integer tags: a list, a comma-separated string, a mapping or a file.
        overlaps: With "longest", only the longest of overlapping spans is kept.
    """
    options = GoldOptions(
        format=format,
        spans_key=spans_key,
        encoding=encoding,
        skip_bad=skip_bad,
        nested=nested,
        retokenize=retokenize,
        columns=columns,
        replace=replace,
        text_key=text_key,
        gold_key=gold_key,
        tag_names=tag_names,
        overlaps=overlaps,
    )
    return gold_docs(path, nlp, options)


def gold_docs(path: str | Path, nlp: Language, options: GoldOptions) -> Iterator[Doc]:
    """`read_gold`, with its options as one object."""
    reading, named = Reading(nlp, options), None
    if options.format is not None:
        named = formats.named(options.format, formats.gold_readers(), "--from")
    files = data_files(Path(path), reading)

    def items() -> GoldItems:
        for file in files:
            source = Source(file, options.encoding).rereadable()
            yield from _read_file(source, named, reading)

    return good_docs(items(), reading.notes, reading.losses, skip_bad=options.skip_bad)


def data_files(path: Path, reading: Reading) -> list[Path]:
    files = list_files(path)
    if path.is_dir():
        files = [file for file in files if not _NOT_DATA.fullmatch(file.name)]
        for format in formats.gold_readers().values():
            files = format.select_files(files, reading)
    return files


def _read_file(source: Source, named: Format | None, reading: Reading) -> GoldItems:
    options = reading.options
    try:
        format = named or formats.detect_gold(source, options)
        assert format.read_gold is not None
        for item in format.read_gold(source, reading):
            if isinstance(item, Annotated):
                item = _with_allowed_overlaps(item, format, reading)
            if isinstance(item, Annotated):
                reading.losses.end_text(item.place, len(item.doc.spans.get(options.spans_key, ())))
            if isinstance(item, Annotated) and options.retokenize and not format.has_offsets:
                natural = item.doc if format.has_real_text else running_text.detokenize(item.doc)
                item = item._replace(doc=running_text.retokenize(natural, reading.nlp))
            yield item
    except ChunkerError as error:  # the rest of the file is lost, but not the other files
        yield error


def _with_allowed_overlaps(
    item: Annotated, format: Format, reading: Reading
) -> Annotated | ChunkerError:
    """Spans that cross are left alone, unless they may go for a nested chunker's sake."""
    options, chunker = reading.options, _chunker(reading)
    is_for_nesting = chunker is not None and chunker.learner.nested
    may_overlap = options.nested
    if may_overlap is None:
        may_overlap = is_for_nesting or not (format.has_offsets or options.overlaps)
    may_drop = options.skip_bad or options.overlaps is not None
    if may_overlap and not (is_for_nesting and may_drop):
        return item
    only = getattr(chunker, "only", None)
    return without_overlaps(item, reading, only=only, may_nest=may_overlap)


def _chunker(reading: Reading) -> Any:
    """The pipeline's chunker for this gold, if it has one."""
    pipes = (pipe for _, pipe in reading.nlp.pipeline if hasattr(pipe, "learner"))
    return next((p for p in pipes if getattr(p, "key", None) == reading.options.spans_key), None)
