"""The terms that a tree implies, and the noun chunks that may continue one."""

from collections.abc import Container
from typing import NamedTuple

from spacy_chunkers.treebanks.ud_chunks import Word, chunks_by_head

_OPENERS = ("DET", "NUM", "PRON", "PUNCT")
_DEPENDS = ("nmod", "flat", "compound")


class GoldTerms(NamedTuple):
    extents: list[tuple[int, int]]
    #: The heads of the noun chunks that depend on the term before them, and follow it directly
    #: or after one preposition. It may be any preposition, so this is alike in all languages.
    dependent_heads: set[int]


def _opens(words: list[Word], token: int, head: int) -> bool:
    """A word before a determiner opens a phrase too: `tous les`, and the partitive `de la`."""
    precedes_a_determiner = token < head and words[token + 1].pos == "DET"
    return words[token].pos in _OPENERS or precedes_a_determiner


def gold_terms(words: list[Word], linking_words: Container[str]) -> GoldTerms:
    """Noun chunks headed by a noun or a name, without their opening words, and joined.

    One continues through the next if that depends on it, and either nothing stands between
    them, or one linking word does and the second has no determiner.
    """
    terms, dependent_heads = [], set()
    for head, (start, end, label) in sorted(chunks_by_head(words).items()):
        if label != "NP" or words[head].pos not in ("NOUN", "PROPN"):
            continue
        first = next(token for token in range(start, end) if not _opens(words, token, head))
        earlier_start, earlier_end = terms[-1] if terms else (0, 0)
        depends = (
            words[head].relation in _DEPENDS and earlier_start <= words[head].head < earlier_end
        )
        is_link = words[start - 1].form.lower().replace("’", "'") in linking_words
        is_adjacent, has_one_between = start == earlier_end, start == earlier_end + 1
        follows_a_preposition = has_one_between and (is_link or words[start - 1].pos == "ADP")
        has_a_determiner = any(word.pos == "DET" for word in words[start:first])
        if depends and (is_adjacent or follows_a_preposition):
            dependent_heads.add(head)
        if depends and (is_adjacent or (has_one_between and is_link and not has_a_determiner)):
            terms[-1] = earlier_start, end
        else:
            terms.append((first, end))
    return GoldTerms(terms, dependent_heads)
