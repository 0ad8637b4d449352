"""The options for reading gold."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from ...errors import check_choice
from .conll_rows import check_columns
from .tag_names import parse_tag_names


@dataclass(kw_only=True)
class GoldOptions:
    """See `read_gold`. Once made, it holds `columns` as a list and `tag_names` as a dict."""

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
    overlaps: str | None = None
    #: Whether a text that was skipped in a labelling tool gives a Doc, which has no gold.
    with_unannotated: bool = False

    def __post_init__(self) -> None:
        check_choice("overlaps", self.overlaps, (None, "longest"))
        if self.columns is not None:
            self.columns = check_columns(self.columns)
        if self.tag_names is not None:
            self.tag_names = parse_tag_names(self.tag_names)
