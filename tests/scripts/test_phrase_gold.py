"""The phrases, verbs and arguments that the build takes from Penn trees."""

import pytest

from scripts.english.phrases.gold import from_trees
from spacy_chunkers.treebanks.tree import parse_trees


def gold_of(nlp, brackets):
    [tree] = parse_trees(brackets.splitlines())
    [gold] = from_trees([tree.root], nlp.vocab)
    return gold


def test_a_phrase_directly_inside_its_own_kind_is_none_unless_it_is_a_clause(nlp):
    doc, found, *_ = gold_of(
        nlp,
        """( (S (NP-SBJ (NP (DT The) (NN owner)) (PP (IN of) (NP (DT the) (NN shop))))
                (VP (VBZ has) (VP (VBN said) (SBAR (IN that) (S (NP-SBJ (PRP she))
                                                                (VP (VBD left))))))))""",
    )
    assert {(doc[start:end].text, label) for start, end, label in found} == {
        ("The owner of the shop has said that she left", "CLAUSE"),
        ("The owner of the shop", "NP"),
        ("of the shop", "PP"),
        ("the shop", "NP"),
        ("has said that she left", "VP"),
        ("that she left", "CLAUSE"),
        ("she left", "CLAUSE"),
        ("she", "NP"),
        ("left", "VP"),
    }


CASES = {
    "passive": (
        """( (S (NP-SBJ-1 (PRP It)) (VP (VBZ has) (RB not) (VP (VBN been)
                (VP (VBN given) (PRT (RP up)) (NP (-NONE- *-1)))))))""",
        [("It", "has not been given up", None)],
    ),
    "coordinated": (
        """( (S (NP-SBJ (PRP We)) (VP (VP (VBD ate) (NP (NN soup))) (CC and) (VP (VBD left)))))""",
        [("We", "ate", "soup"), ("We", "left", None)],
    ),
    "relative": (
        """( (NP (NP (DT the) (NN clock)) (SBAR (WHNP-1 (WDT which))
                (S (NP-SBJ (PRP she)) (VP (VBD sold) (NP (-NONE- *T*-1)))))))""",
        [("she", "sold", "clock")],
    ),
    "question": (
        """( (SBARQ (WHNP-1 (WP What)) (SQ (VBD did) (NP-SBJ (PRP he))
                (VP (VB buy) (NP (-NONE- *T*-1))))))""",
        [("he", "buy", "What")],
    ),
    "chain": (
        """( (S (NP-SBJ-1 (PRP They)) (VP (VBP want) (S (NP-SBJ (-NONE- *PRO*-1))
                (VP (TO to) (VP (VB give) (NP (PRP her)) (NP (NNS plums))))))))""",
        [("They", "want", None), ("They", "to give", "plums")],
    ),
    "dummy": (
        """( (S (NP-SBJ (NP (PRP It)) (S (-NONE- *EXP*-1))) (VP (VBZ takes) (NP (NN time))
                (S-1 (NP-SBJ (-NONE- *PRO*)) (VP (TO to) (VP (VB grow) (NP (NNS figs))))))))""",
        [("It", "takes", "time"), (None, "to grow", "figs")],
    ),
    "dummy with no trace": (
        """( (S (NP-SBJ (PRP It)) (VP (VBZ is) (ADJP-PRD (JJ hard))
                (S (VP (TO to) (VP (VB grow) (NP (NNS figs))))))))""",
        [("It", "is", None), (None, "to grow", "figs")],
    ),
    "linking": (
        "( (S (NP-SBJ (NNP Ann)) (VP (VBD became) (NP-PRD (NN mayor)) (NP-TMP (NN today)))))",
        [("Ann", "became", None)],
    ),
}


@pytest.mark.parametrize("name", CASES)
def test_each_main_verb_gets_the_heads_of_its_subject_and_object(nlp, name):
    brackets, expected = CASES[name]
    gold = gold_of(nlp, brackets)

    def word(position):
        return None if position is None else gold.doc[position].text

    found = [
        (word(verb.subject), gold.doc[verb.start : verb.end].text, word(verb.object))
        for verb in gold.predicates
    ]
    assert found == expected
