"""Finding the gold in Docs that hold it in `doc.ents`, or in a group of another name."""

from collections.abc import Iterable, Sequence

from spacy.tokens import Doc, Span

from ...pipeline.noun_chunks import NOUN_GROUP
from ...pipeline.reading.partial_gold import rejected_key, runs, unknown_key
from ..inputs.source import Source
from .reading import Annotated, GoldItems, Reading

ENTITIES = "ents"


def layers_of(docs: Iterable[Doc]) -> list[str]:
    """The span groups that are not empty in all Docs, and `ents` if some have entities."""
    found: dict[str, None] = {}
    for doc in docs:
        derived = [group.attrs.get(NOUN_GROUP) for group in doc.spans.values()]
        derived += [*map(unknown_key, doc.spans), *map(rejected_key, doc.spans)]
        found |= dict.fromkeys(
            key for key, group in doc.spans.items() if group and key not in derived
        )
        if ENTITIES not in found and doc.ents:
            found[ENTITIES] = None
    return list(found)


def copy_gold(doc: Doc, layers: Sequence[str], key: str) -> bool:
    """Returns whether any of the layers is set. Tokens that `doc.ents` leaves open are unknown."""
    spans: list[Span] = []
    unknown: list[Span] = []
    rejected: list[Span] = []
    is_set = False
    for name in layers:
        if name in doc.spans:
            spans += doc.spans[name]
            unknown += doc.spans.get(unknown_key(name), ())
            rejected += doc.spans.get(rejected_key(name), ())
        elif name == ENTITIES and doc.has_annotation("ENT_IOB"):
            spans += doc.ents
            is_missing = ~doc.to_array(["ENT_IOB", "IS_SPACE"]).any(axis=1)
            unknown += [Span(doc, *found) for found in runs(is_missing)]
        else:
            continue
        is_set = True
    for name, group in ((key, spans), (unknown_key(key), unknown), (rejected_key(key), rejected)):
        if group or (is_set and name == key):
            doc.spans[name] = group
        else:
            doc.spans.pop(name, None)
    return is_set


def with_gold_in_place(source: Source, items: GoldItems, reading: Reading) -> GoldItems:
    """Unless told otherwise, gold stays where it is if the pipeline looks for it there."""
    everything, options = list(items), reading.options
    docs = [item.doc for item in everything if isinstance(item, Annotated)]
    layers = layers_of(docs)
    keys = [options.spans_key, *(getattr(pipe, "key", None) for _, pipe in reading.nlp.pipeline)]
    if options.gold_key:
        chosen = options.gold_key.split(",")
    elif not layers or any(key in doc.spans for doc in docs for key in keys):
        chosen = []
    elif len(layers) > 1:  # a tagger can still learn from them
        chosen = []
        reading.note(f"file(s) have spans in {layers}: name the gold with --gold-key (gold_key=)")
    else:
        chosen = reading.choose_layers(source, layers, "places")
    for doc in docs if chosen else ():
        if not copy_gold(doc, chosen, options.spans_key):
            reading.note(
                f"Doc(s) count as unannotated, because {' and '.join(chosen)} is not set on them"
            )
    yield from everything
