"""What every factory must do."""

import numpy as np
import pytest
import spacy
from spacy.pipeline import TrainablePipe
from spacy.tokens import Doc
from spacy.training import Example

from spacy_chunkers import ChunkerError
from spacy_chunkers.gold.corpus import make_example

from ..helpers import READS_TAGS, TEXTS, examples, gold, make_doc, result, results, spans_of, train


def accuracy(nlp):
    scores = nlp.evaluate(
        examples(nlp) if nlp.pipe_names[0] in READS_TAGS else map(make_example, gold(nlp))
    )
    return scores.get("spans_chunks_f", scores.get("tag_acc"))


def test_it_overfits(nlp, factory):
    component = nlp.add_pipe(factory)
    assert isinstance(component, TrainablePipe)
    assert component.fit(gold(nlp)) is component
    assert accuracy(nlp) > 0.95
    assert ("NN" if factory == "perceptron_tagger" else "NP") in component.labels


@pytest.mark.slow
def test_fit_and_updates_in_any_order_give_the_same_model(nlp, factory):
    expected = spacy.blank("en").add_pipe(factory).fit(gold(nlp)).to_bytes()
    component, batch = nlp.add_pipe(factory), examples(nlp)
    nlp.initialize(lambda: batch)
    for _ in range(component.learner.epochs):
        batch.reverse()
        nlp.update(batch)
    assert component.to_bytes() == expected


def test_minibatches_lower_the_loss(nlp, factory):
    nlp.add_pipe(factory)
    batch, history = examples(nlp), []
    optimizer = nlp.initialize(lambda: batch)
    for epoch in range(12):
        losses = {}
        for start in range(0, len(batch), 8):
            nlp.update(batch[start : start + 8], sgd=optimizer, losses=losses)
        history.append(losses[factory])
        if epoch == 5:
            accuracy(nlp)  # makes a batch learner solve
    assert accuracy(nlp) > 0.9
    assert history[-1] <= history[0] / 2


def test_initialize_finds_labels_without_features_or_training(nlp, factory):
    component = nlp.add_pipe(factory)
    nlp.initialize(lambda: map(make_example, gold(nlp)))
    assert component.labels
    component.from_bytes(component.to_bytes())
    if factory != "english_chunker":
        with pytest.raises(ChunkerError, match="not been trained.*fit"):
            nlp("Some words.")


def test_predict_leaves_docs_alone(trained):
    component = trained.pipeline[-1][1]
    doc = trained(TEXTS[0], disable=trained.pipe_names[-1:])
    before, prediction = result(doc), component.predict([doc])
    assert result(doc) == before
    component.set_annotations([doc], prediction)
    assert result(doc) == result(trained(TEXTS[0]))
    component.set_annotations([], component.predict([]))


def test_whitespace_is_invisible(trained):
    plain, spaced = trained(TEXTS[0]), trained("\n " + TEXTS[0].replace(" ", " \n") + "\t")
    assert [t.tag_ for t in spaced if not t.is_space] == [t.tag_ for t in plain]
    for key, group in plain.spans.items():
        assert [" ".join(s.text.split()) for s in spaced.spans[key]] == [s.text for s in group]
        assert not any(span[0].is_space or span[-1].is_space for span in spaced.spans[key])


def test_empty_docs_get_an_empty_group(chunker):
    nlp = train(chunker)
    assert [spans_of(nlp(text)) for text in ("", " ", "\n\n")] == [[], [], []]


def test_chunks_stay_inside_sentences(chunker):
    nlp = train(chunker)
    doc = Doc(nlp.vocab, ["The", "old", "\n", "baker", "slept"], sent_starts=[1, -1, 1, -1, -1])
    assert spans_of(nlp(doc))
    assert not any(start < 2 < end for start, end, _ in spans_of(doc))


def test_labels_restrict_training_output_and_scores(nlp, chunker):
    component = nlp.add_pipe(chunker, config={"labels": ["VP"], "set_ents": True}).fit(gold(nlp))
    assert component.labels == ("VP",)
    batch = examples(nlp)
    assert list(nlp.evaluate(batch)["spans_chunks_per_type"]) == ["VP"]
    doc = nlp(batch[0].predicted)
    assert [(e.text, e.label_) for e in doc.ents] == [("opens", "VP")]


@pytest.mark.slow
def test_unannotated_docs_are_skipped_and_empty_groups_are_learned(nlp, chunker):
    def fit(docs):
        return spacy.blank("en").add_pipe(chunker).fit(docs).to_bytes()

    docs, extra = gold(nlp), gold(nlp)[0]
    del extra.spans["chunks"]
    assert fit([*docs, extra]) == fit(docs)
    extra.spans["chunks"] = []
    assert fit([*docs, extra]) != fit(docs)


def test_gold_is_aligned_to_other_tokens(nlp, chunker):
    spaces, tags = [True, True, True, False], ["DT", "JJ", "NN", "VBD"]
    reference = make_doc(nlp, "a well-known cat purred", (0, 3, "NP"), spaces=spaces, tags=tags)
    predicted = nlp.make_doc(reference.text)
    predicted.from_array(["TAG"], np.full(6, nlp.vocab.strings.add("X"), np.uint64))
    component = nlp.add_pipe(chunker).fit([Example(predicted, reference)] * 5)
    assert spans_of(component(predicted)) == [(0, 5, "NP")]


