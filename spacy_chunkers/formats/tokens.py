"""A list of tokens and a list of tags per JSON record, as Hugging Face datasets have them."""

from collections.abc import Sequence
from itertools import chain
from typing import Any

from spacy.tokens import Doc

from ..errors import ChunkerError
from .annotations.options import GoldOptions
from .annotations.reading import GoldItems, Reading, objects_in, read_objects
from .annotations.tag_names import tag_name
from .annotations.tagged_words import tagged_doc
from .annotations.tags import TagError, lack_prefixes
from .inputs.source import Source
from .interface import Format, Rank

_WORD_FIELDS = ("tokens", "words")
_TAG_FIELDS = ("chunk_tags", "ner_tags", "tags", "labels", "label", "chunks")
_POS_FIELDS = ("pos_tags", "pos", "upos")


def _list_under(record: dict[str, Any], names: Sequence[str]) -> list[Any] | None:
    """The first of these fields that is a list of plain values."""
    lists = (record[name] for name in names if isinstance(record.get(name), list))
    return next((items for items in lists if not any(map(_is_compound, items))), None)


def _is_compound(item: Any) -> bool:
    return isinstance(item, dict | list)


def _words_and_tags(record: dict[str, Any], options: GoldOptions) -> tuple[Any, Any]:
    own = (options.spans_key, f"{options.spans_key}_tags")
    tag_fields = [options.gold_key] if options.gold_key else (*own, *_TAG_FIELDS)
    return _list_under(record, (options.text_key, *_WORD_FIELDS)), _list_under(record, tag_fields)


def _holds_gold(source: Source, options: GoldOptions) -> bool:
    return any(all(_words_and_tags(record, options)) for record in source.first_objects)


def _read_gold(source: Source, reading: Reading) -> GoldItems:
    options, values = reading.options, source.all_json_values()
    all_tags = (_words_and_tags(record, options)[1] or () for record in objects_in(values))
    names = (options.tag_names or {}).values()
    lacks_prefixes = lack_prefixes(names or map(str, chain.from_iterable(all_tags)))

    def to_doc(record: dict[str, Any]) -> Doc | None:
        words, tags = _words_and_tags(record, options)
        if words is None or tags is None:
            raise ChunkerError(
                f"the fields {list(record)[:20]} lack a list of tokens or of tags. Name them with "
                "--text-key and --gold-key"
            )
        if len(words) != len(tags) or not all(isinstance(word, str) and word for word in words):
            raise ChunkerError(
                f"there are {len(words)} tokens and {len(tags)} tags, or a token is empty or not "
                "a string. Give each token some text and one tag"
            )
        if not words:
            return None
        pos = _list_under(record, _POS_FIELDS) or []
        has_pos = len(pos) == len(words) and all(isinstance(tag, str) for tag in pos)
        cells = [tag_name(tag, options.tag_names) for tag in tags]
        try:
            return tagged_doc(
                reading, words, cells, tags=pos if has_pos else None, lacks_prefixes=lacks_prefixes
            )
        except TagError as error:
            raise ChunkerError(
                f"the tag {tags[error.row]!r} of token {error.row + 1} is not a span tag. Use O, "
                "B-NP, I-NP and the like, or name another field with --gold-key"
            ) from None

    return read_objects(values, to_doc)


FORMAT = Format(
    name="tokens", read_gold=_read_gold, holds_gold=_holds_gold, rank=Rank.BY_OWN_FIELDS
)
