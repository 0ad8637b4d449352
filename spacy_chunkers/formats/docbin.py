"""spaCy's DocBin."""

from collections.abc import Iterable, Iterator
from pathlib import Path

import numpy as np
from spacy.tokens import Doc, DocBin
from spacy.vocab import Vocab

from ..documents.document import Document
from ..documents.text_map import Prose
from ..errors import ChunkerError
from ..storage import atomic_write
from .annotations.doc_layers import with_gold_in_place
from .annotations.reading import Annotated, GoldItems, Reading
from .inputs import json_values
from .inputs.records import Record, Records, TextOptions
from .inputs.source import Source
from .interface import Format, Rank
from .outputs.fields import Results

SUFFIX = ".spacy"
#: The key in `doc.user_data` of a record's fields, as JSON, and of the name of the text's field.
_FIELDS, _TEXT_FIELD = "fields", "text_field"
#: And of what the Doc was made from, if that is not its text, and of each token's place in that.
_SOURCE, _PLACES, _HAS_MARKUP = "source", "source_places", "source_has_markup"


def _read(source: Source, vocab: Vocab) -> Iterator[Annotated]:
    with source.open() as stream:
        data = stream.read()
    try:
        for number, doc in enumerate(DocBin().from_bytes(data).get_docs(vocab), 1):
            yield Annotated(f"{source}, Doc {number}", doc)
    except (ValueError, KeyError, TypeError, IndexError) as error:
        raise ChunkerError(
            f"{source} is not a complete DocBin. Copy it again, or if it is text, rename it."
        ) from error


def _read_gold(source: Source, reading: Reading) -> GoldItems:
    return with_gold_in_place(source, _read(source, reading.nlp.vocab), reading)


def _read_texts(source: Source, options: TextOptions) -> Records:
    for place, doc in _read(source, options.vocab):
        try:
            fields = json_values.loads(doc.user_data[_FIELDS])
        except (KeyError, TypeError, ValueError):  # there are none, or they are someone else's
            fields = {}
        document, fields = _with_source(doc), fields if isinstance(fields, dict) else {}
        names = (str(doc.user_data.get(_TEXT_FIELD)), options.text_key, *fields)
        text_field = next((name for name in names if fields.get(name) == document.source), None)
        yield Record(place, document, fields, text_field=text_field)


def _with_source(doc: Doc) -> Document:
    source, places = doc.user_data.get(_SOURCE), doc.user_data.get(_PLACES)
    document = Document.of(doc)
    if not isinstance(source, str) or getattr(places, "shape", None) != (len(doc), 2):
        return document
    table = np.asfortranarray(np.hstack([document.token_places()[:, :2], places]))
    has_markup = bool(doc.user_data.get(_HAS_MARKUP))
    return Document(doc, Prose(source, document.source, steps=(table,), has_markup=has_markup))


def write_docbin(docs: Iterable[Doc], path: Path) -> None:
    """Write Docs, all or none, with the values of their extensions."""
    docs = list(docs)
    docbin = DocBin(docs=docs, store_user_data=any(doc.user_data for doc in docs))
    with atomic_write(path) as file:
        file.write(docbin.to_bytes())


def _write(results: Results, key: str) -> Iterator[bytes]:
    docbin = DocBin(store_user_data=True)
    for document, record in results:
        doc = document.doc
        if document.source != document.prose.text:
            doc.user_data[_SOURCE] = document.source
            doc.user_data[_PLACES] = document.token_places()[:, 2:].copy()
            doc.user_data[_HAS_MARKUP] = document.prose.has_markup
        if record.fields:
            doc.user_data[_FIELDS] = json_values.dumps(record.fields)
            doc.user_data[_TEXT_FIELD] = record.text_field
        docbin.add(doc)
    yield docbin.to_bytes()


FORMAT = Format(
    name="docbin",
    suffixes=(SUFFIX,),
    read_gold=_read_gold,
    holds_gold=lambda source, options: source.suffix == SUFFIX,
    rank=Rank.BY_NAME,
    read_texts=_read_texts,
    write=_write,
    is_binary=True,
)
