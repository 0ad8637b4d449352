"""Shards that version 0.4 or earlier wrote, which no manifest lists."""

import re
from pathlib import Path

_HEAD_BYTES = 65_536
#: How a file of each kind starts, as CSV or as JSON lines.
_FIRST_ROW = {
    "triples": re.compile(rb'\xef\xbb\xbfrecord,subject,|\{"record": ?\d+, ?"subject":'),
    "facts": re.compile(rb'\xef\xbb\xbfrecord,file,subject,|\{"record": ?\d+, ?"file":'),
}


def guess_kind(shard: Path, wanted: str) -> str:
    """An empty shard counts as the `wanted` kind."""
    with shard.open("rb") as file:
        head = file.read(_HEAD_BYTES)
    if not head:
        return wanted
    for kind, first_row in _FIRST_ROW.items():
        if first_row.match(head):
            return kind
    # Version 0.4 put a hidden file beside a shard of phrases, and version 0.3 did not.
    is_marked = shard.with_name(f".{shard.name}.phrases").exists()
    return "phrases" if is_marked or (wanted == "phrases" and b"CLAUSE" in head) else "chunks"
