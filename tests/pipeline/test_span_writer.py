"""`pipe` runs the network on a second thread, and nothing else shows it."""

import threading

import pytest
import spacy
from thinc.api import compounding

from spacy_chunkers.encoders.network.network import Network
from spacy_chunkers.pipeline import span_writer

from ..helpers import BUNDLED, TEXTS, gold, python, result, results, shared, train

MANY = TEXTS * 8


@pytest.fixture(autouse=True)
def small_parts(monkeypatch):
    monkeypatch.setattr(span_writer, "PART_TOKENS", 20)
    monkeypatch.setattr(span_writer, "has_a_second_core", lambda: True)


@pytest.fixture(params=BUNDLED)
def bundled(request, english, whole):
    return english if request.param == "english_chunker" else whole


def our_threads():
    return [thread for thread in threading.enumerate() if "spacy-chunkers" in thread.name]


@pytest.mark.parametrize("n_threads", [1, 2])
def test_the_results_are_the_same_to_the_bit(nlp, n_threads):
    nlp.add_pipe("english_chunker", config={"n_threads": n_threads}).fit(gold(nlp)[:5])
    nlp.add_pipe("english_phrases", config={"n_threads": n_threads})
    assert list(map(result, nlp.pipe(MANY, batch_size=30))) == [result(nlp(text)) for text in MANY]


@pytest.mark.parametrize("n_threads", [1, 2])
def test_it_reads_one_batch_and_has_a_thread_only_meanwhile(n_threads):
    nlp, counts = train("english_chunker", n_threads=n_threads), []

    def texts():
        for text in MANY:
            counts.append(len(our_threads()))
            yield text

    next(docs := nlp.pipe(texts(), batch_size=30))
    assert (len(counts), max(counts), our_threads()) == (30, n_threads - 1, [])
    assert len(list(docs)) == len(MANY) - 1


def test_an_error_on_the_second_thread_reaches_the_caller_or_its_handler(bundled, monkeypatch):
    def fail(*arguments):
        raise RuntimeError("no network")

    monkeypatch.setattr(Network, "_run", fail)
    with pytest.raises(RuntimeError, match="no network"):
        list(bundled.pipe(MANY))
    component, sizes = bundled.pipeline[0][1], []
    monkeypatch.setattr(
        component, "get_error_handler", lambda: lambda name, _, docs, error: sizes.append(len(docs))
    )
    assert list(bundled.pipe(MANY, batch_size=30)) == []
    assert sizes == [30, len(MANY) - 30] and our_threads() == []


def test_an_error_of_the_texts_is_not_taken_for_ours(nlp):
    nlp.add_pipe("english_chunker")
    nlp.set_error_handler(spacy.util.ignore_error)

    def texts():
        yield from MANY
        raise KeyError("no more")

    with pytest.raises(KeyError, match="no more"):
        list(nlp.pipe(texts()))
    assert our_threads() == []


def test_forking_in_the_middle_of_a_stream(bundled):
    docs = bundled.pipe(MANY, batch_size=30)
    expected = [result(next(docs))]
    forked = list(map(result, bundled.pipe(MANY, n_process=2, batch_size=24)))
    assert forked == [*expected, *map(result, docs)]


@pytest.mark.parametrize("factory", ["english_chunker", "english_phrases"])
def test_the_batch_size_may_be_a_generator(factory):
    nlp = shared(factory)
    assert results(nlp, batch_size=compounding(1.0, 4.0, 1.5)) == results(nlp)


AT_SHUTDOWN = """
import atexit, threading, spacy

def chunk():
    nlp = spacy.blank("en")
    nlp.add_pipe("english_chunker")
    print(sum(len(doc.spans["chunks"]) for doc in nlp.pipe(["The old dog slept. " * 10] * 400)))

def after_the_main_thread():
    threading.main_thread().join()
    chunk()

threading.Thread(target=after_the_main_thread).start()
atexit.register(chunk)
"""


@pytest.mark.slow
def test_pipe_works_while_python_shuts_down():
    done = python("-c", AT_SHUTDOWN)
    assert done.stdout.split() == ["8000", "8000"], done.stderr
