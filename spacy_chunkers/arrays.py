"""The arrays that pass between the components and the learners."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np

from .errors import ChunkerError

_ONE, FIRST_SHIFT, SECOND_SHIFT = np.uint64(1), np.uint64(31), np.uint64(32)
FIRST_FACTOR, SECOND_FACTOR = np.uint64(0x9E3779B97F4A7C15), np.uint64(0xD6E8FEB86659FD93)


def offsets_of(lengths: np.ndarray | Sequence[int]) -> np.ndarray:
    """Where each of some consecutive runs starts, and where the last one ends."""
    offsets = np.zeros(len(lengths) + 1, np.int64)
    offsets[1:] = lengths
    return offsets.cumsum(out=offsets)


def ranges(starts: np.ndarray, lengths: np.ndarray) -> np.ndarray:
    """The indices of several ranges, one after another."""
    offsets = offsets_of(lengths)
    return np.arange(offsets[-1]) + np.repeat(starts - offsets[:-1], lengths)


def scramble(values: np.ndarray) -> np.ndarray:
    """Spread integers over 64 bits."""
    values = (values.astype(np.uint64, copy=False) + _ONE) * FIRST_FACTOR
    values = (values ^ (values >> FIRST_SHIFT)) * SECOND_FACTOR
    return values ^ (values >> SECOND_SHIFT)


def no_indices() -> np.ndarray:
    return np.zeros(0, np.int64)


@dataclass(frozen=True)
class Sentences:
    """A batch of sentences, none empty, with whitespace tokens left out.

    `values[a, i]` is the 64-bit value of `attributes[a]` at token `i`, and sentence `s`
    holds the tokens from `offsets[s]` up to `offsets[s + 1]`.
    """

    attributes: tuple[str, ...]
    values: np.ndarray
    offsets: np.ndarray
    #: The string of each word's hash, if `text` was among the inputs.
    spellings: Mapping[int, str] = field(default_factory=dict, repr=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "values", np.ascontiguousarray(self.values, np.uint64))
        object.__setattr__(self, "offsets", np.ascontiguousarray(self.offsets, np.int64))
        if (
            self.values.shape != (len(self.attributes), self.offsets[-1])
            or self.offsets[0] != 0
            or np.count_nonzero(self.lengths < 1)
        ):
            raise ChunkerError(
                "The sentence offsets do not fit the attribute matrix. Pass one row per "
                "attribute, and offsets that rise from 0 to the number of tokens."
            )

    def __len__(self) -> int:
        return len(self.offsets) - 1

    @property
    def n_tokens(self) -> int:
        """The number of tokens in all the sentences."""
        return self.values.shape[1]

    @cached_property
    def lengths(self) -> np.ndarray:
        return self.offsets[1:] - self.offsets[:-1]

    @cached_property
    def longest(self) -> int:
        return int(self.lengths.max(initial=0))

    @cached_property
    def before(self) -> np.ndarray:
        """For each token, how many tokens of its sentence come before it."""
        return np.arange(self.n_tokens) - np.repeat(self.offsets[:-1], self.lengths)

    @cached_property
    def after(self) -> np.ndarray:
        """For each token, how many tokens of its sentence come after it."""
        return np.repeat(self.lengths - 1, self.lengths) - self.before

    def column(self, attribute: str) -> np.ndarray:
        """A 64-bit value per token, such as the hash of its `lower` form."""
        return self.values[self.attributes.index(attribute)]

    def texts(self, attribute: str = "word") -> list[str]:
        """Each token's string. The learner or encoder must list `text` in its `inputs`."""
        return self.spelled(self.column(attribute))

    def spelled(self, hashes: np.ndarray) -> list[str]:
        if len(hashes) and not self.spellings:
            raise ChunkerError(
                'The sentences were read without their text. Add "text" to `inputs`.'
            )
        return list(map(self.spellings.__getitem__, hashes.tolist()))

    def with_columns(self, columns: dict[str, np.ndarray]) -> "Sentences":
        """The same sentences with some attributes added or replaced."""
        merged = dict(zip(self.attributes, self.values, strict=True)) | columns
        return replace(self, attributes=tuple(merged), values=np.stack(list(merged.values())))

    def hold(self, spans: "Spans") -> np.ndarray:
        """Whether each span lies inside one sentence."""
        return spans.end - spans.start <= self.after[spans.start] + 1

    def tokens_of(self, chosen: np.ndarray) -> np.ndarray:
        """The indices of the tokens of the chosen sentences."""
        return ranges(self.offsets[chosen], self.lengths[chosen])

    def slabs(self, size: int) -> Iterator["Sentences"]:
        """Runs of whole sentences of about `size` tokens each, and more where a sentence has."""
        n_slabs = round(self.n_tokens / size)
        if n_slabs <= 1:
            yield self
            return
        cuts = np.unique(self.offsets.searchsorted(np.linspace(0, self.n_tokens, n_slabs + 1)))
        for first, end in pairwise(cuts.tolist()):
            offsets = self.offsets[first : end + 1]
            values = self.values[:, offsets[0] : offsets[-1]]
            yield replace(self, values=values, offsets=offsets - offsets[0])

    def select(self, chosen: np.ndarray) -> "Sentences":
        values = self.values.take(self.tokens_of(chosen), axis=1)
        return replace(self, values=values, offsets=offsets_of(self.lengths[chosen]))


