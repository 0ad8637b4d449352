"""GLiNER's JSON: `tokenized_text`, and under `ner` lists of a first word, a last and a label."""

from typing import Any

from spacy.tokens import Doc, Span

from ..errors import ChunkerError
from ..pipeline.reading.partial_gold import SKIPPED, UNKNOWN, add_unknown, set_gold
from .annotations.options import GoldOptions
from .annotations.reading import DASH_LABEL, GoldItems, Reading, read_objects
from .inputs.source import Source
from .interface import Format, Rank

_WORDS, _SPANS = "tokenized_text", "ner"


def _holds_gold(source: Source, options: GoldOptions) -> bool:
    return any(_WORDS in record and _SPANS in record for record in source.first_objects)


def _is_span(item: Any, n_words: int) -> bool:
    if not isinstance(item, list) or list(map(type, item)) != [int, int, str]:
        return False
    return 0 <= item[0] <= item[1] < n_words and bool(item[2].strip())


def _read_gold(source: Source, reading: Reading) -> GoldItems:
    options = reading.options

    def to_doc(record: dict[str, Any]) -> Doc:
        words, items = record.get(_WORDS), record.get(options.gold_key or _SPANS)
        has_words = isinstance(words, list) and all(isinstance(w, str) and w for w in words)
        if not has_words or not isinstance(items, list):
            raise ChunkerError(
                f"it needs a list of words under {_WORDS!r}, none of them empty, and a list of "
                f"spans under {options.gold_key or _SPANS!r}. Fix it"
            )
        doc, spans = Doc(reading.nlp.vocab, words=words), set()
        for item in items:
            if _is_span(item, len(doc)):
                spans.add((item[0], item[1] + 1, item[2].strip()))
                continue
            fault = (
                f"{item!r:.60} is not a span of its {len(doc)} words. Write it as [first, last, "
                "label], counting from 0"
            )
            if not options.skip_bad:
                raise ChunkerError(fault)
            reading.losses.add_span("do not fit their words", fault)
            add_unknown(doc, options.spans_key, [Span(doc, 0, len(doc), SKIPPED)])
        reading.note(DASH_LABEL, sum(label == UNKNOWN for _, _, label in spans))
        set_gold(doc, options.spans_key, sorted(spans, key=lambda span: (span[0], -span[1], span)))
        return doc

    return read_objects(source.json_values(), to_doc)


FORMAT = Format(
    name="gliner", read_gold=_read_gold, holds_gold=_holds_gold, rank=Rank.BY_OWN_FIELDS
)
