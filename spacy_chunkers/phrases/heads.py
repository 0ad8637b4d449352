"""Which word of a phrase is its head, where there is no parse to say."""

import re

from spacy.tokens import Span

from .noun_phrases import list_items

#: Languages in which the first noun of a noun phrase is its head, not the last.
HEAD_FIRST_LANGUAGES = frozenset(
    "ar ca es fa fr ga gd he id it la lij ms pt ro sq th tl vi".split()  # noqa: SIM905
)

#: Each pattern ends at a head. The first that matches decides.
_LAST_NOUN, _FIRST_NOUN = ".*[npN]", ".*?[npN]"
_OTHER_NOMINALS = (".*r", ".*#")
_PATTERNS_OF_LABEL = {
    "VP": (".*?v", ".*x"),
    "PP": (".*i",),
    "SBAR": (".*i",),
    "ADJP": (".*j",),
    "ADVP": (".*a",),
}
#: In any other span, a verb that no determiner or adjective leads up to makes it a clause.
_MAIN_VERB = re.compile(r"(.*?[^dj.s])??v(?![npN])|.*?[npNr][ ax]*v|.*x")
_BEFORE_A_PREPOSITION = re.compile(r".*?[npNr](?= ?i)")


def head_offset(span: Span, roles: str) -> int:
    """The head's place in a span whose tokens have these roles. Failing all else, the last word."""
    label = span.label_
    if label != "NP" and label not in _PATTERNS_OF_LABEL:
        if verb := _MAIN_VERB.match(roles):
            return verb.end() - 1
        if first_phrase := _BEFORE_A_PREPOSITION.match(roles):  # "the Bank of Japan"
            roles = first_phrase[0]
    patterns = _PATTERNS_OF_LABEL.get(label)
    if patterns is None:
        first_item = list_items(span.doc, span.start, roles)[0]
        roles = roles[: first_item[1] - span.start]
        is_head_first = span.doc.lang_ in HEAD_FIRST_LANGUAGES
        patterns = (_FIRST_NOUN if is_head_first else _LAST_NOUN, *_OTHER_NOMINALS)
    for pattern in patterns:
        if match := re.match(pattern, roles):
            return match.end() - 1
    words = [
        offset
        for offset, role in enumerate(roles)
        if role not in " .,s" and not span[offset].is_punct
    ]
    return words[-1] if words else len(roles) - 1
