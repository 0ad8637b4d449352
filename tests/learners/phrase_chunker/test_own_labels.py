"""`phrase_chunker` and `english_chunker` on a few sentences with labels of the user's own."""

import numpy as np
import pytest
import spacy
import srsly
from spacy.vectors import Vectors

from spacy_chunkers import ChunkerError, storage
from spacy_chunkers.bundles import Bundle
from spacy_chunkers.gold.corpus import make_example

from ...helpers import ENGLISH_FILES, ROOT, TEXTS, gold, make_doc, phrases, results, spans_of

FOODS = ["soup", "pasta", "salad", "bread", "cheese", "rice", "chicken", "cake"]
OTHERS = ["music", "chairs", "prices", "windows", "parking", "lamps", "noise", "staff"]


def pairs(label="FOOD"):
    return [
        (f"We liked the {word}.", {"entities": [(13, 13 + len(word), label)] * (word in FOODS)})
        for word in FOODS + OTHERS
    ]


def found(nlp, word):
    return (word, "FOOD") in phrases(nlp(f"We liked the {word}."))


@pytest.fixture(scope="module")
def foods():
    nlp = spacy.blank("en")
    nlp.add_pipe("phrase_chunker").fit(pairs())
    return nlp


def test_english_knows_words_that_the_gold_lacks(foods):
    assert [found(foods, word) for word in ("noodles", "beef", "doors", "songs")] == [1, 1, 0, 0]


@pytest.mark.parametrize(("lang", "pretrained"), [("en", False), ("de", False), ("et", None)])
def test_without_pretraining_a_model_is_small_and_loads_no_bundled_file(
    monkeypatch, lang, pretrained
):
    monkeypatch.setattr(Bundle, "read", None)
    nlp = spacy.blank(lang)
    chunker = nlp.add_pipe("phrase_chunker", config={"model": {"pretrained": pretrained}})
    assert len(chunker.fit(pairs()).to_bytes()) < 50_000
    assert found(nlp, "soup") and not found(nlp, "music")


def test_a_saved_model_holds_all_that_it_reads(foods, tmp_path, monkeypatch):
    foods.to_disk(tmp_path)
    monkeypatch.setattr(Bundle, "read", None)
    loaded = spacy.load(tmp_path)
    assert results(loaded) == results(foods)
    loaded.update([make_example(make_doc(loaded, "We liked the music .", (3, 4, "ART")))] * 5)
    assert phrases(loaded("We liked the music.")) == [("music", "ART")]


def test_the_bundled_files_fit_in_the_wheel():
    sizes = [(ENGLISH_FILES / name).stat().st_size for name in ("model.bin", "pieces.bin")]
    assert sum(sizes) < 15_000_000


@pytest.mark.parametrize("model", ["format1/phrase_chunker", "format2/english_chunker_trained"])
def test_released_models_resume(nlp, model):
    [folder] = (ROOT / "tests" / model).glob("*/")
    chunker = nlp.add_pipe(folder.name).from_disk(folder)
    before = spans_of(nlp(TEXTS[0]))
    new = make_doc(nlp, "Zap zap !", (0, 2, "NOISE"))
    nlp.update([make_example(doc) for doc in [*gold(nlp), *[new] * 5]])
    chunker.from_bytes(chunker.to_bytes())
    assert phrases(nlp("Zap zap!")) == [("Zap zap", "NOISE")]
    assert spans_of(nlp(TEXTS[0])) == before


def with_vectors(mode="default", seed=0):
    """Foods lie near one another, and for floret so do words that end alike."""
    nlp, random = spacy.blank("fi"), np.random.default_rng(seed)
    if mode == "floret":
        data = random.normal(size=(2000, 40)).astype(np.float32)
        nlp.vocab.vectors = Vectors(data=data, mode=mode, minn=3, maxn=4, hash_count=1)
        return nlp
    for centre, words in ((1, [*FOODS, "tofu"]), (-1, [*OTHERS, "doors"])):
        for word in words:
            nlp.vocab.set_vector(word, random.normal(centre, 0.3, 5).astype(np.float32))
    return nlp


def test_the_vocabularys_vectors_are_read():
    nlp = with_vectors()
    nlp.add_pipe("phrase_chunker").fit(pairs())
    assert [found(nlp, word) for word in ("tofu", "Tofu", "doors")] == [1, 1, 0]
    nlp.vocab.set_vector("new", np.ones(5, np.float32))
    assert found(nlp, "tofu")


