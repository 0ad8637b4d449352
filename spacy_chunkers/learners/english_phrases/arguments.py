"""From main verbs and the heads that they point at to verb groups, subjects and objects."""

from typing import NamedTuple

import numpy as np

from ...arrays import Spans
from ...kernels.jit import inner_kernel, kernel
from .forward import Verbs
from .outputs import CLAUSE, NP, PP, VerbPart

_NONE = -1
_MAIN, _BEFORE, _AFTER = int(VerbPart.MAIN), int(VerbPart.BEFORE), int(VerbPart.AFTER)


class _Nesting(NamedTuple):
    #: Per phrase. Its parent is the smallest phrase around it, or `_NONE`.
    starts: np.ndarray
    ends: np.ndarray
    labels: np.ndarray
    parents: np.ndarray
    #: Per token: the smallest phrase around it, or `_NONE`.
    innermost: np.ndarray


class Chunking(NamedTuple):
    #: Whether no chunk runs across the place before each token, and after the last.
    is_edge: np.ndarray
    #: Per token: whether it is in a chunk, or closes a pair of quotes or brackets.
    may_end_a_phrase: np.ndarray


@inner_kernel
def _holds(nesting: _Nesting, phrase: int, token: int) -> bool:
    return phrase != _NONE and nesting.starts[phrase] <= token < nesting.ends[phrase]


@inner_kernel
def _end_of_antecedent(
    nesting: _Nesting, chunking: Chunking, phrase: int, head: int, verb: int
) -> int:
    """In "the clock, which she sold", where "the clock" ends."""
    end, inner = verb, nesting.innermost[verb]
    while inner != phrase:
        end, inner = nesting.starts[inner], nesting.parents[inner]
    while end - 1 > head and not chunking.may_end_a_phrase[end - 1]:
        end -= 1
    return end


@inner_kernel
def _whole_noun_phrase(nesting: _Nesting, phrase: int, verb: int) -> int:
    """From "homes" out to "dozens of homes". A verb may point at either noun."""
    while True:
        parent = nesting.parents[phrase]
        if parent == _NONE or nesting.labels[parent] != PP:
            return phrase
        outer = nesting.parents[parent]
        if outer == _NONE or nesting.labels[outer] != NP or _holds(nesting, outer, verb):
            return phrase
        phrase = outer


@inner_kernel
def _extent(
    nesting: _Nesting, chunking: Chunking, parts: np.ndarray, head: int, verb: int
) -> tuple[int, int]:
    """The noun phrase that has this head, the clause if the head is a verb, or else its chunk."""
    phrase = nesting.innermost[head]
    if phrase != _NONE and nesting.labels[phrase] == NP:
        if not _holds(nesting, phrase, verb):
            phrase = _whole_noun_phrase(nesting, phrase, verb)
            return nesting.starts[phrase], nesting.ends[phrase]
        if head < verb:
            return nesting.starts[phrase], _end_of_antecedent(nesting, chunking, phrase, head, verb)
    clause = _NONE
    while parts[head] == _MAIN and phrase != _NONE and not _holds(nesting, phrase, verb):
        if nesting.labels[phrase] == CLAUSE:
            clause = phrase
        phrase = nesting.parents[phrase]
    if clause != _NONE:
        return nesting.starts[clause], nesting.ends[clause]
    start, end = head, head + 1
    while not chunking.is_edge[start] and start - 1 != verb:
        start -= 1
    while not chunking.is_edge[end] and end != verb:
        end += 1
    return start, end


@kernel
def _find(
    nesting: _Nesting,
    chunking: Chunking,
    verbs: Verbs,
    mains: np.ndarray,
    offsets: np.ndarray,
    extents: np.ndarray,
) -> None:
    """`extents[n]` gets the start and the end of the nth verb's group, subject and object."""
    for phrase in range(len(nesting.starts)):
        start, end = nesting.starts[phrase], nesting.ends[phrase]
        nesting.parents[phrase] = nesting.innermost[start]
        nesting.innermost[start:end] = phrase
    sentence = 0
    for number, verb in enumerate(mains):
        while offsets[sentence + 1] <= verb:
            sentence += 1
        start, end = verb, verb + 1
        while start > offsets[sentence] and verbs.parts[start - 1] == _BEFORE:
            start -= 1
        while end < offsets[sentence + 1] and verbs.parts[end] == _AFTER:
            end += 1
        extents[number, 0, 0], extents[number, 0, 1] = start, end
        for role in range(2):
            head = verb + verbs.arguments[verb, role]
            if start <= head < end:
                continue
            first, last = _extent(nesting, chunking, verbs.parts, head, verb)
            extents[number, 1 + role, 0] = first if head < verb else max(first, end)
            extents[number, 1 + role, 1] = min(last, start) if head < verb else last


def find_triples(
    phrases: Spans, verbs: Verbs, chunking: Chunking, offsets: np.ndarray
) -> tuple[np.ndarray, Spans, Spans]:
    """The main verbs, their groups, and the parts of the triples, from `running_layers`' results.

    A triple is a verb group with the label 0, then any subject with 1, then any object with 2.
    A verb that has neither makes no triple. A group's score is the chance of both choices.
    """
    nesting = _Nesting(
        starts=phrases.start,
        ends=phrases.end,
        labels=phrases.label,
        parents=np.empty(len(phrases), np.int64),
        innermost=np.full(len(verbs.parts), _NONE),
    )
    mains = (verbs.parts == _MAIN).nonzero()[0]
    extents = np.zeros((len(mains), 3, 2), np.int64)
    _find(nesting, chunking, verbs, mains, offsets, extents)
    starts, ends = extents[..., 0], extents[..., 1]
    is_kept = starts < ends
    is_kept[:, 2] &= starts[:, 2] != np.where(is_kept[:, 1], starts[:, 1], _NONE)
    is_kept[:, 0] = is_kept[:, 1] | is_kept[:, 2]
    chances = 1 / (1 + np.exp(-verbs.margins[mains]))
    groups = Spans(
        start=starts[:, 0].copy(),
        end=ends[:, 0].copy(),
        label=np.zeros(len(mains), np.int64),
        score=chances[:, 0] * chances[:, 1],
    )
    return mains, groups, Spans(starts[is_kept], ends[is_kept], is_kept.nonzero()[1])
