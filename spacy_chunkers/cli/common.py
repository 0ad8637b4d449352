"""Loading pipelines, and the options that several commands share."""

import json
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import Annotated, Any

import spacy
import typer
from spacy.language import Language
from spacy.util import dot_to_dict
from thinc.api import ConfigValidationError

from .. import bundles
from ..errors import ChunkerError
from ..features.attributes import EXTENSION_PREFIX, SPANS_PREFIX
from ..formats.inputs.source import Source
from ..pipeline.chunker import Chunker
from ..pipeline.component import Component
from ..pipeline.declarations import requirement
from ..pipeline.phrase_finder import PhraseFinder
from ..pipeline.span_writer import SpanWriter
from ..pipeline.tokenizer import blank, with_larger_cache
from ..tables.languages import DEFAULT_LANG
from ..tables.pipelines import fast_blank, known_code

_BUNDLE = bundles.load(bundles.DEFAULT)
PHRASES = _BUNDLE.phrases
TRANSFORMER = "transformer_chunker"
#: The factories that can stand for a whole pipeline. The first is the default.
BUNDLED = ("pretrained_chunker", _BUNDLE.chunker, TRANSFORMER)

Encoding = Annotated[
    str | None, typer.Option(help="The encoding of files that are neither UTF-8 nor UTF-16.")
]
Lang = Annotated[
    str | None,
    typer.Option(
        help=f"For {BUNDLED[0]}: {', '.join(bundles.all_languages())}. The default is en."
    ),
]
Settings = Annotated[
    list[str] | None,
    typer.Option(
        "--set",
        metavar="KEY=VALUE",
        help="A setting of the chunker, such as possessives=join. Can be repeated.",
    ),
]
Model = Annotated[
    str, typer.Option(help=f"A pipeline's folder or name, or {TRANSFORMER} for higher accuracy.")
]
Parts = Annotated[
    bool,
    typer.Option("--parts", help="Also take the shorter runs of noun phrases within each term."),
]
KnownTerms = Annotated[
    Path | None,
    typer.Option(
        metavar="FILE", help="A file with one term per line. Each stays whole in one noun phrase."
    ),
]


def known_terms_setting(path: Path | None, encoding: str | None) -> list[str]:
    """The option --known-terms, as an entry of --set."""
    if path is None:
        return []
    terms = [line.strip() for line in Source(path, encoding).checked_lines() if line.strip()]
    return [f"known_terms={json.dumps(terms)}"]


def parse_settings(entries: Sequence[str] | None) -> dict[str, Any]:
    """A value is JSON, or else a string."""
    values = {}
    for key, equals, text in (entry.partition("=") for entry in entries or ()):
        if not key or not equals:
            raise ChunkerError(f"--set takes KEY=VALUE, such as model.epochs=5, not {key!r}.")
        try:
            values[key] = json.loads(text)
        except ValueError:
            values[key] = text
    return values


def wrong_settings(name: str, error: ConfigValidationError) -> ChunkerError:
    return ChunkerError(f"{name} does not take these settings. Check the --set options.{error}")


def load_pipeline(
    model: str,
    settings: Sequence[str] | None = None,
    spans_key: str | None = None,
    *,
    finds_phrases: bool = False,
    lang: str | None = None,
    is_for_tables: bool = False,
) -> Language:
    """The settings go to the component that `writer_for` gives.

    With `finds_phrases`, a pipeline that has no `english_phrases` gets one at its end.
    """
    values = dot_to_dict(parse_settings(settings))
    is_saved = spacy.util.is_package(model) or (Path(model) / "meta.json").exists()
    if model not in BUNDLED and not is_saved:
        raise ChunkerError(
            f"{model} is not a spaCy pipeline. Pass {BUNDLED[0]}, an installed pipeline's name, "
            "or a saved pipeline's folder, such as model-best in the output of training."
        )
    try:
        if model in BUNDLED:
            make = partial(fast_blank, is_for_tables=is_for_tables)
            nlp = blank_pipeline(lang or DEFAULT_LANG, make)
        else:
            nlp = _load(model, lang)
        if finds_phrases and not _of_kind(nlp, PhraseFinder):
            _add_phrases(nlp, model, values)
        elif model in BUNDLED:
            nlp.add_pipe(model, config=values)
        elif values:
            name = writer_for(nlp, spans_key, model, finds_phrases).name
            nlp = spacy.load(model, config={"components": {name: values}})
        return with_larger_cache(nlp)
    except ConfigValidationError as error:
        if not values:
            raise
        raise wrong_settings(PHRASES if finds_phrases else model, error) from None


