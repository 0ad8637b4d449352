"""`spacy-chunkers evaluate`."""

import sys
from collections import Counter
from pathlib import Path
from typing import Annotated, Any

import srsly
import typer
from spacy.tokens import Doc
from wasabi import msg

from ..errors import ChunkerError
from ..formats.annotations.reading import plain_label
from ..gold.corpus import make_example
from ..pipeline.span_writer import SpanWriter
from ..storage import atomic_write
from .common import Encoding, Lang, Settings, load_pipeline, needed_inputs, span_writers, spans_keys
from .error_report import error_report
from .gold import (
    Columns,
    GoldFormat,
    GoldKey,
    Overlaps,
    SkipBad,
    TagNames,
    TextKey,
    gold_options,
    load_gold,
)


def evaluate(
    context: typer.Context,
    model: Annotated[
        str,
        typer.Argument(
            help="A pipeline's folder or name, pretrained_chunker or transformer_chunker."
        ),
    ],
    data: Annotated[Path, typer.Argument(help="Gold data: a file or a folder.")],
    output: Annotated[Path | None, typer.Option(help="Also write the scores as JSON.")] = None,
    columns: Columns = None,
    encoding: Encoding = None,
    skip_bad: SkipBad = False,
    errors: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE.html", help="Also write an HTML page with the sentences that have errors."
        ),
    ] = None,
    format: GoldFormat = None,
    retokenize: Annotated[
        bool,
        typer.Option(
            "--retokenize",
            help="Score on spaCy's tokens of the natural text, not on the gold tokens.",
        ),
    ] = False,
    settings: Settings = None,
    text_key: TextKey = "text",
    gold_key: GoldKey = None,
    tag_names: TagNames = None,
    lang: Lang = None,
    overlaps: Overlaps = None,
) -> None:
    """Score a pipeline as conlleval does: on the gold's tokens, or else on its raw text."""
    nlp = load_pipeline(model, settings, lang=lang)
    keys = [pipe.key for pipe in span_writers(nlp)]
    default_key = (spans_keys(nlp) or ["chunks"])[-1]
    docs = load_gold(data, nlp, gold_options(context, spans_key=default_key))
    for writer in span_writers(nlp):
        _warn_of_other_labels(writer, docs)
    inputs = needed_inputs(nlp)
    examples = [make_example(doc, inputs) for doc in docs]
    scores = nlp.evaluate(examples)
    scored = [key for key in keys if scores.get(f"spans_{key}_per_type")]
    if not scored and (keys or scores.get("tag_acc") is None):
        present = sorted({key for doc in docs for key in doc.spans})
        raise ChunkerError(
            f"Nothing to score: the pipeline writes the spans keys {keys}, and {data} has gold "
            f"under {present}. Name the columns with --columns so that they match."
        )
    for key in scored:
        _print_table(key, scores, docs)
    if scores.get("tag_acc") is not None:
        print(f"Tag accuracy: {100 * scores['tag_acc']:.2f}")
    if output is not None:
        with atomic_write(output) as file:
            file.write(srsly.json_dumps(scores, indent=2).encode())
    if errors is not None:
        if not scored:
            raise ChunkerError(f"--errors compares chunks, and {model} has no chunker. Remove it.")
        predicted = nlp.pipe(example.predicted for example in examples)
        chunker = next(pipe for pipe in reversed(span_writers(nlp)) if pipe.key in scored)
        labels = chunker.scored_labels(docs)
        page = error_report(zip(docs, predicted, strict=True), chunker.key, labels)
        with atomic_write(errors) as file:
            file.write(page.encode())


def _warn_of_other_labels(writer: SpanWriter, docs: list[Doc]) -> None:
    """A label that is merely missing from the model or from the gold is not a sign of a mistake."""
    gold = {span.label_ for doc in docs for span in doc.spans.get(writer.key, ())}
    own = set(writer.learner.labels)
    is_respelled = not {*map(plain_label, gold - own)}.isdisjoint(map(plain_label, own))
    if gold and (is_respelled or gold.isdisjoint(own)):
        print(
            f"Warning: the labels differ. The gold has {sorted(gold - own)}, which the model "
            f"lacks. The model has {sorted(own)}. Labels match only if they are spelled the same, "
            "so rename the gold labels.",
            file=sys.stderr,
        )


def _print_table(key: str, scores: dict[str, Any], docs: list[Doc]) -> None:
    counts = Counter(span.label_ for doc in docs for span in doc.spans.get(key, ()))
    per_type = scores[f"spans_{key}_per_type"]
    overall = {name: scores[f"spans_{key}_{name}"] for name in "prf"}
    lines = [(label, figures, counts[label]) for label, figures in per_type.items()]
    lines.append(("all", overall, sum(counts[label] for label in per_type)))
    rows = [(label, *(f"{100 * of[name]:.2f}" for name in "prf"), n) for label, of, n in lines]
    header = (key, "precision", "recall", "F1", "gold")
    msg.table(rows, header=header, divider=True, aligns=("l", "r", "r", "r", "r"))
