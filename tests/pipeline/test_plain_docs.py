"""A chunked Doc is an ordinary Doc, and a pipeline with a chunker is an ordinary pipeline."""

import gc
import pickle
import sys
import warnings
import weakref
from pathlib import Path

import numpy as np
import pytest
import spacy
from hypothesis import example, given
from hypothesis import strategies as st
from spacy.language import Language
from spacy.tokens import Doc, DocBin, Span
from spacy.training import Example

from ..helpers import gold, make_doc, python, spans_of, train

PIECES = [
    *("The teacher's car", "apples, pears and figs", "Ann and Bob's boat", "we", "the can"),
    *("has been blocking", "sold", "can fish", "under", "very old", "research and development"),
    *(".", ",", "and", "'s", "(", ")", '"', "-", "\n", "\n\n", " ", "😀"),
]
texts = st.lists(st.sampled_from(PIECES), max_size=9).map(" ".join)
TEXT = "The old dog slept under a tall tree."


@pytest.fixture(scope="module", params=[{}, {"set_tags": True, "possessives": "join"}], ids=str)
def serving(request):
    nlp = spacy.blank("en")
    nlp.add_pipe("english_chunker", config={"noun_chunks": True, **request.param})
    return nlp


def described(spans, shift=0):
    return [(s.start + shift, s.end + shift, s.label_, s.root.i + shift) for s in spans]


def analysis(doc, shift=0):
    return described(doc.spans["chunks"], shift), described(doc.noun_chunks, shift)


def through_docbin(doc, vocab):
    return next(DocBin().from_bytes(DocBin(docs=[doc]).to_bytes()).get_docs(vocab))


@pytest.mark.slow
@given(st.lists(texts, min_size=1, max_size=4))
@example(["We sold apples, pears and figs", "'s boat", ""])
def test_any_copy_from_any_batch_is_the_doc_chunked_alone(serving, batch):
    alone, docs = list(map(serving, batch)), list(serving.pipe(batch))
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        for doc, expected in zip(docs, map(analysis, alone), strict=True):
            assert not (doc.user_hooks or doc.user_span_hooks or doc.user_token_hooks)
            assert not doc.user_data and (not len(doc) or not doc.has_annotation("DEP"))
            copies = [doc, doc.copy(), Doc(doc.vocab).from_bytes(doc.to_bytes())]
            for copy in [*copies, through_docbin(doc, doc.vocab)]:
                assert analysis(copy) == expected
                part = copy[:].as_doc()
                assert described(part.noun_chunks) == expected[1]
                roots = [part[start:end].root.i for start, end, *_ in expected[0]]
                assert roots == [root for *_, root in expected[0]]
        assert analysis(pickle.loads(pickle.dumps(docs[0]))) == analysis(alone[0])
        shifts = np.cumsum([0, *map(len, alone)]).tolist()
        parts = list(map(analysis, alone, shifts))
        joined = tuple([span for part in parts for span in part[side]] for side in range(2))
        assert analysis(Doc.from_docs(docs)) == joined


def test_two_processes_give_the_docs_chunked_alone(serving):
    random = np.random.default_rng(0)
    batch = [" ".join(random.choice(PIECES, size)) for size in random.integers(0, 12, 60)]
    docs = serving.pipe(batch, n_process=2, batch_size=7)
    assert list(map(analysis, docs)) == [analysis(serving(text)) for text in batch]


@given(texts)
def test_spans_know_their_characters(serving, text):
    doc = serving(text)
    for span in [*doc.spans["chunks"], *doc.spans["noun_chunks"]]:
        assert span == Span(doc, span.start, span.end, span.label)


def test_roots_need_no_vocabulary_of_ours(english):
    doc = through_docbin(english(TEXT), spacy.blank("en").vocab)
    assert [span.root.text for span in doc.spans["chunks"]] == ["dog", "slept", "under", "tree"]


