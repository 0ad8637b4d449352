import weakref

import pytest
import spacy
from hypothesis import given
from hypothesis import strategies as st

from spacy_chunkers import ChunkerError, read_gold, suggest
from spacy_chunkers.active_learning import choosers
from spacy_chunkers.active_learning.duplicates import SeenTexts
from spacy_chunkers.active_learning.suggest import choose

from ..helpers import ROOT, phrases, shared

POOL = [
    line
    for file in sorted((ROOT / "sample" / "diners").iterdir())
    for line in file.read_text("utf-8").split("\n\n")
]
texts = st.lists(st.sampled_from("abcdefgh"), min_size=1).map(" ".join)


@pytest.fixture(scope="module")
def dishes():
    nlp = spacy.blank("en")
    nlp.add_pipe("phrase_chunker").fit(read_gold(ROOT / "sample" / "dishes.json", nlp))
    return nlp


def test_the_most_doubted_come_first_however_the_pool_is_cut(dishes, monkeypatch):
    def doubt(doc):
        return (1 - doc.spans["chunks"].attrs["scores"]).sum() / (len(doc) + 5) ** 0.5

    expected = sorted(dishes.pipe(POOL), key=doubt, reverse=True)[:5]
    monkeypatch.setattr(choosers, "_BATCH", 7)
    found = suggest(dishes, iter(POOL * 2), count=5)
    assert [(doc.text, phrases(doc)) for doc in found] == [(d.text, phrases(d)) for d in expected]


def test_what_is_labelled_and_its_near_duplicates_are_left_out(dishes):
    first, second, third = (doc.text for doc in suggest(dishes, POOL, count=3))
    exclude = [dishes.make_doc(f"Title\n\n{first.upper()}"), f"{second} Truly."]
    assert [doc.text for doc in suggest(dishes, POOL, 1, exclude=exclude)] == [third]
    assert suggest(dishes, ["", " ", "?!", first], exclude=[first]) == []


@given(st.lists(texts), texts)
def test_a_near_duplicate_shares_three_quarters_of_the_words(earlier, text):
    seen, words = SeenTexts(), set(text.split())
    for one in earlier:
        seen.add(one)
    shares = [len(words & {*one.split()}) / len(words | {*one.split()}) for one in earlier]
    assert seen.has_nearly(text) == (max(shares, default=0) >= 0.75)


@pytest.mark.parametrize("has_model", [True, False])
def test_few_texts_of_a_stream_are_held(dishes, nlp, monkeypatch, has_model):
    class Context:
        pass

    alive, most = weakref.WeakSet(), 0

    def stream():
        nonlocal most
        for number in range(1500):
            alive.add(context := Context())
            most = max(most, len(alive))
            yield pipeline.make_doc(f"We had soup {number}."), context

    pipeline = dishes if has_model else nlp
    monkeypatch.setattr(choosers, "_BATCH", 50)
    assert len(choose(pipeline, stream(), 3, exclude=(), terms=["soup"], spans_key=None)) == 1
    assert most < 500


def test_terms_take_turns_and_some_texts_have_none(nlp):
    terms = {"soup": "DISH", "onion soup": "DISH", "Lemonade": "DRINK"}
    found = list(map(phrases, suggest(nlp, POOL, count=4, terms=terms)))
    assert found.pop() == []
    marked = {(text.lower(), label) for spans in found for text, label in spans}
    assert marked == {(term.lower(), label) for term, label in terms.items()}
    assert len(suggest(nlp, POOL, count=1000)) == len(POOL)


def test_terms_fill_in_beside_a_models_guesses_and_given_docs_stay_as_they_are(dishes):
    given = dishes.make_doc("The waiter brought the lamb curry.")
    [doc] = suggest(dishes, [given], terms=["waiter", "curry"])
    assert phrases(doc) == [("waiter", "TERM"), ("lamb curry", "DISH")] and not given.spans


def test_mistakes_are_named(dishes):
    with pytest.raises(ChunkerError, match="texts is a single text"):
        suggest(dishes, POOL[0])
    with pytest.raises(ChunkerError, match=r"\['chunks'\]"):
        suggest(dishes, POOL, spans_key="other")
    with pytest.raises(ChunkerError, match="no scores.*phrase_chunker"):
        suggest(shared("perceptron_chunker"), POOL)
