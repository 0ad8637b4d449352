"""The terse lines and other sentences that the English build makes from labelled ones."""

import re
from random import Random

import pytest

from scripts.english import stops, variants
from scripts.english.inflection import Verbs, with_ing, with_s
from scripts.english.neighbours import Neighbours
from scripts.english.rewriting import Rewriter
from scripts.english.sentences import OUTSIDE, Chunk, Word, words_of
from scripts.english.terse import Shortener

VERBS = Verbs(["stop", "carry", "close", "sell", "veto", "arrest", "give", "cut"])


def sentence(text):
    """From `[NP the/DT dog/NN] ./.`."""
    return [
        Chunk(
            label or OUTSIDE, tuple(Word(*w.rsplit("/", 1), "X") for w in (inner or bare).split())
        )
        for label, inner, bare in re.findall(r"\[(\w+) ([^\]]+)\]|(\S+)", text)
    ]


def shown(line):
    return " ".join(c.text if c.label == OUTSIDE else f"[{c.label} {c.text}]" for c in line)


@pytest.mark.parametrize(
    ("form", "forms"),
    [
        ("stopped", ["stop", "stops", "stopping"]),
        ("carried", ["carry", "carries", "carrying"]),
        ("closed", ["close", "closes", "closing"]),
        ("sold", ["sell", "sells", "selling"]),
        ("vetoed", ["veto", "vetoes", "vetoing"]),
        ("cut", ["cut", "cuts", "cutting"]),
    ],
)
def test_verbs_are_inflected(form, forms):
    base = VERBS.base(Word(form, "VBD", "VERB"))
    assert [base, with_s(base), with_ing(base)] == forms


@pytest.mark.parametrize(
    ("text", "wanted"),
    [
        (
            "[NP The/DT town/NN clerk/NN] [VP has/VBZ closed/VBN] [NP the/DT gates/NNS] ./.",
            ["[NP town clerk] [VP closes] [NP gates]", "[VP close] [NP gates]", "[NP town clerk]"],
        ),
        ("[NP A/DT thief/NN] [VP was/VBD arrested/VBN] ./.", ["[NP thief] [VP arrested]"]),
        ("[NP Shops/NNS] [VP will/MD close/VB] ./.", ["[NP shops] [VP to close]"]),
    ],
)
def test_terse_lines(text, wanted):
    shorteners = [Shortener(VERBS, Random(seed)) for seed in range(20)]
    lines = {shown(line) for one in shorteners for _, line in one.lines(sentence(text))}
    assert lines >= set(wanted)
    assert not any(re.search(r"\b(the|a|was)\b", line) for line in lines)


def test_noun_phrases_become_neighbours():
    given = sentence("[NP I/PRP] [VP gave/VBD] [NP hay/NN] [PP to/TO] [NP the/DT goat/NN] ./.")
    made = [shown(line) for _, line in Neighbours(Random(0)).sentences(given)]
    assert "[NP i] [VP gave] [NP the goat] [NP hay] ." in made


def test_etc_is_moved_out_of_its_list():
    fixed = variants.with_etc_outside(sentence("[NP figs/NNS ,/, dates/NNS ,/, etc./FW]"))
    assert shown(fixed) == "[NP figs] , [NP dates] , etc."


def test_the_lines_that_are_scored_are_never_kept():
    rewriter = Rewriter(VERBS, seed=0)
    texts = ("[VP Close/VB] [NP lid/NN]", "[VP drain/VB] [NP pasta/NN]", "[VP cut/VB] [NP hay/NN]")
    rewriter.add(("command", sentence(text)) for text in texts)
    assert list(map(shown, rewriter.sample({"command": 9}))) == ["[VP cut] [NP hay]"]


def test_words_that_are_a_noun_phrase_somewhere_make_no_command():
    rewriter = Rewriter(VERBS, seed=0)
    rewriter.add([("compound", sentence("[NP cut/VBN glass/NN]"))])
    rewriter.add(("command", sentence(f"[VP cut/VB] [NP {it}/NN]")) for it in ("glass", "hay"))
    assert list(map(shown, rewriter.sample({"command": 9}))) == ["[VP cut] [NP hay]"]


def test_an_abbreviation_stands_at_a_sentences_end_and_inside_one():
    given = sentence("[NP The/DT clerk/NN] [VP sold/VBD] [NP hay/NN] [PP to/TO] [NP us/PRP] ./.")
    made = [[word.text for word in words_of(line)] for line in stops.varied([given] * 200)]
    has_stop = [[len(word) > 1 and word.endswith(".") for word in line] for line in made]
    assert any(line[-1] for line in has_stop) and any(any(line[:-2]) for line in has_stop)
    assert any(line[0] == '"' and "!" in line and line[-1] == "." for line in made)
