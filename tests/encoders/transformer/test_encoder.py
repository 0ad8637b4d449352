"""On a tiny transformer with random weights."""

import json
import pickle
import shutil
import string
from pathlib import Path

import numpy as np
import pytest
import spacy

from spacy_chunkers import ChunkerError, storage
from spacy_chunkers.encoders.transformer.text import Text
from spacy_chunkers.gold.corpus import make_example

from ...helpers import HELD_OUT, ROOT, SAMPLE, TEXTS, gold, phrases, python, result, results

pytestmark = pytest.mark.slow
PIECES = ["[PAD]", "[UNK]", "[CLS]", "[SEP]", "[MASK]", "the", "old", "dog"]
PIECES += [prefix + letter for prefix in ("", "##") for letter in string.ascii_lowercase]
N_PROBES = 2
SIZES = {
    "hidden_size": 24,
    "num_hidden_layers": 3,
    "num_attention_heads": 2,
    "intermediate_size": 32,
    "max_position_embeddings": 64,
}


def make_transformer(folder, seed=0):
    torch, transformers = map(pytest.importorskip, ("torch", "transformers"))
    torch.manual_seed(seed)
    config = transformers.BertConfig(vocab_size=len(PIECES), **SIZES)
    transformers.BertModel(config).save_pretrained(folder)
    (folder / "vocab.txt").write_text("\n".join(PIECES))
    return folder


@pytest.fixture(scope="module")
def tiny(tmp_path_factory):
    return make_transformer(tmp_path_factory.mktemp("tiny"))


def fitted(encoder, **model):
    nlp = spacy.blank("en")
    model = {"encoder": str(encoder), "pretrained": False, "templates": ["bias"], **model}
    nlp.add_pipe("phrase_chunker", config={"model": model}).fit(gold(nlp))
    return nlp


def with_encoder(folder):
    return {"components.phrase_chunker.model.encoder": str(folder)}


def test_a_words_state_is_the_mean_of_its_pieces_after_two_layers(tiny):
    import torch
    import transformers

    from spacy_chunkers.encoders.transformer.running import Transformer

    ids = [PIECES.index(piece) for piece in ("[CLS]", "the", "o", "##x", "[SEP]")]
    model = transformers.AutoModel.from_pretrained(tiny)
    layers = model(torch.tensor([ids]), output_hidden_states=True).hidden_states
    pieces = torch.cat(layers[1:3], dim=2)[0].detach().numpy()
    texts = [Text("The ox", (0, 4), (3, 6)), Text("a longer one", (0,), (12,))]
    found = Transformer(tiny, "tiny").states(texts)[0]
    assert found == pytest.approx(np.array([pieces[1], pieces[2:4].mean(axis=0)]), abs=5e-3)


def test_it_learns_from_the_states_alone_and_reads_any_doc(tiny):
    nlp = fitted(tiny)
    assert nlp.evaluate(list(map(make_example, gold(nlp))))["spans_chunks_f"] > 0.5
    odd = ["The old dog slept " * 200, "😀 \u200b\t[SEP] " + "x" * 90, "\u200b", *TEXTS]
    docs = list(nlp.pipe(odd))
    assert len(docs[0].spans["chunks"]) > 100
    assert list(map(phrases, docs)) == [phrases(nlp(text)) for text in odd]
    assert results(pickle.loads(pickle.dumps(nlp))) == results(nlp)
    assert list(map(phrases, nlp.pipe(TEXTS, n_process=2))) == list(map(phrases, nlp.pipe(TEXTS)))


def test_training_reads_each_sentence_once(tiny, monkeypatch):
    from spacy_chunkers.encoders.transformer.running import Transformer

    states, read = Transformer.states, []
    monkeypatch.setattr(
        Transformer, "states", lambda self, new: read.extend(new) or states(self, new)
    )
    nlp = fitted(tiny, join=0)
    nlp.update(list(map(make_example, gold(nlp))))
    assert len(read) == len(set(read)) == len(gold(nlp)) + N_PROBES


def test_a_saved_model_takes_its_own_weights_and_no_others(tiny, tmp_path):
    nlp = fitted(shutil.copytree(tiny, tmp_path / "first"))
    nlp.to_disk(tmp_path / "model")
    saved = (tmp_path / "model" / "phrase_chunker" / "model.bin").read_bytes()
    origin = storage.unpack(saved)["weights"]["features"]["transformer"]["origin"]
    assert origin["name"] == str(tmp_path / "first") and len(origin["checksum"]) == 64
    make_transformer(tmp_path / "first", seed=1)
    with pytest.raises(ChunkerError, match=f"other weights.*{origin['checksum']}"):
        spacy.load(tmp_path / "model")
    shutil.rmtree(tmp_path / "first")
    with pytest.raises(ChunkerError, match="is not a folder. Set model.encoder"):
        spacy.load(tmp_path / "model")
    assert results(spacy.load(tmp_path / "model", config=with_encoder(tiny))) == results(nlp)


def test_the_weights_can_be_saved_inside_and_packaged(tiny, tmp_path):
    nlp = fitted(shutil.copytree(tiny, tmp_path / "first"), save_encoder=True)
    nlp.to_disk(tmp_path / "model")
    shutil.rmtree(tmp_path / "first")
    spacy.load(tmp_path / "model").to_disk(tmp_path / "again")
    python("-m", "spacy", "package", tmp_path / "again", tmp_path, "--build", "none")
    [packaged] = tmp_path.glob("en_pipeline-*/en_pipeline/en_pipeline-*")
    assert result(spacy.load(packaged)(TEXTS[0])) == result(nlp(TEXTS[0]))


