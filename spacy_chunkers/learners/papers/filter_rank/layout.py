"""Kernel perceptrons (section 3.3), laid out so that they are quick to evaluate.

A function is f(x) = Σ α (x·z + 1)^d over its past mistakes z. A clause has hundreds of
features, too many to expand in pairs, and there are too many mistakes to visit them all. So
x·z is split into c + r, for common and for rare features.

`Common` expands Σ α (c + 1)^d into a dense table over pairs of common features. `Rare` finds
the few vectors that share a rare feature with x, which add α ((c + r + 1)^d - (c + 1)^d).
"""

from typing import NamedTuple

import numpy as np

from ....arrays import offsets_of, ranges
from ....kernels.jit import inner_kernel, kernel
from ....kernels.simd import LANES
from .vectors import Vectors

#: At most this many features are common: those that the most vectors have.
MAX_COMMON = 4096
#: The most weights in the dense table. More means fewer vectors to visit.
_DENSE, _DENSE_IN_TRAINING = 2**26, 2**25
#: A vector that is added in training is assumed to have this many features.
_FEATURES_PER_VECTOR = 128
_LARGEST_SHORT = 2**15 - 1

#: The columns of `Rare.directory`.
FIRST_HOLDER, END_OF_HOLDERS, HOLDER_LIMIT, LATEST_EXTRA = range(4)
#: The columns of `Rare.holders` and `Rare.extras`. Only the second has EARLIER_EXTRA.
RECORD, FUNCTION_BITS, EARLIER_EXTRA = range(3)
#: The words at the start of a record. Its (function, α) terms follow, and then its ranks.
NUMBER, N_RANKS, N_TERMS, FIRST_TERM = range(4)
#: The entries of `Rare.used` and of `Log.used`.
_RECORDS, _WORDS, _EXTRAS = range(3)
_VECTORS, _WAS_REFUSED = range(2)


class Common(NamedTuple):
    #: By feature: its number among the common ones, from 1, or 0 if it is rare.
    rank: np.ndarray
    #: By pair of ranks and by function, in multiples of `scale`. Pair (0, 0) is the constant.
    weights: np.ndarray
    scale: float
    #: The steps in `weights` to the next pair, and to the next function.
    pair_stride: int
    function_stride: int


class Rare(NamedTuple):
    """A record per distinct vector, shared by the functions that hold it.

    A record keeps together all that a visit needs, mostly in one cache line.
    """

    #: By rare feature: its rows of `holders`, and a list through `extras` for later vectors.
    directory: np.ndarray
    holders: np.ndarray
    extras: np.ndarray
    #: The records, as 32-bit integers, and the same memory as floats and as 16-bit ranks.
    words: np.ndarray
    floats: np.ndarray
    shorts: np.ndarray
    used: np.ndarray


class Log(NamedTuple):
    """The vectors as they were added, with room for more. The first five are as in `Vectors`."""

    function: np.ndarray
    alpha: np.ndarray
    delay: np.ndarray
    offsets: np.ndarray
    features: np.ndarray
    used: np.ndarray


class Perceptrons(NamedTuple):
    degree: int
    n_functions: int
    common: Common
    rare: Rare

    def compact(self) -> "Perceptrons":
        """With the dense table in 16 bits, for prediction. This one is spoiled."""
        weights = self.common.weights
        scale = float(max(weights.max(), -weights.min(), 1e-9)) / _LARGEST_SHORT
        weights /= np.float32(scale)
        rounded = np.rint(weights, out=weights).astype(np.int16)
        return self._replace(common=self.common._replace(weights=rounded, scale=scale))


