"""Checks on real data. They guard against regressions; the figures come from benchmarks/."""

import pytest

from spacy_chunkers import ChunkerError, read_conll
from spacy_chunkers.gold.corpus import make_example


@pytest.mark.parametrize(
    ("path", "columns", "n_sentences", "n_spans"),
    [
        ("conll2000/test.txt", None, 2012, 23852),
        ("basenp/test.dat", None, 2012, 12335),
        ("conll2001/testb3", "word,tag,_,chunks", 1671, 4856),
        ("conll2003/eng.testb", None, 3453, 5648),
    ],
)
def test_corpora_have_their_published_counts(nlp, data, path, columns, n_sentences, n_spans):
    docs = list(read_conll(data / path, nlp.vocab, columns=columns))
    assert (len(docs), sum(len(doc.spans["chunks"]) for doc in docs)) == (n_sentences, n_spans)


@pytest.fixture(scope="module")
def newswire(data, english):
    return list(read_conll(data / "conll2000" / "train.txt", english.vocab))


@pytest.mark.parametrize("name", ["perceptron", "winnow", "svm", "joint", "filter_rank", "phrase"])
def test_each_learner_generalizes_from_1000_sentences(nlp, newswire, name):
    nlp.add_pipe(f"{name}_chunker").fit(newswire[:1000])
    scores = nlp.evaluate([make_example(doc, ["TAG"]) for doc in newswire[-500:]])
    assert scores["spans_chunks_f"] > (0.83 if name == "joint" else 0.89)


def test_winnow_reports_the_papers_divergence(nlp, newswire):
    with pytest.raises(ChunkerError, match="diverged"):
        nlp.add_pipe("winnow_chunker", config={"model": {"learn_rate": 0.1}}).fit(newswire)