@pytest.mark.parametrize("is_installed", [False, True])
@pytest.mark.slow
def test_a_pickled_doc_opens_with_or_without_this_package(serving, tmp_path, is_installed):
    (tmp_path / "doc").write_bytes(pickle.dumps(serving(TEXT)))
    hide = "" if is_installed else "sys.modules['spacy_chunkers'] = None"
    phrases = "doc.noun_chunks" if is_installed else "doc.spans['noun_chunks']"
    code = f"import pickle, sys\n{hide}\ndoc = pickle.load(open('doc', 'rb'))\n"
    done = python("-c", f"{code}print(*[span.root for span in {phrases}])", cwd=tmp_path)
    assert done.stdout == "dog tree\n"


def test_merging_tokens_runs_none_of_our_code_and_keeps_the_heads(english):
    doc, files = english("The old dog slept. " * 50), set()
    pairs = [doc[start : start + 2] for start in range(0, len(doc), 5)]
    sys.setprofile(lambda frame, *_: files.add(frame.f_code.co_filename))
    try:
        with doc.retokenize() as retokenizer:
            for pair in pairs:
                retokenizer.merge(pair)
    finally:
        sys.setprofile(None)
    assert not [file for file in files if "spacy_chunkers" in Path(file).parts]
    assert doc[4:6].root.text == "dog"


@pytest.mark.parametrize("name", ["english_chunker", "phrase_chunker"])
def test_an_entity_that_starts_on_whitespace_stays_in_its_doc(nlp, name):
    chunker = nlp.add_pipe(name, config={"respect_ents": True}).fit(gold(nlp))

    def docs():
        later = Doc(nlp.vocab, ["\n", "Paris", "slept"])
        later.ents = [Span(later, 0, 2, "GPE")]
        return [Doc(nlp.vocab, ["She", "saw", "the", "dog"]), later]

    together = [spans_of(doc) for doc in chunker.pipe(docs())]
    assert together == [spans_of(chunker(doc)) for doc in docs()]
    assert together[0][-1] == (2, 4, "NP") and together[1][0][0] == 1


def test_a_doc_holds_only_its_own(serving):
    doc = list(serving.pipe([TEXT] * 3))[1]
    attrs = [value for group in doc.spans.values() for value in group.attrs.values()]
    assert [value.base for value in attrs if isinstance(value, np.ndarray)] == [None]


@pytest.mark.parametrize("noun_chunks", [False, True])
def test_deleting_a_pipeline_frees_its_model_unless_a_doc_may_need_it(noun_chunks):
    nlp = spacy.blank("en")
    own, config = set(vars(nlp)), {"noun_chunks": noun_chunks}
    learner = weakref.ref(nlp.add_pipe("english_chunker", config=config).learner)
    doc = nlp(TEXT)
    assert set(vars(nlp)) == own
    gc.collect()  # making a pipeline leaves cycles in spaCy's config code
    gc.disable()
    try:
        del nlp
        assert (learner() is not None) == noun_chunks
    finally:
        gc.enable()
    if noun_chunks:
        assert len(list(doc.noun_chunks)) == len(list(doc[:].as_doc().noun_chunks)) == 2
        del doc
        gc.collect()
        assert learner() is None


def parse_of(doc):
    return doc.to_array(["HEAD", "DEP", "SENT_START"]).tolist()


@pytest.fixture(scope="module")
def parsing():
    """A parser that makes each noun phrase's first word a root, which our heads would spoil."""
    nlp = spacy.blank("en")
    nlp.add_pipe("parser", config={"min_action_freq": 1})
    parse = {"heads": [0, 0, 0, 0, 0, 0, 0, 0, 0], "deps": ["ROOT", *["dep"] * 8]}
    examples = [Example.from_dict(nlp.make_doc(TEXT), parse)]
    spacy.util.fix_random_seed(0)
    nlp.initialize(lambda: examples)
    for _ in range(30):
        nlp.update(examples)
    assert nlp(TEXT)[0].dep_ == "ROOT"
    return nlp