@dataclass(frozen=True)
class Spans:
    """Labelled token ranges of a batch, ordered by `start`.

    `end` is exclusive, `label` is an index into the learner's labels, and `score` is optional.
    """

    start: np.ndarray = field(default_factory=no_indices)
    end: np.ndarray = field(default_factory=no_indices)
    label: np.ndarray = field(default_factory=no_indices)
    score: np.ndarray | None = None

    def __len__(self) -> int:
        return len(self.start)

    def select(self, chosen: np.ndarray) -> "Spans":
        score = None if self.score is None else self.score[chosen]
        return Spans(self.start[chosen], self.end[chosen], self.label[chosen], score)

    def sorted(self) -> "Spans":
        """By start, with an outer span before those inside it."""
        return self.select(np.lexsort((self.label, -self.end, self.start)))

    def codes(self) -> np.ndarray:
        """One number per span, equal for equal spans."""
        extents = scramble(self.start) ^ (scramble(self.end + 1) >> 1)
        return scramble(scramble(extents)) ^ scramble(self.label)

    def tokens(self) -> np.ndarray:
        """The indices of each span's tokens."""
        return ranges(self.start, self.end - self.start)

    def found_in(self, other: "Spans") -> np.ndarray:
        return np.isin(self.codes(), other.codes())


@dataclass(frozen=True)
class Prediction:
    """A learner's output: spans, and for a tagging learner an index into its tags per token.

    `pos` is each token's part of speech as spaCy numbers them, if the tags alone do not say.
    `is_head` is whether it is the head of its span, and `is_dependent` whether that head depends
    on the term before it, if the model has learned those.
    """

    spans: Spans = field(default_factory=Spans)
    tags: np.ndarray | None = None
    pos: np.ndarray | None = None
    is_head: np.ndarray | None = None
    is_dependent: np.ndarray | None = None


