"""A transformer as an encoder. It needs the extra `transformers`."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from statistics import mean
from unittest.mock import patch

import spacy
from spacy.language import Language
from spacy.tokens import Doc

from spacy_chunkers import read_gold

from ..english import speed
from ..harness import Result, Run, seconds
from .jobs import N_DRAWS, draw, read, scores_on_tokens

ENGLISH, MULTILINGUAL = "FacebookAI/roberta-base", "FacebookAI/xlm-roberta-base"
_N_TIMED_TEXTS, _N_WARM_UP = 300, 20


@contextmanager
def _each_sentence_read_once() -> Iterator[None]:
    """Every model of a set is scored on the same sentences."""
    from spacy_chunkers.encoders.transformer.running import Transformer

    states, kept = Transformer.states, {}

    def remembering(transformer: Transformer, texts: Sequence) -> list:
        new = [text for text in texts if text not in kept]
        kept.update(zip(new, states(transformer, new), strict=True))
        return [kept[text] for text in texts]

    with patch.object(Transformer, "states", remembering):
        yield


def _untrained(lang: str, **model: object) -> Language:
    nlp = spacy.blank(lang)
    nlp.add_pipe("phrase_chunker", config={"model": model})
    return nlp


def _mean_f(lang: str, train: list[Doc], test: list[Doc], size: int) -> float:
    found = []
    for seed in range(1 if size == len(train) else N_DRAWS):
        nlp = _untrained(lang, encoder=ENGLISH if lang == "en" else MULTILINGUAL, seed=seed)
        nlp.get_pipe("phrase_chunker").fit(draw(train, size, seed))
        found.append(scores_on_tokens(nlp, test)["f"])
    return mean(found)


def curve(run: Run, name: str, sizes: Sequence[int]) -> Result:
    train, test = read(run, name, "train"), read(run, name, "test")
    with _each_sentence_read_once():
        return {str(size): _mean_f("en", train, test, size) for size in sizes}


def in_another_language(run: Run, name: str, size: int) -> Result:
    lang, folder = name.partition("_")[0], run.data / "spans_by_language" / name
    train, test = (
        list(read_gold(folder / f"{part}.txt", spacy.blank(lang))) for part in ("train", "test")
    )
    with _each_sentence_read_once():
        return {"f": _mean_f(lang, train, test, size)}


def conll2000(run: Run) -> Result:
    """As configs/transformer.cfg does."""
    nlp = _untrained("en", encoder=ENGLISH, pretrained=False)
    train, test = run.corpus("conll2000", nlp.vocab)
    nlp.get_pipe("phrase_chunker").fit(train)
    return scores_on_tokens(nlp, test)


def costs(run: Run, name: str, size: int) -> Result:
    """With it and without, in one process. The kernels and the libraries are loaded first."""
    docs = draw(read(run, name, "train"), size, 0)
    texts = [doc.text for doc in read(run, name, "test")][: _N_WARM_UP + _N_TIMED_TEXTS]
    result, systems = {}, []
    for system, encoder in (("with", ENGLISH), ("without", None)):
        nlp = _untrained("en", encoder=encoder)
        chunker = nlp.get_pipe("phrase_chunker").fit(docs[:_N_WARM_UP])
        result[system] = seconds(chunker.fit, docs)
        systems.append(speed.tokens(nlp))
    return result | speed.in_turns(*systems, texts, n_warm_up=_N_WARM_UP)
