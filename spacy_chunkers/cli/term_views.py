"""Counts of terms for people to read: a table in the terminal, and a page with bar charts."""

from collections import Counter
from collections.abc import Iterator
from html import escape
from itertools import groupby
from typing import Any

from ..features.scripts import display_width
from ..formats.html import PAGE_END, page_start
from ..formats.outputs.rows import Columns
from ..tables.counts import counted_keys
from ..tables.examples import Example, Examples

Row = dict[str, Any]

#: In the terminal, a longer term is cut to this many characters.
_WIDEST_TERM = 48
_STYLE = """<style>
body { color: #222; }
h1 { font-size: 1.4em; margin: 0.3em 0; }
h2 { font-size: 1.05em; margin: 0 0 0.5em; }
small, .note { color: #666; font-weight: normal; }
main { display: grid; grid-template-columns: repeat(auto-fit, minmax(21rem, 1fr));
  gap: 1.5rem 2.5rem; align-items: start; }
section { max-width: 50rem; }
summary { display: grid; grid-template-columns: 45% 1fr auto; gap: 0.5rem; align-items: center;
  cursor: pointer; padding: 2px 0; font-size: 0.92em; overflow-wrap: anywhere; }
summary:hover, summary:focus { background: #f1f5f9; }
summary > small { min-width: 2.5rem; text-align: right; }
.bar { display: flex; justify-content: flex-end; height: 0.9em; background: #4a90c2; }
.negated { background: #e08a3c; }
details > div { margin: 0.2em 0 0.7em; padding-left: 0.7em; border-left: 3px solid #ddd;
  font-size: 0.85em; overflow-wrap: anywhere; }
details p { margin: 0.4em 0; }
mark { background: #fdeb9a; }
</style>
"""


def _groups(columns: Columns) -> Iterator[tuple[Any, list[Row]]]:
    columns = columns | {"key": counted_keys(columns)}
    rows = (dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True))
    for group, own in groupby(rows, key=lambda row: row.get("group")):
        yield group, list(own)


def _heading(by: str | None, group: Any) -> str:
    return "Most frequent terms" if by is None else f"{by} = {'(none)' if group is None else group}"


def _printable(text: str) -> str:
    """Control characters in a user's text must not reach the terminal."""
    return "".join(character if character.isprintable() else " " for character in text)


def _shortened(term: str) -> str:
    return _printable(term if len(term) <= _WIDEST_TERM else f"{term[: _WIDEST_TERM - 1]}…")


def _aligned(rows: list[list[str]]) -> str:
    """The first row is the header. The first column is set left, and the others right."""
    widths = [max(map(display_width, column)) for column in zip(*rows, strict=True)]
    lines = []
    for row in (rows[0], ["-" * width for width in widths], *rows[1:]):
        pads = [
            " " * (width - display_width(cell)) for cell, width in zip(row, widths, strict=True)
        ]
        cells = [row[0] + pads[0], *map(str.__add__, pads[1:], row[1:])]
        lines.append("   ".join(cells) + "\n")
    return "".join(lines)


def terminal_table(columns: Columns, sizes: Counter, by: str | None) -> str:
    header = ["term", "count", "records", "negated", *(["keyness"] if by else [])]
    languages, blocks = ["lang"] if "lang" in columns else [], []
    for group, rows in _groups(columns):
        cells = [
            [
                _shortened(row["term"]),
                *(f"{row[name]:,}" for name in ("count", "records", "negated")),
                *([f"{row['keyness']:.1f}"] if by else []),
                *(row[name] for name in languages),
            ]
            for row in rows
        ]
        body = _aligned([header + languages, *cells])
        blocks.append(f"{_printable(_heading(by, group))} ({sizes[group]:,} records)\n\n{body}")
    return "\n".join(blocks) or "No terms were found.\n"


def _example(example: Example) -> str:
    marked = f"{escape(example.before)}<mark>{escape(example.text)}</mark>{escape(example.after)}"
    return f'<p dir="auto">{marked} <small dir="ltr">{escape(example.place)}</small></p>'


def _bar(row: Row, measure: str, longest: float, examples: list[Example]) -> str:
    width, negated = 100 * max(row[measure], 0) / longest, 100 * row["negated"] / row["count"]
    keyness = f", keyness {row['keyness']:.1f}" if "keyness" in row else ""
    lang = f" <small>{row['lang']}</small>" if "lang" in row else ""
    return (
        f'<details><summary><span dir="auto">{escape(row["term"])}{lang}</span>'
        f'<span class="bar" style="width: {width:.1f}%">'
        f'<span class="negated" style="width: {negated:.1f}%"></span></span>'
        f"<small>{row['count']:,}</small></summary>"
        f"<div><small>In {row['records']:,} record(s), negated {row['negated']:,} time(s){keyness}"
        f"</small>{''.join(map(_example, examples))}</div></details>\n"
    )


def page(columns: Columns, sizes: Counter, by: str | None, examples: Examples) -> str:
    """It has no script, and loads nothing."""
    measure, charts = "count" if by is None else "keyness", []
    for group, rows in _groups(columns):
        longest = max(row[measure] for row in rows)
        bars = (
            _bar(row, measure, longest if longest > 0 else 1, examples.kept[group, row["key"]])
            for row in rows
        )
        heading = f"{escape(_heading(by, group))} <small>{sizes[group]:,} records</small>"
        charts.append(f"<section><h2>{heading}</h2>\n{''.join(bars)}</section>\n")
    title = "Terms" if by is None else f"Terms by {escape(by)}"
    meaning = "how often the term occurs" if by is None else "how typical the term is of its group"
    note = (
        f"A bar shows {meaning}, and the number is its count. The orange share is negated, as in "
        "“no problems”. Click a term for examples."
    )
    content = "".join(charts) or "No terms were found."
    return (
        f'{page_start(title)}{_STYLE}<h1>{title}</h1><p class="note">{note}</p>\n'
        f"<main>{content}</main>{PAGE_END}"
    )
