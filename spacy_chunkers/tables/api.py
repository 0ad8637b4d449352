"""`extract` and `count_terms`: from a column of texts to a table."""

import os
import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache, partial
from itertools import repeat
from typing import TYPE_CHECKING, Any, NoReturn

from spacy.language import Language
from tqdm import tqdm

from .. import bundles
from ..documents.document import MARKUPS, NO_MARKUP
from ..errors import ChunkerError, check_choice
from ..formats.inputs.records import Record
from ..formats.outputs.rows import Columns, Rows, Table
from ..pipeline.chunker import Chunker
from ..pipeline.phrase_finder import PhraseFinder
from .chunking import Chunking
from .counts import TermCounts
from .kinds import rows_of
from .languages import DEFAULT_LANG, in_its_language, is_auto, languages_for, with_language_column
from .pipelines import KeptPipeline, fast_blank, known_code

if TYPE_CHECKING:
    from .frames import Column

_ENGLISH = bundles.load(bundles.DEFAULT)
#: The progress bar appears once a run has taken this many seconds.
_PROGRESS_DELAY = 3.0
#: The longest text that spaCy's tokenizer takes. Its lower default protects its own models.
_LONGEST_TEXT = 2**30 - 1
#: A warning names this many records.
_MOST_NAMED = 5
#: A code, "auto", or a column of codes.
Lang = str | Iterable[str | None] | None


def _make_pipeline(lang: str, finds_phrases: bool, known_terms: tuple[str, ...]) -> Language:
    languages = _ENGLISH.languages if finds_phrases else bundles.all_languages()
    if lang not in languages:
        what = "phrases, triples, facts and edges" if finds_phrases else "chunks and terms"
        raise ChunkerError(
            f"There is no bundled model for {what} in the language {lang!r}. Set lang to one of: "
            f"{', '.join(languages)}. For chunks and terms, you can also pass your own `nlp`, "
            "such as one with transformer_chunker."
        )
    nlp = fast_blank(lang, is_for_tables=not finds_phrases)
    nlp.max_length = _LONGEST_TEXT
    if finds_phrases:
        nlp.add_pipe(_ENGLISH.phrases)
    else:
        nlp.add_pipe("pretrained_chunker", config={"known_terms": list(known_terms) or None})
    return nlp


@lru_cache(maxsize=64)
def _own_pipeline(lang: str, finds_phrases: bool, known_terms: tuple[str, ...]) -> KeptPipeline:
    return KeptPipeline(partial(_make_pipeline, lang, finds_phrases, known_terms))


if hasattr(os, "register_at_fork"):  # another thread may hold a pipeline's lock at the fork
    os.register_at_fork(after_in_child=_own_pipeline.cache_clear)


def _pipelines(
    rows: Rows, lang: Lang, nlp: Language | None, known_terms: Sequence[str] | None
) -> Callable[[str | None], Language]:
    """The result is given a record's own language, if it has one."""
    if isinstance(known_terms, str) or (known_terms and (nlp is not None or rows.finds_phrases)):
        raise ChunkerError(
            "known_terms takes a list of strings, for the chunks, noun chunks or terms of the "
            "bundled model. With your own `nlp`, put it in the config of the chunker."
        )
    code = known_code(lang) if isinstance(lang, str) and not _is_mixed(lang) and lang else None
    if nlp is None:
        known = tuple(known_terms or ())
        return lambda own: _own_pipeline(own or code or DEFAULT_LANG, rows.finds_phrases, known)()
    if not isinstance(nlp, Language):
        raise ChunkerError(f"`nlp` is a {type(nlp).__name__}. Pass a pipeline from spacy.load.")
    if _is_mixed(lang):
        raise ChunkerError("`nlp` reads one language, but `lang` asks for several. Remove one.")
    if code not in (None, nlp.lang):
        raise ChunkerError(f"`nlp` is for {nlp.lang!r}, but `lang` is {lang!r}. Remove `lang`.")
    return lambda own: nlp


