"""Learning from gold that leaves out labels, words or spans."""

import warnings

import pytest
import spacy
from spacy.tokens import Span
from spacy.training import Example

from spacy_chunkers import ChunkerError
from spacy_chunkers.gold.corpus import make_example

from ...helpers import TEXTS, gold, make_doc, phrases, results, spans_of

FOODS = ["soup", "pasta", "salad", "bread", "cheese", "rice", "chicken", "cake"]
PLACES = ["Paris", "Rome", "Oslo", "Lima", "Cairo", "Delhi"]
NAMES = ["Ann", "Bob", "Eve", "Tom"]
SPANS = {"NAME": (0, 1), "FOOD": (2, 3), "PLACE": (4, 5)}
SENTENCE = "Eve ate soup in Rome."
FOUND = [("Eve", "NAME"), ("soup", "FOOD"), ("Rome", "PLACE")]
WORDS_ALONE = {"model": {"pretrained": False, "probabilities": False}}


def docs(nlp, *labels):
    return [
        make_doc(
            nlp,
            f"{NAMES[n % 4]} ate {food} in {place} .",
            *((*SPANS[label], label) for label in labels),
        )
        for food in FOODS
        for n, place in enumerate(PLACES)
    ]


def teach(nlp, *labels):
    nlp.update(list(map(make_example, docs(nlp, *labels))))


def reload(chunker):
    chunker.from_bytes(chunker.to_bytes())


@pytest.mark.parametrize("is_saved", [True, False])
@pytest.mark.parametrize("members", [["shared"], ["crf"]])
def test_each_new_label_leaves_the_earlier_ones(nlp, is_saved, members):
    model = WORDS_ALONE["model"] | {"members": members}
    chunker = nlp.add_pipe("phrase_chunker", config={"model": model}).fit(docs(nlp, "FOOD"))
    for label in ("PLACE", "NAME", "PLACE", "FOOD") if is_saved else ("PLACE", "NAME"):
        nlp(SENTENCE)  # which trains it
        if is_saved:
            reload(chunker)
        teach(nlp, label)
    assert phrases(nlp(SENTENCE)) == FOUND
    for labels in (["FOOD"], ["FOOD", "NAME"]):
        scores = nlp.evaluate(list(map(make_example, docs(nlp, *labels))))
        assert list(scores["spans_chunks_per_type"]) == labels and scores["spans_chunks_f"] == 1


def test_english_chunker_keeps_its_earlier_own_labels_too(nlp):
    reload(nlp.add_pipe("english_chunker").fit(docs(nlp, "FOOD")))
    teach(nlp, "PLACE")
    assert phrases(nlp(SENTENCE)) == [
        ("Eve", "NP"),
        ("ate", "VP"),
        FOUND[1],
        ("in", "PP"),
        FOUND[2],
    ]


@pytest.mark.parametrize(("annotated", "kept"), [(None, False), (["FOOD", "NAME"], True)])
def test_gold_with_a_known_label_is_complete_unless_the_setting_says_otherwise(
    nlp, annotated, kept
):
    saved = nlp.add_pipe("phrase_chunker", config=WORDS_ALONE).fit(docs(nlp, "FOOD", "PLACE"))
    config = WORDS_ALONE | {"annotated_labels": annotated}
    nlp.replace_pipe("phrase_chunker", "phrase_chunker", config=config).from_bytes(saved.to_bytes())
    teach(nlp, "FOOD", "NAME")
    assert phrases(nlp(SENTENCE)) == (FOUND if kept else FOUND[:2])
    if annotated:
        with pytest.raises(ChunkerError, match=r"\['PLACE'\].*annotated_labels"):
            teach(nlp, "PLACE")


def test_an_ensemble_that_was_chosen_by_the_gold_refuses_a_lesson_with_partial_gold(nlp):
    nlp.add_pipe("phrase_chunker", config=WORDS_ALONE).fit(gold(nlp))
    with pytest.raises(ChunkerError, match="not complete.*start again"):
        nlp.update(list(map(make_example, mostly_unmarked(nlp, is_unknown=True))))


def test_a_new_label_that_marks_only_whitespace_displaces_no_other(nlp):
    doc = nlp("Eve ate  soup")
    doc.spans["chunks"] = [Span(doc, 2, 3, "BLANK")]
    nlp.add_pipe("english_chunker").fit([doc, *docs(nlp, "FOOD")])
    assert ("soup", "FOOD") in phrases(nlp(SENTENCE))


def test_another_learner_warns_before_it_unlearns(nlp):
    chunker = nlp.add_pipe("perceptron_chunker", config={"model": {"templates": "phrase_words"}})
    with warnings.catch_warnings(action="error"):
        chunker.fit(docs(nlp, "FOOD"))
        teach(nlp, "FOOD", "NAME")
    with pytest.warns(UserWarning, match="none of those.*FOOD, NAME.*phrase_chunker"):
        teach(nlp, "PLACE")


def mostly_unmarked(nlp, *, is_unknown):
    found = docs(nlp, "FOOD")
    for number, doc in enumerate(found):
        if number % 6:
            doc.spans["chunks"] = []
            doc.spans["chunks_unknown"] = [Span(doc, 1, 4, "-")] * is_unknown
    return found


