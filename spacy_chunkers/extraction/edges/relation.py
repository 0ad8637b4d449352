"""A relation in token offsets, as it grows from its verb towards an end."""

from dataclasses import dataclass

from ...languages.english import edge_words
from ...pipeline.syntax.tree import Extent, Tree, Verb
from ...pipeline.syntax.verbs import is_passive
from ..facts.draft import runs
from .keys import Keys


@dataclass(slots=True)
class Relation:
    words: tuple[Extent, ...]
    key: str
    is_negated: bool
    #: Under a negation or an "only", a shorter statement does not follow from a longer one.
    needs_all_parts: bool
    #: For a passive verb alone, the key of its active form.
    active_key: str = ""
    #: If it ends in the "by" of that verb's agent, it leads from its end back to the subject.
    reversed_key: str = ""

    def longer(self, extent: Extent, key: str) -> "Relation":
        words = (*self.words, extent)
        if self.words and self.words[-1] == (extent[1], extent[1] + 1):  # "followed it up"
            words = (*self.words[:-1], extent, self.words[-1])
        return Relation(words, f"{self.key} {key}", self.is_negated, self.needs_all_parts)


def _own_words(tree: Tree, verb: Verb, *, is_in_a_chain: bool) -> list[Extent]:
    """A later verb of "did not want to sing or dance" shares only the "to"."""
    helpers = verb.helpers
    if is_in_a_chain:
        helpers = [token for token in helpers if token >= verb.first or tree.tags[token] == "TO"]
    return [*runs(helpers), (verb.start, verb.end)]


def with_a_verb(
    tree: Tree, keys: Keys, before: Relation, verb: Verb, lemma: str, *, beside: list[Extent]
) -> Relation:
    """`before` is empty unless the verb goes on a chain. `beside` has its adverbs and particles."""
    words = [(verb.start, verb.end)]
    if verb.helpers:
        words = _own_words(tree, verb, is_in_a_chain=bool(before.words))
    opening, closing = f"{before.key} " if before.key else "", ""
    needs_all_parts = before.needs_all_parts or lemma in edge_words.DENYING_VERBS
    if verb.helpers or verb.adverbs or verb.start < verb.head:
        opening += keys.before_the_verb(verb)
        needs_all_parts |= not edge_words.LIMITING.isdisjoint(tree.words[verb.first : verb.head])
    for start, end in beside:
        if start > verb.head:
            closing += f" {keys.of_words(start, end)}"
        if not verb.start <= start < verb.end:
            words.append((start, end))
    key, active_key = opening + lemma + closing, ""
    has_an_auxiliary = verb.helpers or verb.start < verb.word_start
    if is_passive(tree, verb) and (has_an_auxiliary or verb.object is None):
        key, active_key = f"{opening}be {keys.participle_of(verb)}{closing}", key
    return Relation(
        words=(*before.words, *sorted(words)),
        key=key,
        is_negated=before.is_negated,
        needs_all_parts=needs_all_parts,
        active_key="" if before.words else active_key,
    )