def lay_out(
    vectors: Vectors, *, degree: int, n_functions: int, n_features: int, together: bool, room: int
) -> Perceptrons:
    """With `room` for more vectors. `together` suits functions that are all evaluated at once."""
    most_weights = _DENSE_IN_TRAINING if room else _DENSE
    n_common = min(
        MAX_COMMON,
        len(vectors.features) // 16 + 64,  # a small model gets a small table
        n_features,
        int((2 * most_weights / n_functions) ** 0.5),
    )
    counts = np.bincount(vectors.features, minlength=n_features)
    rank = np.zeros(n_features, np.int16)
    rank[1 + np.argsort(-counts[1:], kind="stable")[: n_common - 1]] = np.arange(1, n_common)
    n_pairs = n_common * (n_common + 1) // 2
    common = Common(
        rank=rank,
        weights=np.full(n_pairs * n_functions + 2 * LANES, 0, np.float32),
        scale=1.0,
        pair_stride=n_functions if together else 1,
        function_stride=1 if together else n_pairs,
    )
    _add_all_common(
        common, degree, vectors.function, vectors.alpha, vectors.offsets, vectors.features
    )
    return Perceptrons(degree, n_functions, common, _rare_part(vectors, rank, room))


def _rare_part(vectors: Vectors, rank: np.ndarray, room: int) -> Rare:
    _, first, group = np.unique(vectors.feature_codes(), return_index=True, return_inverse=True)
    sizes = np.diff(vectors.offsets)[first]
    features = vectors.features[ranges(vectors.offsets[first], sizes)]
    counts = np.where(rank > 0, 0, np.bincount(features, minlength=len(rank)))
    bounds = offsets_of(counts)
    directory = np.empty((len(rank), 4), np.int32)
    directory[:, FIRST_HOLDER] = directory[:, END_OF_HOLDERS] = bounds[:-1]
    directory[:, HOLDER_LIMIT] = bounds[1:]
    directory[:, LATEST_EXTRA] = -1
    later_features = _FEATURES_PER_VECTOR * room
    per_vector = FIRST_TERM + 3  # one term, and half a word of padding
    n_words = per_vector * (len(group) + room) + (len(features) + later_features) // 2 + 1
    words = np.zeros(n_words, np.int32)
    rare = Rare(
        directory=directory,
        holders=np.zeros((bounds[-1], 2), np.int32),
        extras=np.zeros((later_features, 3), np.int32),
        words=words,
        floats=words.view(np.float32),
        shorts=words.view(np.uint16),
        used=np.zeros(3, np.int64),
    )
    by_group = np.argsort(group, kind="stable")
    terms = (vectors.function[by_group], vectors.alpha[by_group], offsets_of(np.bincount(group)))
    _add_all_records(rare, rank, features, offsets_of(sizes), *terms)
    return rare


def new_log(room: int) -> Log:
    return Log(
        function=np.zeros(room, np.int32),
        alpha=np.zeros(room, np.float32),
        delay=np.zeros(room),
        offsets=np.zeros(room + 1, np.int64),
        features=np.zeros(_FEATURES_PER_VECTOR * room, np.int32),
        used=np.zeros(2, np.int64),
    )


def logged_vectors(log: Log, count: int) -> Vectors:
    """The first `count` vectors that were added."""
    return Vectors(
        function=log.function[:count],
        alpha=log.alpha[:count],
        delay=log.delay[:count],
        offsets=log.offsets[: count + 1],
        features=log.features[: log.offsets[count]],
    )


@inner_kernel
def n_logged(log: Log) -> int:
    return log.used[_VECTORS]


@kernel
def is_full(log: Log) -> bool:
    return log.used[_WAS_REFUSED] != 0


@inner_kernel
def pair_number(left: int, right: int) -> np.int64:
    high = np.int64(max(left, right))
    return (high * (high + 1) >> 1) + min(left, right)


@inner_kernel
def function_bit(function: int) -> np.int32:
    """Functions share these bits, which only serve to skip records early."""
    return np.int32(1 << (function % 31))


@inner_kernel
def _add_common(
    common: Common, degree: int, function: int, features: np.ndarray, alpha: float
) -> None:
    """(c + 1)² is 1, plus 3 per shared feature, plus 2 per shared pair. c + 1 has no pairs."""
    weights, stride, origin = common.weights, common.pair_stride, function * common.function_stride
    weights[origin] += alpha
    for i in range(len(features)):
        rank = np.int64(common.rank[features[i]])
        if rank == 0:
            continue
        weights[pair_number(rank, rank) * stride + origin] += alpha * (2**degree - 1)
        for j in range(i if degree == 2 else 0):
            other = np.int64(common.rank[features[j]])
            if other != 0:
                weights[pair_number(rank, other) * stride + origin] += 2 * alpha


