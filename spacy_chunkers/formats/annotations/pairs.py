"""spaCy's classic training pairs: a text, and an object with its `entities`."""

from collections.abc import Iterable, Iterator
from typing import Any

from spacy.language import Language
from spacy.tokens import Doc

from ...errors import ChunkerError
from ...pipeline.reading.partial_gold import UNKNOWN, set_gold
from .marked import checked_span
from .offsets import doc_from_offsets
from .options import GoldOptions
from .reading import DASH_LABEL, Annotated, GoldItems, Reading
from .tags import TagError, count_dash_labels, read_column


def is_pair(item: Any) -> bool:
    is_two = isinstance(item, list | tuple) and len(item) == 2
    return is_two and isinstance(item[0], str) and isinstance(item[1], dict)


def _tagged(text: str, tags: list[str], reading: Reading) -> Doc:
    """For a BILUO tag per token, in place of offsets."""
    doc = reading.nlp.make_doc(text)
    if len(tags) != len(doc):
        raise ChunkerError(
            f"there are {len(doc)} tokens and {len(tags)} tags. Use one tag per token"
        )
    try:
        set_gold(doc, reading.options.spans_key, read_column(tags))
        reading.note(DASH_LABEL, count_dash_labels(tags))
    except TagError as error:
        raise ChunkerError(
            f"{tags[error.row]!r} is not a tag. Use O, - or one such as B-NP"
        ) from None
    return doc


def _to_doc(text: str, annotations: dict[str, Any], reading: Reading) -> Doc:
    groups = annotations.get("spans")
    layers = {**annotations, **(groups if isinstance(groups, dict) else {})}
    options = reading.options
    names = [options.gold_key] if options.gold_key else [options.spans_key, "entities", "sc"]
    items = next((layers[name] for name in names if name in layers), None)
    if not isinstance(items, list | tuple):
        raise ChunkerError(
            f"no list of spans under {' or '.join(names)}, among {list(layers)}. Name its field "
            "with --gold-key, and give a text that has no spans an empty list"
        )
    if items and all(item is None or isinstance(item, str) for item in items):
        return _tagged(text, [item or UNKNOWN for item in items], reading)
    for item in items:
        if not isinstance(item, list | tuple) or len(item) < 3:
            raise ChunkerError(f"{item!r:.60} is not a span. Write it as [start, end, label]")
    return doc_from_offsets(text, [checked_span(*item[:3]) for item in items], reading)


def read_pairs(items: Iterable[tuple[str, Any]], reading: Reading) -> GoldItems:
    """Each item comes with its place."""
    for place, item in items:
        if item is None:
            reading.note("null record(s) were left out, as not yet annotated")
        elif not is_pair(item):
            yield ChunkerError(
                f'{place}: the record is not a pair. Write it as [text, {{"entities": [...]}}].'
            )
        else:
            try:
                yield Annotated(place, _to_doc(item[0], item[1], reading))
            except ChunkerError as error:
                yield ChunkerError(f"{place}: {error}.")


def docs_of_pairs(items: Iterable[Any], nlp: Language, spans_key: str) -> Iterator[Any]:
    """For a chunker's `fit`. What is not a pair stays as it is."""
    reading = Reading(nlp, GoldOptions(spans_key=spans_key))
    for number, item in enumerate(items, 1):
        if item is not None and not is_pair(item):
            yield item
            continue
        for result in read_pairs([(f"Training pair {number}", item)], reading):
            if isinstance(result, ChunkerError):
                raise result
            reading.losses.end_text(result.place, len(result.doc.spans[spans_key]))
            yield result.doc
    reading.warn_of_notes()
