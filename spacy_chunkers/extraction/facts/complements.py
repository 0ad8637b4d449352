"""What a verb says beyond its subject and its object."""

from collections.abc import Iterator

from ...languages.english import fact_words
from ...pipeline.syntax.negation import is_negation
from ...pipeline.syntax.tree import (
    ADVERB,
    CLAUSE,
    COMMA,
    CONJUNCTION,
    NOMINAL,
    NP,
    OTHER,
    PARTICLE,
    PP,
    PREPOSITION,
    PUNCTUATION,
    SUBORDINATOR,
    VP,
    Extent,
    Node,
    Tree,
    Verb,
)
from .clauses import clause_of, is_a_circumstance, is_a_tag, opener, start_of
from .complement_roles import (
    ADVERBIAL,
    CLAUSAL,
    PREDICATE,
    PREPOSITIONAL,
    Complement,
    is_a_time,
    role_of,
)
from .contexts import Contexts
from .nouns import antecedent, without_remarks

#: The most phrases before a subject that are read.
_MOST_FRONTED = 8
_LONGEST_ASIDE = 3
#: What follows an object is a clause if a verb is among its first so many words.
_NEAR = 3


def _reach(verb: Verb) -> tuple[int, int]:
    """Where a verb's own phrases end, and where those of any chain after it do."""
    phrase = verb.leaf.parent
    own_end = end = phrase.end
    if verb is phrase.verbs[-1]:
        return own_end, end
    for later in map(phrase.verbs.__getitem__, range(verb.place + 1, len(phrase.verbs))):
        own_end = min(own_end, later.first)
        if later.governor is None or later.governor.head < verb.head:
            end = later.first
            break
    return own_end, end


def _is_an_aside(tree: Tree, node: Node) -> bool:
    """As "however", "for example" and an interjection are."""
    length = node.end - node.start
    if node.kind == PP:
        return length <= _LONGEST_ASIDE and tree.words[node.end - 1] in fact_words.ASIDES
    return node.kind == OTHER or (length == 1 and tree.words[node.start] in fact_words.CONNECTIVES)


def _is_set_apart(tree: Tree, node: Node) -> bool:
    """After a comma: whether it is an aside, or a clause that gives a fact of its own."""
    if node.kind != CLAUSE:
        return _is_an_aside(tree, node)
    return tree.tags[node.start] == "VBG" or opener(tree, node) in fact_words.CONTRASTS


def _cut(tree: Tree, node: Node) -> Extent:
    """A noun phrase loses its remarks, also after a preposition. Any phrase keeps its brackets."""
    if (
        node.place
        and tree.tags[node.start - 1] == "-LRB-"
        and tree.tags[node.end : node.end + 1] == ["-RRB-"]
    ):
        return node.start - 1, node.end + 1
    last = node.children[-1] if node.kind == PP else node
    if last.kind != NP:
        return tree.trimmed(*node.extent)
    return node.start, without_remarks(tree, last.extent)[1]


def _end_of_an_argument_in(verb: Verb, node: Node) -> int:
    """Where the part of a node ends that is the verb's subject or object, or else 0."""
    for start, end in filter(None, (verb.subject, verb.object)):
        if node.kind == NP and start < node.end and node.start < end:
            return max(end, node.end)
        if start <= node.start < end:
            return end
    return 0


def _rest_of(tree: Tree, node: Node, start: int) -> Iterator[Complement]:
    """What follows the object in "asked her to stay" and "left the door open"."""
    start, end = tree.trimmed(start, node.end)
    if end - start > 1 or tree.tags[start] not in fact_words.MARKS:
        is_a_clause = tree.has_a_verb(start, min(start + _NEAR, end))
        yield Complement(start, end, CLAUSAL if is_a_clause else PREDICATE)


def _tokens_of(tree: Tree, condition: Node | None) -> range:
    return range(0) if condition is None else range(start_of(tree, condition), condition.end)


