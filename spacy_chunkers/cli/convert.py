"""`spacy-chunkers convert`."""

from collections import Counter
from pathlib import Path
from typing import Annotated

import typer
from wasabi import msg

from ..corpus import running_text
from ..corpus.docbin import SUFFIX, write_docbin
from ..errors import ChunkerError
from .common import Columns, Encoding, SkipBad, blank_pipeline, load_gold


def convert(
    source: Annotated[Path, typer.Argument(metavar="IN", help="A CoNLL file or a folder of them.")],
    output: Annotated[Path, typer.Argument(metavar="OUT.spacy", help="The DocBin to write.")],
    columns: Columns = None,
    retokenize: Annotated[
        str | None,
        typer.Option(metavar="LANG", help="Rebuild natural text, on this language's tokens."),
    ] = None,
    replace: Annotated[
        list[str] | None,
        typer.Option(metavar="OLD=NEW", help="Replace text in words and tags, such as COMMA=,"),
    ] = None,
    encoding: Encoding = None,
    skip_bad: SkipBad = False,
) -> None:
    """Convert CoNLL to a DocBin with the gold in doc.spans."""
    if output.suffix != SUFFIX:
        raise ChunkerError(f"The output {output} must be a file whose name ends in {SUFFIX}.")
    pairs = [entry.partition("=") for entry in replace or []]
    if not all(old and new for old, _, new in pairs):
        raise ChunkerError(f"--replace takes OLD=NEW with both parts, not {replace}.")
    nlp = blank_pipeline(retokenize or "xx")
    options = {"columns": columns, "encoding": encoding, "skip_bad": skip_bad}
    docs = load_gold(source, nlp.vocab, replace={old: new for old, _, new in pairs}, **options)
    if retokenize:
        docs = [running_text.retokenize(running_text.detokenize(doc), nlp) for doc in docs]
    write_docbin(docs, output)
    counts: Counter[str] = Counter()
    for doc in docs:
        counts.update({key: len(group) for key, group in doc.spans.items()})
    spans = "".join(f", {count:,} spans in '{key}'" for key, count in counts.items())
    msg.good(f"Wrote {len(docs):,} Docs to {output}: {sum(map(len, docs)):,} tokens{spans}")
