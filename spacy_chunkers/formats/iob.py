"""spaCy's `.iob`: a sentence per line, of `word|B-NP` or `word|TAG|B-NP`."""

from ..errors import ChunkerError
from ..pipeline.reading.partial_gold import UNKNOWN
from .annotations.options import GoldOptions
from .annotations.reading import Annotated, GoldItems, Reading
from .annotations.tagged_words import check_rows_decoded, tagged_doc
from .annotations.tags import TagError, is_span_cell, lack_prefixes
from .inputs.source import Source
from .interface import Format

#: A file is of this format if this share of its first tokens has a bar.
_MOST = 0.9


def _holds_gold(source: Source, options: GoldOptions) -> bool:
    tokens = [token for line in source.first_lines for token in line.split()]
    tags = [token.rpartition("|")[2] for token in tokens if "|" in token[1:]]
    has_bars = options.columns is None and len(tags) > _MOST * len(tokens)
    tags = [tag for tag in tags if tag != UNKNOWN]
    return has_bars and (2 * sum(map(is_span_cell, tags)) > len(tags) or lack_prefixes(tags))


def _read_gold(source: Source, reading: Reading) -> GoldItems:
    lines = [line for block in source.blocks() for line in block]
    tokens = [token for line in lines for token in line.text.split()]
    # A word may hold a bar of its own, so the file's usual count says where the word ends.
    n_bars = 2 if 2 * sum(token.count("|") > 1 for token in tokens) > len(tokens) else 1
    lacks_prefixes = lack_prefixes(token.rpartition("|")[2] for token in tokens)
    for line in lines:
        place, rows = (
            f"{source}, line {line.number}",
            [t.rsplit("|", n_bars) for t in line.text.split()],
        )
        try:
            check_rows_decoded([line.text])
            for row in rows:
                if len(row) <= n_bars:
                    shape = "word|TAG|B-NP" if n_bars == 2 else "word|B-NP"
                    raise TagError(0, f"{'|'.join(row)!r} lacks a part. Write it as {shape}")
            words, *tags, cells = zip(*rows, strict=True)
            doc = tagged_doc(
                reading, words, cells, tags=tags[0] if tags else None, lacks_prefixes=lacks_prefixes
            )
            yield Annotated(place, doc)
        except TagError as error:
            yield ChunkerError(f"{place}: {error}.")


FORMAT = Format(name="iob", suffixes=(".iob",), read_gold=_read_gold, holds_gold=_holds_gold)
