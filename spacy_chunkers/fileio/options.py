"""The options for reading gold."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from .rows import check_columns
from .source import Source


@dataclass(kw_only=True)
class GoldOptions:
    """See `read_gold`. Once made, it holds `columns` and `tag_names` as lists."""

    format: str | None = None
    spans_key: str = "chunks"
    encoding: str | None = None
    skip_bad: bool = False
    nested: bool | None = None
    retokenize: bool = False
    columns: Sequence[str] | None = None
    replace: Mapping[str, str] | None = None
    text_key: str = "text"
    gold_key: str | None = None
    tag_names: Sequence[str] | None = None

    def __post_init__(self) -> None:
        if self.columns is not None:
            self.columns = check_columns(self.columns)
        if isinstance(self.tag_names, str):
            self.tag_names = _parse_tag_names(self.tag_names)


def _parse_tag_names(given: str) -> list[str]:
    if "," not in given and Path(given).is_file():
        given = ",".join(Source(Path(given)).checked_lines())
    return [name for part in given.split(",") if (name := part.strip(" \t[]\"'"))]
