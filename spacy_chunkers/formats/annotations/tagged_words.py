"""From a sentence's words and span tags to a Doc."""

from collections.abc import Sequence

from spacy.tokens import Doc

from ...pipeline.reading.partial_gold import set_gold
from ..inputs.files import is_decoded
from .reading import DASH_LABEL, Reading
from .tags import TagError, count_dash_labels, read_column, with_prefixes

NOT_DECODED = (
    "the text is not valid in the encoding it was read with (UTF-8 by default), or the line is "
    "too long. Name the file's encoding with --encoding (encoding= in Python), such as cp1252"
)


def check_rows_decoded(rows: Sequence[str]) -> None:
    """A bad byte spoils its own sentence alone."""
    for index, row in enumerate(rows):
        if not is_decoded(row):
            raise TagError(index, NOT_DECODED)


def tagged_doc(
    reading: Reading,
    words: Sequence[str],
    cells: Sequence[str],
    *,
    tags: Sequence[str] | None = None,
    spaces: Sequence[bool] | None = None,
    lacks_prefixes: bool = False,
) -> Doc:
    """`cells` are the span tags, and `tags` any parts of speech. Raises a `TagError`."""
    if "" in words:
        raise TagError(words.index(""), "the word is empty. Give each token some text")
    cells = with_prefixes(cells) if lacks_prefixes else cells
    spans = read_column(cells)
    reading.note(DASH_LABEL, count_dash_labels(cells))
    doc = Doc(reading.nlp.vocab, words=list(words), spaces=spaces, tags=tags)
    set_gold(doc, reading.options.spans_key, spans)
    return doc
