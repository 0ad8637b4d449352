import pickle
from itertools import combinations

import pytest
import spacy
from hypothesis import given
from hypothesis import strategies as st
from spacy.tokens import Doc, Span
from spacy.training import Example

from spacy_chunkers import ChunkerError, triples
from spacy_chunkers.learners.english_phrases.outputs import LONGEST

from ..helpers import FOR_ENGLISH, gold, phrases, result, spans_of, train
from .test_plain_docs import TEXT as PARSED
from .test_plain_docs import parse_of, parsing, texts, through_docbin  # noqa: F401

TEXT = "The owner of the shop said that she sold a clock to a tourist."


def with_roots(doc, key="phrases"):
    return [(span.label_, span.text, span.root.text) for span in doc.spans[key]]


def sentences(doc):
    return [sentence.text.strip() for sentence in doc.sents]


def test_phrases_nest_and_have_heads_and_scores(whole):
    doc = whole(TEXT)
    assert with_roots(doc) == [
        ("CLAUSE", TEXT, "said"),
        ("NP", "The owner of the shop", "owner"),
        ("PP", "of the shop", "of"),
        ("NP", "the shop", "shop"),
        ("VP", "said that she sold a clock to a tourist", "said"),
        ("CLAUSE", "that she sold a clock to a tourist", "sold"),
        ("CLAUSE", "she sold a clock to a tourist", "sold"),
        ("NP", "she", "she"),
        ("VP", "sold a clock to a tourist", "sold"),
        ("NP", "a clock", "clock"),
        ("PP", "to a tourist", "to"),
        ("NP", "a tourist", "tourist"),
    ]
    scores = doc.spans["phrases"].attrs["scores"]
    assert len(scores) == len(doc.spans["phrases"]) and all(0.5 < score <= 1 for score in scores)
    assert not doc.has_annotation("DEP") and not doc.has_annotation("TAG")


@pytest.fixture(scope="module")
def both():
    nlp = spacy.blank("en")
    for factory in FOR_ENGLISH:
        nlp.add_pipe(factory)
    return nlp


@given(st.lists(texts, min_size=1, max_size=4).map(" ".join))
def test_no_phrase_crosses_another_or_a_sentence_or_cuts_a_chunk(both, text):
    doc = both(text)
    found = spans_of(doc, "phrases")
    assert len(set(found)) == len(found)
    for (start, end, _), (later_start, later_end, _) in combinations(found, 2):
        assert start <= later_start and (later_end <= end or later_start >= end)
    inside = {i for chunk in doc.spans["chunks"] for i in range(chunk.start + 1, chunk.end)}
    assert not inside & {edge for span in found for edge in span[:2]}
    for span in [*doc.spans["phrases"], *doc.spans["phrases_triples"]]:
        assert not any(token.is_sent_start for token in span[1:])
        assert not (span[0].is_space or span[-1].is_space)
    for token in doc:  # every chain of heads ends
        for _ in doc:
            token = token.head
        assert token.head == token


@given(st.lists(texts, min_size=1, max_size=4))
def test_any_copy_from_any_batch_is_the_doc_read_alone(whole, batch):
    for doc, expected in zip(whole.pipe(batch), map(result, map(whole, batch)), strict=True):
        assert not (doc.user_hooks or doc.user_span_hooks or doc.user_token_hooks or doc.user_data)
        copies = [doc, doc.copy(), Doc(doc.vocab).from_bytes(doc.to_bytes())]
        for copy in [*copies, through_docbin(doc, doc.vocab)]:
            assert result(copy) == expected


def test_a_pickled_doc_and_joined_docs_keep_their_phrases(whole):
    docs = [whole(TEXT), whole("Bees visit clover.")]
    assert result(pickle.loads(pickle.dumps(docs[0]))) == result(docs[0])
    assert with_roots(Doc.from_docs(docs)) == with_roots(docs[0]) + with_roots(docs[1])


def test_the_chunks_keep_their_roots_in_either_order(both, english, nlp):
    for factory in reversed(FOR_ENGLISH):
        nlp.add_pipe(factory)
    for doc in (both(TEXT), nlp(TEXT)):
        assert with_roots(doc, "chunks") == with_roots(english(TEXT), "chunks")
        assert ("NP", "The owner of the shop", "owner") in with_roots(doc)


def test_merged_chunks_leave_phrases_triples_and_sentences_right(nlp, whole):
    for factory in (*FOR_ENGLISH, "merge_chunks"):
        nlp.add_pipe(factory)
    text = f"{TEXT} The old dog slept."
    doc, expected = nlp(text), whole(text)
    assert doc[0].text == "The owner" and sentences(doc) == sentences(expected)
    for key in expected.spans:
        assert phrases(doc, key) == phrases(expected, key)


