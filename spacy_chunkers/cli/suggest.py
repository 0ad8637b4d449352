"""`spacy-chunkers suggest`."""

import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Annotated

import typer
from spacy.language import Language
from spacy.tokens import Doc
from tqdm import tqdm

from .. import formats
from ..active_learning.suggest import choose, key_for
from ..active_learning.term_marker import DEFAULT_LABEL
from ..documents.document import NO_MARKUP, Document, read_prose, to_doc
from ..documents.page import BLOCK_BREAK
from ..errors import ChunkerError
from ..formats.annotations.options import GoldOptions
from ..formats.inputs.records import Record, Records
from ..gold.term_lists import read_terms
from ..storage import atomic_write
from .common import DEFAULT_LANG, Encoding, Settings, blank_pipeline, load_pipeline, writer_for
from .gold import GoldKey, TagNames, load_gold
from .job import Tally
from .texts import (
    InputFormat,
    Inputs,
    Lines,
    MainContent,
    Markup,
    TextField,
    TextReader,
    check_not_an_input,
    sources_of,
)


def suggest(
    inputs: Inputs = None,
    model: Annotated[
        str | None,
        typer.Option(help="A pipeline's folder or name. Without one, diverse texts are chosen."),
    ] = None,
    count: Annotated[int, typer.Option(min=1, help="How many texts to pick.")] = 40,
    exclude: Annotated[
        list[Path] | None,
        typer.Option(
            metavar="GOLD", help="Gold data whose texts are already labelled. Can be repeated."
        ),
    ] = None,
    terms: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE", help="A file with one term per line. A label may follow after a tab."
        ),
    ] = None,
    label: Annotated[
        str, typer.Option(help="The label for terms that have no label.")
    ] = DEFAULT_LABEL,
    format: Annotated[str, typer.Option(help=", ".join(formats.writers()))] = "jsonl",
    output: Annotated[
        Path | None, typer.Option(help="The output file. The default is standard output.")
    ] = None,
    lang: Annotated[
        str | None, typer.Option(help="The language, if no saved model is used. The default is en.")
    ] = None,
    spans_key: Annotated[
        str | None,
        typer.Option(help="The span group to write. The default is that of the last chunker."),
    ] = None,
    settings: Settings = None,
    lines: Lines = False,
    text_key: TextField = None,
    input_format: InputFormat = None,
    markup: Markup = None,
    main_content: MainContent = False,
    encoding: Encoding = None,
    gold_key: GoldKey = None,
    tag_names: TagNames = None,
) -> None:
    """Pick the texts that are most worth labelling, and mark guesses or terms in them."""
    writer, sources = formats.named(format, formats.writers(), "--format"), sources_of(inputs)
    if output is not None:
        check_not_an_input(output, [*sources, *(exclude or ()), terms or ""])
    elif writer.is_binary and sys.stdout.isatty():
        raise ChunkerError(f"{writer.name} is binary. Pass --output, or redirect it to a file.")
    if model is not None:
        nlp = load_pipeline(model, settings, spans_key, lang=lang)
        writer_for(nlp, spans_key, model, finds_phrases=False)
    elif settings:
        raise ChunkerError("--set changes a model. Pass --model, or remove --set.")
    else:
        nlp = blank_pipeline(lang or DEFAULT_LANG)
    key = key_for(nlp, spans_key)
    options = GoldOptions(
        spans_key=key,
        encoding=encoding,
        skip_bad=True,
        nested=True,
        gold_key=gold_key,
        tag_names=tag_names,
        with_unannotated=True,
    )
    reader = TextReader(
        format=input_format,
        markup=markup,
        encoding=encoding,
        lines=lines,
        text_key=text_key,
        main_content=main_content,
    )
    tally = Tally(lambda fault: tqdm.write(fault, file=sys.stderr))
    docs = _docs(reader.read(sources, nlp.vocab, []), nlp, tally)
    chosen = choose(
        nlp,
        tqdm(docs, desc="Reading", unit="text", leave=False, disable=None),
        count,
        exclude=(doc for path in exclude or () for doc in load_gold(path, nlp, options)),
        terms=None if terms is None else read_terms(terms, nlp, label=label, encoding=encoding),
        spans_key=spans_key,
    )
    if not chosen:
        raise ChunkerError(
            f"Nothing to suggest among the {tally.n_texts:,} text(s) that could be read. Pass "
            "texts that are not in --exclude."
        )
    assert writer.write is not None
    pieces = writer.write(((Document.of(one.doc), one.context) for one in chosen), key)
    if output is None:
        sys.stdout.buffer.writelines(pieces)
        sys.stdout.buffer.flush()
    else:
        with atomic_write(output) as file:
            file.writelines(pieces)
    n_spans = sum(len(one.doc.spans[key]) for one in chosen)
    summary = (
        f"Picked {len(chosen):,} of {tally.n_texts:,} text(s), with {n_spans:,} span(s) marked."
    )
    print(summary, file=sys.stderr)
    tally.exit_if_faults()


def _docs(records: Records, nlp: Language, tally: Tally) -> Iterator[tuple[Doc, Record]]:
    for record in records:
        if isinstance(record, ChunkerError):
            tally.add_fault(record)
            continue
        try:
            docs = _texts_in(record, nlp)
        except ValueError as error:
            tally.add_fault(f"{record.place}: {error}")
            continue
        tally.n_texts += len(docs)
        yield from ((doc, record) for doc in docs)


def _texts_in(record: Record, nlp: Language) -> list[Doc]:
    """A whole page would be too much to label at once, so markup gives a text per block."""
    if isinstance(record.content, Document):
        return [record.content.doc]
    blocks = [record.content]
    if record.markup != NO_MARKUP:
        blocks = read_prose(record.content, record.markup, lang=nlp.lang).text.split(BLOCK_BREAK)
    return [to_doc(nlp, read_prose(text, repairs=False)) for text in blocks if text.strip()]
