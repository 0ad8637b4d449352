"""Records in several languages: each one's language, and one table from those of each."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from itertools import chain
from typing import Any

import numpy as np

from .. import bundles
from ..documents.document import read_prose
from ..errors import ChunkerError
from ..formats.inputs.records import Record
from ..formats.outputs.rows import Rows, Table
from ..languages.detection import detect
from ..languages.profiles import profile_for, spacy_code

#: In place of a language's code.
AUTO = "auto"
DEFAULT_LANG = bundles.load(bundles.DEFAULT).languages[0]
LANG_FIELD = {"lang": str}


def is_auto(lang: Any) -> bool:
    return isinstance(lang, str) and lang.lower() == AUTO


def languages_for(rows: Rows) -> Collection[str]:
    """Those in which the bundled models find such rows."""
    return (DEFAULT_LANG,) if rows.finds_phrases else bundles.all_languages()


def with_language_column(rows: Rows) -> Rows:
    return rows._replace(fields={**rows.fields, **LANG_FIELD})


def text_of(record: Record) -> str:
    """Without its markup."""
    if not isinstance(record.content, str):
        return record.content.doc.text
    return read_prose(record.content, record.markup, repairs=False).text


def in_its_language(
    record: Record, named: Any, available: Collection[str]
) -> Record | ChunkerError:
    """The language is detected if none is `named`."""
    name = "" if named is None else str(named).strip()
    if name and not is_auto(name):
        lang, verb = spacy_code(name), "is"
    else:
        lang, verb = detect(text_of(record), bundles.all_languages(), DEFAULT_LANG), "seems to be"
    if lang not in available:
        return ChunkerError(
            f"{record.place} {verb} in the language {profile_for(lang).name!r}, which has no "
            "bundled model for this. If that is wrong, name the record's language in a column."
        )
    return replace(record, lang=lang)


def merged(tables: Sequence[Table], records: Sequence[Record]) -> Table:
    """One table in the order of the `records`, with each row's language."""
    results = list(chain.from_iterable(table.results for table in tables))
    place_of = {id(record): place for place, record in enumerate(records)}
    order = np.argsort([place_of[id(record)] for _, record in results])
    shifts = np.cumsum([0, *(len(table.results) for table in tables)])
    owners = np.concatenate(
        [table.owners + shift for table, shift in zip(tables, shifts, strict=False)]
    )
    owners = order.argsort()[owners]
    rows = owners.argsort(kind="stable").tolist()
    columns = {}
    for name in tables[0].columns:
        values = list(chain.from_iterable(table.columns[name] for table in tables))
        columns[name] = list(map(values.__getitem__, rows))
    table = Table([results[place] for place in order], owners[rows], columns)
    columns["lang"] = table.per_row(record.lang for _, record in table.results)
    return table