def _load(model: str, lang: str | None) -> Language:
    nlp = spacy.load(model)
    if lang is not None and known_code(lang) != nlp.lang:
        raise ChunkerError(
            f"{model} is for {nlp.lang!r}, but --lang is {lang!r}. Remove --lang or --model."
        )
    return nlp


def _add_phrases(nlp: Language, model: str, config: dict[str, Any]) -> None:
    if model == TRANSFORMER:
        raise ChunkerError(
            f"{TRANSFORMER} finds chunks and terms. Phrases, triples, facts and edges come from "
            f"{PHRASES}, which has no transformer. Remove --model."
        )
    if nlp.lang not in (*_BUNDLE.languages, "xx"):
        option = "--lang" if model in BUNDLED else "--model"
        raise ChunkerError(
            f"Phrases, facts and triples are for {_BUNDLE.name.title()}, but {option} selects "
            f"{nlp.lang!r}. Remove {option}, or --phrases, --facts and --triples."
        )
    nlp.add_pipe(PHRASES, config=config)


def blank_pipeline(lang: str, make: Callable[[str], Language] = blank) -> Language:
    try:
        return with_larger_cache(make(known_code(lang)))
    except ImportError as error:
        raise ChunkerError(
            f"spaCy cannot load the language {lang!r}. The languages with a bundled model are: "
            f"{', '.join(bundles.all_languages())}. To train a model for another language, pass "
            f"spaCy's code for it. ({error})"
        ) from None


def _of_kind(nlp: Language, kind: Any) -> list[Any]:
    return [pipe for _, pipe in nlp.pipeline if isinstance(pipe, kind)]


def span_writers(nlp: Language) -> list[SpanWriter]:
    return _of_kind(nlp, SpanWriter)


def spans_keys(nlp: Language) -> list[str]:
    """Those of the chunkers."""
    return [chunker.key for chunker in _of_kind(nlp, Chunker)]


def writer_for(nlp: Language, spans_key: str | None, model: str, finds_phrases: bool) -> SpanWriter:
    """The chunker, or the `english_phrases`, that writes `spans_key`, or else the last one."""
    pipes = _of_kind(nlp, PhraseFinder if finds_phrases else Chunker)
    matching = [pipe for pipe in pipes if spans_key in (None, pipe.key)]
    keys = [pipe.key for pipe in pipes]
    if not matching and finds_phrases:
        raise ChunkerError(f"The phrases are under the spans keys {keys}. Remove --spans-key.")
    if not matching:
        raise ChunkerError(
            f"The chunkers of {model} write the spans keys {keys}. Pass a pipeline with a "
            "chunker, and one of its keys as --spans-key. For whole phrases, pass --phrases."
        )
    return matching[-1]


def needed_inputs(nlp: Language) -> list[str]:
    """The annotations that our components read and no earlier component writes."""
    needed: list[str] = []
    written: set[str] = set()
    for name, pipe in nlp.pipeline:
        if isinstance(pipe, Component):
            wanted = [a for a in pipe.learner.inputs if requirement(a) and a not in written]
            named = (SPANS_PREFIX, EXTENSION_PREFIX)
            needed += [a if a.startswith(named) else a.upper() for a in wanted]
        written |= {target.removeprefix("token.") for target in nlp.get_pipe_meta(name).assigns}
        if "doc.ents" in written:
            written |= {"ent_type", "ent_iob"}
        if isinstance(pipe, Chunker):
            written.add(SPANS_PREFIX + pipe.key)
    return list(dict.fromkeys(needed))