@pytest.mark.parametrize("mode", ["default", "floret"])
def test_they_must_be_the_same_vectors_on_loading(mode, tmp_path):
    nlp = with_vectors(mode)
    saved = nlp.add_pipe("phrase_chunker").fit(pairs()).to_bytes()
    nlp.to_disk(tmp_path)
    sourced = spacy.blank("fi")
    with pytest.warns(UserWarning, match="W113"):
        sourced.add_pipe("phrase_chunker", source=spacy.load(tmp_path))
    assert results(sourced) == results(nlp) and found(sourced, "soup")
    for other in (with_vectors(mode, seed=1), spacy.blank("fi")):
        with pytest.raises(ChunkerError, match="other word vectors"):
            other.add_pipe("phrase_chunker").from_bytes(saved)


def test_vectors_can_be_switched_off():
    chunker = with_vectors().add_pipe("phrase_chunker", config={"model": {"vectors": False}})
    assert storage.unpack(chunker.fit(pairs()).to_bytes())["weights"]["features"]["vectors"] is None


def test_train_takes_vectors_and_ends_with_a_table(cli, tmp_path):
    with_vectors().to_disk(tmp_path / "vectors")
    srsly.write_json("gold.json", pairs())
    options = ["gold.json", "--dev", "gold.json", "--lang", "fi", "--output", "out"]
    done = cli("train", *options, "--vectors", "vectors")
    assert "FOOD 8 8 100.0 100.0 100.0" in " ".join(done.out.split())
    assert "too small to trust" in done.out
    assert found(spacy.load("out/model-best"), "tofu")
    assert "spacy init vectors" in cli("train", *options, "--vectors", "out.txt", fails=True).err


def test_too_many_labels_are_refused_at_once(nlp, factory):
    size = 2001 if factory == "perceptron_tagger" else 257
    names = [f"w{number}" for number in range(size)]
    doc = make_doc(nlp, " ".join(names), *((i, i + 1, n) for i, n in enumerate(names)), tags=names)
    component = nlp.add_pipe(factory, config={"labels": None} if factory == "joint_chunker" else {})
    with pytest.raises(ChunkerError, match=f"{size:,} different.*'w0'.*wrong column"):
        component.fit([doc])


def test_no_rule_of_punctuation_binds_a_new_label(nlp):
    metals = ["Copper", "Silver", "Gold", "Zinc", "Nickel", "Tin"]
    data = [(f"{m}-plated pipes leak.", {"entities": [(0, len(m), "METAL")]}) for m in metals]
    nlp.add_pipe("english_chunker").fit(data)
    assert phrases(nlp("Chrome-plated pipes leak."))[0] == ("Chrome", "METAL")


@pytest.fixture(scope="module")
def further(tmp_path_factory):
    nlp, folder = spacy.blank("en"), tmp_path_factory.mktemp("further")
    nlp.add_pipe("english_chunker").fit(pairs())
    nlp.to_disk(folder)
    return folder


def test_a_reloaded_model_remembers_which_labels_its_gold_marks(further, english):
    nlp = spacy.load(further)
    nlp.update([make_example(make_doc(nlp, "The old dog slept under a tall tree ."))])
    assert spans_of(nlp(TEXTS[0])) == spans_of(english(TEXTS[0]))
    assert found(nlp, "soup")


def test_only_the_annotated_labels_are_scored(further):
    nlp = spacy.load(further)
    scores = nlp.evaluate([make_example(make_doc(nlp, "We liked the soup .", (3, 4, "FOOD")))])
    assert list(scores["spans_chunks_per_type"]) == ["FOOD"] and scores["spans_chunks_f"] == 1


def test_annotated_labels_can_name_a_built_in_one(nlp):
    docs = gold(nlp)
    for doc in docs:
        doc.spans["chunks"] = [span for span in doc.spans["chunks"] if span.label_ == "NP"]
    chunker = nlp.add_pipe("english_chunker", config={"annotated_labels": ["NP"]}).fit(docs)
    assert ("slept", "VP") in phrases(nlp(TEXTS[0]))
    assert list(nlp.evaluate(map(make_example, docs))["spans_chunks_per_type"]) == ["NP"]
    with pytest.raises(ChunkerError, match=r"\['FOOD'\].*annotated_labels"):
        chunker.fit(pairs())


def test_a_bad_pair_says_which(nlp):
    with pytest.raises(ChunkerError, match="pair 2: a span ends at 9"):
        nlp.add_pipe("phrase_chunker").fit([pairs()[0], ("a", {"entities": [(0, 9, "X")]})])
