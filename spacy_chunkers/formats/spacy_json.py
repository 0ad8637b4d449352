"""What `doc.to_json()` gives, a Doc per record."""

from typing import Any

from spacy.tokens import Doc

from ..errors import ChunkerError
from .annotations.doc_layers import with_gold_in_place
from .annotations.options import GoldOptions
from .annotations.reading import GoldItems, Reading, read_objects
from .inputs.source import Source
from .interface import Format, Rank

_READ = ("text", "tokens", "sents", "ents", "spans")


def _is_doc(record: dict[str, Any]) -> bool:
    """Prodigy's tokens have a text of their own, and its spans are a list."""
    tokens = record.get("tokens")
    first = tokens[0] if isinstance(tokens, list) and tokens else None
    has_tokens = (
        isinstance(first, dict) and {"id", "start", "end"} <= set(first) and "text" not in first
    )
    return has_tokens and "text" in record and not isinstance(record.get("spans"), list)


def _holds_gold(source: Source, options: GoldOptions) -> bool:
    return any(map(_is_doc, source.first_objects))


def _read_gold(source: Source, reading: Reading) -> GoldItems:
    def to_doc(record: dict[str, Any]) -> Doc:
        try:
            return Doc(reading.nlp.vocab).from_json({k: record[k] for k in _READ if k in record})
        except (ValueError, LookupError, TypeError, AttributeError, OverflowError) as error:
            raise ChunkerError(
                f"spaCy cannot make a Doc of the record ({error!r:.200}). Write it with "
                "doc.to_json() again"
            ) from None

    return with_gold_in_place(source, read_objects(source.json_values(), to_doc), reading)


FORMAT = Format(
    name="spacy-json",
    read_gold=_read_gold,
    holds_gold=_holds_gold,
    rank=Rank.BY_OWN_FIELDS,
    has_real_text=True,
)
