"""A table with a row per token, and a column that says which sentence it is in."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..errors import ChunkerError
from .annotations.conll_rows import Row
from .annotations.options import GoldOptions
from .annotations.reading import Annotated, GoldItems, Reading
from .annotations.tag_names import tag_name
from .annotations.tagged_words import check_rows_decoded, tagged_doc
from .annotations.tags import TagError, lack_prefixes, span_columns
from .inputs.source import Source
from .inputs.table_rows import DELIMITERS, split_rows
from .interface import Format

#: Column names, in lower case and without spaces, underscores and the like. The first match counts.
_SENTENCE = (
    r"sent(ence)?(id|no|nr|num|number|idx|index)?",
    r"(doc(ument)?|text|review|utterance)?id",
)
_WORD = (r"words?|tokens?|form", r"text|tokentext")
_POS = (r"[ux]?pos(tags?)?",)
_SPANS = (r"(ner|chunk|iob|bio|entity)(tags?|labels?)?|labels?|chunks|entities", r"tags?")
#: The header is looked for in this many lines, since a title may stand above it.
_HEADER_LINES = 5


class _Header(NamedTuple):
    delimiter: str
    names: list[str]
    sentence: int | None
    word: int
    #: Its line, or None in a file that has no header.
    text: str | None


def _split(line: str, delimiter: str, size: int = 0) -> list[str]:
    """A token has no line break, so a lone quote is a word, and opens no cell."""
    cells = next(split_rows([line], delimiter)).cells
    if len(cells) != size and line.count(delimiter) + 1 == size:
        cells = line.split(delimiter)
    return [cell.strip() for cell in cells]


def _column(names: Sequence[str], patterns: Sequence[str]) -> int | None:
    plain = [re.sub(r"[\W_]", "", name.lower()) for name in names]
    found = (
        i for pattern in patterns for i, name in enumerate(plain) if re.fullmatch(pattern, name)
    )
    return next(found, None)


def _numbers_sentences(cells: Sequence[str]) -> bool:
    """Whether these first cells repeat and never fall, which a count of tokens would not do."""
    if not all(re.fullmatch("[0-9]{1,9}", cell) for cell in cells):
        return False
    numbers = list(map(int, cells))
    return numbers == sorted(numbers) and 2 * len(set(numbers)) <= len(numbers)


def _find_header(source: Source, options: GoldOptions) -> _Header | None:
    lines = source.first_lines
    for start, line in enumerate(lines[:_HEADER_LINES]):
        for delimiter in DELIMITERS:
            names = _split(line, delimiter)
            is_named = options.text_key != GoldOptions.text_key and options.text_key in names
            word = names.index(options.text_key) if is_named else _column(names, _WORD)
            sentence = _column(names, _SENTENCE)
            if word is None or len(names) < 2 or line.startswith("# "):
                continue
            below = [_split(row, delimiter, len(names)) for row in lines[start + 1 :]]
            ids = [row[sentence] for row in below if sentence is not None and sentence < len(row)]
            is_bare_id = sentence is not None and names[sentence].lower() == "id"
            if is_bare_id and all(a != b and b for a, b in zip(ids, ids[1:], strict=False)):
                sentence = None  # it counts tokens
            # Without a sentence column, tabs make a CoNLL file.
            if sentence is not None or (
                delimiter in ",;" and span_columns(below, range(len(names)))
            ):
                return _Header(delimiter, names, sentence, word, line)
    for delimiter in DELIMITERS:
        rows = [_split(line, delimiter) for line in lines]
        if rows and len(rows[0]) >= 3 and _numbers_sentences([row[0] for row in rows]):
            names = [f"column_{number}" for number in range(1, len(rows[0]) + 1)]
            return _Header(delimiter, names, sentence=0, word=1, text=None)
    return None


def _holds_gold(source: Source, options: GoldOptions) -> bool:
    is_plain = options.columns is None and not source.first_values
    return is_plain and _find_header(source, options) is not None


def _is_whitespace_token(line: str, cells: list[str], header: _Header) -> bool:
    """An empty cell is none: a program may have taken the word `null` for a missing value."""
    if any(cells[header.word : header.word + 1]):
        return False
    written = line.split(header.delimiter)[header.word : header.word + 1]
    return any(cell.strip('"').isspace() for cell in written)


def _sentences(source: Source, header: _Header) -> Iterator[list[Row]]:
    """The id may stand on a sentence's first row alone. Without ids, empty rows part sentences."""
    rows: list[Row] = []
    current, is_below_header = "", header.text is None
    for number, line in enumerate(source.lines(), 1):
        if line == header.text or not is_below_header:
            is_below_header = is_below_header or line == header.text
            continue
        cells = _split(line, header.delimiter, len(header.names)) if line.strip() else []
        if header.sentence is None:
            is_new = not any(cells)
        else:
            own = cells[header.sentence] if header.sentence < len(cells) else ""
            is_new, current = own not in ("", current), own or current
            is_new = is_new or (header.text is None and not cells)
        if is_new and rows:
            yield rows
            rows = []
        if any(cells) and not _is_whitespace_token(line, cells, header):
            rows.append(Row(number, cells))
    if rows:
        yield rows


def _gold_column(source: Source, header: _Header, rows: list[list[str]], reading: Reading) -> int:
    names, key = header.names, reading.options.gold_key
    others = [
        column for column in range(len(names)) if column not in (header.sentence, header.word)
    ]
    found = [names[column] for column in (others if key else span_columns(rows, others))]
    chosen = reading.choose_layers(source, found, "columns")
    column = names.index(chosen[0]) if len(chosen) == 1 else None if key else _column(names, _SPANS)
    if column is None:
        raise ChunkerError(
            f"{source}: none of the columns {names} is the one of span tags, such as B-NP. Name "
            "one with --gold-key."
        )
    return column


def _read_gold(source: Source, reading: Reading) -> GoldItems:
    header = _find_header(source, reading.options)
    if header is None:
        raise ChunkerError(
            f"{source} has no header row such as sentence_id,word,label. Add one, or name the "
            "words' column with --text-key."
        )
    sentences, size = list(_sentences(source, header)), len(header.names)
    whole = [row.cells for rows in sentences for row in rows if len(row.cells) >= size]
    gold, pos = _gold_column(source, header, whole, reading), _column(header.names, _POS)
    names = reading.options.tag_names
    lacks_prefixes = lack_prefixes(names.values() if names else (row[gold] for row in whole))
    for rows in sentences:
        try:
            check_rows_decoded(["".join(row.cells) for row in rows])
            for index, row in enumerate(rows):
                if len(row.cells) < size or any(row.cells[size:]):
                    fault = f"the row has {len(row.cells)} cells, and the header {size}"
                    raise TagError(
                        index, f"{fault}. Put a word that is the delimiter between quotes"
                    )
            doc = tagged_doc(
                reading,
                [row.cells[header.word] for row in rows],
                [tag_name(row.cells[gold], names) for row in rows],
                tags=None if pos in (None, gold) else [row.cells[pos or 0] for row in rows],
                lacks_prefixes=lacks_prefixes,
            )
            yield Annotated(f"{source}, line {rows[0].number}", doc)
        except TagError as error:
            yield ChunkerError(f"{source}, line {rows[error.row].number}: {error}.")
        except ChunkerError as error:
            yield ChunkerError(f"{source}, line {rows[0].number}: {error}.")


FORMAT = Format(
    name="token-table", suffixes=(".csv", ".tsv"), read_gold=_read_gold, holds_gold=_holds_gold
)