def _is_mixed(lang: Lang) -> bool:
    return is_auto(lang) or not isinstance(lang, str | None)


def _spans_key(nlp: Language, rows: Rows, spans_key: str | None) -> str:
    kind = PhraseFinder if rows.finds_phrases else Chunker
    keys = [pipe.key for _, pipe in nlp.pipeline if isinstance(pipe, kind)]
    if not keys:
        factory = _ENGLISH.phrases if rows.finds_phrases else "pretrained_chunker"
        raise ChunkerError(
            f"`nlp` has no component that finds {rows.kind}. Add one, for example with "
            f"nlp.add_pipe({factory!r}), or leave `nlp` out."
        )
    check_choice("spans_key", spans_key or keys[-1], keys)
    return spans_key or keys[-1]


def _records(texts: "Column", markup: str) -> Iterator[Record]:
    """A missing value is an empty text, so that every record keeps its position."""
    from .frames import is_missing

    for label, text in zip(texts.labels(), texts, strict=False):
        if not isinstance(text, str) and not is_missing(text):
            raise ChunkerError(
                f"Record {label!r} is of type {type(text).__name__}, not text: {text!r:.80}. "
                "Convert the values to strings, or replace this one with None."
            )
        yield Record(f"Record {label!r}", str(text) if isinstance(text, str) else "", markup=markup)


def _in_their_languages(
    records: Iterator[Record], texts: "Column", lang: Lang, rows: Rows
) -> Iterator[Record]:
    """A record in a language that we lack gives no rows, and one warning names such records."""
    available, errors, n_errors = languages_for(rows), list[str](), 0
    pairs = zip(records, repeat(None)) if is_auto(lang) else texts.beside(records, lang, "lang")
    for record, name in pairs:
        found = in_its_language(record, name if record.content else None, available)
        if isinstance(found, ChunkerError):
            errors += [str(found)] if n_errors < _MOST_NAMED else []
            n_errors += 1
            found = replace(record, content="", lang=DEFAULT_LANG)
        yield found
    if errors:
        listed = "\n".join(errors)
        warnings.warn(f"{n_errors} record(s) gave no rows, such as:\n{listed}", stacklevel=2)


def _raise(error: ChunkerError) -> NoReturn:
    raise error


def _tables(
    texts: "Column",
    rows: Rows,
    pipeline: Callable[[str | None], Language],
    *,
    lang: Lang,
    by: Iterable[Any] | None = None,
    spans_key: str | None,
    markup: str,
    repairs: bool,
    progress: bool,
) -> Iterator[Table]:
    """Each record has its value of `by` as a field."""
    check_choice("markup", markup, MARKUPS)
    key, records = _spans_key(pipeline(None), rows, spans_key), _records(texts, markup)
    if by is not None:
        records = (
            replace(one, fields={"by": group}) for one, group in texts.beside(records, by, "by")
        )
    if _is_mixed(lang):
        records = _in_their_languages(records, texts, lang, rows)
    chunking = Chunking(pipeline=pipeline, spans_key=key, repairs=repairs, report=_raise)
    with tqdm(
        total=texts.length, unit="text", delay=_PROGRESS_DELAY, leave=False, disable=not progress
    ) as bar:
        for table in chunking.tables(records, rows):
            yield table
            bar.update(len(table.results))


