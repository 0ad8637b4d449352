"""Running the phrase layers over sentences: their phrases, and each verb's subject and object."""

from typing import NamedTuple

import numpy as np

from ...arrays import Spans
from ...encoders.network.layers import apply_matrix, whole_tiles
from ...encoders.network.lstm import Scratch, activate, add_layer, scratch_for
from ...errors import ChunkerError
from ...kernels.integers import TILE_ROWS
from ...kernels.jit import inner_kernel, kernel
from ...threads import Steps
from .features import N_FEATURES, widen
from .outputs import AS_ARGUMENT, AS_VERB, LONGEST, OBJECT, SUBJECT, VERB_PARTS, VerbPart
from .search import MOST_PHRASES_PER_TOKEN, Room, find_phrases
from .weights import N_LAYERS, WIDTH, Layers, PairScorer, pair_score, pair_up

_MAIN, _N_PARTS = int(VerbPart.MAIN), len(VerbPart)
#: A subject or an object must beat having none by this much. Chosen on held-out MASC and CRAFT.
BONUS_FOR_NONE = np.float32(0.75)


class Verbs(NamedTuple):
    """Per token."""

    #: Its `VerbPart`.
    parts: np.ndarray
    #: For a main verb, how far on the heads of its subject and its object are, or 0 for none.
    arguments: np.ndarray
    #: For a main verb, how far each of the two choices is ahead of the next best, in log odds.
    margins: np.ndarray


@inner_kernel
def _point(
    scorer: PairScorer, rows: np.ndarray, verb: int, pair: np.ndarray, verbs: Verbs, start: int
) -> None:
    """Find the best token for each of the two roles. The verb itself stands for none."""
    width, place = rows.shape[1], start + verb
    best_subject = best_object = next_subject = next_object = -np.inf
    for token in range(len(rows)):
        pair_up(
            scorer, rows, verb * width + AS_VERB, token * width + AS_ARGUMENT, token - verb, pair
        )
        as_subject, as_object = pair_score(scorer, pair, SUBJECT), pair_score(scorer, pair, OBJECT)
        if token == verb:
            as_subject += BONUS_FOR_NONE
            as_object += BONUS_FOR_NONE
        next_subject = max(next_subject, min(as_subject, best_subject))
        next_object = max(next_object, min(as_object, best_object))
        if as_subject > best_subject:
            best_subject, verbs.arguments[place, SUBJECT] = as_subject, token - verb
        if as_object > best_object:
            best_object, verbs.arguments[place, OBJECT] = as_object, token - verb
    verbs.margins[place, SUBJECT] = best_subject - next_subject
    verbs.margins[place, OBJECT] = best_object - next_object


@inner_kernel
def _find_verbs(
    scorer: PairScorer, rows: np.ndarray, pair: np.ndarray, verbs: Verbs, start: int
) -> None:
    """The `rows` are those of the tokens from `start` on."""
    parts = verbs.parts[start:]
    for token in range(len(rows)):
        for part in range(_N_PARTS):
            if rows[token, VERB_PARTS + part] > rows[token, VERB_PARTS + parts[token]]:
                parts[token] = part
        if parts[token] == _MAIN:
            _point(scorer, rows, token, pair, verbs, start)


@inner_kernel
def _read_together(
    layers: Layers, features: np.ndarray, extents: np.ndarray, inputs: np.ndarray, scratch: Scratch
) -> None:
    """Fill `scratch.outputs` for up to four sentences, the longest first."""
    bounds = scratch.bounds
    for number in range(TILE_ROWS):
        bounds[number + 1] = bounds[number]
        if number < len(extents):
            start, end = extents[number, 0], extents[number, 1]
            widen(features[start:end], inputs[bounds[number] :])
            bounds[number + 1] += end - start
    n_tokens = bounds[TILE_ROWS]
    apply_matrix(inputs, n_tokens, layers.input, scratch.states)
    for layer in range(N_LAYERS):
        add_layer(scratch, layers.from_input, layers.from_hidden, layer)
    activate(scratch.states, n_tokens, scratch.activations)
    apply_matrix(scratch.activations, n_tokens, layers.output, scratch.outputs)


@kernel
def _run(
    layers: Layers,
    features: np.ndarray,
    extents: np.ndarray,
    is_edge: np.ndarray,
    inputs: np.ndarray,
    scratch: Scratch,
    room: Room,
    found: np.ndarray,
    chances: np.ndarray,
    verbs: Verbs,
) -> int:
    count = 0
    for first in range(0, len(extents), TILE_ROWS):
        group = extents[first : first + TILE_ROWS]
        _read_together(layers, features, group, inputs, scratch)
        for number in range(len(group)):
            rows = scratch.outputs[scratch.bounds[number] : scratch.bounds[number + 1]]
            start = group[number, 0]
            n_new = find_phrases(
                layers.phrases, rows, is_edge[start:], room, found[count:], chances[count:]
            )
            for phrase in range(count, count + n_new):
                found[phrase, 0] += start
                found[phrase, 1] += start
            count += n_new
            _find_verbs(layers.arguments, rows, room.pair, verbs, start)
    return count


def running_layers(
    layers: Layers, features: np.ndarray, offsets: np.ndarray, is_edge: np.ndarray
) -> Steps[tuple[Spans, Verbs]]:
    """`is_edge` says whether a phrase may start or end before each token, and after the last."""
    n_tokens, lengths = len(features), offsets[1:] - offsets[:-1]
    fits = features.shape == (offsets[-1], N_FEATURES) and is_edge.shape == (n_tokens + 1,)
    if not fits or offsets[0] != 0 or not 0 < lengths.min() <= lengths.max() <= LONGEST:
        raise ChunkerError(f"Pass a row of features per token, in sentences of up to {LONGEST}.")
    longest = int(lengths.max())
    extents = np.column_stack([offsets[:-1], offsets[1:]])[(-lengths).argsort(kind="stable")]
    inputs = np.empty((whole_tiles(TILE_ROWS * longest), N_FEATURES), np.int16)
    found = np.empty((MOST_PHRASES_PER_TOKEN * n_tokens, 3), np.int64)
    chances = np.empty(len(found), np.float32)
    verbs = Verbs(
        parts=np.zeros(n_tokens, np.uint8),
        arguments=np.zeros((n_tokens, 2), np.int64),
        margins=np.zeros((n_tokens, 2), np.float32),
    )
    room = Room.of(longest)

    def run() -> int:
        scratch = scratch_for(TILE_ROWS * LONGEST, WIDTH, len(layers.output.biases))
        return _run(
            layers, features, extents, is_edge, inputs, scratch, room, found, chances, verbs
        )

    count = yield run
    starts, ends, labels = found[:count].T
    return Spans(starts, ends, labels, chances[:count]).sorted(), verbs
