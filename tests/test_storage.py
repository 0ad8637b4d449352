import os
import zlib
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
import spacy

from spacy_chunkers import ChunkerError, storage

from .helpers import fresh_like, results


def last(nlp):
    return nlp.pipeline[-1][1]


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda data: data[:-1], "truncated or altered"),
        (lambda data: data[:10], "header"),
        (lambda data: b"", "header"),
        (lambda data: data[:60] + bytes([data[60] ^ 1]) + data[61:], "truncated or altered"),
        (lambda data: data[:8] + b"\6" + data[9:], "format 6.*Upgrade"),
    ],
)
def test_damaged_files_are_refused(trained, tmp_path, damage, message):
    (tmp_path / "model.bin").write_bytes(damage(last(trained).to_bytes()))
    with pytest.raises(ChunkerError, match=rf"model\.bin.*{message}"):
        fresh_like(trained, spacy.blank("en")).from_disk(tmp_path)


def arrays_in(state):
    for key, value in state.items():
        if isinstance(value, dict):
            yield from arrays_in(value)
        elif isinstance(value, np.ndarray):
            yield state, key


@pytest.mark.slow
def test_arrays_are_checked_even_under_a_good_checksum(trained, monkeypatch):
    monkeypatch.setattr(storage.zlib, "compress", lambda data, _: zlib.compress(data, 0))  # quicker
    state, before = storage.unpack(last(trained).to_bytes()), results(trained)
    for holder, key in list(arrays_in(state))[:8]:
        good = holder[key]
        wrong = [good.astype(np.complex64), good[None]]
        if good.dtype.kind == "i" and good.itemsize >= 4:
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


def write(path, content):
    with storage.atomic_write(path) as file:
        file.write(content)


def test_a_write_follows_a_link_and_keeps_the_mode(tmp_path):
    real, link = tmp_path / "real", tmp_path / "link"
    real.touch(0o600)
    link.symlink_to(real)
    write(link, b"new")
    assert (link.is_symlink(), real.read_bytes(), real.stat().st_mode & 0o777) == (
        True,
        b"new",
        0o600,
    )


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="this system has no named pipes")
def test_a_named_pipe_is_written_directly(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    with ThreadPoolExecutor(1) as pool:
        read = pool.submit((tmp_path / "pipe").read_bytes)
        write(tmp_path / "pipe", b"new")
        assert read.result(timeout=60) == b"new"
    assert (tmp_path / "pipe").is_fifo()


def test_the_model_can_be_excluded(trained, tmp_path):
    component, before = last(trained), results(trained)
    bare = component.to_bytes(exclude=["model"])
    assert len(bare) < 100
    component.to_disk(tmp_path, exclude=["model"])
    assert not list(tmp_path.iterdir())
    component.from_disk(tmp_path, exclude=["model"]).from_bytes(bare)
    assert results(trained) == before


def test_a_fault_that_is_not_the_models_is_not_blamed_on_it(nlp, monkeypatch):
    chunker = nlp.add_pipe("english_chunker")
    saved = chunker.to_bytes()

    def fail(*arguments):
        raise RuntimeError("no compiler")

    monkeypatch.setattr(type(chunker.learner), "set_state", fail)
    with pytest.raises(RuntimeError, match="no compiler"):
        chunker.from_bytes(saved)
    assert chunker.to_bytes() == saved
