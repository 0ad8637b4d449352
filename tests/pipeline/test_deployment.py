"""Every way of running a pipeline gives the same spans."""

import multiprocessing
import pickle
from concurrent.futures import ThreadPoolExecutor

import pytest
import spacy
from spacy.cli.package import package
from spacy.tokens import DocBin

from spacy_chunkers import read_conll
from spacy_chunkers.gold.corpus import make_example

from ..helpers import (
    FACTORIES,
    READS_TAGS,
    SAMPLE,
    TEXTS,
    fresh_like,
    gold,
    pretrained,
    python,
    result,
    results,
    shared,
)


@pytest.mark.parametrize("batch_size", [1, 2, 1000])
def test_any_batch_size(trained, batch_size):
    assert results(trained, batch_size=batch_size) == [result(trained(text)) for text in TEXTS]


def test_threads(trained):
    copy = pickle.loads(pickle.dumps(trained))  # so that the threads also race to first use
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(lambda _: results(copy), range(12))) == [results(trained)] * 12


def test_memory_zones(trained):
    copy, expected = pickle.loads(pickle.dumps(trained)), results(trained)
    for _ in range(2):
        with copy.memory_zone():
            assert results(copy) == expected


def test_disk_bytes_source_and_docbin(trained, tmp_path):
    expected = results(trained)
    trained.to_disk(tmp_path)
    assert results(spacy.load(tmp_path)) == expected
    rebuilt = spacy.util.load_model_from_config(trained.config).from_bytes(trained.to_bytes())
    assert results(rebuilt) == expected
    components = {name: {"source": str(tmp_path)} for name in trained.pipe_names}
    pipeline = {"lang": trained.lang, "pipeline": list(trained.pipe_names)}
    config = {"nlp": pipeline, "components": components}
    assert results(spacy.util.load_model_from_config(config, auto_fill=True)) == expected
    docbin = DocBin().from_bytes(DocBin(docs=trained.pipe(TEXTS)).to_bytes())
    assert [result(doc) for doc in docbin.get_docs(spacy.blank("en").vocab)] == expected


def test_thinc_serializes_the_model(trained, nlp):
    component = trained.pipeline[-1][1]
    fresh = fresh_like(trained, nlp)
    fresh.model.from_bytes(component.model.to_bytes())
    assert fresh.to_bytes() == component.to_bytes()


@pytest.fixture(scope="module")
def everything():
    """All the factories in one pipeline, each chunker under a key of its own."""
    nlp = spacy.blank("en")
    nlp.add_pipe("perceptron_tagger").fit(gold(nlp))
    for name in FACTORIES[:-1]:
        config = {"spans_key": name, "noun_chunks": name == "english_chunker"}
        component = nlp.add_pipe(name, config=config)
        if name != "english_chunker":
            component.fit(read_conll(SAMPLE, nlp.vocab, spans_key=name))
    german = shared("pretrained_chunker").get_pipe("pretrained_chunker").to_bytes()
    nlp.add_pipe("pretrained_chunker", config={"spans_key": "german"}).from_bytes(german)
    nlp.add_pipe("english_phrases")
    return nlp


@pytest.fixture(params=["en", "zh", pytest.param("transformer", marks=pytest.mark.slow)])
def deployed(request):
    if request.param == "transformer":
        return request.getfixturevalue("tiny_teacher")
    if request.param == "zh":
        return pretrained("zh", noun_chunks=True)
    return request.getfixturevalue("everything")


@pytest.mark.parametrize("method", ["fork", pytest.param("spawn", marks=pytest.mark.slow)])
def test_two_processes_after_a_prediction_in_the_parent(deployed, method, monkeypatch):
    if method not in multiprocessing.get_all_start_methods():
        pytest.skip(f"this system has no {method}")
    monkeypatch.setattr(spacy.language, "mp", multiprocessing.get_context(method))
    expected = results(deployed)
    docs = list(deployed.pipe(TEXTS, n_process=2, batch_size=2))
    assert [result(doc) for doc in docs] == expected
    if "english_chunker" in deployed.pipe_names:
        assert [span.text for span in docs[0].noun_chunks] == ["The old dog", "a tall tree"]
    elif deployed.lang == "zh":
        assert next(docs[-1].noun_chunks).text == "医生"


def test_each_chunker_is_scored_under_its_own_key(everything):
    docs = gold(everything)
    for doc in docs:
        for name in READS_TAGS[:2]:
            doc.spans[name] = (
                doc.spans["chunks"] if name == READS_TAGS[0] else list(doc.spans["chunks"])[:1]
            )
    scores = everything.evaluate([make_example(doc) for doc in docs])
    assert scores[f"spans_{READS_TAGS[0]}_p"] > 0.95
    assert scores[f"spans_{READS_TAGS[1]}_p"] < 0.5
    assert scores[f"spans_{READS_TAGS[2]}_f"] is None


@pytest.mark.slow
def test_spacy_package_installs_and_loads_in_another_process(deployed, tmp_path):
    name, text = f"{deployed.lang}_all", TEXTS[2 if deployed.lang == "en" else -1]
    deployed.to_disk(tmp_path / "model")
    (tmp_path / "out").mkdir()
    package(tmp_path / "model", tmp_path / "out", name="all", version="1.0.0", create_sdist=False)
    source = tmp_path / "out" / f"{name}-1.0.0"
    assert "spacy-chunkers" in (source / "meta.json").read_text().replace("_", "-")
    install = [
        "install",
        "--no-deps",
        "--no-index",
        "--no-build-isolation",
        "--target",
        tmp_path / "site",
    ]
    python("-m", "pip", *install, source)
    code = (
        "import spacy; doc = spacy.load(%r)(%r);"
        "print({key: [(s.start, s.end, s.label_) for s in doc.spans[key]] for key in doc.spans})"
    )
    done = python("-c", code % (name, text), cwd=tmp_path / "site")
    assert done.stdout.strip() == str(result(deployed(text))[0])
