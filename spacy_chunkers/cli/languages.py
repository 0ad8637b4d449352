"""The languages of a command's texts: its options, and a warning if the wrong one was chosen."""

import sys
from collections.abc import Collection, Iterable
from typing import Annotated

import typer
from tqdm import tqdm

from .. import bundles
from ..errors import ChunkerError
from ..formats.inputs.json_values import as_text, find_key
from ..formats.inputs.records import Record, Records
from ..languages.detection import detect
from ..languages.profiles import profile_for
from ..tables.languages import AUTO, in_its_language, text_of

#: The check reads about this many characters from the first texts, and needs at least this many.
_SAMPLE, _SHORTEST_SAMPLE = 500, 15
_OFTEN_CONFUSED = ("hr", "sr")

LangOrAuto = Annotated[
    str | None,
    typer.Option(
        "--lang",
        help=f"For pretrained_chunker: {', '.join(bundles.all_languages())}, or {AUTO} to detect "
        "each record's language. The default is en. transformer_chunker reads more languages.",
    ),
]
LangKey = Annotated[
    str | None,
    typer.Option(metavar="COLUMN", help="The field or column that names each record's language."),
]


def in_their_languages(
    records: Iterable[Record | ChunkerError], key: str | None, available: Collection[str]
) -> Records:
    """A record's language is detected if its field `key` is empty, or if there is no `key`."""
    has_the_field = False
    for record in records:
        if isinstance(record, ChunkerError):
            yield record
            continue
        name = None if key is None else find_key(record.fields, key)
        has_the_field |= name is not None
        if key is not None and not has_the_field:
            raise ChunkerError(
                f"{record.place} has no field {key!r}. Pass one of its fields as --lang-key: "
                f"{list(record.fields)[:20]}. Or pass --lang {AUTO}."
            )
        yield in_its_language(record, name and as_text(record.fields[name]), available)


def warn_of_another_language(texts: Iterable[str], lang: str) -> None:
    """The detector loads slowly, so it is asked only if many words are not the language's."""
    sample = ""
    for text in texts:
        sample += f"{text[:_SAMPLE]}\n"
        if len(sample) >= _SAMPLE:
            break
    if lang not in bundles.all_languages() or len(sample) < _SHORTEST_SAMPLE:
        return
    if bundles.for_language(lang).lexicon.fits(sample):
        return
    expected = _OFTEN_CONFUSED if lang in _OFTEN_CONFUSED else (lang,)
    likely = detect(sample, expected, lang)
    if likely in expected:
        return
    advice = "It has no bundled model."
    if likely in bundles.all_languages():
        advice = f"If so, pass --lang {likely}, or use a model for that language."
    tqdm.write(
        f"Warning: the text seems to be in {profile_for(likely).name} ({likely}), but is read as "
        f"{profile_for(lang).name}. {advice}",
        file=sys.stderr,
    )


def with_language_checked(records: Iterable[Record | ChunkerError], lang: str) -> Records:
    """The same records. None is held back for the check."""
    records, texts, size = iter(records), [], 0
    for record in records:
        yield record
        if isinstance(record, Record):
            texts.append(text_of(record))
            size += len(texts[-1]) + 1
        if size >= _SAMPLE:
            break
    warn_of_another_language(texts, lang)
    yield from records
