"""Gold spans that overlap, for a model that cannot learn them all."""

from collections.abc import Collection
from itertools import pairwise

from spacy.tokens import Span

from ..errors import ChunkerError
from ..formats.annotations.reading import Annotated, Reading
from ..pipeline.reading.partial_gold import SKIPPED, add_unknown

_ADVICE = {
    False: (
        'Remove one, or keep the longer with --overlaps longest (overlaps="longest"). To keep '
        "both, pass --nested, which in Python is filter_rank_chunker with nested = true"
    ),
    True: "Nested spans must lie wholly inside one another: shorten or remove one",
}


def _conflict(span: Span, longer: Span, *, may_nest: bool) -> bool:
    overlaps = span.start < longer.end and longer.start < span.end
    return overlaps and not (may_nest and longer.start <= span.start and span.end <= longer.end)


def _losers(spans: list[Span], *, may_nest: bool) -> dict[Span, Span]:
    """Each span that has to go, with the one that beats it. Of two as long, the first stays."""
    losers: dict[Span, Span] = {}
    over_token: dict[int, list[Span]] = {}
    for span in sorted(spans, key=lambda span: (-len(span), span.start)):
        longer = (*over_token.get(span.start, ()), *over_token.get(span.end - 1, ()))
        winner = next((one for one in longer if _conflict(span, one, may_nest=may_nest)), None)
        if winner is not None:
            losers[span] = winner
            continue
        for token in range(span.start, span.end):
            over_token.setdefault(token, []).append(span)
    return losers


def without_overlaps(
    item: Annotated, reading: Reading, *, only: Collection[str] | None, may_nest: bool
) -> Annotated | ChunkerError:
    """Spans whose label is not among `only` are passed over."""
    options = reading.options
    group = list(item.doc.spans.get(options.spans_key, ()))
    spans = sorted((s for s in group if only is None or s.label_ in only), key=lambda s: s.start)
    if all(earlier.end <= later.start for earlier, later in pairwise(spans)):
        return item
    losers = _losers(spans, may_nest=may_nest)
    for span, longer in losers.items():
        fault = (
            f"the spans {longer.text[:60]!r} ({longer.label_}) and {span.text[:60]!r} "
            f"({span.label_}) {'cross' if may_nest else 'overlap'}. {_ADVICE[may_nest]}"
        )
        if options.overlaps == "longest":
            reading.note("span(s) were left out, because they overlap a longer one")
        elif options.skip_bad:
            reading.losses.add_span("overlap a longer one", fault)
            add_unknown(
                item.doc, options.spans_key, [Span(item.doc, span.start, span.end, SKIPPED)]
            )
        else:
            return ChunkerError(f"{item.place}: {fault}.")
    item.doc.spans[options.spans_key] = [span for span in group if span not in losers]
    return item
