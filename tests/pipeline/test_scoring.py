import conlleval
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from spacy.training import Example

from spacy_chunkers import read_conll
from spacy_chunkers.pipeline.scoring import score_chunks

from ..helpers import make_doc

tags = st.sampled_from(["O", "B-NP", "I-NP", "B-VP", "I-VP", "E-NP", "S-VP"])
sentences = st.lists(
    st.lists(st.tuples(tags, tags), min_size=1, max_size=8), min_size=1, max_size=4
)


@settings(max_examples=200)
@given(sentences)
def test_figures_equal_conllevals_even_on_ill_formed_tags(english, tmp_path_factory, sentences):
    lines = [line for rows in sentences for line in [*(f"w {a} {b}" for a, b in rows), ""]]
    path = tmp_path_factory.getbasetemp() / "scored.conll"
    path.write_text("\n".join(lines))
    sides = [read_conll(path, english.vocab, columns=c) for c in ("word,_,chunks", "word,chunks,_")]
    ours = score_chunks(map(Example, *sides))
    theirs = conlleval.evaluate(lines)
    figures = {
        label: ours["spans_chunks_per_type"][label] for label in ours["spans_chunks_per_type"] or ()
    }
    pairs = [(figures[label], theirs["slots"]["chunks"][label]) for label in figures]
    pairs.append(
        ({name: ours[f"spans_chunks_{name}"] or 0 for name in "prf"}, theirs["overall"]["chunks"])
    )
    for mine, other in pairs:
        counts = other["stats"]
        assert mine["p"] == pytest.approx(counts["correct"] / max(counts["pred"], 1))
        assert mine["r"] == pytest.approx(counts["correct"] / max(counts["gold"], 1))
        if counts["correct"]:
            assert mine["f"] == pytest.approx(other["evals"]["f1"])


def test_gold_that_no_tokens_line_up_with_counts_as_missed(nlp):
    reference = make_doc(nlp, "dogs can not swim", (0, 1, "NP"), (1, 2, "VP"))
    predicted = make_doc(nlp, "dogs cannot swim", (0, 1, "NP"), (1, 2, "VP"))
    assert score_chunks([Example(predicted, reference)])["spans_chunks_r"] == 0.5
