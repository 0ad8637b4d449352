"""`extract` and `count_terms`: from a column of texts to a table."""

import os
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache, partial
from itertools import islice, repeat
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
from .pipelines import KeptPipeline, fast_blank, known_code

if TYPE_CHECKING:
    from .frames import Column

_ENGLISH = bundles.load(bundles.DEFAULT)
#: The progress bar appears once a run has taken this many seconds.
_PROGRESS_DELAY = 3.0
#: The longest text that spaCy's tokenizer takes. Its lower default protects its own models.
_LONGEST_TEXT = 2**30 - 1
_NO_VALUE = object()


def _make_pipeline(lang: str, finds_phrases: bool, known_terms: tuple[str, ...]) -> Language:
    languages = _ENGLISH.languages if finds_phrases else bundles.all_languages()
    if lang not in languages:
        what = "phrases, triples and facts" if finds_phrases else "chunks and terms"
        raise ChunkerError(
            f"There is no bundled model for {what} in the language {lang!r}. Set lang to one of: "
            f"{', '.join(languages)}. For chunks and terms, you can also pass your own `nlp`."
        )
    nlp = fast_blank(lang, is_for_tables=not finds_phrases)
    nlp.max_length = _LONGEST_TEXT
    if finds_phrases:
        nlp.add_pipe(_ENGLISH.phrases)
    else:
        nlp.add_pipe("pretrained_chunker", config={"known_terms": list(known_terms) or None})
    return nlp


@lru_cache(maxsize=8)
def _own_pipeline(lang: str, finds_phrases: bool, known_terms: tuple[str, ...]) -> KeptPipeline:
    return KeptPipeline(partial(_make_pipeline, lang, finds_phrases, known_terms))


if hasattr(os, "register_at_fork"):  # another thread may hold a pipeline's lock at the fork
    os.register_at_fork(after_in_child=_own_pipeline.cache_clear)


def _pipeline(
    rows: Rows, lang: str | None, nlp: Language | None, known_terms: Sequence[str] | None
) -> KeptPipeline:
    if isinstance(known_terms, str) or (known_terms and (nlp is not None or rows.finds_phrases)):
        raise ChunkerError(
            "known_terms takes a list of strings, for the chunks, noun chunks or terms of the "
            "bundled model. With your own `nlp`, put it in the config of the chunker."
        )
    if nlp is None:
        code = known_code(lang or _ENGLISH.languages[0])
        return _own_pipeline(code, rows.finds_phrases, tuple(known_terms or ()))
    if not isinstance(nlp, Language):
        raise ChunkerError(f"`nlp` is a {type(nlp).__name__}. Pass a pipeline from spacy.load.")
    if lang is not None and known_code(lang) != nlp.lang:
        raise ChunkerError(f"`nlp` is for {nlp.lang!r}, but `lang` is {lang!r}. Remove `lang`.")
    return KeptPipeline(lambda: nlp, is_renewed=False)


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


def _raise(error: ChunkerError) -> NoReturn:
    raise error


def _tables(
    texts: "Column",
    rows: Rows,
    pipeline: KeptPipeline,
    *,
    spans_key: str | None,
    markup: str,
    repairs: bool,
    progress: bool,
) -> Iterator[Table]:
    check_choice("markup", markup, MARKUPS)
    key = _spans_key(pipeline(), rows, spans_key)
    chunking = Chunking(pipeline=pipeline, spans_key=key, repairs=repairs, report=_raise)
    with tqdm(
        total=texts.length, unit="text", delay=_PROGRESS_DELAY, leave=False, disable=not progress
    ) as bar:
        for table in chunking.tables(_records(texts, markup), rows):
            yield table
            bar.update(len(table.results))


def extract(
    texts: Iterable[str | None],
    kind: str = "chunks",
    *,
    lang: str | None = None,
    nlp: Language | None = None,
    spans_key: str | None = None,
    known_terms: Sequence[str] | None = None,
    parts: bool = False,
    split_lists: bool = False,
    markup: str = NO_MARKUP,
    repairs: bool = False,
    progress: bool = True,
) -> Any:
    """Return a table with a row for each chunk, term or fact of some texts.

    Args:
        texts: A column of pandas, polars or Arrow, or any other iterable of strings. Missing
            values and empty strings give no rows.
        kind: "chunks", "noun_chunks", "terms", "phrases", "triples" or "facts".
        lang: The language of the texts. The default is English, or the language of `nlp`.
        nlp: Your own pipeline with a chunker. Without it, a bundled model is loaded once.
        spans_key: Which chunker of `nlp` to read. The default is the last one.
        known_terms: Terms that must each lie whole inside one noun phrase.
        parts: For terms, whether to add the shorter runs of noun phrases within each.
        split_lists: For facts, whether to give each item of a list its own row.
        markup: The markup of the texts, as for `chunk_document`.
        repairs: Whether to repair the texts first, as `chunk_document` does.
        progress: Whether a long run shows a progress bar.

    Returns:
        A table of the column's own library, or else a dict of lists. Its first column, `record`,
        is the position of the row's text, or its label in a pandas index.
    """
    from .frames import Column

    rows = rows_of(kind, parts=parts, split_lists=split_lists)
    if (parts and kind != "terms") or (split_lists and kind != "facts"):
        raise ChunkerError(f"`parts` is for terms and `split_lists` for facts, not for {kind}.")
    column, pipeline = Column(texts, "texts"), _pipeline(rows, lang, nlp, known_terms)
    tables = _tables(
        column,
        rows,
        pipeline,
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
    lang: str | None = None,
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
    from .frames import Column, is_missing

    rows, column = rows_of("terms", parts=parts), Column(texts, "texts")
    values: Iterator[Any] = repeat(None)
    if by is not None:
        grouping = Column(by, "by").aligned_with(column, "by")
        if None not in (grouping.length, column.length) and grouping.length != column.length:
            raise _wrong_length()
        values = (None if is_missing(value) else value for value in grouping)
    pipeline, counts = _pipeline(rows, lang, nlp, known_terms), TermCounts()
    tables = _tables(
        column,
        rows,
        pipeline,
        spans_key=spans_key,
        markup=markup,
        repairs=repairs,
        progress=progress,
    )
    for table in tables:
        groups = list(islice(values, len(table.results)))
        if len(groups) < len(table.results):
            raise _wrong_length()
        try:
            counts.add(table, groups)
        except TypeError as error:
            raise ChunkerError(f"`by` must hold strings, numbers or tuples ({error}).") from None
    if by is not None and next(values, _NO_VALUE) is not _NO_VALUE:
        raise _wrong_length()
    return column.table(*counts.table(has_groups=by is not None))


def _wrong_length() -> ChunkerError:
    return ChunkerError("`by` and `texts` differ in length. Pass one group for each text.")
