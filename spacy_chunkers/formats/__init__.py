"""The file formats. Each module here that defines `FORMAT` is one.

Detection, `--from`, `--format` and `--help` all read the table that they make up.
"""

import pkgutil
from collections.abc import Mapping
from functools import cache
from importlib import import_module

from ..errors import check_choice
from .annotations.options import GoldOptions
from .annotations.reading import NotRecognized
from .inputs.files import check_decoded
from .inputs.source import Source
from .inputs.table_rows import is_table
from .interface import Format

#: What a file to chunk is taken for if no other format claims it.
DEFAULT_TEXT = "text"


@cache
def table() -> dict[str, Format]:
    modules = [
        import_module(f"{__name__}.{found.name}") for found in pkgutil.iter_modules(__path__)
    ]
    found = [module.FORMAT for module in modules if hasattr(module, "FORMAT")]
    return {format.name: format for format in sorted(found, key=lambda format: format.name)}


def gold_readers() -> dict[str, Format]:
    return {name: format for name, format in table().items() if format.read_gold}


def text_readers() -> dict[str, Format]:
    return {name: format for name, format in table().items() if format.read_texts}


def writers() -> dict[str, Format]:
    return {name: format for name, format in table().items() if format.write}


def row_writers() -> dict[str, Format]:
    return {name: format for name, format in table().items() if format.write_rows}


def sentence_writers() -> dict[str, Format]:
    return {name: format for name, format in table().items() if format.write_sentences}


def named(name: str, among: Mapping[str, Format], option: str) -> Format:
    """A format by its name or by one of its suffixes, so that json is jsonl and tsv is csv."""
    name = name.lower().replace("_", "-")
    by_suffix = (format for format in among.values() if f".{name}" in format.suffixes)
    format = among.get(name) or next(by_suffix, None)
    if format is None:
        check_choice(option, name, among)
    return format or among[name]


def detect_texts(source: Source, text_key: str | None = None) -> Format:
    """`text_key` is one that the user gave. Excel's "Unicode text" is a table named .txt."""
    if text_key and source.suffix == ".txt" and is_table(source.first_lines, text_key):
        return table()["csv"]
    claims = (format for format in text_readers().values() if source.suffix in format.suffixes)
    return next(claims, table()[DEFAULT_TEXT])


def detect_gold(source: Source, options: GoldOptions) -> Format:
    for format in sorted(gold_readers().values(), key=lambda format: format.rank):
        if format.holds_gold(source, options):
            return format
    check_decoded("".join(source.first_lines), str(source))
    hint = "If it has a token per line and no span tags, name its columns with --columns."
    if source.first_objects:
        hint = (
            f"Its first record has the fields {list(source.first_objects[0])[:20]}. If one is a "
            "list of spans or tags, name it with --gold-key."
        )
    raise NotRecognized(
        f"{source}: Not recognized as gold. {hint} Otherwise, convert it to one of these formats, "
        f"which --from can name: {', '.join(gold_readers())}."
    )
