"""On a tiny random teacher, which stands in for the bundled ones."""

import json
import shutil
import warnings

import pytest
import spacy
from spacy.tokens import DocBin

from spacy_chunkers import ChunkerError, bundles, count_terms, extract, read_gold, storage, terms

from ...helpers import ROOT, TEXTS, phrases, results
from ...tiny_teacher import SELF_CONTAINED, pipeline_of, saved_teacher, write_roberta

pytestmark = pytest.mark.slow
FACTORY = "transformer_chunker"


@pytest.fixture
def ship(monkeypatch):
    def ship(saved):
        for bundle in map(bundles.load, bundles.names()):
            monkeypatch.setattr(type(bundle), "teacher_state", lambda *_: storage.unpack(saved))

    return ship


@pytest.fixture
def shipped(ship, tiny_roberta):
    ship(saved_teacher(tiny_roberta))


def blank(lang="en", **config):
    nlp = spacy.blank(lang)
    nlp.add_pipe(FACTORY, config=config)
    return nlp


def test_pipelines_share_their_transformer(shipped):
    pipes = [blank(lang).get_pipe(FACTORY) for lang in ("de", "fr")]
    first, second = (pipe.learner.solve_if_needed().network.load_transformer() for pipe in pipes)
    assert first is second


def test_a_copy_of_the_encoder_will_do_but_no_other(ship, tiny_teacher, tiny_roberta, tmp_path):
    ship(saved_teacher(tiny_roberta, encoder=str(tmp_path / "gone")))
    with pytest.raises(ChunkerError, match="Set model.encoder"):
        blank()
    assert results(blank(model={"encoder": str(tiny_roberta)})) == results(tiny_teacher)
    with pytest.raises(ChunkerError, match="other weights"):
        blank(model={"encoder": str(write_roberta(tmp_path, seed=1))})


def test_the_encoder_is_saved_only_when_asked_for(ship, tiny_roberta, tmp_path):
    ship(saved_teacher(shutil.copytree(tiny_roberta, tmp_path / "encoder")))
    blank().to_disk(tmp_path / "small")
    blank(**SELF_CONTAINED).to_disk(tmp_path / "whole")
    expected = results(spacy.load(tmp_path / "small"))
    shutil.rmtree(tmp_path / "encoder")
    assert results(spacy.load(tmp_path / "whole")) == expected
    saved = storage.unpack((tmp_path / "small" / FACTORY / "model.bin").read_bytes())
    assert saved["weights"]["network"]["encoder"]["files"] is None


def test_other_states_from_the_same_weights_are_refused(tiny_roberta):
    state = storage.unpack(saved_teacher(tiny_roberta))
    encoder = state["weights"]["network"]["encoder"]
    encoder["probe"] = encoder["probe"] + 1
    with pytest.raises(ChunkerError, match="gives other features"):
        pipeline_of(storage.pack(state))(TEXTS[0])


def test_the_tiers_do_not_load_each_others_models(tiny_teacher, english, nlp):
    pipes = nlp.add_pipe("english_chunker"), nlp.add_pipe(FACTORY, config=SELF_CONTAINED)
    for pipe, other in (pipes, (pipes[1], pipes[0])):
        saved = (tiny_teacher if other is pipes[1] else english).pipeline[0][1].to_bytes()
        with pytest.raises(ChunkerError, match="other settings for: network"):
            pipe.from_bytes(saved)


def test_an_unmeasured_language_gets_one_warning(shipped):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        results(blank("de"))
        nlp = blank("sw")
        nlp.initialize()
        results(nlp)
    [message] = [str(one.message) for one in caught if "measured" in str(one.message)]
    assert "'sw'" in message


def test_a_docs_terms_are_those_of_the_table_without_another_tagger(tiny_teacher):
    docs = DocBin().from_bytes(DocBin(docs=tiny_teacher.pipe(TEXTS)).to_bytes())
    keys = [term.key for doc in docs.get_docs(tiny_teacher.vocab) for term in terms(doc)]
    assert keys and keys == extract(TEXTS, "terms", nlp=tiny_teacher)["key"]
    assert set(keys) == set(count_terms(TEXTS, nlp=tiny_teacher)["key"])


def test_it_learns_labels_of_your_own_and_is_saved_with_them(shipped, tmp_path):
    nlp = blank()
    docs = list(read_gold(ROOT / "sample" / "dishes.json", nlp))
    nlp.get_pipe(FACTORY).fit(docs)
    wanted = {phrase for doc in docs for phrase in phrases(doc)}
    found = {phrase for doc in docs for phrase in phrases(nlp(doc.text))}
    assert len(wanted & found) > 0.8 * len(wanted)
    nlp.to_disk(tmp_path)
    assert results(spacy.load(tmp_path)) == results(nlp)


def test_whole_phrases_after_it_are_what_they_are_alone(shipped, whole):
    nlp = blank()
    nlp.add_pipe("english_phrases")
    assert phrases(nlp(TEXTS[2]), "phrases") == phrases(whole(TEXTS[2]), "phrases")


def test_the_commands_take_it_as_a_model(shipped, tiny_teacher, cli):
    model = ("--model", FACTORY)
    found = json.loads(cli("chunk", TEXTS[0], *model, "--format", "jsonl").out)
    assert [span["text"] for span in found["chunks"]] == [
        text for text, _ in phrases(tiny_teacher(TEXTS[0]))
    ]
    n_keys = len(count_terms(TEXTS[2:3], nlp=tiny_teacher)["key"])
    assert len(cli("terms", *model, " ".join(TEXTS[2].split())).out.splitlines()) == 1 + n_keys
    assert "Remove --model" in cli("chunk", TEXTS[0], *model, "--facts", fails=True).err


@pytest.mark.filterwarnings("ignore:.*not measured")
def test_each_record_can_have_any_language_of_the_encoder(shipped, cli, tmp_path):
    (tmp_path / "in.csv").write_text(f"text,in\n{TEXTS[0]},sw\n{TEXTS[0]},de\n{TEXTS[0]},yo\n")
    options = ("--model", FACTORY, "--lang-key", "in", "--format", "jsonl")
    done = cli("chunk", "in.csv", *options, fails=True)
    assert len(done.out.splitlines()) == 2 and "'yo'" in done.err
