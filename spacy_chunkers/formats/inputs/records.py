"""A text to chunk, with the fields of its row or JSON object."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import Any

from spacy.vocab import Vocab

from ...documents.document import NO_MARKUP, Document
from ...errors import ChunkerError


@dataclass(slots=True)
class Record:
    """A text or its tokens, where it came from, and all the fields of its row or JSON object."""

    place: str
    content: str | Document
    fields: dict[str, Any] = field(default_factory=dict)
    #: The name of the field that holds the text.
    text_field: str | None = None
    markup: str = NO_MARKUP
    #: The path that it was read from, if any.
    file: str | None = None
    #: For a part of a plain text file, where each of its lines starts in the file.
    line_starts: list[int] | None = None
    #: The types of the fields as a pyarrow schema, if its file declares them.
    schema: Any = None
    #: Its language, in a corpus that has several.
    lang: str | None = None


@dataclass(frozen=True)
class TextOptions:
    vocab: Vocab
    #: Tells the user of a text that was read, but perhaps not as it was meant.
    warn: Callable[[str], None]
    #: Whether each line of plain text is a record.
    lines: bool = False
    text_key: str = "text"
    markup: str = NO_MARKUP
    #: Whether page numbers and running heads are taken out of plain text.
    joins_pages: bool = False


#: Instead of a bad record, a reader yields the error that describes it, and goes on.
Records = Iterator[Record | ChunkerError]
