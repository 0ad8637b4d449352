"""Corrections to the trees of some languages, before chunks are derived from them.

The rules of `ud_chunks` trust each word's universal tag and relation. The treebanks of these
languages use some of those in ways of their own, which would split compounds or lose nouns.
"""

import re
from collections.abc import Callable, Sequence

from .ud_chunks import Word

_NOUNS = ("NOUN", "PROPN")


class _Node:
    """A word in its sentence."""

    def __init__(self, words: Sequence[Word], index: int) -> None:
        self.word = words[index]
        self.children = [word for word in words if word.head == index]
        self.head = words[self.word.head] if self.word.head >= 0 else None
        #: How many words further on its head is. It is negative if the head comes first.
        self.distance = self.word.head - index

    def has(self, *relations: str) -> bool:
        return any(child.relation in relations for child in self.children)

    @property
    def is_bare_modifier(self) -> bool:
        """Whether it modifies a noun, with no preposition or other marker of case."""
        is_modifier = self.word.full_relation == "nmod" and not self.has("case")
        return is_modifier and self.head is not None and self.head.pos not in ("VERB", "ADP")

    def changed(self, *, pos: str = "", relation: str = "") -> Word:
        word = self.word
        return word._replace(pos=pos or word.pos, full_relation=relation or word.full_relation)


def _compound_before_its_head(node: _Node) -> Word:
    if node.is_bare_modifier and node.distance == 1:
        return node.changed(relation="compound")
    return node.word


def _compound_after_its_head(node: _Node) -> Word:
    if node.is_bare_modifier and node.distance < 0:
        return node.changed(relation="nmod:poss" if node.word.pos == "PRON" else "compound")
    return node.word


def _possessive_after_its_head(node: _Node) -> Word:
    if node.is_bare_modifier and node.distance < 0 and node.word.pos == "PRON":
        return node.changed(relation="nmod:poss")
    return node.word


def _arabic(node: _Node) -> Word:
    if node.word.relation == "mark" and node.word.pos == "ADP":
        return node.changed(pos="SCONJ")
    return node.word


_CHINESE_SUFFIXES = {"SFN": "NOUN", "SFV": "VERB", "SFA": "ADJ"}


def _chinese(node: _Node) -> Word:
    word = node.word
    if word.tag == "PFA":  # a prefix
        return node.changed(pos="ADJ", relation="compound")
    if word.relation == "mark" and word.tag == "RB":
        return node.changed(pos="ADV", relation="advmod")
    if word.relation == "mark" and word.tag in ("DEC", "DEV"):  # 的 and 地
        return node.changed(pos="PART")
    if word.relation == "mark" and word.pos == "VERB" and node.distance < 0:  # a verb's result
        return node.changed(relation="compound")
    if word.relation == "acl" and word.pos == "NOUN" and node.distance < 0 and not node.children:
        return node.changed(pos="PART" if word.form == "等" else "ADP", relation="case")
    pos = _CHINESE_SUFFIXES.get(word.tag, "")
    is_compound = node.is_bare_modifier and node.distance > 0
    if word.relation == "clf" or (is_compound and word.tag == "NNB"):  # the 个 of 一个苹果
        pos = "NUM"
    return node.changed(pos=pos, relation="compound" if is_compound else "")


def _indonesian(node: _Node) -> Word:
    if node.word.full_relation == "nmod:lmod" and node.distance > 0:  # `dalam` in `di dalam`
        return node.changed(pos="ADP", relation="case")
    return _compound_after_its_head(node)


def _japanese(node: _Node) -> Word:
    word = node.word
    if word.relation == "mark" and any(child.pos in ("VERB", "AUX") for child in node.children):
        return node.changed(pos="AUX", relation="aux")  # ている
    if word.pos == "ADJ" and word.relation == "acl" and not node.has("nsubj", "obl", "obj"):
        return node.changed(relation="amod")
    if word.form == "な" and node.head is not None and node.head.pos == "ADJ":
        return node.changed(relation="fixed")
    return _compound_before_its_head(node)


