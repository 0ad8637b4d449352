"""From one fact to its links: a relation for each complement, and the end that it leads to."""

from dataclasses import replace
from itertools import pairwise

from ...languages.english import edge_words, fact_words
from ...pipeline.syntax.tree import NOUNS, Extent, Tree, Verb
from ..facts.arguments import whole_object
from ..facts.complement_roles import (
    ADVERBIAL,
    AGENT,
    CLAUSAL,
    INDIRECT_OBJECT,
    PREDICATE,
    PREPOSITIONAL,
    Complement,
)
from ..facts.complements import own_complements, take_particle
from ..facts.contexts import Contexts
from ..facts.draft import Draft
from ..facts.negation import is_denied
from .keys import Keys
from .minimal import Trimmer
from .noun_links import Link, NounLinks
from .parts import (
    OBJECT,
    belongs_elsewhere,
    completes_an_adjective,
    completes_the_object,
    is_a_circumstance,
    is_a_plain_adverb,
    is_misplaced,
    restricts,
    verbs_of_a_chain,
    with_halves_joined,
)
from .relation import Relation, with_a_verb

#: A relation runs through at most so many verbs, as in "decided to try to sell".
_MOST_VERBS = 3


class Links:
    """For one Doc."""

    def __init__(self, tree: Tree, contexts: Contexts, keys: Keys, trimmer: Trimmer) -> None:
        self._tree, self._contexts, self._keys, self._trimmer = tree, contexts, keys, trimmer
        self.nouns = NounLinks(tree, keys, trimmer)
        self._n_verbs = 0

    def of(self, draft: Draft, complements: list[Complement]) -> list[Link]:
        self.nouns.found, self._n_verbs = [], 0
        if draft.verb is None:
            relation = Relation((), "be", is_negated=False, needs_all_parts=False)
            self.nouns.add_noun([relation], complements[0][:2], is_a_role=True)
        elif draft.object or complements:
            empty = Relation((), "", draft.is_negated, draft.is_negated)
            self._add_verb(empty, draft.verb, draft.object, draft.particle, complements)
        return self.nouns.found

    def _add_verb(
        self,
        before: Relation,
        verb: Verb,
        object: Extent | None,
        particle: Extent | None,
        complements: list[Complement],
    ) -> None:
        tree, lemma = self._tree, self._keys.lemma_of(verb)
        beside, parts, is_limited = [particle] if particle else [], [], False
        for part in complements:
            word = tree.words[part.start]
            is_limited |= word in edge_words.ONLY
            is_like_a_particle = part.start == verb.end and word in edge_words.DIRECTIONS
            if part.role == ADVERBIAL and (is_like_a_particle or part.start in verb.adverbs):
                beside.append(part[:2])
            else:
                parts.append(part)
        if object is not None:
            place = 1 if parts and parts[0].role == INDIRECT_OBJECT else 0
            parts.insert(place, Complement(*object, OBJECT))
        if len(parts) > 1:
            later = (
                part
                for earlier, part in pairwise(parts)
                if not belongs_elsewhere(tree, earlier, part, lemma)
            )
            parts = with_halves_joined(tree, [parts[0], *later])
        relation = with_a_verb(tree, self._keys, before, verb, lemma, beside=beside)
        relation.needs_all_parts |= is_limited
        self._n_verbs += 1
        if relation.needs_all_parts:
            self._add_all_parts(relation, [part for part in parts if restricts(tree, verb, part)])
        else:
            self._add_each_part(relation, lemma, parts)
        self._n_verbs -= 1

    def _add_all_parts(self, relation: Relation, parts: list[Complement]) -> None:
        """One link, to the last part. All the others go into the relation."""
        tree, relations = self._tree, [relation]
        last = next((part for part in reversed(parts) if not is_a_plain_adverb(tree, part)), None)
        if last is None:
            return
        for place, part in enumerate(parts):
            if self._add_chain(relations, part, parts[place + 1 :]):
                return
            if part is not last:
                phrase = self._trimmer.minimal(part[:2])
                is_a_noun = part.role in (OBJECT, INDIRECT_OBJECT, PREDICATE)
                key = self._keys.of_phrase(phrase) if is_a_noun else self._keys.of_words(*phrase)
                relations = [relations[0].longer(phrase, key)]
        if last.role in (PREPOSITIONAL, AGENT):
            self.nouns.add_phrase(relations, last[:2])
        elif last.role == CLAUSAL and tree.has_a_verb(last.start, last.end):
            self.nouns.add(relations, last[:2])
        else:
            self.nouns.add_noun(relations, last[:2])

    def _add_each_part(self, relation: Relation, lemma: str, parts: list[Complement]) -> None:
        """A link for each part. Objects and predicates go into the relations of the later ones."""
        tree, nouns = self._tree, self.nouns
        with_objects = latest = [relation]
        for place, part in enumerate(parts):
            if not latest:
                return
            extent, role, rest = part[:2], part.role, parts[place + 1 :]
            neighbour = rest[0] if rest and rest[0].start == part.end else None
            if role == INDIRECT_OBJECT:
                with_objects = latest = nouns.longer(latest, [self._trimmer.minimal(extent)])
            elif role == OBJECT:
                is_an_end = neighbour is None or not completes_the_object(tree, neighbour, lemma)
                ends = nouns.add_noun(latest if is_an_end else [], extent)
                with_objects = latest = nouns.longer(latest, ends) if rest else []
            elif role == PREDICATE:
                ends = self._add_predicate(with_objects, extent, neighbour)
                latest = nouns.longer(with_objects, ends) if rest else []
            elif role == CLAUSAL:
                if self._add_clause(latest, part, rest if latest[0] is relation else []):
                    return
            elif role == ADVERBIAL:
                if not is_a_plain_adverb(tree, part):
                    nouns.add(latest, extent)
            elif part.end - part.start == 1:  # the "in" of "the town in which she lives"
                if rest and tree.leaf_at(rest[0].start).kind == NOUNS:
                    nouns.add_noun(nouns.longer(latest, [extent]), rest[0][:2])
                elif neighbour is not None:  # the "to" of "is referred to as"
                    latest = nouns.longer(latest, [extent])
            else:
                nouns.add_phrase(latest, extent)
                is_a_direction = tree.words[part.start] in edge_words.DIRECTIONS  # "ran out of"
                is_needed = is_a_direction or lemma in edge_words.PREPOSITIONAL_VERBS
                if is_needed and place == 0 and rest:
                    latest = nouns.longer(latest, [self._trimmer.minimal(extent)], is_a_noun=False)

    def _add_predicate(
        self, relations: list[Relation], extent: Extent, neighbour: Complement | None
    ) -> list[Extent]:
        """An adjective is no end if a phrase completes it: "is equal to", "is able to"."""
        start, end = self._tree.trimmed(*extent, ("CC", "_SP"))
        is_an_adjective = self._tree.tags[end - 1] not in (*fact_words.NOUNS, "CD")
        if is_an_adjective and neighbour and completes_an_adjective(self._tree, neighbour):
            relations = []
        return self.nouns.add_noun(relations, (start, end), is_a_role=True)

    def _add_clause(
        self, relations: list[Relation], part: Complement, rest: list[Complement]
    ) -> bool:
        """Returns whether the later parts are done with too."""
        tree = self._tree
        if self._add_chain(relations, part, rest):
            return bool(rest)
        if not tree.has_a_verb(part.start, part.end):  # as in "was named Port Natal"
            if not is_a_circumstance(tree, part):
                self.nouns.add_noun(relations, part[:2], is_a_role=True)
            return False
        if is_a_circumstance(tree, part) or is_misplaced(tree, part):
            return False
        self.nouns.add(relations, part[:2])
        return tree.tags[part.start] != "TO"

    def _add_chain(
        self, relations: list[Relation], part: Complement, rest: list[Complement]
    ) -> bool:
        """The relation runs on through later verbs: "wants to sell". Returns whether it did."""
        tree, n_found = self._tree, len(self.nouns.found)
        for verb in verbs_of_a_chain(tree, part) if self._n_verbs < _MOST_VERBS else ():
            verb.object = whole_object(verb.last_of_its_list or verb)
            complements = own_complements(tree, verb, self._contexts)
            particle = take_particle(tree, verb, complements)
            if not (verb.object or complements):
                continue
            is_negated = is_denied(tree, verb, complements)
            for relation in relations:
                if is_negated and not relation.is_negated:  # "decided not to sell"
                    relation = replace(relation, key=f"{relation.key} not", needs_all_parts=True)
                self._add_verb(relation, verb, verb.object, particle, complements + rest)
        return len(self.nouns.found) > n_found