def test_sentences_come_from_the_words_and_the_layout(whole):
    doc = whole("Dr. Lee paid $4.50 for it. Was that fair? We left.\n\nTo do\n\n- Call the bank")
    assert sentences(doc) == [
        *("Dr. Lee paid $4.50 for it.", "Was that fair?", "We left."),
        *("To do", "- Call the bank"),
    ]
    assert ("Call the bank", "CLAUSE") in phrases(doc, "phrases")


def test_sentence_starts_that_are_set_are_respected(whole):
    doc = whole.make_doc("We left the house. It rained. The dog slept.")
    doc[2].is_sent_start, doc[5].is_sent_start = True, False
    assert sentences(whole(doc)) == ["We left", "the house. It rained.", "The dog slept."]
    assert not any(start < 2 < end for start, end, _ in spans_of(doc, "phrases"))


@pytest.mark.parametrize("parser_first", [False, True])
def test_a_parser_keeps_its_parse(nlp, parsing, parser_first):  # noqa: F811
    nlp.add_pipe("english_phrases")
    nlp.add_pipe("parser", source=parsing, first=parser_first or None)
    doc = nlp(PARSED)
    assert ("under a tall tree", "PP") in phrases(doc, "phrases")
    assert parse_of(doc) == parse_of(parsing(PARSED))


def test_a_later_retokenizer_gets_a_warning(nlp):
    nlp.add_pipe("english_phrases")
    nlp.add_pipe("merge_entities")
    with pytest.warns(UserWarning, match="Put 'merge_entities' before"):
        nlp(TEXT)


def test_text_with_no_full_stop_has_phrases_throughout(whole):
    doc = whole("the dog chased a cat and " * 3000)
    found = doc.spans["phrases"]
    assert max(map(len, found)) <= LONGEST
    assert sum(span.text == "the dog" for span in found) > 2000
    assert len(list(triples(doc))) > 2000


def test_labels_and_threshold_filter_the_phrases_and_leave_the_triples(whole):
    all_found = whole(TEXT)
    scores = all_found.spans["phrases"].attrs["scores"]
    threshold = float(sorted(scores)[3])
    doc = train("english_phrases", labels=["NP", "PP"], threshold=threshold, spans_key="p")(TEXT)
    assert spans_of(doc, "p") == [
        span
        for span, score in zip(spans_of(all_found, "phrases"), scores, strict=True)
        if span[2] in ("NP", "PP") and score >= threshold
    ]
    assert str(list(triples(doc, "p"))) == str(list(triples(all_found)))


def test_heads_can_be_left_out():
    assert not train("english_phrases", set_heads=False)(TEXT).to_array("HEAD").any()


@pytest.mark.parametrize(
    ("config", "message"),
    [
        ({"labels": ["ADJP"]}, "CLAUSE"),
        ({"threshold": 2.0}, "from 0 to 1"),
        ({"model": {"@architectures": "spacy_chunkers.Perceptron.v1"}}, "EnglishPhrases"),
    ],
)
def test_wrong_settings_name_their_advice(nlp, config, message):
    with pytest.raises(ChunkerError, match=message):
        nlp.add_pipe("english_phrases", config=config)


def test_training_it_names_the_trainable_component(whole):
    finder = whole.get_pipe("english_phrases")
    for attempt in (lambda: finder.fit(gold(whole)), lambda: finder.add_label("DISH")):
        with pytest.raises(ChunkerError, match="filter_rank_chunker"):
            attempt()


def test_it_stays_as_it_is_while_its_pipeline_trains(nlp, whole):
    nlp.add_pipe("english_phrases")
    nlp.add_pipe("joint_chunker")
    examples = [Example(nlp.make_doc(doc.text), doc) for doc in gold(nlp)]
    nlp.initialize(lambda: examples)
    nlp.update(examples)
    assert spans_of(nlp(TEXT), "phrases") == spans_of(whole(TEXT), "phrases")


def test_it_is_scored_under_its_key(whole):
    reference = whole.make_doc("Bees visit clover.")
    reference.spans["phrases"] = [Span(reference, 0, 1, "NP"), Span(reference, 1, 2, "VP")]
    scores = whole.evaluate([Example(whole.make_doc(reference.text), reference)])
    assert (scores["spans_phrases_p"], scores["spans_phrases_r"]) == (0.25, 0.5)
