"""The table per label that `train` ends with."""

from collections import Counter
from collections.abc import Collection, Sequence
from typing import Any

from spacy.tokens import Doc
from wasabi import msg

from ...pipeline.reading.partial_gold import UNKNOWN, unknown_ranges

#: With fewer gold spans, F1 is uncertain by about ten points. A label's needs some too.
_TRUSTED_SPANS, _TRUSTED_PER_LABEL = 100, 20


def _counts(docs: Sequence[Doc], key: str, only: Collection[str] | None) -> Counter[str]:
    labels = (span.label_ for doc in docs for span in doc.spans.get(key, ()))
    return Counter(label for label in labels if only is None or label in only)


def print_label_table(
    scores: dict[str, Any],
    *,
    key: str,
    only: Collection[str] | None,
    train: Sequence[Doc],
    dev: Sequence[Doc],
) -> None:
    """`scores` are the best model's on `dev`."""
    seen, held = _counts(train, key, only), _counts(dev, key, only)
    per_label = scores.get(f"spans_{key}_per_type") or {}
    lines = [
        (label, seen[label], held[label], per_label.get(label)) for label in sorted(seen | held)
    ]
    overall = {name: scores.get(f"spans_{key}_{name}") or 0 for name in "prf"}
    rows = []
    for label, n_seen, n_held, own in [*lines, ("all", seen.total(), held.total(), overall)]:
        figures = [f"{100 * own[name]:.1f}" if own and n_held else "-" for name in "prf"]
        rows.append((label, n_seen, n_held, *figures))
    header = ("label", "examples", "in dev", "precision", "recall", "F1")
    msg.table(rows, header=header, divider=True, aligns=("l", *"rrrrr"))
    rare = [label for label, _, n_held, _ in lines if n_held < _TRUSTED_PER_LABEL]
    if held.total() < _TRUSTED_SPANS:
        msg.warn(
            f"The dev split is too small to trust: it has {held.total()} span(s). Pass a file "
            f"with {_TRUSTED_SPANS} or more as --dev."
        )
    elif rare:
        msg.warn(
            f"The dev split is too small to trust for {', '.join(rare)}: each has "
            f"under {_TRUSTED_PER_LABEL} spans in it."
        )


def warn_of_partial_dev(dev: Sequence[Doc], *, key: str, coverage: float) -> None:
    advice = "For reliable scores, pass a fully annotated file as --dev."
    if coverage < 1:
        msg.warn(
            "Dev scores on gold that annotates only some spans understate precision, because a "
            f"correct span that is not annotated counts as wrong. {advice}"
        )
    elif any(label == UNKNOWN for doc in dev for _, _, label in unknown_ranges(doc, key)):
        msg.warn(f"The dev gold has unknown words, and spans among them are not scored. {advice}")
