"""Model-written, model-labelled sentences. A star stands before each chunk's head."""

import re
from pathlib import Path

import pytest

from spacy_chunkers import bundles

from ...helpers import pretrained

LINES = Path(__file__).with_name("cases.txt").read_text("utf-8").splitlines()
#: spaCy takes seconds to make some tokenizers, so the other languages are slow tests.
QUICK = ("de", "ru", "zh")
#: By a word of the sentence.
KNOWN_ERRORS = {
    "الخباز": "the first verb is read as a noun",
    "forner": "`pa` is read as a preposition",
    "نانوای": "the adjective is split from its noun",
    "fırıncı": "two noun phrases are joined",
    "一本": "the classifier is read as a part of the head word",
}


def as_param(line):
    lang, marked = line.split(" ", 1)
    marks = [] if lang in QUICK else [pytest.mark.slow]
    marks += [pytest.mark.xfail(reason=why) for word, why in KNOWN_ERRORS.items() if word in line]
    return pytest.param(lang, marked, marks=marks, id=lang)


def test_every_language_has_a_case():
    assert {line.split()[0] for line in LINES} == set(bundles.load("languages").languages)


@pytest.mark.parametrize(("lang", "marked"), list(map(as_param, LINES)))
def test_chunks_and_heads(lang, marked):
    doc = pretrained(lang)(re.sub(r"\[\w+ |[\]*]", "", marked))
    found = [
        (span.label_, "".join("*" * (t == span.root) + t.text_with_ws for t in span).strip())
        for span in doc.spans["chunks"]
    ]
    assert found == re.findall(r"\[(\w+) (.*?)\]", marked)
