import re

import numpy as np


def blocks(prose):
    return prose.text.split("\n\n")


def words_in_place(prose):
    """Whether each word of the text maps to the same word in the source."""
    words = list(re.finditer(r"\w+", prose.text))
    starts, ends = prose.in_source(*np.array([word.span() for word in words]).T)
    return [prose.source[a:b] for a, b in zip(starts, ends, strict=True)] == [w[0] for w in words]
