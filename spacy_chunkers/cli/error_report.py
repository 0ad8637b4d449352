"""The page of `evaluate --errors`: the sentences that differ, most common confusions first."""

import html
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator
from itertools import pairwise

from spacy.pipeline import Sentencizer
from spacy.tokens import Doc, Span

from ..formats.html import PAGE_END, page_start, render_part

_STYLE = """<style>
td, th { padding: 0.15rem 0.8rem; text-align: left; }
.sentence { display: grid; grid-template-columns: 6rem 1fr; align-items: baseline;
  border-top: 1px solid #ccc; padding: 0.5rem 0; }
.sentence > small { color: #666; }
</style>
"""


def _key(span: Span) -> tuple[int, int, str]:
    return span.start_char, span.end_char, span.label_


def _sentence_edges(doc: Doc, spans: list[Span]) -> list[int]:
    """Character offsets. The Doc's own sentences if it has any, and never inside a span."""
    starts = [token.is_sent_start for token in doc]
    if not doc.has_annotation("SENT_START"):
        starts = Sentencizer().predict([doc])[0]
    edges = {
        token.idx for token in doc if starts[token.i] or (token.i and "\n" in doc[token.i - 1].text)
    }
    for span in spans:
        edges -= set(range(span.start_char + 1, span.end_char))
    return sorted(edges | {0, len(doc.text)})


def _confusions(gold: list[Span], found: list[Span]) -> Iterator[str]:
    """For each stretch of text where the two differ, its gold labels and its predicted ones."""
    shared = set(map(_key, gold)) & set(map(_key, found))
    wrong = [(*_key(span), side) for side, spans in enumerate((gold, found)) for span in spans]
    stretches: list[tuple[list[str], list[str]]] = []
    reach = 0
    for start, end, label, side in sorted(span for span in wrong if span[:3] not in shared):
        if start >= reach:
            stretches.append(([], []))
        stretches[-1][side].append(label)
        reach = max(reach, end)
    for wanted, given in stretches:
        edges = ", with different boundaries" if wanted == given else ""
        yield f"{' '.join(wanted) or 'nothing'} → {' '.join(given) or 'nothing'}{edges}"


def _row(
    name: str, doc: Doc, extent: tuple[int, int], spans: list[Span], others: list[Span]
) -> str:
    part = doc.char_span(*extent, alignment_mode="expand")
    shared = set(map(_key, others))
    muted = {place for place, span in enumerate(spans) if _key(span) in shared}
    return f"<small>{name}</small>{render_part(part, spans, muted)}"


def error_report(pairs: Iterable[tuple[Doc, Doc]], key: str, only: Collection[str] | None) -> str:
    """`pairs` holds gold and predicted Docs of the same text. A sentence is shown once."""
    counts: Counter[str] = Counter()
    sentences: list[tuple[list[str], str]] = []
    for reference, predicted in pairs:
        if key not in reference.spans:
            continue
        sides = [
            sorted((s for s in doc.spans[key] if only is None or s.label_ in only), key=_key)
            for doc in (reference, predicted)
        ]
        for extent in pairwise(_sentence_edges(reference, [*sides[0], *sides[1]])):
            gold, found = ([s for s in side if s.start_char in range(*extent)] for side in sides)
            if confusions := list(_confusions(gold, found)):
                counts.update(confusions)
                rows = _row("gold", reference, extent, gold, found)
                rows += _row("predicted", predicted, extent, found, gold)
                sentences.append((confusions, f'<div class="sentence">{rows}</div>\n'))
    ranks = {confusion: rank for rank, (confusion, _) in enumerate(counts.most_common())}
    sections = defaultdict(list)
    for confusions, markup in sentences:
        sections[min(confusions, key=ranks.__getitem__)].append(markup)

    page = [
        page_start("Chunking errors"),
        _STYLE,
        f"<h1>{len(sentences):,} sentence(s) differ</h1>",
    ]
    page.append(
        "<p>Each sentence is listed under its most common type of error. Grey chunks are "
        "correct.</p>"
    )
    page.append("<table><tr><th>Gold → predicted</th><th>Times</th></tr>")
    for confusion, rank in ranks.items():
        if confusion in sections:
            link = f'<a href="#confusion-{rank}">{html.escape(confusion)}</a>'
            page.append(f"<tr><td>{link}</td><td>{counts[confusion]:,}</td></tr>\n")
    page.append("</table>")
    for confusion, rank in ranks.items():
        if confusion in sections:
            page += [
                f'<h2 id="confusion-{rank}">{html.escape(confusion)}</h2>',
                *sections[confusion],
            ]
    return "".join([*page, PAGE_END])
