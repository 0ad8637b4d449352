import numpy as np
import pytest

from spacy_chunkers import Spans
from spacy_chunkers.learners.english_phrases.arguments import Chunking, find_triples
from spacy_chunkers.learners.english_phrases.forward import Verbs
from spacy_chunkers.learners.english_phrases.outputs import LABELS, VerbPart


def subject_of(bracketed, verb, head):
    """The words of the subject, when the verb points at the head. Each word is a chunk."""
    words, opened, rows = [], [], []
    for item in bracketed.split():
        if item.startswith("["):
            opened.append([len(words), None, LABELS.index(item[1:])])
            rows.append(opened[-1])
        elif item == "]":
            opened.pop()[1] = len(words)
        else:
            words.append(item)
    pairs = np.zeros((len(words), 2), np.int64)
    verbs = Verbs(np.zeros(len(words), np.uint8), pairs, pairs.astype(np.float32))
    verbs.parts[words.index(verb)] = VerbPart.MAIN
    verbs.arguments[words.index(verb), 0] = words.index(head) - words.index(verb)
    chunking = Chunking(np.ones(len(words) + 1, bool), np.array([word != "," for word in words]))
    phrases = Spans(*np.array(rows).T.copy())
    *_, parts = find_triples(phrases, verbs, chunking, np.array([0, len(words)]))
    return " ".join(words[parts.start[1] : parts.end[1]])


@pytest.mark.parametrize("head", ["rows", "boxes", "figs"])
def test_any_noun_of_a_chain_stands_for_the_whole_phrase(head):
    text = "[CLAUSE [NP rows [PP of [NP boxes [PP of [NP figs ] ] ] ] ] [VP fell ] ]"
    assert subject_of(text, "fell", head) == "rows of boxes of figs"


def test_an_antecedent_ends_before_its_clause_and_stays_inside_its_preposition():
    text = "[NP hats [PP of [NP old men , [CLAUSE who [VP sang ] ] ] ] ]"
    assert subject_of(text, "sang", "men") == "old men"
    text = "[NP hats [PP of [NP men ] ] [CLAUSE who [VP sang ] ] ]"
    assert subject_of(text, "sang", "men") == "men"
    assert subject_of(text, "sang", "hats") == "hats of men"
