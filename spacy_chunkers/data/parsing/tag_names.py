"""The names of integer tags, in the forms that people have them."""

import ast
import json
import re
from collections.abc import Mapping, Sequence
from os.path import isfile
from pathlib import Path
from typing import Any

from ...errors import ChunkerError
from .source import Source

TagNames = str | Sequence[str] | Mapping[Any, Any]


def parse_tag_names(given: TagNames) -> list[str]:
    """From a list, names between commas, a mapping either way, or a file with one of those."""
    if isinstance(given, str):
        if isfile(given):
            given = "\n".join(Source(Path(given)).checked_lines())
        if not given.lstrip().startswith("{"):
            parts = given.replace("\n", ",").split(",")
            return [name for part in parts if (name := part.strip(" \t[]\"'"))]
        given = _parse_mapping(given)
    return _in_order(given) if isinstance(given, Mapping) else list(given)


def _parse_mapping(text: str) -> Any:
    """JSON, or a dict as Python prints it."""
    for parse in (json.loads, ast.literal_eval):
        try:
            if isinstance(mapping := parse(text.strip()), dict):
                return mapping
        except (ValueError, SyntaxError, TypeError, RecursionError):
            continue
    raise ChunkerError('--tag-names is no mapping. Write it as {"O": 0, "B-NP": 1, "I-NP": 2}.')


def _in_order(mapping: Mapping[Any, Any]) -> list[str]:
    """A model's config.json holds the mapping under label2id or id2label."""
    for key in ("id2label", "label2id"):
        if isinstance(mapping.get(key), Mapping):
            return _in_order(mapping[key])
    for pairs in (zip(mapping.values(), mapping, strict=True), mapping.items()):
        names = {str(number): name for number, name in pairs}
        numbers = list(map(str, range(len(mapping))))
        if set(names) == set(numbers) and all(isinstance(name, str) for name in names.values()):
            return [names[number] for number in numbers]
    raise ChunkerError(
        f"--tag-names maps {len(mapping)} tags, but not to the numbers from 0 to "
        f"{len(mapping) - 1}. Give each tag its own number, and leave none out."
    )


def tag_name(tag: Any, names: Sequence[str] | None) -> str:
    """A tag as it is, or the name of an integer one."""
    number = re.fullmatch(r"(-?\d{1,9})(\.0*)?", str(tag))
    if number is None:
        return str(tag)
    tag = int(number[1])
    if names is None:
        raise ChunkerError(
            "the tags are integers. Give their names in order, as --tag-names O,B-NP,I-NP "
            "(tag_names= in Python). A Hugging Face dataset has them in "
            'dataset.features["chunk_tags"].feature.names'
        )
    if not 0 <= tag < len(names):
        raise ChunkerError(f"the tag {tag} is not among the {len(names)} of --tag-names. List all")
    return names[tag]