@kernel
def _add_all_common(
    common: Common,
    degree: int,
    function: np.ndarray,
    alpha: np.ndarray,
    offsets: np.ndarray,
    features: np.ndarray,
) -> None:
    for v in range(len(alpha)):
        own = features[offsets[v] : offsets[v + 1]]
        _add_common(common, degree, np.int64(function[v]), own, np.float64(alpha[v]))


@inner_kernel
def _add_record(
    rare: Rare, rank: np.ndarray, features: np.ndarray, functions: np.ndarray, alphas: np.ndarray
) -> None:
    record, directory, bits = rare.used[_WORDS], rare.directory, 0
    for term in range(len(functions)):
        rare.words[record + FIRST_TERM + 2 * term] = functions[term]
        rare.floats[record + FIRST_TERM + 2 * term + 1] = alphas[term]
        bits |= function_bit(functions[term])
    ranks_start, n_ranks = record + FIRST_TERM + 2 * len(functions), 0
    for feature in features:
        if rank[feature] != 0:
            rare.shorts[2 * ranks_start + n_ranks] = rank[feature]
            n_ranks += 1
        elif directory[feature, END_OF_HOLDERS] < directory[feature, HOLDER_LIMIT]:
            row = directory[feature, END_OF_HOLDERS]
            rare.holders[row, RECORD] = record
            rare.holders[row, FUNCTION_BITS] = bits
            directory[feature, END_OF_HOLDERS] += 1
        else:
            row = rare.used[_EXTRAS]
            rare.extras[row, RECORD] = record
            rare.extras[row, FUNCTION_BITS] = bits
            rare.extras[row, EARLIER_EXTRA] = directory[feature, LATEST_EXTRA]
            directory[feature, LATEST_EXTRA] = row
            rare.used[_EXTRAS] += 1
    rare.words[record + NUMBER] = rare.used[_RECORDS]
    rare.words[record + N_RANKS] = n_ranks
    rare.words[record + N_TERMS] = len(functions)
    rare.used[_RECORDS] += 1
    rare.used[_WORDS] = ranks_start + (n_ranks + 1) // 2


@kernel
def _add_all_records(
    rare: Rare,
    rank: np.ndarray,
    features: np.ndarray,
    offsets: np.ndarray,
    functions: np.ndarray,
    alphas: np.ndarray,
    term_offsets: np.ndarray,
) -> None:
    for record in range(len(offsets) - 1):
        first, end = term_offsets[record], term_offsets[record + 1]
        own = features[offsets[record] : offsets[record + 1]]
        _add_record(rare, rank, own, functions[first:end], alphas[first:end])


@kernel
def add_vector(
    perceptrons: Perceptrons,
    log: Log,
    function: int,
    features: np.ndarray,
    alpha: float,
    delay: float,
) -> None:
    """Add a vector to a function, or note that there is no room. Both were made with one `room`."""
    vector = log.used[_VECTORS]
    place = log.offsets[vector]
    if vector == len(log.alpha) or place + len(features) > len(log.features):
        log.used[_WAS_REFUSED] = 1
        return
    log.used[_VECTORS] += 1
    log.function[vector] = function
    log.alpha[vector] = alpha
    log.delay[vector] = delay
    log.offsets[vector + 1] = place + len(features)
    for i in range(len(features)):
        log.features[place + i] = features[i]
    common, term = perceptrons.common, slice(vector, vector + 1)
    _add_common(common, perceptrons.degree, function, features, alpha)
    _add_record(perceptrons.rare, common.rank, features, log.function[term], log.alpha[term])


def n_records(perceptrons: Perceptrons) -> int:
    return int(perceptrons.rare.used[_RECORDS])
