"""Who says a quotation, also where it runs over several sentences."""

from bisect import bisect_right
from collections.abc import Iterator

from ...languages.english import fact_words
from ...pipeline.syntax.tree import Extent, Tree, Verb
from .clauses import with_its_subject

#: The most tokens in a quotation, and the most between it and its verb of saying.
_LONGEST, _FURTHEST = 300, 25


def _ends_a_paragraph(tree: Tree, token: int) -> bool:
    return tree.tags[token] == "_SP" and tree.doc[token].text.count("\n") > 1


def _clearly_opens(tree: Tree, quote: int) -> bool:
    """Unlike the mark for inches does."""
    return tree.words[quote] in fact_words.OPENING_QUOTES or tree.tags[quote] == "``"


def _quotations(tree: Tree) -> Iterator[Extent]:
    """The first and the last token. One that goes on in the next paragraph has no closing mark."""
    opening = None
    for token, word in enumerate(tree.words):
        if word in fact_words.DOUBLE_QUOTES:
            if word in fact_words.OPENING_QUOTES or opening is None or token - opening > _LONGEST:
                opening = None if word in fact_words.CLOSING_QUOTES else token
            else:
                yield opening, token
                opening = None
        elif opening is not None and _ends_a_paragraph(tree, token):
            if _clearly_opens(tree, opening):
                yield opening, token - 1
            opening = None
    if opening is not None and _clearly_opens(tree, opening):
        yield opening, min(opening + _LONGEST, len(tree.words) - 1)


def _says(tree: Tree, verbs: list[Verb]) -> bool:
    return bool(verbs) and tree.words[verbs[0].head] in fact_words.SAYING_VERBS


def _label_before(tree: Tree, opening: int) -> Extent | None:
    """The "Ann Lee" of `Ann Lee: "It is late."`, or the words of any verb before the colon."""
    if not tree.follows(opening, fact_words.COLON):
        return None
    start = max(tree.leaf_at(opening - 1).sentence.start, opening - _FURTHEST)
    verbs = tree.verbs_between(start, opening)[-1:]
    if _says(tree, verbs):
        return with_its_subject(verbs[0], verbs[0].end)
    return tree.trimmed(start, opening) if start < opening - 1 else None


def _verb_before(tree: Tree, opening: int) -> list[Verb]:
    """In the same sentence, or at the end of the one before it in the same paragraph."""
    verbs = tree.verbs_between(opening - _FURTHEST, opening)[-1:]
    if not verbs or verbs[0].sentence.end > opening:
        return verbs
    between = range(verbs[0].sentence.end, opening)
    is_adjacent = all(tree.tags[t] == "_SP" and not _ends_a_paragraph(tree, t) for t in between)
    return verbs if is_adjacent else []


def _speaker(tree: Tree, opening: int, closing: int) -> Extent | None:
    """That of `Ann: "..."`, or else of `"...," Ann said`, or else of `Ann said, "..."`."""
    if label := _label_before(tree, opening):
        return label
    sentence = tree.leaf_at(closing).sentence
    after = tree.verbs_between(closing + 1, min(closing + _FURTHEST, sentence.end))[:1]
    for verbs in (after, _verb_before(tree, opening)):
        if _says(tree, verbs):
            return with_its_subject(verbs[0], verbs[0].end)
    return None


class Quotations:
    def __init__(self, tree: Tree) -> None:
        self._tree, self._extents = tree, list(_quotations(tree))

    def context_of(self, start: int, last: int) -> Extent | None:
        """Who says the `last` token. If that is unknown, a quotation that has all the tokens."""
        number = bisect_right(self._extents, (last, last)) - 1
        if number < 0 or self._extents[number][1] < last:
            return None
        opening, closing = self._extents[number]
        if speaker := _speaker(self._tree, opening, closing):
            return speaker
        return (opening, closing + 1) if opening < start else None
