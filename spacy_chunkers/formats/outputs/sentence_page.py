"""The body of a page that shows each sentence with its facts or edges."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator
from html import escape
from itertools import pairwise
from typing import Any

from .rows import Rows, Table

STYLE = """<style>
section { max-width: 70rem; border-top: 1px solid #ddd; padding: 0.5rem 0 }
h2 { font-size: 1em; color: #666; margin: 2rem 0 0.5rem }
p { margin: 0.3rem 0 } p.none { color: #777 }
table { border-spacing: 3px; margin-left: 1.5rem; font-size: 0.9em }
td, .legend span { padding: 2px 6px; border-radius: 4px; vertical-align: top }
.subject { background: #a6dcef } .relation { background: #ffc49b } .object { background: #c5e8b7 }
.negated { background: #ffaaa5 } .context { background: #d3c4f3 } .score { color: #666 }
td:empty { background: none; padding: 0 }
</style>"""
LEGEND = (
    '<p class="legend">'
    + " ".join(
        f'<span class="{name}">{name}</span>'
        for name in ("subject", "relation", "object", "negated", "context", "score")
    )
    + "</p>\n"
)


def _row(row: dict[str, Any]) -> str:
    cells = {
        "subject": row["subject"],
        "relation": row["relation"],
        "object": row.get("rest", row["object"]),
        "negated": "negated" * row["is_negated"],
        "context": row["context"],
        "score": f"{row['score']:.2f}",
    }
    shown = (f'<td class="{name}">{escape(text or "")}</td>' for name, text in cells.items())
    return f"<tr>{''.join(shown)}</tr>"


def _section(sentence: str, rows: list[dict[str, Any]]) -> str:
    if not rows:
        return f'<section><p class="none">{escape(sentence)}</p></section>\n'
    return (
        f"<section><p>{escape(sentence)}</p><table>{''.join(map(_row, rows))}</table></section>\n"
    )


def sections(tables: Iterable[Table], rows: Rows) -> Iterator[str]:
    """A sentence that has no rows is grey. A title stands before each file."""
    assert rows.sentences is not None
    file = None
    for table in tables:
        cells = zip(*table.columns.values(), strict=True)
        found = [dict(zip(table.columns, row, strict=True)) for row in cells]
        for result, (first, end) in zip(table.results, pairwise(table.row_offsets()), strict=True):
            if result[1].file not in (None, file):
                file = result[1].file
                yield f"<h2>{escape(str(file))}</h2>\n"
            sentences = rows.sentences(*result)
            starts, own = [start for start, _ in sentences], [list[Any]() for _ in sentences]
            for row in found[first:end]:
                own[bisect_right(starts, row["sentence_start"]) - 1].append(row)
            yield "".join(map(_section, (text for _, text in sentences), own))
