"""Saying where spans were seen, in gold that gave none."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import islice
from pathlib import Path
from typing import Any

from spacy.tokens import Doc

from ..errors import ChunkerError
from ..formats.annotations.doc_layers import layers_of
from ..formats.annotations.options import GoldOptions
from ..formats.annotations.tags import is_typed_tag
from ..formats.inputs.files import list_files
from ..formats.inputs.source import Source

_FILES_LOOKED_AT, _DEEPEST = 20, 8


def _is_span_or_tag(item: Any) -> bool:
    if isinstance(item, dict):
        return "start" in item or "start_offset" in item
    if isinstance(item, list):
        return len(item) == 3 and isinstance(item[0], int) and isinstance(item[2], str)
    return isinstance(item, str) and is_typed_tag(item)


def _fields_with_spans(value: Any, path: tuple[str, ...] = ()) -> Iterator[str]:
    if path and path[-1] not in ("tokens", "sents") and _is_span_or_tag(value):
        yield ".".join(path)
    elif isinstance(value, dict) and len(path) < _DEEPEST:
        layer = (str(value["from_name"]),) if "from_name" in value else ()
        for name, inner in value.items():
            yield from _fields_with_spans(inner, (*path, *layer, name))
    elif isinstance(value, list):
        for inner in value:
            yield from _fields_with_spans(inner, path)


def _places_in(source: Source) -> Iterator[str]:
    for value in source.first_values:
        yield from (f"the field {name}" for name in _fields_with_spans(value))
    for line in () if source.first_values else source.first_lines:
        if line.startswith("#T_SP="):
            name, *features = line.removeprefix("#T_SP=").strip().split("|")
            yield from (f"the layer {name.rpartition('.')[2]}.{feature}" for feature in features)
        cells = line.replace(",", " ").split()
        yield from (
            f"column {i}" for i, cell in enumerate(cells, 1) if i > 1 and is_typed_tag(cell)
        )


def no_spans_message(path: Path, docs: Sequence[Doc], options: GoldOptions) -> str | None:
    """None if the Docs have some gold."""
    key = options.spans_key
    if any(doc.spans.get(key) for doc in docs):
        return None
    places = [f"the Docs' {layers}"] if (layers := layers_of(docs)) else []
    for file in islice(list_files(path), _FILES_LOOKED_AT):
        with suppress(ChunkerError):  # it is not text
            places += _places_in(Source(file, options.encoding)) if file.is_file() else ()
    start = f"{path} has no span for '{key}'"
    if not places:
        return (
            f"{start}, and none was seen in it. Check the export, or name its format with --from."
        )
    return (
        f"{start}. Spans were seen in {', '.join(dict.fromkeys(places))}. Name the gold with "
        "--gold-key, or in a CoNLL file with --columns. A tool's own predictions are never read."
    )