@pytest.mark.parametrize("factory", ["phrase_chunker", "english_chunker"])
@pytest.mark.parametrize(
    ("is_unknown", "coverage", "is_found"),
    [(False, 1, False), (True, 1, True), (False, 0.17, True)],
)
def test_unmarked_spans_do_no_harm_if_the_gold_says_so(
    nlp, factory, is_unknown, coverage, is_found
):
    chunker = nlp.add_pipe(factory, config={"coverage": coverage})
    chunker.fit(mostly_unmarked(nlp, is_unknown=is_unknown))
    foods = [span for span in phrases(nlp("Bob ate soup in Rome.")) if span[1] == "FOOD"]
    assert foods == [("soup", "FOOD")] * is_found


@pytest.mark.parametrize(("wrong", "end"), [("cake", 3), ("cake in", 4)])
def test_a_rejected_span_is_unlearned(nlp, wrong, end):
    def answered(doc):
        span = Span(doc, 2, end, "FOOD")
        doc.spans["chunks_rejected" if span.text == wrong else "chunks"] = [span]
        doc.spans["chunks_unknown"] = [Span(doc, 0, len(doc), "-")]
        return doc

    nlp.add_pipe("phrase_chunker", config=WORDS_ALONE).fit(map(answered, docs(nlp)))
    assert (wrong, "FOOD") not in phrases(nlp("Eve ate cake in Rome."))
    assert phrases(nlp(SENTENCE)) == [(wrong.replace("cake", "soup"), "FOOD")]


def test_the_order_of_partial_gold_does_not_matter(nlp):
    chunker, data = (
        nlp.add_pipe("phrase_chunker", config=WORDS_ALONE),
        mostly_unmarked(nlp, is_unknown=True),
    )
    assert chunker.fit(data).to_bytes() == chunker.fit(data[::-1]).to_bytes()


@pytest.mark.parametrize(
    ("factory", "model"),
    [
        ("perceptron_chunker", {"templates": "phrase_words"}),
        ("phrase_chunker", {"members": ["crf"]}),
    ],
)
def test_other_recipes_refuse_gaps_but_bear_skipped_spans(nlp, factory, model):
    chunker, data = nlp.add_pipe(factory, config={"model": model}), docs(nlp, "FOOD")
    data[0].spans["chunks_unknown"] = [Span(data[0], 0, 1, "skipped")]
    with pytest.warns(UserWarning, match="skipped spans"):
        chunker.fit(data)
    with pytest.raises(ChunkerError, match="needs complete gold.*phrase_chunker"):
        chunker.fit(mostly_unmarked(nlp, is_unknown=True))


@pytest.mark.parametrize(
    "setting", [{"coverage": 0.5}, {"annotated_labels": ["A"]}, {"recall_bias": 1.0}]
)
def test_other_learners_refuse_the_settings(nlp, setting):
    with pytest.raises(ChunkerError, match=f"{next(iter(setting))}.*phrase_chunker"):
        nlp.add_pipe("winnow_chunker", config=setting)


def test_a_span_among_unknown_words_is_not_scored(nlp):
    reference = make_doc(nlp, "a b c d e", (0, 1, "X"))
    reference.spans["chunks_unknown"] = [Span(reference, 0, 4, "-")]
    reference.spans["chunks_rejected"] = [Span(reference, 2, 3, "X")]
    predicted = make_doc(nlp, "a b c d e", *((n, n + 1, "X") for n in range(5)))
    scores = nlp.add_pipe("phrase_chunker").score([Example(predicted, reference)])
    assert (scores["spans_chunks_p"], scores["spans_chunks_r"]) == pytest.approx((1 / 3, 1))


@pytest.mark.parametrize("members", [["shared"], ["crf"]])
def test_recall_bias_finds_more_or_fewer_with_the_same_weights(members):
    def count(bias):
        nlp = spacy.blank("en")
        config = {"model": {"pretrained": False, "members": members}, "recall_bias": bias}
        nlp.add_pipe("phrase_chunker", config=config).fit(docs(nlp, "FOOD"))
        return len(spans_of(nlp("Eve ate soup and figs in Rome, then beans.")))

    assert count(-20) < count(0) < count(10)


def test_a_term_list_is_pointed_out(nlp):
    terms = [(food, {"entities": [(0, len(food), "FOOD")]}) for food in FOODS]
    with pytest.warns(UserWarning, match="term list.*suggest TEXTS --terms"):
        nlp.add_pipe("phrase_chunker", config=WORDS_ALONE).fit(terms)


def test_fit_reads_entities_and_leaves_its_docs_alone(nlp):
    chunker, data = nlp.add_pipe("phrase_chunker", config=WORDS_ALONE), gold(nlp)
    chunker.fit(data)
    expected = results(nlp)
    for doc in data:
        doc.set_ents(list(doc.spans.pop("chunks")))
    chunker.fit(data)
    assert results(nlp) == expected and not data[0].spans


@pytest.mark.parametrize(
    ("keep", "first"), [(True, ("old", "AGE")), (False, ("The old dog", "NP"))]
)
def test_a_rulers_entities_can_be_kept(nlp, keep, first):
    nlp.add_pipe("entity_ruler").add_patterns([{"label": "AGE", "pattern": "old"}])
    nlp.add_pipe("english_chunker", config={"set_ents": True, "keep_ents": keep})
    doc = nlp(TEXTS[0])
    assert [(ent.text, ent.label_) for ent in doc.ents[:2]] == [first, ("slept", "VP")]
    assert phrases(doc)[0] == ("The old dog", "NP")
