import numpy as np
import pytest
from spacy.strings import get_string_id

from spacy_chunkers import ChunkerError, Labelled, Sentences, Spans
from spacy_chunkers.features.hashing import Templates
from spacy_chunkers.gold.corpus import make_example
from spacy_chunkers.learners.phrase_chunker.folds import assign_folds
from spacy_chunkers.learners.phrase_chunker.tagger import jackknife

from ...helpers import HELD_OUT, gold, phrases, spans_of, train

TEXT = "The old dog slept under a tall tree."


def test_its_own_tags_stay_off_the_doc_and_the_docs_tags_are_not_read():
    nlp = train("phrase_chunker")
    plain, tagged = nlp(TEXT), nlp.make_doc(TEXT)
    for token in tagged:
        token.tag_ = "VB"
    assert not plain.has_annotation("TAG")
    assert spans_of(nlp(tagged)) == spans_of(plain)
    assert {token.tag_ for token in tagged} == {"VB"}


def test_it_trains_on_data_without_tags(nlp):
    docs = gold(nlp)
    for doc in docs:
        doc.from_array(["TAG"], np.zeros(len(doc), np.uint64))
    chunker = nlp.add_pipe("phrase_chunker").fit(docs)
    assert chunker.learner.solve_if_needed().tagger is None
    chunker.from_bytes(chunker.to_bytes())
    assert phrases(nlp(TEXT))[0] == ("The old dog", "NP")


def test_tag_source_doc_reads_the_docs_tags():
    nlp = train("phrase_chunker", tag_source="doc")
    with pytest.raises(ChunkerError, match="read TAG"):
        nlp(TEXT)
    reference = gold(nlp, HELD_OUT)[0]
    assert spans_of(nlp(make_example(reference, ["TAG"]).predicted)) == spans_of(reference)


def test_the_threshold_keeps_likely_spans_and_their_scores():
    text = "Strange words puzzle small models badly, and the old dog slept."
    everything = train("phrase_chunker")(text)
    scores = everything.spans["chunks"].attrs["scores"]
    threshold = float(np.median(scores))
    kept = train("phrase_chunker", threshold=threshold)(text)
    assert spans_of(kept) == [
        s for s, p in zip(spans_of(everything), scores, strict=True) if p >= threshold
    ]
    assert kept.spans["chunks"].attrs["scores"].tolist() == scores[scores >= threshold].tolist()


def test_probabilities_can_be_switched_off():
    assert train("phrase_chunker", model={"probabilities": False})(TEXT).spans["chunks"].attrs == {}


def test_jackknifed_tags_come_from_a_tagger_that_never_saw_the_word():
    words, tags = np.tile(np.arange(100, 160), 2), np.tile(np.arange(60) % 2, 2).astype(np.int32)
    data = Labelled(Sentences(("form_lower",), words[None], np.arange(121)), Spans(), tags)
    values = np.array([get_string_id("A"), get_string_id("B")], np.uint64)
    templates, random = Templates.parse(["form_lower[0]"]), np.random.default_rng(0)
    tagger, held_out = jackknife(data, assign_folds(data, 5), templates, values, random)
    assert (tagger.tag(data.sentences) == values[tags]).all()
    assert (held_out == values[tags]).mean() < 0.7
