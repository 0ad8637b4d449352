"""The names of integer tags, in the forms that people have them."""

import ast
import json
import re
from collections.abc import Mapping, Sequence
from os.path import isfile
from pathlib import Path
from typing import Any

from ...errors import ChunkerError
from ..inputs.source import Source

TagNames = str | Sequence[str] | Mapping[Any, Any]


def parse_tag_names(given: TagNames) -> dict[int, str]:
    """From a list, names between commas, a mapping either way, or a file with one of those."""
    if isinstance(given, str):
        if isfile(given):
            given = "\n".join(Source(Path(given)).checked_lines())
        if re.match(r"[\[\s]*\{", given):
            given = _parse_mapping(given)
        else:
            parts = given.replace("\n", ",").split(",")
            given = [name for part in parts if (name := part.strip(" \t[]\"'"))]
    return _by_number(given) if isinstance(given, Mapping) else dict(enumerate(given))


def _parse_mapping(text: str) -> Mapping[Any, Any]:
    """JSON, a dict as Python prints it, or the list of labels that doccano exports."""
    for parse in (json.loads, ast.literal_eval):
        try:
            if isinstance(found := parse(text.strip()), dict):
                return found
            return {label["id"]: label["text"] for label in found}
        except (ValueError, SyntaxError, TypeError, KeyError, RecursionError):
            continue
    raise ChunkerError('--tag-names is not a mapping. Write it as {"O": 0, "B-NP": 1, "I-NP": 2}.')


def _by_number(mapping: Mapping[Any, Any]) -> dict[int, str]:
    """A model's config.json holds the mapping under label2id or id2label."""
    for key in ("id2label", "label2id"):
        if isinstance(mapping.get(key), Mapping):
            return _by_number(mapping[key])
    for pairs in (zip(mapping.values(), mapping, strict=True), mapping.items()):
        names = {
            int(number): name
            for number, name in pairs
            if re.fullmatch("[0-9]{1,9}", str(number)) and isinstance(name, str)
        }
        if len(names) == len(mapping):
            return names
    raise ChunkerError(
        f"--tag-names maps {len(mapping)} tags, but not each to a different number. Write it as "
        '{"O": 0, "B-NP": 1, "I-NP": 2}.'
    )


def tag_name(tag: Any, names: Mapping[int, str] | None) -> str:
    """A tag as it is, or the name of an integer one."""
    number = re.fullmatch(r"(-?\d{1,9})(\.0*)?", str(tag))
    if number is None:
        return str(tag)
    tag = int(number[1])
    if names is None:
        raise ChunkerError(
            "the tags are integers. Pass their names in order, as --tag-names O,B-NP,I-NP "
            "(tag_names= in Python). A Hugging Face dataset has them in "
            'dataset.features["chunk_tags"].feature.names'
        )
    if max(names, default=-1) >= len(names):
        raise ChunkerError(
            f"--tag-names maps {len(names)} tags, but not to the numbers from 0 to "
            f"{len(names) - 1}. Include every number"
        )
    if tag not in names:
        raise ChunkerError(
            f"the tag {tag} is not among the {len(names)} of --tag-names. List all the tags"
        )
    return names[tag]
