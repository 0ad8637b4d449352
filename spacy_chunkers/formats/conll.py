"""CoNLL columns: a token per line, and a blank line after each sentence."""

from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence
from pathlib import Path

import numpy as np
from spacy.parts_of_speech import IDS as UNIVERSAL_TAGS
from spacy.tokens import Doc
from spacy.vocab import Vocab

from ..arrays import Spans
from ..documents.document import Document
from ..errors import ChunkerError
from ..features.attributes import EXTENSION_PREFIX
from ..pipeline.reading.align import LabelledRange
from ..pipeline.reading.extensions import write_extension
from ..pipeline.reading.partial_gold import UNKNOWN, set_gold
from ..pipeline.triple_groups import triples_key
from ..schemes import Scheme
from .annotations.conll_rows import SKIP, TOKEN_COLUMNS, Row, Table, is_span_column
from .annotations.losses import Losses
from .annotations.options import GoldOptions
from .annotations.reading import DASH_LABEL, Annotated, GoldItems, good_docs
from .annotations.tagged_words import check_rows_decoded
from .annotations.tags import (
    TagError,
    count_dash_labels,
    is_span_cell,
    is_typed_tag,
    read_column,
    with_prefixes,
)
from .inputs.files import is_decoded, list_files
from .inputs.records import Record, Records, TextOptions
from .inputs.source import Source
from .interface import Format, Rank
from .outputs.fields import Results

#: What files write where they have no annotation. The second is Label Studio's.
_EMPTY = ("_", "-X-")
_LAST_COLUMN = "chunks"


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
    """Yield one gold Doc per sentence of a CoNLL file or folder.

    Args:
        path: A file, or a folder of files.
        vocab: The vocabulary of the Docs.
        columns: Each column's name: `word`, `tag`, `pos`, `lemma`, `dep`, `_.NAME` for a token
            extension, `_` to skip it, or a spans key. By default the word is first, after any
            index column, and the spans are last. With three columns or more, a tag is second.
        spans_key: The span group for the last column, if `columns` is not given.
        encoding: Needed for files that are neither UTF-8 nor UTF-16.
        skip_bad: Skip malformed sentences, with a warning that counts them.
        replace: Text to replace in words and tags, such as `{"COMMA": ","}`.
    """
    options = GoldOptions(spans_key=spans_key, columns=columns, replace=replace)
    sources = [Source(file, encoding) for file in list_files(path)]
    notes: Counter[str] = Counter()
    items = (item for source in sources for item in _read(source, vocab, options, notes))
    return good_docs(items, notes, Losses(), skip_bad=skip_bad)


def _read(source: Source, vocab: Vocab, options: GoldOptions, notes: Counter[str]) -> GoldItems:
    columns = None if options.columns is None else list(options.columns)
    table = Table(list(source.lines()), columns, options.spans_key)
    if columns is None and len(table.tagged_columns) > 1:
        notes[_several_tag_columns(table, options.spans_key)] += 1
    for line in table.lines:
        if line.startswith("#") and not is_decoded(line):
            notes["line(s) that start with # are not valid in the encoding: see --encoding"] += 1
    return _sentences(source, table, table.columns, vocab, options.replace or {}, notes)


def _several_tag_columns(table: Table, key: str) -> str:
    first = table.tagged_columns[0]
    other = [
        key if i == first else SKIP if name == key else name for i, name in enumerate(table.columns)
    ]
    return (
        f"file(s) have span tags in the columns {[i + 1 for i in table.tagged_columns]}, and the "
        f"last column was read. To choose, use --columns, as in {','.join(other)}"
    )


def _sentences(
    source: Source,
    table: Table,
    columns: list[str],
    vocab: Vocab,
    replace: Mapping[str, str],
    notes: Counter[str],
) -> GoldItems:
    sentences = list(table.sentences())
    bare = table.columns_without_prefixes(sentences)
    for rows in sentences:
        try:
            check_rows_decoded(["".join(row.cells) for row in rows])
            doc = _make_doc(rows, columns, vocab, replace=replace, bare=bare, notes=notes)
            yield Annotated(f"{source}, line {rows[0].number}", doc)
        except TagError as error:
            yield ChunkerError(f"{source}, line {rows[error.row].number}: {error}.")


def _read_texts(source: Source, options: TextOptions) -> Records:
    """The words, and a column of tags if there is one. Any spans are left behind."""
    table = Table(list(source.lines()), None, _LAST_COLUMN)
    columns = [SKIP if name == _LAST_COLUMN else name for name in table.columns[: table.width]]
    second = columns.index("word") + 1
    if second < len(columns):
        columns[second] = SKIP if second in table.tagged_columns else "tag"
    for item in _sentences(source, table, columns, options.vocab, {}, Counter()):
        yield Record(item.place, Document.of(item.doc)) if isinstance(item, Annotated) else item


