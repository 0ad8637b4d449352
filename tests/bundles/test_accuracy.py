"""Each bundled model keeps its accuracy. A floor is its card's figure, less about 0.2."""

import pytest

from benchmarks.english import accuracy, carb, phrases
from benchmarks.english.pipelines import bundled
from benchmarks.harness import Run
from benchmarks.languages import accuracy as languages
from spacy_chunkers.gold.running_text import detokenize

pytestmark = pytest.mark.slow
FLOORS = {
    **{"ar": 87.5, "ca": 94.9, "cs": 94.2, "da": 91.2, "de": 89.6, "el": 95.4, "es": 93.6},
    **{"fa": 87.9, "fi": 87.2, "fr": 94.2, "he": 84.8, "hi": 89.0, "hr": 94.3, "id": 88.9},
    **{"it": 94.4, "ja": 91.1, "ko": 84.3, "lt": 87.8, "lv": 91.5, "nb": 94.6, "nl": 90.0},
    **{"pl": 88.4, "pt": 93.3, "ro": 90.6, "ru": 91.3, "sk": 93.1, "sl": 93.2, "sr": 95.1},
    **{"sv": 91.9, "tr": 76.8, "uk": 95.7, "vi": 78.1, "zh": 81.2},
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
