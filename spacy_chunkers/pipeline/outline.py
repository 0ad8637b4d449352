"""What `english_phrases` notes on a Doc for `facts`: its tags, phrases, chunks and verbs.

The notes are arrays in the `attrs` of the Doc's triples. Saved Docs hold the numbers of `TAGS` and
`KINDS`, so those only ever grow at their ends.
"""

from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from spacy.tokens import Doc

from ..arrays import Spans
from ..errors import ChunkerError
from .triple_groups import triples_group

#: Penn tags. The first stands for any other, and the second for whitespace.
TAGS = (
    *("", "_SP", "NN", "NNS", "NNP", "NNPS", "PRP", "PRP$", "EX", "CD", "DT", "PDT", "POS"),
    *("VB", "VBP", "VBZ", "VBD", "VBN", "VBG", "MD", "TO", "RP", "IN", "CC", "UH"),
    *("JJ", "JJR", "JJS", "RB", "RBR", "RBS", "WDT", "WP", "WP$", "WRB"),
    *(",", ".", ":", "``", "''", "-LRB-", "-RRB-", "HYPH", "NFP", "$"),
)
WHITESPACE = TAGS.index("_SP")
#: A sentence or a piece of a long one, the phrases, and the chunks. Of two that cover the same
#: words, the earlier is the outer one.
KINDS = (
    *("SENTENCE", "CLAUSE", "NP", "VP", "PP"),
    *("nouns", "verbs", "preposition", "subordinator", "adjective", "adverb", "particle"),
    *("conjunction", "other"),
)
_FIRST_PHRASE = KINDS.index("CLAUSE")
_KIND_OF_CHUNK = {
    **{"NP": "nouns", "VP": "verbs", "PP": "preposition", "SBAR": "subordinator"},
    **{"ADJP": "adjective", "UCP": "adjective", "ADVP": "adverb", "PRT": "particle"},
    "CONJP": "conjunction",
}
#: A score is kept as a whole number, of which this one stands for 1.
CERTAIN = 1000
_KEY = "outline"


class Outline(NamedTuple):
    #: Per token, an index into `TAGS`.
    tags: np.ndarray
    #: Rows of start, end, an index into `KINDS` and a score. Each is before those inside it.
    nodes: np.ndarray
    #: Rows of main verb, score, and the start and end of its group, its subject and its object.
    #: A part that is missing is empty.
    verbs: np.ndarray


@lru_cache(maxsize=16)
def tag_numbers(names: tuple[str, ...]) -> np.ndarray:
    return np.array([TAGS.index(name) if name in TAGS else 0 for name in names], np.uint8)


@lru_cache(maxsize=16)
def _chunk_kinds(labels: tuple[str, ...]) -> np.ndarray:
    return np.array([KINDS.index(_KIND_OF_CHUNK.get(label, "other")) for label in labels], np.int64)


def node_rows(
    sentences: Spans, phrases: Spans, chunks: Spans, chunk_labels: tuple[str, ...]
) -> np.ndarray:
    parts = (sentences, phrases, chunks)
    kinds = [
        sentences.label,
        phrases.label + _FIRST_PHRASE,
        _chunk_kinds(chunk_labels)[chunks.label],
    ]
    rows = np.full((sum(map(len, parts)), 4), CERTAIN, np.int64)
    rows[:, 0] = np.concatenate([part.start for part in parts])
    rows[:, 1] = np.concatenate([part.end for part in parts])
    rows[:, 2] = np.concatenate(kinds)
    if phrases.score is not None:
        rows[len(sentences) : len(sentences) + len(phrases), 3] = phrases.score * CERTAIN
    # The parts are each in order, and in that of their kinds, which a stable sort keeps.
    return rows[(rows[:, 0] * (1 << 31) - rows[:, 1]).argsort(kind="stable")]


def verb_rows(verbs: np.ndarray, groups: Spans, parts: Spans, owners: np.ndarray) -> np.ndarray:
    """`owners` numbers the verb of each of the triples' `parts`."""
    rows = verbs.repeat(8).reshape(-1, 8)
    rows[owners, 2 + 2 * parts.label], rows[owners, 3 + 2 * parts.label] = parts.start, parts.end
    rows[:, 2], rows[:, 3] = groups.start, groups.end
    if groups.score is not None:
        rows[:, 1] = groups.score * CERTAIN
    return rows


def _by_doc(rows: np.ndarray, offsets: np.ndarray, places: list[int]) -> list[np.ndarray]:
    """Each Doc's rows, with the columns `places` counted from its start."""
    edges = rows[:, 0].searchsorted(offsets)
    shifted = rows.astype(np.int32)
    shifted[:, places] -= offsets[:-1].repeat(edges[1:] - edges[:-1])[:, None].astype(np.int32)
    return [shifted[first:end].copy() for first, end in pairwise(edges.tolist())]


def outlines_by_doc(batch: Outline, offsets: np.ndarray) -> list[Outline]:
    """`batch` numbers the tokens through all the Docs."""
    tags = [batch.tags[start:end].copy() for start, end in pairwise(offsets.tolist())]
    nodes = _by_doc(batch.nodes, offsets, [0, 1])
    verbs = _by_doc(batch.verbs, offsets, [0, 2, 3, 4, 5, 6, 7])
    return list(map(Outline, tags, nodes, verbs))


def write_outlines(docs: Sequence[Doc], key: str, outlines: Sequence[Outline]) -> None:
    """The Docs have the group `key` already."""
    for doc, outline in zip(docs, outlines, strict=True):
        doc.spans[key].attrs[_KEY] = list(outline)


def read_outline(doc: Doc, spans_key: str, reader: str = "facts") -> Outline:
    noted = triples_group(doc, spans_key, reader=reader).attrs.get(_KEY)
    if noted is None or len(noted[0]) != len(doc):
        raise ChunkerError(
            f"{reader} reads data that english_phrases stores on a Doc, and this Doc has none that "
            "fits. It is lost if Docs are merged, retokenized or saved as JSON, and earlier "
            f"versions wrote none. Run the pipeline on the Doc again: {reader}(nlp(doc))."
        )
    return Outline(*noted)
