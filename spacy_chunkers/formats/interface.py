"""The one interface of a file format."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from enum import IntEnum
from pathlib import Path

from .annotations.options import GoldOptions
from .annotations.reading import GoldItems, Reading
from .inputs.records import Records, TextOptions
from .inputs.source import Source
from .outputs.fields import Results
from .outputs.rows import Columns, Fields, Rows, Table


class Rank(IntEnum):
    """The order in which formats are asked whether a file is theirs."""

    BY_NAME = 0
    BY_OWN_FIELDS = 1
    BY_CONTENT = 2
    BY_COMMON_FIELDS = 3
    LAST = 4


@dataclass(frozen=True, kw_only=True)
class Format:
    """A format does any of three things: it holds gold, holds texts to chunk, or is written."""

    name: str
    #: The first is that of its output files. Texts to chunk are recognized by these alone.
    suffixes: tuple[str, ...] = ()

    read_gold: Callable[[Source, Reading], GoldItems] | None = None
    holds_gold: Callable[[Source, GoldOptions], bool] = lambda source, options: False
    rank: Rank = Rank.BY_CONTENT
    #: Leaves out the files of a folder that only accompany this format's.
    select_files: Callable[[list[Path], Reading], list[Path]] = lambda files, reading: files
    #: Whether its spans are character offsets into raw text, which the pipeline tokenizes.
    has_offsets: bool = False
    #: Whether it has tokens of its own, and also says how they were spaced.
    has_real_text: bool = False

    read_texts: Callable[[Source, TextOptions], Records] | None = None

    #: Yields the bytes for some chunked Docs and a spans key.
    write: Callable[[Results, str], Iterator[bytes]] | None = None
    #: The same for any kind of row, which is faster for chunks too.
    write_rows: Callable[[Iterable[Table], str, Rows], Iterator[bytes]] | None = None
    #: The same for rows that belong to sentences, in a format that is no table.
    write_sentences: Callable[[Iterable[Table], Rows], Iterator[bytes]] | None = None
    #: The same for a table whose rows belong to no record, such as counts.
    write_columns: Callable[[Columns, Fields], Iterator[bytes]] | None = None
    is_binary: bool = False
