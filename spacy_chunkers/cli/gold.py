"""The options for reading gold, which `convert`, `train` and `evaluate` share."""

import sys
import warnings
from pathlib import Path
from typing import Annotated, Any

import typer
from spacy.language import Language
from spacy.tokens import Doc

from .. import formats
from ..corpus.gold_files import GoldWarning, read_gold
from ..errors import ChunkerError

_NAMES = ", ".join(formats.gold_readers())

GoldFormat = Annotated[
    str | None, typer.Option("--from", metavar="FORMAT", help=f"{_NAMES}. By default, detected.")
]
Columns = Annotated[
    str | None,
    typer.Option(help="CoNLL column names: word, tag, pos, lemma, dep, _.NAME, _ or a spans key."),
]
TextKey = Annotated[str, typer.Option(help="The field or column that holds the text.")]
GoldKey = Annotated[str | None, typer.Option(help="The JSON field that holds the spans or tags.")]
TagNames = Annotated[
    str | None, typer.Option(help="The names of integer tags, as O,B-NP,I-NP or as a file.")
]
SkipBad = Annotated[bool, typer.Option("--skip-bad", help="Leave out bad records, and count them.")]


def load_gold(path: Path, nlp: Language, **options: Any) -> list[Doc]:
    """The Docs of `read_gold`. Says on standard error what it left out or changed."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", GoldWarning)
        docs = list(read_gold(path, nlp, **options))
    for warning in caught:
        print(warning.message, file=sys.stderr)
    if not docs:
        raise ChunkerError(f"{path} holds no gold. Give labelled data in one of: {_NAMES}.")
    return docs
