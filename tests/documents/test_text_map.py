import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from spacy_chunkers.documents.text_map import Edit, Prose

edits = st.lists(st.tuples(st.integers(0, 3), st.integers(0, 3), st.text("-+", max_size=3)))


@given(st.lists(edits, max_size=3))
def test_each_letter_that_is_left_maps_to_itself(rounds):
    prose = Prose.of("abcdefghijklmnopqrstuvwxyz")
    for changes in rounds:
        placed, end = [], 0
        for skipped, size, text in changes:
            start, end = end + skipped, end + skipped + size
            placed += [Edit(start, end, text)] * (end <= len(prose.text))
        prose = prose.edited(placed)
    kept = np.flatnonzero(list(map(str.isalpha, prose.text)))
    starts, ends = prose.in_source(kept, kept + 1)
    assert [prose.source[a:b] for a, b in zip(starts, ends, strict=True)] == [
        prose.text[place] for place in kept
    ]


def test_code_moves_with_the_edits_and_is_never_edited():
    prose = Prose("a  b  c  d", "a  b  c  d", code=((3, 7),))
    edited = prose.edited([Edit(1, 3, " "), Edit(4, 6, " "), Edit(7, 9, " ")])
    assert (edited.text, edited.code) == ("a b  c d", ((2, 6),))