@pytest.mark.parametrize("is_sourced", [False, True])
@pytest.mark.parametrize("parser_first", [False, True])
def test_a_parser_gives_what_it_gives_alone(nlp, parsing, is_sourced, parser_first):
    source = spacy.blank("en")
    source.add_pipe("english_chunker")
    nlp.add_pipe("english_chunker", source=source if is_sourced else None)
    nlp.add_pipe("parser", source=parsing, first=parser_first or None)
    for pipeline in (nlp, pickle.loads(pickle.dumps(nlp))):
        doc = pipeline(TEXT)
        assert parse_of(doc) == parse_of(parsing(TEXT))
        assert doc.spans["chunks"][0].root.text == "The"
    nlp.remove_pipe("parser")
    assert nlp(TEXT)[:3].root.text == "dog"


@pytest.mark.parametrize("how", ["sourced", "pickled"])
def test_a_disabled_parser_counts_where_the_chunker_cannot_see_it_enabled(nlp, parsing, how):
    source = train("english_chunker", noun_chunks=True)
    if how == "sourced":
        nlp.add_pipe("english_chunker", source=source)
    else:
        nlp = source
    nlp.add_pipe("parser", source=parsing)
    nlp.disable_pipe("parser")
    nlp.add_pipe("sentencizer")
    if how == "pickled":
        nlp = pickle.loads(pickle.dumps(nlp))
    assert [span.root.text for span in nlp(TEXT).noun_chunks] == ["dog", "tree"]
    nlp.enable_pipe("parser")
    assert parse_of(nlp(TEXT)) == parse_of(parsing(TEXT))


def test_reading_noun_chunks_before_the_parsers_turn_writes_no_heads(parsing):
    nlp = train("english_chunker", noun_chunks=True)
    Language.component("reader", func=lambda doc: list(doc.noun_chunks) and doc)
    nlp.add_pipe("reader")
    nlp.add_pipe("parser", source=parsing)
    assert parse_of(nlp(TEXT)) == parse_of(parsing(TEXT))


@given(texts)
@example("She read Figure 3 and sold apples, pears and figs")
def test_noun_chunks_from_json_have_their_roots(serving, text):
    doc = serving(text)
    copy = Doc(doc.vocab).from_json(doc.to_json())
    assert described(copy.noun_chunks) == described(doc.noun_chunks)


def test_heads_are_written_unless_someone_else_will(nlp, parsing):
    nlp.add_pipe("english_chunker")
    Language.component("my_parser", assigns=["token.head"], func=lambda doc: doc)
    nlp.add_pipe("my_parser")
    assert not nlp(TEXT).to_array("HEAD").any()
    nlp.disable_pipe("my_parser")
    assert nlp(TEXT).to_array("HEAD").any()
    elsewhere = spacy.blank("en", vocab=parsing.vocab)
    elsewhere.add_pipe("english_chunker", config={"set_heads": False})
    assert parse_of(parsing(elsewhere(TEXT))) == parse_of(parsing(TEXT))


@pytest.mark.parametrize("first", [None, True])
def test_a_sentencizer_gives_what_it_gives_alone(nlp, first):
    nlp.add_pipe("english_chunker")
    nlp.add_pipe("sentencizer", first=first)
    doc = nlp(f"{TEXT} {TEXT}")
    assert [sentence.text for sentence in doc.sents] == [TEXT, TEXT]


def test_a_chunker_inside_the_chunks_of_another_leaves_their_roots(nlp):
    nlp.add_pipe("english_chunker")
    dish = make_doc(nlp, "We ate the spicy chicken soup", (3, 5, "DISH"), key="dishes")
    nlp.add_pipe("phrase_chunker", config={"spans_key": "dishes"}).fit([dish] * 5)
    doc = nlp(dish.text)
    assert [doc.spans[key][-1].root.text for key in ("chunks", "dishes")] == ["soup", "chicken"]


def test_a_sourced_chunker_warns_of_a_later_retokenizer(nlp):
    source = spacy.blank("en")
    source.add_pipe("english_chunker")
    nlp.add_pipe("english_chunker", source=source)
    nlp.add_pipe("merge_entities")
    with pytest.warns(UserWarning, match="Put 'merge_entities' before"):
        nlp(TEXT)
