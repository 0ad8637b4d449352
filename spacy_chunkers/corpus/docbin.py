"""DocBin files, and reading gold Docs from either format."""

from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

from spacy.tokens import Doc, DocBin
from spacy.vocab import Vocab

from ..errors import ChunkerError
from ..storage import atomic_write
from .conll import read_conll
from .files import list_files

SUFFIX = ".spacy"


def read_docbin(path: Path, vocab: Vocab) -> Iterator[Doc]:
    data = path.read_bytes()
    try:
        yield from DocBin().from_bytes(data).get_docs(vocab)
    except (ValueError, KeyError, TypeError, IndexError) as error:
        raise ChunkerError(
            f"{path} is not a whole DocBin. Copy it again, or give it another suffix if it is text."
        ) from error


def write_docbin(docs: Iterable[Doc], path: Path) -> int:
    """Write Docs, all or none, and return how many."""
    docbin = DocBin(docs=docs)
    with atomic_write(path) as file:
        file.write(docbin.to_bytes())
    return len(docbin)


def read_gold(path: str | Path, vocab: Vocab, **conll_options: Any) -> Iterator[Doc]:
    """The Docs of a file or folder: DocBin by its suffix, and CoNLL otherwise."""
    for file in list_files(path):
        if file.suffix == SUFFIX:
            yield from read_docbin(file, vocab)
        else:
            yield from read_conll(file, vocab, **conll_options)