def _phrases_after(tree: Tree, verb: Verb, end: int, condition: Node | None) -> Iterator[Node]:
    """Those up to `end` that may be complements. If no verb phrase was found, a mark ends them."""
    skipped, follows_a_comma = _tokens_of(tree, condition), False
    for node in verb.leaf.later_siblings():
        if node.start >= end:
            return
        if node.kind in PUNCTUATION:
            if node.parent.kind != VP:
                return
        elif node.start not in skipped and not (follows_a_comma and _is_set_apart(tree, node)):
            yield node
        follows_a_comma = node.kind == COMMA


def _following(tree: Tree, verb: Verb, end: int, condition: Node | None) -> list[Complement]:
    """A conjunction or a "not" stays with the phrase after it."""
    found: list[Complement] = []
    done = max(verb.end, verb.helpers[-1] + 1) if verb.helpers else verb.end
    end_of_chunk = min(verb.leaf.end, end)
    holds_the_object = verb.object is not None and done <= verb.object[0] < end_of_chunk
    if done < end_of_chunk and not holds_the_object and tree.tags[done] not in fact_words.MARKS:
        role = ADVERBIAL if tree.tags[done] in fact_words.ADVERBS else PREDICATE
        found.append(Complement(done, end_of_chunk, role))
    link: int | None = None  # where such words start
    for node in _phrases_after(tree, verb, end, condition):
        if node.extent == verb.object:
            done, link = max(done, node.end), None
            continue
        done = max(done, _end_of_an_argument_in(verb, node))
        if node.end <= done:
            link = None
        elif node.kind == CONJUNCTION or (node.kind == ADVERB and is_negation(tree, node.end - 1)):
            link = link or max(node.start, done)
        elif node.start < done:
            found += _rest_of(tree, node, done)
        else:
            start, stop = _cut(tree, node)
            role = role_of(tree, verb, node, found)
            follows_a_lone_preposition = node.previous.kind in (PREPOSITION, SUBORDINATOR)
            if follows_a_lone_preposition and found and found[-1].end == node.previous.end:
                found[-1] = found[-1]._replace(end=stop)
            else:
                found.append(Complement(link or start, stop, role))
            link = None
    return found


def _before_the_verb(verb: Verb, clause: Node) -> list[Node]:
    """The phrases before and after the subject: "In 1990, Ann left", "Ann, in 1990, left"."""
    found = []
    subject_start, subject_end = verb.subject or (0, 0)
    for node in clause.children[:_MOST_FRONTED]:
        if node.end > verb.first or node.kind == VP:
            break
        opens_the_clause = verb.subject is None or node.end <= subject_start
        is_inserted = node.start > subject_end and node.place > 0 and node.previous.kind == COMMA
        if opens_the_clause or (is_inserted and node.kind != ADVERB):
            found.append(node)
    return found


def _adverbials(
    tree: Tree, verb: Verb, nodes: list[Node], condition: Node | None
) -> Iterator[Complement]:
    """Of some nodes before a verb, those that say when, where, how or why."""
    skipped = _tokens_of(tree, condition)
    for node in nodes:
        if node.start in skipped or node.extent == verb.object or _is_an_aside(tree, node):
            continue
        is_adverbial = node.kind == ADVERB or (node.kind in NOMINAL and is_a_time(tree, node))
        goes_with_a_noun = node.place > 0 and tree.words[node.start] in fact_words.OF
        if node.kind == PP and not goes_with_a_noun:
            yield Complement(*_cut(tree, node), PREPOSITIONAL)
        elif node.kind == CLAUSE and (
            is_a_circumstance(tree, node) or tree.tags[node.start] == "TO"
        ):
            yield Complement(*_cut(tree, node), CLAUSAL)
        elif is_adverbial and node.start not in (*verb.helpers, *verb.adverbs):
            yield Complement(*node.extent, ADVERBIAL)