def test_missing_gold_lists_the_keys_and_keeps_the_model(chunker):
    nlp = train(chunker)
    before = results(nlp)
    with pytest.raises(ChunkerError, match=r"no gold spans.*\['other'\]"):
        nlp.get_pipe(chunker).fit([make_doc(nlp, "a b", (0, 1, "NP"), key="other")])
    overlapping = make_doc(nlp, "a b c", (0, 2, "NP"), (1, 3, "NP"), tags=["X"] * 3)
    with pytest.raises(ChunkerError, match="overlap at 'b c'.*filter_spans"):
        nlp.get_pipe(chunker).fit([overlapping])
    assert results(nlp) == before


@pytest.mark.parametrize("name", READS_TAGS)
def test_missing_tags_name_the_advice(name):
    with pytest.raises(ChunkerError, match="read TAG.*'No tags'.*pretrained_chunker"):
        train(name)("No tags", disable=["perceptron_tagger"])


@pytest.mark.parametrize("name", ["joint_chunker", "filter_rank_chunker"])
def test_an_overlong_sentence_suggests_a_sentencizer(name):
    nlp, text = train(name), "The dog slept. " * 300
    with pytest.raises(ChunkerError, match="1,200 tokens.*sentencizer"):
        nlp(text)
    nlp.add_pipe("sentencizer", first=True)
    assert len(nlp(text).spans["chunks"]) >= 300


@pytest.mark.slow
def test_training_resumes_with_a_new_label_or_says_it_cannot(chunker, tmp_path):
    train(chunker, labels=None).to_disk(tmp_path)
    nlp = spacy.load(tmp_path)
    component, before = nlp.get_pipe(chunker), results(nlp)
    new = make_doc(nlp, "Zap zap !", (0, 2, "NOISE"), tags=["UH", "UH", "."])
    batch = [*examples(nlp), *[make_example(new, ["TAG"])] * 5]
    assert (component.add_label("NOISE"), component.add_label("NOISE")) == (1, 0)
    optimizer = nlp.resume_training()
    if chunker in ("perceptron_chunker", "phrase_chunker", "english_chunker"):
        for _ in range(10):
            nlp.update(batch, sgd=optimizer)
        component.from_bytes(component.to_bytes())
        assert spans_of(component(batch[-1].predicted)) == [(0, 2, "NOISE")]
        assert accuracy(nlp) > 0.95
    else:
        with pytest.raises(ChunkerError, match="must start again"):
            component.update(batch)
        component.from_bytes(component.to_bytes())
        assert results(nlp) == before


def test_the_joint_model_resumes_with_the_labels_it_has(tmp_path):
    train("joint_chunker", model={"epochs": 1}).to_disk(tmp_path)
    nlp = spacy.load(tmp_path)
    before = accuracy(nlp)
    for _ in range(5):
        nlp.update(examples(nlp))
    assert before < 0.9 < accuracy(nlp)


def test_an_added_label_outlasts_saving(nlp, tmp_path):
    chunker = nlp.add_pipe("joint_chunker")
    chunker.add_label("VP")
    chunker.fit(gold(nlp))
    nlp.to_disk(tmp_path)
    loaded = spacy.load(tmp_path)
    assert loaded.get_pipe("joint_chunker").labels == ("NP", "VP")
    assert results(loaded) == results(nlp)


def test_an_interrupted_fit_keeps_the_model(chunker, monkeypatch):
    nlp = train(chunker)
    component, before = nlp.get_pipe(chunker), results(nlp)

    def interrupt(*arguments):
        raise KeyboardInterrupt

    monkeypatch.setattr(type(component.learner), "fit", interrupt)
    with pytest.raises(KeyboardInterrupt):
        component.fit([make_doc(nlp, "a b", (0, 1, "NP"), (1, 2, "NEW"), tags=["X", "X"])])
    assert results(nlp) == before and "NEW" not in component.labels


@pytest.mark.parametrize("overwrite", [False, True])
def test_the_tagger_keeps_existing_tags_unless_told(overwrite):
    nlp = train("perceptron_tagger", overwrite=overwrite)
    doc = Doc(nlp.vocab, ["The", "cat"], tags=["MINE", ""])
    assert [token.tag_ for token in nlp(doc)] == ["DT" if overwrite else "MINE", "NN"]


@pytest.mark.parametrize("name", ["perceptron_tagger", "joint_chunker"])
def test_learning_tags_needs_gold_tags(nlp, name):
    with pytest.raises(ChunkerError, match="has none"):
        nlp.add_pipe(name).fit([make_doc(nlp, "a b", (0, 1, "NP"))])


def test_one_word_and_one_label_are_enough(nlp, chunker):
    doc = make_doc(nlp, "cats", (0, 1, "NP"), tags=["NNS"])
    component = nlp.add_pipe(chunker).fit([doc])
    assert spans_of(component(make_example(doc, ["TAG"]).predicted)) == [(0, 1, "NP")]
