"""Each bundled model keeps its accuracy. A floor is its card's figure, less about 0.2."""

import pytest

from benchmarks.english import accuracy, carb, phrases
from benchmarks.english.pipelines import bundled
from benchmarks.harness import Run
from benchmarks.languages import accuracy as languages
from spacy_chunkers.gold.running_text import detokenize

pytestmark = pytest.mark.slow
FLOORS = {
    **{"cs": 93.5, "da": 90.8, "de": 89.4, "es": 93.4, "fr": 94.2, "it": 94.1, "nb": 94.2},
    **{"nl": 89.7, "pl": 86.4, "pt": 93.1, "ro": 90.2, "ru": 90.4, "sv": 91.8, "uk": 95.5},
}


@pytest.fixture
def run(data, tmp_path):
    return Run(data, tmp_path)


def test_english_chunks(run):
    nlp = bundled()
    news = [detokenize(doc) for doc in run.corpus("conll2000", nlp.vocab)[1]]
    assert accuracy.f_score(accuracy.chunked(nlp, news)) > 95.5


def test_english_clauses(run):
    assert phrases.scores(run, "conll2001")["CLAUSE"] > 90.5


def test_english_facts(run):
    _, _, f_score = carb.scores(run, run.data / "carb" / "dev.tsv")["facts"]
    assert f_score > 56.3


@pytest.mark.parametrize("lang", languages.LANGUAGES)
def test_chunks_in_other_languages(run, lang):
    assert languages.ours(run, lang)["f"] > FLOORS[lang]
