"""Reading CoNLL files into Docs."""

import warnings
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

from spacy.parts_of_speech import IDS as UNIVERSAL_TAGS
from spacy.tokens import Doc, Span
from spacy.vocab import Vocab

from ..errors import ChunkerError
from ..pipeline.align import Triple
from .files import list_files, read_lines
from .rows import SKIP, TOKEN_COLUMNS, Row, Table, check_columns
from .tags import TagError, read_column


class SkippedSentences(UserWarning):
    """Says how many sentences `skip_bad` left out."""


def read_conll(
    path: str | Path,
    vocab: Vocab,
    *,
    columns: str | Sequence[str] | None = None,
    spans_key: str = "chunks",
    encoding: str | None = None,
    skip_bad: bool = False,
    replace: Mapping[str, str] | None = None,
) -> Iterator[Doc]:
    """Yield a Doc per sentence of a CoNLL file or folder, with the gold in `doc.spans`.

    columns: Each column's name: word, tag, pos, lemma, dep, _ to skip it, or a spans key.
        By default the word is first, `spans_key` last, and a tag second if there is room.
    encoding: Needed for files that are neither UTF-8 nor UTF-16.
    skip_bad: Leave out malformed sentences, with a warning that counts them.
    replace: Text to replace in words and tags, such as {"COMMA": ","}.
    """
    names = None if columns is None else check_columns(columns)
    return _read(list_files(path), vocab, names, spans_key, encoding, skip_bad, replace or {})


def _read(
    files: list[Path],
    vocab: Vocab,
    columns: list[str] | None,
    spans_key: str,
    encoding: str | None,
    skip_bad: bool,
    replace: Mapping[str, str],
) -> Iterator[Doc]:
    skipped, first_fault = 0, ""
    for file in files:
        table = Table(read_lines(file, encoding), columns, spans_key)
        for rows in table.sentences():
            try:
                yield _make_doc(rows, table.columns, vocab, replace)
            except TagError as error:
                fault = f"{file}, line {rows[error.row].number}: {error}"
                if not skip_bad:
                    raise ChunkerError(
                        f"{fault}. To leave such sentences out, use --skip-bad (skip_bad=True)."
                    ) from None
                skipped, first_fault = skipped + 1, first_fault or fault
    if skipped:
        message = f"Skipped {skipped} malformed sentence(s). The first: {first_fault}."
        warnings.warn(message, SkippedSentences, stacklevel=2)


def _make_doc(rows: list[Row], columns: list[str], vocab: Vocab, replace: Mapping[str, str]) -> Doc:
    for index, row in enumerate(rows):
        if len(row.cells) != len(columns):
            raise TagError(
                index,
                f"the row has {len(row.cells)} columns where {len(columns)} are expected "
                f"({','.join(columns)}). Mend the row, separate columns with tabs if a word "
                "holds a space, or name the columns with --columns",
            )
    values: dict[str, list[str]] = {}
    groups: dict[str, list[Triple]] = {}
    for name, *cells in zip(columns, *(row.cells for row in rows), strict=True):
        if name in TOKEN_COLUMNS:
            for old, new in replace.items():
                cells = [cell.replace(old, new) or cell for cell in cells]
            values[name] = cells if name == "word" else ["" if c == "_" else c for c in cells]
        elif name != SKIP:
            groups.setdefault(name, []).extend(read_column(cells))
    for index, tag in enumerate(values.get("pos", ())):
        if tag not in UNIVERSAL_TAGS:
            raise TagError(index, f"{tag!r} is not a universal part of speech. Name the column tag")
    has_deps = any(values.get("dep", ()))
    doc = Doc(
        vocab,
        words=values["word"],
        tags=values.get("tag"),
        pos=values.get("pos"),
        lemmas=values.get("lemma"),
        # spaCy makes each token without a head a sentence, so all hang from the first.
        deps=[dep or "dep" for dep in values["dep"]] if has_deps else None,
        heads=[0] * len(rows) if has_deps else None,
        sent_starts=None if has_deps else [True, *[False] * (len(rows) - 1)],
    )
    for key, spans in groups.items():
        spans.sort(key=lambda span: (span[0], -span[1]))
        doc.spans[key] = [Span(doc, *span) for span in spans]
    return doc
