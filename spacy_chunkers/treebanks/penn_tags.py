"""Each word's Penn tag and universal part of speech, read off a Penn tree."""

from ..features.tag_map import PENN_TO_UNIVERSAL
from .tree import Node

#: Variants that some treebanks use, and the usual tag.
_USUAL_TAG = {
    **{"-LSB-": "-LRB-", "-LCB-": "-LRB-", "-RSB-": "-RRB-", "-RCB-": "-RRB-"},
    **{"BES": "VBZ", "HVS": "VBZ", "PRO$": "PRP$", "#": "$"},
}
_BE = {"be", "am", "is", "are", "was", "were", "been", "being", "ai", "'s", "'re", "'m", "s", "m"}
_HAVE_AND_DO = {"have", "has", "had", "having", "'ve", "'d", "ve", "do", "does", "did"}
_GET = {"get", "gets", "got", "gotten", "getting"}
_DEMONSTRATIVES = {"this", "that", "these", "those", "which", "whatever", "what", "whichever"}
_INDEFINITE_PRONOUNS = {
    first + second
    for first in ("some", "any", "every", "no")
    for second in ("thing", "one", "body")
} | {"none"}
_CLAUSES = ("S", "SBAR", "SQ", "SINV", "SBARQ")


def derive_tags(tree: Node) -> list[tuple[str, str]]:
    """A (Penn tag, universal tag) pair per word. The second is empty for an unknown tag."""
    pairs: list[tuple[str, str]] = []
    _visit(Node("", [tree]), pairs, is_existential=False)
    return pairs


def _visit(parent: Node, pairs: list[tuple[str, str]], *, is_existential: bool) -> None:
    if parent.category in _CLAUSES:
        subjects = [child for child in parent.children if child.category == "NP"]
        tags = [node.category for subject in subjects for node in subject.children]
        is_existential = "EX" in tags or (is_existential and not subjects)
    elif parent.category != "VP":
        is_existential = False
    for position, child in enumerate(parent.children):
        if child.is_word:
            later = parent.children[position + 1 :]
            pairs.append(_tags_of(child, parent, later, is_existential=is_existential))
        else:
            _visit(child, pairs, is_existential=is_existential)


def _tags_of(
    node: Node, parent: Node, later: list[Node], *, is_existential: bool
) -> tuple[str, str]:
    tag = _USUAL_TAG.get(node.category, node.category)
    word = (node.word or "").lower().replace("’", "'")
    if tag not in PENN_TO_UNIVERSAL:
        return tag, ""
    if tag == "TO" and parent.category in ("PP", "WHPP", "QP"):
        tag = "IN"
    if tag.startswith("VB"):
        is_auxiliary = _is_auxiliary(word, parent, later, is_existential=is_existential)
        return tag, "AUX" if is_auxiliary else "VERB"
    if tag == "IN":
        takes_clause = any(node.category in _CLAUSES for node in later)
        return tag, "SCONJ" if parent.category == "SBAR" or takes_clause else "ADP"
    if tag in ("DT", "WDT"):
        stands_alone = len(parent.children) == 1 and word in _DEMONSTRATIVES
        return tag, "PRON" if stands_alone else "DET"
    return tag, _usual_universal_tag(tag, word)


def _is_auxiliary(word: str, parent: Node, later: list[Node], *, is_existential: bool) -> bool:
    """As in Universal Dependencies, where a copula is one too."""
    verb_phrases = [node for node in later if node.category == "VP"]
    if word in _BE:
        return bool(verb_phrases) or not is_existential
    if word in _HAVE_AND_DO:
        is_negated = bool(later) and later[0].category == "RB"
        return bool(verb_phrases) or is_negated or parent.category in ("SQ", "SINV")
    return word in _GET and any(vp.children[0].category == "VBN" for vp in verb_phrases)


def _usual_universal_tag(tag: str, word: str) -> str:
    """The usual part of speech of a Penn tag on this lower-cased word."""
    if tag == "NN" and word in _INDEFINITE_PRONOUNS:
        return "PRON"
    if tag == "NN" and word == "%":
        return "SYM"
    if tag == "RB" and word in ("not", "n't", "nt"):
        return "PART"
    return PENN_TO_UNIVERSAL[tag]