def extract(
    texts: Iterable[str | None],
    kind: str = "chunks",
    *,
    lang: Lang = None,
    nlp: Language | None = None,
    spans_key: str | None = None,
    known_terms: Sequence[str] | None = None,
    parts: bool = False,
    split_lists: bool = False,
    aliases: Mapping[str, str] | None = None,
    markup: str = NO_MARKUP,
    repairs: bool = False,
    progress: bool = True,
) -> Any:
    """Return a table with a row for each chunk, term, fact or edge of some texts.

    Args:
        texts: A column of pandas, polars or Arrow, or any other iterable of strings. Missing
            values and empty strings give no rows.
        kind: "chunks", "noun_chunks", "terms", "phrases", "triples", "facts" or "edges".
        lang: The language of the texts. The default is English, or the language of `nlp`. For
            texts in several languages, pass "auto" or a column that names each one's language.
            The rows then have a `lang` column.
        nlp: Your own pipeline with a chunker. Without it, a bundled model is loaded once.
        spans_key: Which chunker of `nlp` to read. The default is the last one.
        known_terms: Terms that must each lie whole inside one noun phrase.
        parts: For terms, whether to add the shorter runs of noun phrases within each.
        split_lists: For facts, whether to give each item of a list its own row.
        aliases: For edges, the name that each of some pronouns or phrases stands for.
        markup: The markup of the texts, as for `chunk_document`.
        repairs: Whether to repair the texts first, as `chunk_document` does.
        progress: Whether a long run shows a progress bar.

    Returns:
        A table of the column's own library, or else a dict of lists. Its first column, `record`,
        is the position of the row's text, or its label in a pandas index.
    """
    from .frames import Column

    rows = rows_of(kind, parts=parts, split_lists=split_lists, aliases=aliases)
    if (parts and kind != "terms") or (split_lists and kind != "facts"):
        raise ChunkerError(f"`parts` is for terms and `split_lists` for facts, not for {kind}.")
    if aliases is not None and kind != "edges":
        raise ChunkerError(f"`aliases` is for edges, not for {kind}.")
    if _is_mixed(lang):
        rows = with_language_column(rows)
    column, pipeline = Column(texts, "texts"), _pipelines(rows, lang, nlp, known_terms)
    tables = _tables(
        column,
        rows,
        pipeline,
        lang=lang,
        spans_key=spans_key,
        markup=markup,
        repairs=repairs,
        progress=progress,
    )
    columns: Columns = {name: [] for name in ("record", *rows.fields)}
    n_records = 0
    for table in tables:
        columns["record"] += table.per_row(range(n_records, n_records + len(table.results)))
        n_records += len(table.results)
        for name, values in table.columns.items():
            columns[name] += values
    if column.index is None:
        return column.table(columns, {"record": int, **rows.fields})
    columns["record"] = column.index.to_flat_index().take(columns["record"]).array
    return column.table(columns, rows.fields)


def count_terms(
    texts: Iterable[str | None],
    *,
    by: Iterable[Any] | None = None,
    lang: Lang = None,
    nlp: Language | None = None,
    spans_key: str | None = None,
    known_terms: Sequence[str] | None = None,
    parts: bool = False,
    markup: str = NO_MARKUP,
    repairs: bool = False,
    progress: bool = True,
) -> Any:
    """Count the terms of some texts. The arguments that are not listed are those of `extract`.

    Args:
        texts: A column of pandas, polars or Arrow, or any other iterable of strings.
        by: The group of each text, such as its rating. Missing values form one group.

    Returns:
        A table like that of `extract`, with a row per key, the most frequent first. `term` is
        the commonest spelling, `count` the number of occurrences, `records` the number of texts
        that have one, and `negated` the number of negated occurrences. With `by`, there is a row
        per key and `group`, and each group's most typical terms come first. Their `keyness` is
        the log-likelihood ratio against all other groups, negative where the term is rarer.
    """
    from .frames import Column

    rows, counts = rows_of("terms", parts=parts), TermCounts()
    column = Column(texts, "texts")
    tables = _tables(
        column,
        rows,
        _pipelines(rows, lang, nlp, known_terms),
        lang=lang,
        by=by,
        spans_key=spans_key,
        markup=markup,
        repairs=repairs,
        progress=progress,
    )
    for table in tables:
        try:
            counts.add(table, [record.fields.get("by") for _, record in table.results])
        except TypeError as error:
            raise ChunkerError(f"`by` must hold strings, numbers or tuples ({error}).") from None
    return column.table(*counts.table(has_groups=by is not None, has_languages=_is_mixed(lang)))
