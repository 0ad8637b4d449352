"""The options for reading gold."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from .rows import check_columns
from .tag_names import parse_tag_names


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
    tag_names: Any = None

    def __post_init__(self) -> None:
        if self.columns is not None:
            self.columns = check_columns(self.columns)
        if self.tag_names is not None:
            self.tag_names = parse_tag_names(self.tag_names)