def _make_doc(
    rows: list[Row],
    columns: list[str],
    vocab: Vocab,
    *,
    replace: Mapping[str, str],
    bare: Collection[int],
    notes: Counter[str],
) -> Doc:
    """`bare` are the span columns whose labels have no prefix."""
    for index, row in enumerate(rows):
        if len(row.cells) != len(columns):
            raise TagError(
                index,
                f"the row has {len(row.cells)} columns where {len(columns)} are expected "
                f"({','.join(columns)}). Fix the row, separate columns with tabs if a word holds "
                "a space, or name the columns with --columns",
            )
    values: dict[str, list[str]] = {}
    extensions: dict[str, list[str | None]] = {}
    groups: dict[str, list[LabelledRange]] = {}
    for index, (name, *cells) in enumerate(zip(columns, *(row.cells for row in rows), strict=True)):
        if name in TOKEN_COLUMNS:
            for old, new in replace.items():
                cells = [cell.replace(old, new) or cell for cell in cells]
            values[name] = cells if name == "word" else ["" if c in _EMPTY else c for c in cells]
        elif name.startswith(EXTENSION_PREFIX):
            extensions[name] = [None if cell == "_" else cell for cell in cells]
        elif is_span_column(name):
            cells = with_prefixes(cells) if index in bare else cells
            groups.setdefault(name, []).extend(read_column(cells))
            if n_dash_labels := count_dash_labels(cells):
                notes[DASH_LABEL] += n_dash_labels
    for index, tag in enumerate(values.get("pos", ())):
        if tag not in UNIVERSAL_TAGS:
            raise TagError(
                index, f"{tag!r} is not a universal part of speech. Name this column 'tag' instead"
            )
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
        set_gold(doc, key, spans)
    for name, column in extensions.items():
        write_extension(doc, name.removeprefix(EXTENSION_PREFIX), column)
    return doc


def _span_cells(doc: Doc, key: str) -> list[str]:
    group = doc.spans[key]
    if group.has_overlap or triples_key(key) in doc.spans:  # whole phrases are always brackets
        cells = ["*"] * len(doc)
        for span in reversed(list(group)):
            cells[span.start] = f"({span.label_}{cells[span.start]}"
            cells[span.end - 1] += f"{span.label_})"
        return cells
    labels = sorted({span.label_ for span in group})
    rows = [(span.start, span.end, labels.index(span.label_)) for span in group]
    scheme = Scheme("IOB2", len(labels))
    tags = scheme.encode(Spans(*np.array(rows, int).reshape(-1, 3).T), np.array([0, len(doc)]))
    return np.array(scheme.tag_names(labels))[tags].tolist()


def _write(results: Results, key: str) -> Iterator[bytes]:
    for document, _ in results:
        doc = document.doc
        cells = _span_cells(doc, key)
        for sentence in doc.sents if doc.has_annotation("SENT_START") else [doc[:]]:
            rows = [
                f"{' '.join(token.text.split())}\t{token.tag_ or '_'}\t{cells[token.i]}\n"
                for token in sentence
                if not token.is_space
            ]
            if rows:
                yield "".join([*rows, "\n"]).encode()


def _has_a_span_tag(row: list[str]) -> bool:
    """A bare letter counts only at the end, since prose has the word `I`."""
    is_last = len(row) > 1 and (is_span_cell(row[-1]) or row[-1] == UNKNOWN)
    return is_last or any(cell == "O" or is_typed_tag(cell) for cell in row[1:])


def _holds_gold(source: Source, options: GoldOptions) -> bool:
    """Half of the first lines have a span tag after a word, or a whole column holds labels."""
    if source.first_objects:
        return False
    rows = [line.split() for line in source.first_lines]
    rows = [row for row in rows if not row[0].startswith("#")]
    n_tagged = sum(map(_has_a_span_tag, rows))
    if options.columns is not None or 2 * n_tagged >= len(rows):
        return True
    return bool(Table(list(source.lines()), None, _LAST_COLUMN).tagged_columns)


FORMAT = Format(
    name="conll",
    suffixes=(".conll",),
    read_gold=lambda source, reading: _read(
        source, reading.nlp.vocab, reading.options, reading.notes
    ),
    holds_gold=_holds_gold,
    rank=Rank.LAST,
    read_texts=_read_texts,
    write=_write,
)