#: The morphemes of a Korean word, in the tags of the GSD and KAIST treebanks.
_KOREAN_VERB = re.compile(r"\b(VV|VX|XSV|VCP|pvg|pvd|px|xsv|jp)\b")
_KOREAN_ADJECTIVE = re.compile(r"\b(VA|XSA|VCN|paa|pad|xsm)\b")
_KOREAN_NOMINALS = {
    "PROPN": re.compile(r"(NNP|nq)\b"),
    "PRON": re.compile(r"(NP|npp|npd)\b"),
    "NOUN": re.compile(r"(NN|NR|SN|SL|XPN|nc|nb|nn|xp|f\b)"),
}


def _korean_part_of_speech(word: Word) -> str:
    """The treebanks tag a word by its ending: a noun with `에서` is ADV, a verb with `면` SCONJ."""
    if _KOREAN_ADJECTIVE.search(word.tag) and word.pos in ("VERB", "CCONJ", "SCONJ"):
        return "ADJ"
    if word.pos not in ("ADV", "CCONJ", "SCONJ", "NOUN") or _KOREAN_ADJECTIVE.search(word.tag):
        return word.pos
    if _KOREAN_VERB.search(word.tag):
        return word.pos if word.pos == "NOUN" else "VERB"
    return next((pos for pos, tag in _KOREAN_NOMINALS.items() if tag.match(word.tag)), word.pos)


def _korean(node: _Node) -> Word:
    pos, relation = _korean_part_of_speech(node.word), ""
    if pos in _NOUNS and node.word.relation == "advmod":
        relation = "obl"
    elif pos in _NOUNS and node.word.full_relation == "det:poss":
        relation = "nmod"
    return node.changed(pos=pos, relation=relation)


def _lithuanian(node: _Node) -> Word:
    if node.is_bare_modifier and node.distance > 0 and node.word.pos in ("ADJ", "DET"):
        return node.changed(relation="amod")
    return node.word


def _persian(node: _Node) -> Word:
    if node.word.relation == "case" and node.word.pos == "PART":  # را
        return node.changed(pos="ADP")
    return _possessive_after_its_head(node)


_TURKISH_GENITIVE = re.compile("[ıiuü]n$")
#: The endings of participles, verbal nouns and converbs.
_TURKISH_VERB_FORM = re.compile(
    "[dt][ıiuü][ğk]|[ae]c[ae][ğk]|..m[ae]|m[ıiuü]ş|([^dt][ae]n|[ıiuü]p|[ae]r[ae]k|[ıiuü]nc[ae])$"
)
_CLAUSES = ("acl", "advcl", "ccomp", "csubj", "xcomp")


def _turkish(node: _Node) -> Word:
    word = node.word
    is_clause = word.relation in _CLAUSES and _TURKISH_VERB_FORM.search(word.form)
    if word.pos in ("NOUN", "ADJ", "ADV") and (is_clause or node.has("obj")):
        return node.changed(pos="VERB")
    is_modifier = word.full_relation in ("nmod", "nmod:poss") and not node.has("case")
    is_genitive = _TURKISH_GENITIVE.search(word.form)
    if is_modifier and node.distance > 0 and word.pos in (*_NOUNS, "ADJ") and not is_genitive:
        return node.changed(relation="compound")
    return word


def _vietnamese(node: _Node) -> Word:
    if node.word.relation == "clf":
        return node.changed(pos="DET")
    return _compound_after_its_head(node)


_CORRECTIONS: dict[str, Callable[[_Node], Word]] = {
    "ar": _arabic,
    "el": _possessive_after_its_head,
    "fa": _persian,
    "id": _indonesian,
    "ja": _japanese,
    "ko": _korean,
    "lt": _lithuanian,
    "sk": _compound_before_its_head,
    "tr": _turkish,
    "vi": _vietnamese,
    "zh": _chinese,
}
#: Their treebanks make tokens of clitics, which spaCy leaves on the word that they are written on.
SPLIT_CLITICS = ("ar",)


def corrected(words: Sequence[Word], lang: str) -> list[Word]:
    if lang not in _CORRECTIONS:
        return list(words)
    return [_CORRECTIONS[lang](_Node(words, index)) for index in range(len(words))]
