"""Spans to tags and back, and which transitions are legal."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from .arrays import Spans, ranges

#: The prefixes of each scheme. Their order fixes the tag numbers in saved models.
SCHEMES = {"IOB1": "IB", "IOB2": "IB", "IOE1": "IE", "IOE2": "IE", "IOBES": "IBES"}


def read_spans(
    label: np.ndarray, opens: np.ndarray, closes: np.ndarray, offsets: np.ndarray
) -> Spans:
    """Read spans off tags of any scheme, well-formed or not, as conlleval does.

    `label` is -1 outside a span, `opens` marks B and S tags, and `closes` E and S tags.
    """
    edge = np.ones(len(label) + 1, bool)
    edge[1:-1] = (label[1:] != label[:-1]) | opens[1:] | closes[:-1]
    edge[offsets] = True
    inside = label >= 0
    start = np.flatnonzero(edge[:-1] & inside)
    return Spans(start, np.flatnonzero(edge[1:] & inside) + 1, label[start])


@dataclass(frozen=True)
class Scheme:
    """A tag set. Tag 0 is O and each label's tags follow, so a new label only appends."""

    name: str
    n_labels: int

    def __len__(self) -> int:
        return 1 + self.n_labels * len(SCHEMES[self.name])

    @cached_property
    def prefix(self) -> np.ndarray:
        """Each tag's letter."""
        return np.array(["O", *SCHEMES[self.name] * self.n_labels])

    @cached_property
    def label(self) -> np.ndarray:
        """Each tag's label, -1 for O."""
        return (np.arange(len(self)) - 1) // len(SCHEMES[self.name])

    @cached_property
    def opens(self) -> np.ndarray:
        return (self.prefix == "B") | (self.prefix == "S")

    @cached_property
    def closes(self) -> np.ndarray:
        return (self.prefix == "E") | (self.prefix == "S")

    def tag_names(self, labels: list[str] | tuple[str, ...]) -> list[str]:
        return ["O", *(f"{prefix}-{label}" for label in labels for prefix in SCHEMES[self.name])]

    def encode(self, spans: Spans, offsets: np.ndarray) -> np.ndarray:
        """A tag per token, for spans that do not overlap."""
        inside = 1 + spans.label * len(SCHEMES[self.name])
        lengths = spans.end - spans.start
        tags = np.zeros(offsets[-1], np.int32)
        tags[ranges(spans.start, lengths)] = np.repeat(inside, lengths)
        first, last = spans.start, spans.end - 1
        if self.name in ("IOB1", "IOE1"):
            touch = (spans.end[:-1] == first[1:]) & (spans.label[:-1] == spans.label[1:])
            touch &= ~np.isin(first[1:], offsets)
            first, last = first[1:][touch], last[:-1][touch]
        if self.name == "IOBES":
            tags[first] += 1
            tags[last] += 2
        else:
            tags[first if self.name.startswith("IOB") else last] += 1
        return tags

    def decode(self, tags: np.ndarray, offsets: np.ndarray) -> Spans:
        return read_spans(self.label[tags], self.opens[tags], self.closes[tags], offsets)

    @cached_property
    def legal(self) -> np.ndarray:
        """`legal[a, b]` says if tag `b` may follow tag `a`.

        Two more rows say which tags may start a sentence, and which may end one.
        """
        needs_previous, needs_next = {
            "IOB1": ("B", ""),
            "IOB2": ("I", ""),
            "IOE1": ("", "E"),
            "IOE2": ("", "I"),
            "IOBES": ("IE", "BI"),
        }[self.name]
        follows = np.isin(self.prefix, list(needs_previous))
        leads = np.isin(self.prefix, list(needs_next))
        same = self.label[:, None] == self.label
        if self.name == "IOBES":
            same &= leads[:, None] & follows
        return np.vstack([same | ~(leads[:, None] | follows), ~follows, ~leads])


def all_legal(n_tags: int) -> np.ndarray:
    """The `Scheme.legal` of tags that may come in any order."""
    return np.ones((n_tags + 2, n_tags), bool)
