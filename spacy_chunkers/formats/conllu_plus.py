"""CoNLL-U Plus, whose first line names its columns."""

import re
from collections.abc import Sequence

from spacy.tokens import Doc, Span

from ..errors import ChunkerError
from .annotations.options import GoldOptions
from .annotations.reading import Annotated, GoldItems, Reading
from .annotations.tagged_words import check_rows_decoded, tagged_doc
from .annotations.tags import TagError, lack_prefixes, span_columns
from .conllu import parse_sentence, sentence_to_doc
from .inputs.source import Line, Source
from .interface import Format, Rank

_HEADER = re.compile(r"#\s*global\.columns\s*=(.*)")
_STANDARD = ("ID", "FORM", "LEMMA", "UPOS", "XPOS", "FEATS", "HEAD", "DEPREL", "DEPS", "MISC")
_EMPTY = ("_", "*")
#: PARSEME numbers each expression of a sentence, and labels its first word: `1:VID`, and then `1`.
_NUMBERED = re.compile(r"\d+:[^\W\d].*")

Cells = dict[str, str]


def _names(source: Source) -> list[str]:
    header = next(filter(None, map(_HEADER.match, source.first_lines[:1])), None)
    return [] if header is None else header[1].split()


def _holds_gold(source: Source, options: GoldOptions) -> bool:
    """Some plain treebanks name their ten columns too."""
    return options.columns is None and tuple(_names(source)) not in ((), _STANDARD)


def _cells(line: Line, names: Sequence[str]) -> Cells:
    cells = line.text.strip().split("\t" if "\t" in line.text else None)
    return dict(zip(names, map(str.strip, cells), strict=True)) if len(cells) == len(names) else {}


def _is_word(row: Cells) -> bool:
    """It is not a range of words, and no empty node."""
    return not re.fullmatch(r"\d+[-.]\d+", row.get("ID", ""))


def _span_tag(cell: str) -> str:
    return "O" if cell in _EMPTY else cell


def _numbered_spans(cells: Sequence[str]) -> list[tuple[int, int, str]]:
    spans: dict[str, tuple[int, int, str]] = {}
    for index, cell in enumerate(cells):
        for part in cell.split(";") if cell not in _EMPTY else ():
            number, _, label = part.partition(":")
            start, end, label = spans.get(number, (index, index, label))
            if end != index or not label:
                raise TagError(
                    index,
                    f"the expression {number} has a gap or no label, and a span is one labelled "
                    "stretch of text. Fix it",
                )
            spans[number] = (start, index + 1, label)
    return list(spans.values())


def _labelled_doc(
    rows: list[Cells], column: str, reading: Reading, *, is_numbered: bool, lacks_prefixes: bool
) -> Doc:
    cells = [row[column] for row in rows]
    tags = [row.get("UPOS", "_") for row in rows]
    has_spacing = "MISC" in rows[0]
    doc = tagged_doc(
        reading,
        [row["FORM"] for row in rows],
        ["O" if is_numbered else _span_tag(cell) for cell in cells],
        tags=None if "_" in tags else tags,
        spaces=["SpaceAfter=No" not in row["MISC"] for row in rows] if has_spacing else None,
        lacks_prefixes=lacks_prefixes,
    )
    if is_numbered:
        doc.spans[reading.options.spans_key] = [Span(doc, *span) for span in _numbered_spans(cells)]
    return doc


def _gold_column(
    source: Source, names: list[str], rows: list[Cells], reading: Reading
) -> str | None:
    """None if chunks are to be derived from the tree."""
    key = reading.options.gold_key
    own = [
        name
        for name in names
        if name not in _STANDARD and any(_span_tag(row[name]) != "O" for row in rows)
    ]
    tags = [[_span_tag(row[name]) for name in own] for row in rows]
    with_spans = [own[column] for column in span_columns(tags, range(len(own)))]
    with_spans += [name for name in own if any(_NUMBERED.match(row[name]) for row in rows)]
    chosen = reading.choose_layers(source, names if key else with_spans, "columns")
    if len(chosen) == 1:
        return chosen[0]
    extra = [name for name in names if name not in _STANDARD]
    if not key and len(extra) == 1 and not own:  # a file in which nothing was marked
        return extra[0]
    if key or not {"ID", "UPOS", "HEAD", "DEPREL"} <= set(names):
        raise ChunkerError(
            f"{source} has the columns {names}. Name the one with spans with --gold-key."
        )
    if own:
        reading.note(f"file(s) have no spans in {own}, so chunks were derived from their trees")
    return None


def _read_gold(source: Source, reading: Reading) -> GoldItems:
    names = _names(source)
    if "FORM" not in names:
        raise ChunkerError(
            f"{source} must start with `# global.columns =` and names, FORM among them."
        )
    is_comment = re.compile(r"#(\s*$| |[^\t]*$)").match
    blocks = [
        [(line, _cells(line, names)) for line in block if not is_comment(line.text)]
        for block in source.blocks()
    ]
    words = [row for block in blocks for _, row in block if row and _is_word(row)]
    column = _gold_column(source, names, words, reading)
    cells = [] if column is None else [row[column] for row in words]
    is_numbered = any(map(_NUMBERED.match, cells))
    lacks_prefixes = not is_numbered and lack_prefixes(map(_span_tag, cells))
    for block in filter(None, blocks):
        if column is not None:
            block = [(line, row) for line, row in block if _is_word(row)] or block
        lines, rows = [line for line, _ in block], [row for _, row in block]
        try:
            check_rows_decoded([line.text for line in lines])
            if {} in rows:
                raise TagError(
                    rows.index({}),
                    f"the row does not have the {len(names)} columns of the first line. Fix it",
                )
            if column is None:
                standard = ["\t".join(row.get(name, "_") for name in _STANDARD) for row in rows]
                if not (sentence := parse_sentence(standard)).words:
                    continue
                sentence = sentence.in_language(reading.nlp.lang or "")
                doc = sentence_to_doc(sentence, reading.nlp.vocab, reading.options.spans_key)
            else:
                doc = _labelled_doc(
                    rows, column, reading, is_numbered=is_numbered, lacks_prefixes=lacks_prefixes
                )
            yield Annotated(f"{source}, line {lines[0].number}", doc)
        except TagError as error:
            yield ChunkerError(f"{source}, line {lines[error.row].number}: {error}.")


FORMAT = Format(
    name="conllu-plus",
    suffixes=(".conllup", ".cupt"),
    read_gold=_read_gold,
    holds_gold=_holds_gold,
    rank=Rank.BY_OWN_FIELDS,
    has_real_text=True,
)
