"""`spacy-chunkers convert`."""

import sys
from collections import Counter
from pathlib import Path
from typing import Annotated

import typer
from wasabi import msg

from ..errors import ChunkerError
from ..formats.annotations.doc_layers import layers_of
from ..formats.docbin import SUFFIX, write_docbin
from ..gold.no_spans import no_spans_message
from .common import DEFAULT_LANG, Encoding, blank_pipeline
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


def convert(
    context: typer.Context,
    source: Annotated[Path, typer.Argument(metavar="IN", help="Gold data: a file or a folder.")],
    output: Annotated[Path, typer.Argument(metavar="OUT.spacy", help="The DocBin to write.")],
    columns: Columns = None,
    retokenize: Annotated[
        str | None,
        typer.Option(
            metavar="LANG",
            help="Rebuild the natural text, and tokenize it with this language's tokenizer.",
        ),
    ] = None,
    replace: Annotated[
        list[str] | None,
        typer.Option(metavar="OLD=NEW", help="Replace text in words and tags, such as COMMA=,"),
    ] = None,
    encoding: Encoding = None,
    skip_bad: SkipBad = False,
    format: GoldFormat = None,
    lang: Annotated[
        str, typer.Option(help="The language whose tokenizer is used for raw text.")
    ] = DEFAULT_LANG,
    spans_key: Annotated[str, typer.Option(help="The span group to write.")] = "chunks",
    nested: Annotated[
        bool, typer.Option("--nested", help="Allow spans that are given by offsets to overlap.")
    ] = False,
    text_key: TextKey = "text",
    gold_key: GoldKey = None,
    tag_names: TagNames = None,
    overlaps: Overlaps = None,
) -> None:
    """Convert labelled data to a DocBin with the gold in doc.spans."""
    if output.suffix != SUFFIX:
        raise ChunkerError(f"The output {output} must be a file whose name ends in {SUFFIX}.")
    pairs = [entry.partition("=") for entry in replace or []]
    if not all(old and new for old, _, new in pairs):
        raise ChunkerError(f"--replace takes OLD=NEW with both parts, not {replace}.")
    options = gold_options(
        context,
        nested=nested or None,
        retokenize=retokenize is not None,
        replace={old: new for old, _, new in pairs},
    )
    docs = load_gold(source, blank_pipeline(retokenize or lang), options)
    names_its_groups = columns is not None and layers_of(docs)
    if not names_its_groups and (message := no_spans_message(source, docs, options)):
        print(f"Warning: {message}", file=sys.stderr)
    write_docbin(docs, output)
    counts: Counter[str] = Counter()
    for doc in docs:
        counts.update({key: len(group) for key, group in doc.spans.items()})
    spans = "".join(f", {count:,} spans in '{key}'" for key, count in counts.items())
    msg.good(f"Wrote {len(docs):,} Docs to {output}: {sum(map(len, docs)):,} tokens{spans}")