@dataclass(frozen=True)
class Labelled:
    """Training data: sentences, their gold spans, and a gold tag per token (-1 for none).

    The gold says nothing of the tokens that are `unknown`, and the `rejected` spans are wrong.
    Both are empty, unless the learner can use gold that is not complete.
    """

    sentences: Sentences
    spans: Spans
    tags: np.ndarray
    unknown: np.ndarray = field(default_factory=no_indices)
    rejected: Spans = field(default_factory=Spans)

    def __len__(self) -> int:
        return len(self.sentences)

    @cached_property
    def span_offsets(self) -> np.ndarray:
        """Sentence `s` holds the spans from `span_offsets[s]` up to `span_offsets[s + 1]`."""
        return np.searchsorted(self.spans.start, self.sentences.offsets)

    def select(self, chosen: np.ndarray) -> "Labelled":
        """The sentences with these indices, in this order."""
        sentences, tokens = self.sentences.select(chosen), self.sentences.tokens_of(chosen)
        shifts = sentences.offsets[:-1] - self.sentences.offsets[chosen]

        def moved(spans: Spans) -> Spans:
            offsets = np.searchsorted(spans.start, self.sentences.offsets)
            counts = np.diff(offsets)[chosen]
            spans, shift = spans.select(ranges(offsets[chosen], counts)), np.repeat(shifts, counts)
            return replace(spans, start=spans.start + shift, end=spans.end + shift)

        return Labelled(
            sentences=sentences,
            spans=moved(self.spans),
            tags=self.tags[tokens],
            unknown=np.flatnonzero(np.isin(tokens, self.unknown)),
            rejected=moved(self.rejected),
        )

    @property
    def is_complete(self) -> bool:
        return not len(self.unknown) and not len(self.rejected)

    def fully_tagged(self) -> np.ndarray:
        """The indices of the sentences in which every token has a gold tag."""
        return np.flatnonzero(np.minimum.reduceat(self.tags, self.sentences.offsets[:-1]) >= 0)

    def fingerprints(self, attributes: Sequence[str] | None = None) -> np.ndarray:
        """A hash per sentence of its gold and its attributes (all, unless named)."""
        sentences = self.sentences
        tokens = scramble(scramble(sentences.before) ^ (self.tags + 1).astype(np.uint64))
        for attribute in sentences.attributes if attributes is None else attributes:
            tokens = scramble(tokens ^ sentences.column(attribute))
        for spans, factor in ((self.spans, _ONE), (self.rejected, FIRST_FACTOR)):
            placed = Spans(sentences.before[spans.start], spans.end - spans.start, spans.label)
            np.add.at(tokens, spans.start, placed.codes() * factor)
        tokens[self.unknown] += SECOND_FACTOR
        return np.add.reduceat(scramble(tokens), sentences.offsets[:-1])

    def canonical(self) -> "Labelled":
        """The same sentences in an order that depends on their content alone."""
        return self.select(np.argsort(self.fingerprints(), kind="stable"))

    def identities(self, attributes: Sequence[str] | None = None) -> np.ndarray:
        """Fingerprints that also tell the copies of a repeated sentence apart."""
        prints = self.fingerprints(attributes)
        order = np.argsort(prints, kind="stable")
        copy = np.empty(len(prints), np.int64)
        copy[order] = np.arange(len(prints)) - np.searchsorted(prints[order], prints[order])
        return scramble(prints ^ scramble(copy))


def concatenate_spans(parts: Sequence[Spans], shifts: Any = 0) -> Spans:
    """Join lists of spans, with their scores if all have some. Each part may be shifted."""
    shift = np.repeat(np.broadcast_to(shifts, len(parts)), list(map(len, parts)))
    scores = [part.score for part in parts if part.score is not None]
    return Spans(
        start=np.concatenate([part.start for part in parts]) + shift,
        end=np.concatenate([part.end for part in parts]) + shift,
        label=np.concatenate([part.label for part in parts]),
        score=np.concatenate(scores) if len(scores) == len(parts) else None,
    )


def concatenate_predictions(parts: Sequence[Prediction], slabs: Sequence[Sentences]) -> Prediction:
    """Join what was predicted for consecutive slabs."""
    if len(parts) == 1:
        return parts[0]

    def joined(arrays: list[Any]) -> Any:
        return None if arrays[0] is None else np.concatenate(arrays)

    shifts = offsets_of([slab.n_tokens for slab in slabs])[:-1]
    return Prediction(
        concatenate_spans([part.spans for part in parts], shifts),
        tags=joined([part.tags for part in parts]),
        pos=joined([part.pos for part in parts]),
        is_head=joined([part.is_head for part in parts]),
        is_dependent=joined([part.is_dependent for part in parts]),
    )


def concatenate(parts: Sequence[Labelled]) -> Labelled:
    """Join training sets that have the same attributes."""
    shifts = offsets_of([part.sentences.n_tokens for part in parts])[:-1]
    sentences = Sentences(
        parts[0].sentences.attributes,
        np.concatenate([part.sentences.values for part in parts], axis=1),
        offsets_of(np.concatenate([part.sentences.lengths for part in parts])),
        {key: text for part in parts for key, text in part.sentences.spellings.items()},
    )
    return Labelled(
        sentences=sentences,
        spans=concatenate_spans([part.spans for part in parts], shifts),
        tags=np.concatenate([part.tags for part in parts]),
        unknown=np.concatenate([p.unknown + at for p, at in zip(parts, shifts, strict=True)]),
        rejected=concatenate_spans([part.rejected for part in parts], shifts),
    )
