import re

import pytest
import spacy
from hypothesis import given, settings
from hypothesis import strategies as st

from spacy_chunkers import ChunkerError, read_conll, read_gold
from spacy_chunkers.treebanks.penn_doc import tree_to_doc
from spacy_chunkers.treebanks.tree import Tree, parse_trees

from ..helpers import ROOT, bracketed, spans_of

NLP = spacy.blank("en")


def read(text):
    [tree] = parse_trees(text.splitlines())
    return tree_to_doc(tree.root, NLP.vocab)


def test_the_sample():
    assert list(map(bracketed, read_gold(ROOT / "sample" / "trees.mrg", NLP))) == [
        "[NP The old dog] [VP slept] [PP under] [NP a tall tree]",
        "[NP The baker] [NP 's son] [VP wants to sell] [NP home-made jam]",
        "[NP you] [VP know] [SBAR if] [NP the shop] [VP is] [ADJP open]",
        "[NP We] [VP have never seen] [NP the harbour] [PP at] [NP night]",
    ]


@pytest.mark.parametrize(
    ("tree", "chunks"),
    [
        (
            "(NP (NML (NP (NN state)) (HYPH -) (PP (IN of) (HYPH -) (NP (DT the) (HYPH -) "
            "(NN art)))) (NNS results))",
            "[NP state-of-the-art results]",
        ),
        ("(NP (DT an) (PP (IN in) (HYPH -) (NP (NN house))) (NN team))", "[NP an in-house team]"),
        ("(VP (VB see) (NP (ADD www.example.org)))", "[VP see] [NP www.example.org]"),
        ("(S (CODE <TURN>) (NP (PRP I)) (VP (VBP do)) (SU /))", "[NP I] [VP do]"),
        ("(VP (VBD said) (S (NP (PRP we)) (VP (VBD won))))", "[VP said] [NP we] [VP won]"),
    ],
)
def test_rules(tree, chunks):
    assert bracketed(read(tree)) == chunks


def test_universal_tags_follow_the_syntax():
    doc = read(
        "(S (NP (DT This)) (VP (VBZ has) (VP (VBN had) (NP (NN luck)) (SBAR (IN since) "
        "(S (NP (EX there)) (VP (VBZ is) (NP (NN rain)) (PP (TO to) (NP (PRP it)))))))))"
    )
    assert " ".join(t.pos_ for t in doc) == "PRON AUX VERB NOUN SCONJ PRON VERB NOUN ADP PRON"


GOOD = "( (S (NP (NN Rain))\n  (VP (VBD fell))))\n"


@pytest.mark.parametrize(
    ("bad", "message"),
    [
        ("( (S (NP (NN a))\n", "line 3: this tree is never closed"),
        ("( (S\n (NP a b)))\n", "line 4: the word 'b' has no tag"),
        ("( (S (NP )))\n", r"line 3: \(NP\) holds nothing"),
        (")\n", r"line 3: '\)' stands outside"),
        ("(S " * 300 + "(NN a)" + ")" * 300 + "\n", "line 3: the tree is over 200"),
    ],
)
def test_a_malformed_tree_is_an_error_or_a_counted_skip(tmp_path, bad, message):
    (tmp_path / "a.mrg").write_text(GOOD + bad + GOOD)
    with pytest.raises(ChunkerError, match=rf"a\.mrg, {message}.*--skip-bad"):
        list(read_gold(tmp_path, NLP))
    with pytest.warns(UserWarning, match="Skipped 1 "):
        assert [d.text.split() for d in read_gold(tmp_path, NLP, skip_bad=True)] == [
            ["Rain", "fell"]
        ] * 2


leaves = st.sampled_from(
    ["(NN a)", "(VB b)", "(IN c)", "(HYPH -)", "(POS 's)", "(RB d)", "(-NONE- *)", "(? e)"]
)
labels = st.sampled_from(["NP", "VP", "S", "PP", "NML", "ADVP", "ADJP", "SBAR", "", "NP-SBJ"])
trees = st.recursive(
    leaves,
    lambda inner: st.builds(
        "({} {})".format, labels, st.lists(inner, min_size=1, max_size=4).map(" ".join)
    ),
)


@pytest.mark.slow
@settings(max_examples=400)
@given(trees)
def test_any_tree_gives_flat_chunks_over_all_its_words(text):
    doc = read(text)
    words = [word for word in re.findall(r"([^() ]+)\)", text) if word != "*"]
    assert [token.text for token in doc or ()] == words
    if doc is not None:
        edges = [edge for start, end, _ in spans_of(doc) for edge in (start, end)]
        assert edges == sorted(edges)


@settings(max_examples=300)
@given(st.lists(st.sampled_from(["(", ")", "NP", "a", " ", "\n", "(NN a)"])).map("".join))
def test_any_text_parses_or_is_refused(text):
    for tree in parse_trees(text.splitlines()):
        assert 1 <= tree.line <= len(text.splitlines())
        if isinstance(tree, Tree):
            tree_to_doc(tree.root, NLP.vocab)


def test_agreement_with_the_original_converter(data):
    ours, theirs = set(), set()
    for path in sorted((data / "treebanks" / "reference").glob("*.conll")):
        trees = read_gold(data / "treebanks" / "craft" / f"{path.stem}.tree", NLP)
        for number, docs in enumerate(zip(trees, read_conll(path, NLP.vocab), strict=True)):
            for found, doc in zip((ours, theirs), docs, strict=True):
                found.update((path, number, span) for span in spans_of(doc))
    assert 2 * len(ours & theirs) / (len(ours) + len(theirs)) > 0.99
