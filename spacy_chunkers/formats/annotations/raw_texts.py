"""Leaving out the raw text that a treebank's folder holds beside its trees."""

from collections.abc import Callable, Collection
from pathlib import Path

from ...errors import ChunkerError
from ..inputs.source import Source
from .reading import Reading
from .tags import is_span_cell


def _is_prose(source: Source) -> bool:
    """Gold has a tag on each line, brackets or tabs, and prose has none of those."""
    try:
        lines = [line for line in source.first_lines if not line.startswith("#")]
    except ChunkerError:
        return False
    n_marked = sum(
        "\t" in line.strip()
        or line.lstrip()[0] in "({["
        or is_span_cell(line.split()[-1].rpartition("|")[2])
        for line in lines
    )
    return 2 * n_marked < len(lines)


def without_raw_texts(suffixes: Collection[str]) -> Callable[[list[Path], Reading], list[Path]]:
    """A format's `select_files`, given the suffixes of its trees."""

    def select(files: list[Path], reading: Reading) -> list[Path]:
        sources = [Source(file, reading.options.encoding) for file in files]
        if not any(source.suffix in suffixes for source in sources):
            return files
        kept = []
        for source in sources:
            if source.suffix == ".txt" and _is_prose(source):
                reading.note(".txt file(s) beside a treebank were left out, as raw text")
            else:
                kept.append(source.path)
        return kept

    return select
