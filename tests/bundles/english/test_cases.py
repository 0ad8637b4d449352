"""Terse lines and other hard cases. The build keeps the lines of cases.txt out of training."""

import re
from pathlib import Path

import pytest
import spacy

from ...helpers import phrases

CHUNK = re.compile(r"\[([A-Z]+) ([^\]]+)\]")
CASES = Path(__file__).with_name("cases.txt").read_text("utf-8").splitlines()


@pytest.mark.parametrize("case", CASES)
def test_each_case_gets_its_chunks(english, case, request):
    if case == "[VP Refund] [NP order]":
        request.applymarker(pytest.mark.xfail(reason="it is read as a form's label"))
    found = phrases(english(CHUNK.sub(r"\2", case)))
    assert [(label, text) for text, label in found] == CHUNK.findall(case)


def test_etc_is_in_no_noun_chunk():
    nlp = spacy.blank("en")
    nlp.add_pipe("english_chunker", config={"noun_chunks": True})
    doc = nlp("The birds eat nuts, seeds, etc. in winter.")
    assert [chunk.text for chunk in doc.noun_chunks] == ["The birds", "nuts", "seeds", "winter"]
