"""Model-written trees, in the conventions of each language's treebanks."""

import pytest
import spacy

from spacy_chunkers.formats.conllu import parse_sentence, sentence_to_doc

from ..helpers import bracketed


def derived(lang, tree):
    """A word is its form, universal tag, head, relation and any own tag. `+` means no space."""
    lines = []
    for number, word in enumerate(tree.split(), 1):
        form, pos, head, relation, tag = [*word.rstrip("+").split("/"), "_"][:5]
        misc = "SpaceAfter=No" if word.endswith("+") else "_"
        lines.append("\t".join([str(number), form, "_", pos, tag, "_", head, relation, "_", misc]))
    sentence = parse_sentence(lines).in_language(lang)
    return bracketed(sentence_to_doc(sentence, spacy.blank("xx").vocab, "chunks"))


@pytest.mark.parametrize(
    ("lang", "tree", "expected"),
    [
        ("zh", "血糖/NOUN/2/nmod+ 水平/NOUN/0/root", "[NP 血糖水平]"),
        ("zh", "糖尿/NOUN/2/compound+ 病/PART/0/root/SFN", "[NP 糖尿病]"),
        ("zh", "就/SCONJ/2/mark/RB+ 走/VERB/0/root", "[ADVP 就] [VP 走]"),
        ("tr", "okul/NOUN/2/nmod:poss bahçesi/NOUN/0/root", "[NP okul bahçesi]"),
        ("tr", "okulun/NOUN/2/nmod:poss bahçesi/NOUN/0/root", "[NP okulun] [NP bahçesi]"),
        ("tr", "kitap/NOUN/2/obj okuyan/ADJ/0/root", "[NP kitap] [VP okuyan]"),
        ("id", "harga/NOUN/0/root beras/NOUN/1/nmod", "[NP harga beras]"),
        (
            "id",
            "harga/NOUN/0/root di/ADP/3/case pasar/NOUN/1/nmod",
            "[NP harga] [PP di] [NP pasar]",
        ),
        (
            "ar",
            "قرأ/VERB/0/root كتاب/NOUN/1/obj+ ه/PRON/2/nmod",
            "[VP قرأ] [NP كتابه]",
        ),
        ("ko", "집에서/ADV/2/advmod/NNG+JKB 잔다/VERB/0/root/VV+EF", "[NP 집에서] [VP 잔다]"),
        ("vi", "con/NOUN/2/clf mèo/NOUN/0/root", "[NP con mèo]"),
        ("el", "σπίτι/NOUN/0/root μου/PRON/1/nmod", "[NP σπίτι μου]"),
        ("de", "Haus/NOUN/0/root Peters/PROPN/1/nmod", "[NP Haus] [NP Peters]"),
    ],
)
def test_the_chunks_of_a_corrected_tree(lang, tree, expected):
    assert derived(lang, tree) == expected
