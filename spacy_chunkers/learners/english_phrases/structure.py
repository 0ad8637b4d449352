"""All that the phrase layers find in a batch. It imports no numba."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ...arrays import Prediction, Spans, concatenate_spans, no_indices, offsets_of
from ...errors import ChunkerError


@dataclass(frozen=True)
class Structure(Prediction):
    """Its `spans` are the phrases, each before those inside it."""

    chunks: Spans = field(default_factory=Spans)
    chunk_labels: tuple[str, ...] = ()
    #: Indices of tokens.
    sentence_starts: np.ndarray = field(default_factory=no_indices)
    #: The same, and also where a sentence that is too long was cut.
    piece_starts: np.ndarray = field(default_factory=no_indices)
    main_verbs: np.ndarray = field(default_factory=no_indices)
    #: One around each main verb.
    verb_groups: Spans = field(default_factory=Spans)
    #: The verb group, any subject and any object of each triple, with the labels 0, 1 and 2.
    triples: Spans = field(default_factory=Spans)
    #: Whether a triple's verb is to take in a negation that stands apart from its group.
    widens_verbs: bool = False


def join_structures(parts: Sequence[Structure]) -> Structure:
    """The parts are those of consecutive slabs."""
    if len(parts) == 1:
        return parts[0]
    shifts = offsets_of([len(part.tags) for part in parts])[:-1]  # type: ignore[arg-type]

    def column(name: str) -> list[Any]:
        return [getattr(part, name) for part in parts]

    def indices(name: str) -> np.ndarray:
        return np.concatenate(column(name)) + shifts.repeat(list(map(len, column(name))))

    return Structure(
        spans=concatenate_spans(column("spans"), shifts),
        tags=np.concatenate(column("tags")),
        pos=np.concatenate(column("pos")),
        chunks=concatenate_spans(column("chunks"), shifts),
        chunk_labels=parts[0].chunk_labels,
        sentence_starts=indices("sentence_starts"),
        piece_starts=indices("piece_starts"),
        main_verbs=indices("main_verbs"),
        verb_groups=concatenate_spans(column("verb_groups"), shifts),
        triples=concatenate_spans(column("triples"), shifts),
        widens_verbs=parts[0].widens_verbs,
    )


def not_trainable() -> ChunkerError:
    return ChunkerError(
        "english_phrases is pretrained, and cannot be trained further. The trainable component "
        "for nested spans is filter_rank_chunker: call nlp.add_pipe('filter_rank_chunker', "
        "config={'nested': True}).fit(docs), on Docs that have tags."
    )
