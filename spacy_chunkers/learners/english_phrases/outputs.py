"""What the phrase layers give for each token, and how two tokens are scored as a pair."""

from enum import IntEnum

import numpy as np

#: Where two labels cover the same words, the earlier is the outer one.
LABELS = ("CLAUSE", "NP", "VP", "PP")
CLAUSE, NP, VP, PP = range(len(LABELS))
N_LABELS = len(LABELS)
SUBJECT, OBJECT = range(2)
#: The most tokens that the layers read at once, and so the longest phrase.
LONGEST = 256


class VerbPart(IntEnum):
    """A token's place in a verb group, such as "has not been given up"."""

    NONE = 0
    MAIN = 1
    BEFORE = 2
    AFTER = 3


#: The width of the vector that a token brings to a pair.
PAIR_WIDTH = 96
#: Where each part of a token's row of outputs starts. The first four are vectors: for the token
#: as a phrase's first word, as its last, as a main verb, and as the head of a subject or object.
AS_FIRST, AS_LAST, AS_VERB, AS_ARGUMENT, OPENS = range(0, 5 * PAIR_WIDTH, PAIR_WIDTH)
#: The rest are scores: that a phrase of each label opens here, closes here, and of each `VerbPart`.
CLOSES = OPENS + N_LABELS
VERB_PARTS = CLOSES + N_LABELS
N_OUTPUTS = VERB_PARTS + len(VerbPart)

#: Only the tokens whose score to open or close some phrase is above this are paired up.
LEAST_EDGE_SCORE = -4.0

#: Distances from each of these up to the next share a learned vector.
_DISTANCE_STEPS = np.array([0, 1, 2, 3, 4, 5, 6, 8, 11, 15, 20, 28, 40, 64])
N_DISTANCES = 2 * len(_DISTANCE_STEPS) - 1


def _distance_rows() -> np.ndarray:
    distances = np.arange(-LONGEST, LONGEST + 1)
    steps = _DISTANCE_STEPS.searchsorted(np.abs(distances), side="right") - 1
    return np.sign(distances) * steps + len(_DISTANCE_STEPS) - 1


#: `DISTANCE_ROWS[LONGEST + d]` numbers the vector for a pair whose second token is `d` further on.
DISTANCE_ROWS = _distance_rows()
