import pytest

from spacy_chunkers import ChunkerError
from spacy_chunkers.pipeline.reading.align import character_edges, project_spans

from ...helpers import make_doc


@pytest.mark.parametrize(
    ("target", "spans", "expected"),
    [
        ("a b c d e f", [(1, 2, "X")], [(2, 4, "X")]),
        ("abcd ef", [(1, 2, "X")], [(0, 1, "X")]),
        ("abcd ef", [(0, 1, "X"), (1, 2, "Y")], [(0, 1, "X")]),
        ("abcd ef", [(0, 1, "X"), (1, 3, "Y")], [(0, 1, "X"), (1, 2, "Y")]),
        ("ab \n cd \n ef", [(0, 3, "X"), (1, 2, "Y")], [(0, 5, "X"), (2, 3, "Y")]),
    ],
)
def test_spans_grow_to_whole_tokens_and_never_collide(nlp, target, spans, expected):
    edges = character_edges(make_doc(nlp, "ab cd ef"), make_doc(nlp, target))
    assert project_spans(spans, *edges) == expected


def test_different_text_is_refused(nlp):
    with pytest.raises(ChunkerError, match="different text"):
        character_edges(make_doc(nlp, "ab"), make_doc(nlp, "ac"))
