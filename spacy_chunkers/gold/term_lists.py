"""Reading a list of terms."""

from pathlib import Path

from spacy.language import Language

from ..errors import ChunkerError
from ..formats.annotations.options import GoldOptions
from ..formats.annotations.tags import is_typed_tag
from ..formats.docbin import SUFFIX
from ..formats.inputs.source import Source
from ..formats.inputs.table_rows import split_rows
from .files import gold_docs

_HEADERS = ("term", "terms", "text", "pattern", "name")


def read_terms(path: Path, nlp: Language, *, label: str, encoding: str | None) -> dict[str, str]:
    """Each term's label: from a line each, from spaCy's patterns, or from the spans of gold."""
    source = Source(path, encoding).rereadable()
    if source.suffix != SUFFIX and any("pattern" in record for record in source.first_objects):
        terms = _patterns(source, label)
    elif _is_gold(source):
        docs = gold_docs(path, nlp, GoldOptions(encoding=encoding, nested=True))
        terms = {span.text: span.label_ for doc in docs for span in doc.spans.get("chunks", ())}
    else:
        terms = _lines(source, label)
    if not terms:
        raise ChunkerError(
            f"{path} has no term. Write one per line. A label may follow after a tab."
        )
    return terms


def _is_gold(source: Source) -> bool:
    if source.suffix == SUFFIX or source.first_objects:
        return True
    is_pairs = any(isinstance(value, list) for value in source.first_values)
    last_cells = [line.split()[-1] for line in source.first_lines]
    return is_pairs or 2 * sum(map(is_typed_tag, last_cells)) > len(last_cells)


def _patterns(source: Source, label: str) -> dict[str, str]:
    terms = {}
    for value in source.json_values():
        if isinstance(value, ChunkerError):
            raise value
        record = value.content if isinstance(value.content, dict) else {}
        pattern = record.get("pattern")
        if isinstance(pattern, list) and all(map(_word_of, pattern)):
            pattern = " ".join(map(_word_of, pattern))
        if not isinstance(pattern, str):
            raise ChunkerError(f"{value.place}: the pattern is not plain words. Remove it.")
        terms[pattern] = str(record.get("label") or label)
    return terms


def _word_of(token: object) -> str:
    """For a token's pattern such as `{"lower": "soup"}`. Any other has none."""
    if not isinstance(token, dict) or len(token) != 1:
        return ""
    [(attribute, word)] = token.items()
    return word if attribute.lower() in ("lower", "orth", "text") and isinstance(word, str) else ""


def _lines(source: Source, label: str) -> dict[str, str]:
    lines = [line for line in source.checked_lines() if line.strip()]
    if source.suffix == ".csv":
        rows = [row.cells for row in split_rows(lines, ",")]
    else:
        rows = [line.split("\t") for line in lines]
    has_header = source.suffix in (".csv", ".tsv") and rows and rows[0][0].lower() in _HEADERS
    cells = [[*map(str.strip, row), ""] for row in (rows[1:] if has_header else rows)]
    return {term: own or label for term, own, *_ in cells if term}
