import numpy as np
import pytest
import spacy
import srsly

from spacy_chunkers import ChunkerError, storage

from .helpers import ROOT, results, spans_of


def last(nlp):
    return nlp.pipeline[-1][1]


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda data: data[:-1], "truncated or altered"),
        (lambda data: data[:10], "header"),
        (lambda data: b"", "header"),
        (lambda data: data[:60] + bytes([data[60] ^ 1]) + data[61:], "truncated or altered"),
        (lambda data: data[:8] + b"\2" + data[9:], "format 2.*Upgrade"),
    ],
)
def test_damaged_files_are_refused(trained, factory, tmp_path, damage, message):
    (tmp_path / "model.bin").write_bytes(damage(last(trained).to_bytes()))
    with pytest.raises(ChunkerError, match=rf"model\.bin.*{message}"):
        spacy.blank("en").add_pipe(factory).from_disk(tmp_path)


def arrays_in(state):
    for key, value in state.items():
        if isinstance(value, dict):
            yield from arrays_in(value)
        elif isinstance(value, np.ndarray):
            yield state, key


def test_arrays_are_checked_even_under_a_good_checksum(trained, factory):
    state, before = storage.unpack(last(trained).to_bytes()), results(trained)
    for holder, key in list(arrays_in(state))[:8]:
        good = holder[key]
        wrong = [good.astype(np.complex64), good[None]]
        if good.dtype.kind == "i":
            wrong += [good - np.array(2**30, good.dtype)]
        for holder[key] in wrong:
            with pytest.raises(ChunkerError, match="damaged"):
                last(trained).from_bytes(storage.pack(state))
        holder[key] = good
    assert results(trained) == before


def test_other_templates_are_refused(nlp):
    saved = nlp.add_pipe("perceptron_chunker").to_bytes()
    other = nlp.add_pipe("perceptron_chunker", "other", config={"model": {"templates": ["bias"]}})
    with pytest.raises(ChunkerError, match="other settings for: templates"):
        other.from_bytes(saved)


def test_an_interrupted_write_leaves_the_earlier_file(tmp_path):
    path = tmp_path / "file"
    path.write_bytes(b"earlier")
    with pytest.raises(KeyboardInterrupt), storage.atomic_write(path) as file:
        file.write(b"half")
        raise KeyboardInterrupt
    assert list(tmp_path.iterdir()) == [path]
    assert path.read_bytes() == b"earlier"


@pytest.mark.parametrize(
    "model", sorted((ROOT / "tests" / "format1").glob("*/")), ids=lambda p: p.name
)
def test_format_1_models_give_the_spans_they_gave(model):
    """These files are never regenerated."""
    nlp = spacy.util.load_model_from_config(
        spacy.util.load_config(model / "config.cfg"), auto_fill=True
    )
    for name, component in nlp.pipeline:
        component.from_disk(model / name)
    for expected in srsly.read_jsonl(model / "expected.jsonl"):
        doc = nlp(expected["text"])
        assert [list(span) for span in spans_of(doc)] == expected["spans"]
        assert [token.tag_ for token in doc] == expected["tags"]
        assert doc.spans["chunks"].attrs.get("scores", []) == pytest.approx(
            expected["scores"], abs=1e-4
        )