def _place_described(tree: Tree, clause: Node) -> Iterator[Complement]:
    """The noun in "the town where she lives" and "the town in which she lives"."""
    if not clause.place:
        return
    first, noun = clause.children[0], antecedent(tree, clause)
    if tree.words[first.start] in fact_words.RELATIVE_ADVERBS:
        outer = clause.parent.parent
        is_a_place = outer.kind == PP and tree.words[outer.start] in fact_words.PLACE_PREPOSITIONS
        start, role = (outer.start, PREPOSITIONAL) if is_a_place else (noun[0], ADVERBIAL)
        yield Complement(start, noun[1], role)
    elif first.kind == PP and first.end - first.start == 2:
        yield Complement(first.start, first.start + 1, PREPOSITIONAL)
        yield Complement(*noun, PREPOSITIONAL)


def _reported(tree: Tree, tag: Verb) -> Iterator[Complement]:
    """What stands before "Ann said", and after it too if that is not a clause yet."""
    assert tag.subject is not None
    start, end = tree.unquoted(tag.sentence.start, min(tag.subject[0], tag.first))
    yield Complement(start, end, CLAUSAL)
    after = max(tag.leaf.parent.end if tag.leaf.parent.kind == VP else tag.end, tag.subject[1])
    if not tree.has_a_verb(start, end) and tree.has_a_verb(after, tag.sentence.end):
        yield Complement(*tree.unquoted(after, tag.sentence.end), CLAUSAL)


def _adverbs_before(verb: Verb) -> list[Complement]:
    """Without those that end its subject, as in "the rules here apply"."""
    found: list[Complement] = []
    in_the_subject = range(*verb.subject) if verb.subject else ()
    for token in verb.adverbs:
        if token in in_the_subject:
            continue
        start = found.pop().start if found and found[-1].end == token else token
        found.append(Complement(start, token + 1, ADVERBIAL))
    return found


def own_complements(tree: Tree, verb: Verb, contexts: Contexts) -> list[Complement]:
    """The adverbs before it, and what follows it."""
    last = verb.last_of_its_list or verb
    own_end, end = _reach(last)
    condition = contexts.condition_in(verb.leaf.parent)
    found = _following(tree, last, own_end, condition)
    if verb.adverbs:
        found[:0] = _adverbs_before(verb)
    if own_end < end:  # a chain, as in "wants to sell the boat"
        if condition is not None and own_end < condition.start < end:
            end = condition.start
        found.append(Complement(*tree.trimmed(own_end, end), CLAUSAL))
    return found


def complements_of(tree: Tree, verb: Verb, contexts: Contexts) -> list[Complement]:
    """Its own complements, then any insertion after its auxiliary, then what opens its clause."""
    found = own_complements(tree, verb, contexts)
    if contexts.has_tags and is_a_tag(tree, verb):
        return [*found, *_reported(tree, verb)]
    clause = clause_of(verb)
    if verb.insertion is not None:
        inserted = tree.parts(*verb.insertion)
        found += _adverbials(tree, verb, inserted, contexts.condition_in(inserted[0].parent))
    if clause.parent.kind == CLAUSE and clause.parent.parent.kind == NP:
        found += _place_described(tree, clause.parent)
    if clause.kind == CLAUSE and (before := _before_the_verb(verb, clause)):
        found += _adverbials(tree, verb, before, contexts.condition_in(clause))
    return found


def take_particle(tree: Tree, verb: Verb, complements: list[Complement]) -> Extent | None:
    """It ends the verb's group, or else it is taken out of the complements."""
    if verb.end - 1 > verb.head and tree.words[verb.end - 1] not in fact_words.NEGATIONS:
        return verb.end - 1, verb.end
    after_the_object = verb.object and verb.object[1]
    for start, end, role in complements:
        is_alone = end == start + 1 and start > verb.head
        is_likely = start == after_the_object and tree.words[start] in fact_words.PARTICLES
        if is_alone and (is_likely or tree.leaf_at(start).kind == PARTICLE):
            complements.remove(Complement(start, end, role))
            return start, end
    return None