def test_a_name_is_found_in_the_cache_by_its_revision_or_else_the_cure_is_given(tiny, tmp_path):
    revision, repository = "a" * 40, tmp_path / "hub" / "models--our--tiny"
    shutil.copytree(tiny, repository / "snapshots" / revision)
    (repository / "refs").mkdir()
    (repository / "refs" / "main").write_text(revision)
    offline = {
        "env": {"HF_HUB_OFFLINE": "1", "HF_HUB_CACHE": str(tmp_path / "hub")},
        "cwd": tmp_path,
    }
    corpora = ["--paths.train", SAMPLE, "--paths.dev", HELD_OUT, "--output", "out"]
    options = ["--components.phrase_chunker.model.encoder", "our/tiny", *corpora]
    python("-m", "spacy", "train", ROOT / "configs" / "transformer.cfg", *options, **offline)
    chunk = ["-m", "spacy_chunkers", "chunk", TEXTS[0], "--model", "out/model-best"]
    (repository / "refs" / "main").write_text("b" * 40)
    # Newer clients keep a listing of the repository, and call a copy without some file incomplete.
    (repository / "trees").mkdir()
    listing = {"format_version": 1, "files": {"onnx.json": {"size": 1, "blob_id": "c" * 40}}}
    (repository / "trees" / f"{revision}.json").write_text(json.dumps(listing))
    assert "[NP The old dog]" in python(*chunk, **offline).stdout
    shutil.rmtree(repository)
    assert (
        f"hf download our/tiny --revision {revision}"
        in python(*chunk, check=False, **offline).stderr
    )


def test_neither_pickles_nor_a_models_own_code_are_run(tiny, tmp_path):
    folder = shutil.copytree(tiny, tmp_path / "custom")
    (folder / "code.py").write_text(f"open({str(tmp_path / 'ran')!r}, 'w')")
    config = {"model_type": "ours", "auto_map": {"AutoConfig": "code.C", "AutoModel": "code.M"}}
    (folder / "config.json").write_text(json.dumps(config))
    with pytest.raises(ChunkerError, match="never run"):
        fitted(folder)
    (folder / "model.safetensors").rename(folder / "pytorch_model.bin")
    with pytest.raises(ChunkerError, match="need pickle"):
        fitted(folder)
    assert not (tmp_path / "ran").exists()


def test_the_command_takes_a_folder_and_names_the_extra(tiny, cli):
    shutil.copytree(tiny, "tiny")
    cli("train", SAMPLE, "--encoder", "tiny", "--lang", "fi", "--output", "out")
    nlp = spacy.load("out/model-best")
    assert nlp.config["components"]["phrase_chunker"]["model"]["encoder"] == str(
        Path("tiny").resolve()
    )
    assert nlp.meta["requirements"] == ["spacy-chunkers[transformers]"]


OTHER_ARCHITECTURES = {
    "XLNet": {"d_model": 24, "n_layer": 3, "n_head": 2, "d_inner": 32},
    "Longformer": {**SIZES, "attention_window": [4, 4, 4], "pad_token_id": 0},
    "ModernBert": {**SIZES, "pad_token_id": 0, "cls_token_id": 2, "sep_token_id": 3},
    "GPT2": {"n_embd": 24, "n_layer": 3, "n_head": 2},
}


def make_other(tiny, folder, architecture):
    import transformers

    config = getattr(transformers, f"{architecture}Config")
    config = config(vocab_size=len(PIECES), **OTHER_ARCHITECTURES[architecture])
    transformers.AutoModel.from_config(config).save_pretrained(folder)
    transformers.AutoTokenizer.from_pretrained(tiny).save_pretrained(folder)
    return folder


@pytest.mark.parametrize("architecture", OTHER_ARCHITECTURES)
def test_other_architectures_give_their_own_states(tiny, tmp_path, recwarn, architecture):
    import torch
    import transformers

    from spacy_chunkers.encoders.transformer.running import Transformer

    folder = make_other(tiny, tmp_path, architecture)
    texts = [Text("the dog", (0, 4), (3, 7)), Text("a longer one", (0,), (12,))]
    found = Transformer(folder, architecture).states(texts)[0]
    ids = [PIECES.index(piece) for piece in ("[CLS]", "the", "dog", "[SEP]")]
    model = transformers.AutoModel.from_pretrained(folder)
    first_layer = model(torch.tensor([ids]), output_hidden_states=True).hidden_states[1]
    assert found[:, :24] == pytest.approx(first_layer[0, 1:3].detach().numpy(), abs=5e-3)
    is_warned = any("left to right" in str(warning.message) for warning in recwarn)
    assert is_warned == (architecture == "GPT2")


def test_a_library_that_computes_other_states_is_noticed_on_loading(tiny, tmp_path, monkeypatch):
    from spacy_chunkers.encoders.transformer.running import Transformer

    fitted(tiny).to_disk(tmp_path)
    states = Transformer.states
    monkeypatch.setattr(Transformer, "states", lambda *given: [s * 1.1 for s in states(*given)])
    with pytest.raises(ChunkerError, match="other features.*saved with transformers [45]"):
        spacy.load(tmp_path)
