"""The options for reading gold, which `convert`, `train` and `evaluate` share."""

import sys
import warnings
from dataclasses import fields
from pathlib import Path
from typing import Annotated, Any

import typer
from spacy.language import Language
from spacy.tokens import Doc

from .. import formats
from ..errors import ChunkerError
from ..formats.annotations.options import GoldOptions
from ..formats.annotations.reading import GoldWarning
from ..gold.files import gold_docs
from ..gold.no_spans import no_spans_message

_NAMES = ", ".join(formats.gold_readers())

GoldFormat = Annotated[
    str | None,
    typer.Option("--from", metavar="FORMAT", help=f"{_NAMES}. By default, it is detected."),
]
Columns = Annotated[
    str | None,
    typer.Option(help="CoNLL column names: word, tag, pos, lemma, dep, _.NAME, _ or a spans key."),
]
TextKey = Annotated[str, typer.Option(help="The field or column that holds the text.")]
GoldKey = Annotated[
    str | None, typer.Option(help="The field, column or layer that holds the spans.")
]
TagNames = Annotated[
    str | None,
    typer.Option(
        help="The names of integer tags: a list such as O,B-NP,I-NP, a JSON mapping or a file."
    ),
]
SkipBad = Annotated[
    bool,
    typer.Option(
        "--skip-bad", help="Skip invalid records and spans, and report how many there were."
    ),
]
Overlaps = Annotated[
    str | None, typer.Option(metavar="longest", help="When spans overlap, keep the longest.")
]


def gold_options(context: typer.Context, **own: Any) -> GoldOptions:
    """From the command's options that have the same names, and then from its `own` values."""
    names = [field.name for field in fields(GoldOptions)]
    given = {name: context.params[name] for name in names if name in context.params}
    return GoldOptions(**(given | own))


def load_gold(path: Path, nlp: Language, options: GoldOptions) -> list[Doc]:
    """The Docs of `read_gold`. Says on standard error what it left out or changed."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", GoldWarning)
        docs = list(gold_docs(path, nlp, options))
    for warning in caught:
        print(warning.message, file=sys.stderr)
    if not docs:
        raise ChunkerError(
            f"{no_spans_message(path, docs, options)} It has no gold data in any of these "
            f"formats: {_NAMES}."
        )
    return docs
