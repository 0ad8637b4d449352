"""A sentence's edges: each subject of a fact, paired with each of its links."""

from spacy.tokens import Doc, Span

from ...languages.english import edge_words, fact_words
from ...pipeline.syntax.tree import Extent, Tree, Verb
from ..facts.complement_roles import PREDICATE
from ..facts.contexts import Contexts
from ..facts.draft import Draft
from .edge import Edge, End
from .ends import Ends, Names
from .keys import Keys
from .links import Links
from .minimal import Trimmer
from .noun_links import TooMany


def _spans(doc: Doc, extents: tuple[Extent, ...]) -> tuple[Span, ...]:
    """Neighbours make one Span."""
    if not extents:
        return ()
    spans, (start, end) = [], extents[0]
    for later_start, later_end in extents[1:]:
        if later_start != end:
            spans.append(Span(doc, start, end))
            start = later_start
        end = later_end
    return (*spans, Span(doc, start, end))


def _names_nothing(tree: Tree, end: Extent) -> bool:
    """As "what" and "how many" do, and a verb that the model has taken for an argument."""
    tag = tree.tags[end[0]]
    if tag in ("WP", "WDT", "WRB"):
        return not tree.has_a_verb(*end)
    return tag in fact_words.VERBS and tree.words[end[0]] in edge_words.FINITE_AUXILIARIES


def _is_one_thing(tree: Tree, subject: Extent, verb: Verb) -> bool:
    """The singular verb shows it in "Marks and Spencer sells food"."""
    first = verb.helpers[0] if verb.helpers else verb.start
    has_and = not edge_words.AND.isdisjoint(tree.words[subject[0] : subject[1]])
    return has_and and (tree.tags[first] == "VBZ" or tree.words[first] in edge_words.WAS)


class EdgeFinder:
    """For one Doc, and the drafts of its facts."""

    def __init__(self, tree: Tree, drafts: list[Draft], contexts: Contexts, aliases: Names) -> None:
        keys = Keys(tree)
        self._tree, self._trimmer = tree, Trimmer(tree, drafts)
        self._links = Links(tree, contexts, keys, self._trimmer)
        self._ends = Ends(tree, keys, aliases)
        #: In "the mayor, Ann Lee", the name stands for the description before it.
        self._names = {
            draft.complements[0][:2]: self._trimmer.minimal(draft.subject)
            for draft in drafts
            if draft.verb is None and draft.subject and draft.complements[0].end < draft.subject[0]
        }

    def of_a_sentence(self, drafts: list[Draft]) -> list[Edge]:
        try:
            self._links.nouns.splits_lists = True
            return self._edges(drafts)
        except TooMany:
            self._links.nouns.splits_lists = False
            return self._edges(drafts)

    def _subjects(self, subject: Extent, verb: Verb | None) -> list[End]:
        if subject[1] - subject[0] == 1 and not self._names:
            return [self._ends.of(subject)]
        items = self._links.nouns.items(subject)
        if len(items) > 1 and verb is not None and _is_one_thing(self._tree, subject, verb):
            items = [subject]
        trimmed = map(self._trimmer.minimal, items)
        return [self._ends.of(self._names.get(item, item)) for item in trimmed]

    def _edges(self, drafts: list[Draft]) -> list[Edge]:
        tree, doc, found = self._tree, self._tree.doc, list[Edge]()
        sentence = Span(doc, *drafts[0].sentence.extent)
        for draft in drafts:
            subject, complements = draft.subject, draft.complements
            if subject is not None and tree.words[subject[0]] in fact_words.THERE:
                # "There is a mill in Leeds" says where the mill is.
                if not complements or complements[0].role != PREDICATE:
                    continue
                subject, complements = complements[0][:2], complements[1:]
            if subject is None or _names_nothing(tree, subject):
                continue
            if not (links := self._links.of(draft, complements)):
                continue
            subjects = self._subjects(subject, draft.verb)
            self._links.nouns.check_count(len(found) + len(subjects) * len(links))
            context = draft.context and Span(doc, *draft.context)
            for relation, end in links:
                words, key = _spans(doc, relation.words), relation.reversed_key or relation.key
                object = self._ends.of(self._names.get(end, end) if draft.verb else end)
                if end == subject or _names_nothing(tree, end):
                    continue
                for one in subjects:
                    edge = Edge(
                        subject=one,
                        relation=words,
                        object=object,
                        relation_key=f"not {key}" if relation.is_negated else key,
                        is_reversed=bool(relation.reversed_key),
                        is_negated=relation.is_negated,
                        context=context,
                        score=draft.score,
                        sentence=sentence,
                        implied_verb=draft.implied_auxiliary if draft.verb else "is",
                    )
                    found.append(edge)
        return found
