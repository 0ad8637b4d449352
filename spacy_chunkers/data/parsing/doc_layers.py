"""Finding the gold in Docs that hold it in `doc.ents`, or in a group of another name."""

from collections.abc import Iterable, Sequence

from spacy.tokens import Doc

from ...pipeline.noun_chunks import NOUN_GROUP
from .reading import Annotated, GoldItems, Reading
from .source import Source

ENTITIES = "ents"


def layers_of(docs: Iterable[Doc]) -> list[str]:
    """The span groups that are not empty in all Docs, and `ents` if some have entities."""
    found: dict[str, None] = {}
    for doc in docs:
        derived = [group.attrs.get(NOUN_GROUP) for group in doc.spans.values()]
        found |= dict.fromkeys(
            key for key, group in doc.spans.items() if group and key not in derived
        )
        if ENTITIES not in found and doc.ents:
            found[ENTITIES] = None
    return list(found)


def _copy_gold(doc: Doc, layers: Sequence[str], reading: Reading) -> None:
    groups = [
        list(doc.spans[name]) if name in doc.spans else list(doc.ents)
        for name in layers
        if name in doc.spans or (name == ENTITIES and doc.has_annotation("ENT_IOB"))
    ]
    key = reading.options.spans_key
    if groups:
        doc.spans[key] = [span for group in groups for span in group]
    else:
        doc.spans.pop(key, None)
        reading.note(
            f"Doc(s) count as unannotated, since {' and '.join(layers)} is not set on them"
        )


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
        _copy_gold(doc, chosen, reading)
    yield from everything
