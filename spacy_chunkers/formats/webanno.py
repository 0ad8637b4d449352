"""WebAnno TSV 3, which INCEpTION exports too."""

import re
from collections.abc import Sequence

from spacy.tokens import Doc

from ..errors import ChunkerError
from .annotations.marked import Marked, checked_span
from .annotations.offsets import doc_from_offsets
from .annotations.options import GoldOptions
from .annotations.reading import Annotated, GoldItems, Reading
from .annotations.tagged_words import check_rows_decoded
from .annotations.tags import TagError
from .inputs.source import Line, Source
from .interface import Format, Rank

_FIRST_LINE = "#FORMAT=WebAnno TSV 3"
_LAYER = re.compile(r"#T_(SP|CH|RL)=(.*)")
#: Layers and features that say something of a word, or link to a knowledge base.
_NO_GOLD = re.compile(
    r"(POS|Lemma|Stem|MorphologicalFeatures|SurfaceForm|PdfPage)\..*|.*\.(identifier|ROLE_.*)"
)
#: A row has an ID, offsets and the token, and then the layers' columns. `1-3.1` is part of `1-3`.
_ROW = re.compile(r"\d+-\d+(\.\d+)?\t(\d{1,10})-(\d{1,10})\t")
_FIRST_LAYER_COLUMN = 3
#: A cell lists its annotations between bars. Those of one span have the same `[ID]`.
_ANNOTATION = re.compile(r"((?:\\.|[^|\[\\])+)(?:\[(\d+)\])?")
_NONE, _NO_VALUE = "_", "*"


def _holds_gold(source: Source, options: GoldOptions) -> bool:
    return any(line.startswith(_FIRST_LINE) for line in source.first_lines[:1])


def _unescaped(text: str) -> str:
    return re.sub(r"\\(.)", lambda found: " " if found[1] in "tnr" else found[1], text)


def _span_columns(lines: Sequence[Line]) -> dict[str, int]:
    """Each feature's column, by `Layer.feature`. A layer without features has one, by its name."""
    columns, column = {}, _FIRST_LAYER_COLUMN
    for layer in filter(None, (_LAYER.match(line.text) for line in lines)):
        full_name, *features = layer[2].strip().split("|")
        short_name = full_name.rpartition(".")[2]
        for name in [f"{short_name}.{feature}" for feature in features if feature] or [short_name]:
            is_slot_target = name.count(".") > 1 and ".ROLE_" not in name
            if layer[1] == "SP" and not is_slot_target:
                columns[name] = column
            column += 1
    return columns


def _labels(cell: str, layer: str) -> list[tuple[str, str]]:
    """Each annotation's label, which is empty if it has none, and its ID."""
    missing = "" if "." in layer else layer
    return [
        (missing if value == _NO_VALUE else _unescaped(value), number)
        for value, number in _ANNOTATION.findall(cell)
        if value != _NONE
    ]


def _to_doc(rows: Sequence[Line], columns: dict[str, int], reading: Reading) -> Doc:
    check_rows_decoded([row.text for row in rows])
    text, shift, previous_end = "", 0, None
    spans: dict[tuple[str, str], Marked] = {}
    for index, row in enumerate(rows):
        place, cells = _ROW.match(row.text), row.text.split("\t")
        if place is None or len(cells) <= max(columns.values(), default=0):
            raise TagError(index, "the row lacks its ID, its offsets or a column. Export it again")
        start, end = int(place[2]), int(place[3])
        if place[1] is None:
            text += " " if previous_end not in (None, start) else ""
            shift, previous_end = len(text) - start, end
            text += _unescaped(cells[2])
        end = len(text) if end == previous_end else end + shift
        for layer, column in columns.items():
            for order, (label, number) in enumerate(_labels(cells[column].strip(), layer)):
                key = (layer, number or f"row {index}.{order}")
                first = spans[key].start if key in spans else start + shift
                spans[key] = checked_span(first, end, label)
    return doc_from_offsets(text, list(spans.values()), reading)


def _read_gold(source: Source, reading: Reading) -> GoldItems:
    blocks = list(source.blocks())
    columns = _span_columns([line for block in blocks for line in block])
    sentences = [[line for line in block if not line.text.startswith("#")] for block in blocks]
    cells = [row.text.split("\t") for rows in sentences for row in rows]
    filled = [
        name
        for name, column in columns.items()
        if (reading.options.gold_key or not _NO_GOLD.fullmatch(name))
        and any(
            label
            for row in cells
            for cell in row[column : column + 1]
            for label, _ in _labels(cell.strip(), name)
        )
    ]
    chosen = {name: columns[name] for name in reading.choose_layers(source, filled, "layers")}
    for rows in filter(None, sentences):
        try:
            yield Annotated(f"{source}, line {rows[0].number}", _to_doc(rows, chosen, reading))
        except TagError as error:
            yield ChunkerError(f"{source}, line {rows[error.row].number}: {error}.")
        except ChunkerError as error:
            yield ChunkerError(f"{source}, line {rows[0].number}: {error}.")


FORMAT = Format(
    name="webanno",
    read_gold=_read_gold,
    holds_gold=_holds_gold,
    rank=Rank.BY_OWN_FIELDS,
    has_offsets=True,
)
