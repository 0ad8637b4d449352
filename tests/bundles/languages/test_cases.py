"""Model-written, model-labelled sentences. A star stands before each chunk's head."""

import re
from pathlib import Path

import pytest

from spacy_chunkers import bundles

from ...helpers import pretrained

LINES = Path(__file__).with_name("cases.txt").read_text("utf-8").splitlines()
CASES = [line.split(" ", 1) for line in LINES]


def test_every_language_has_a_case():
    assert {lang for lang, _ in CASES} == set(bundles.load("languages").languages)


@pytest.mark.parametrize(
    "lang",
    [  # spaCy takes seconds to make some tokenizers
        pytest.param(lang, marks=[] if lang in ("de", "ru", "zh") else pytest.mark.slow)
        for lang in bundles.load("languages").languages
    ],
)
def test_chunks_and_heads(lang):
    nlp = pretrained(lang)
    for marked in (marked for own, marked in CASES if own == lang):
        doc = nlp(re.sub(r"\[\w+ |[\]*]", "", marked))
        found = [
            (span.label_, "".join("*" * (t == span.root) + t.text_with_ws for t in span).strip())
            for span in doc.spans["chunks"]
        ]
        assert found == re.findall(r"\[(\w+) (.*?)\]", marked)
