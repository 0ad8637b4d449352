"""An edge, and its two ends."""

from typing import NamedTuple

from spacy.tokens import Span

from ..facts.fact import joined, relation_text


class End(NamedTuple):
    """One end of an edge: a minimal noun phrase, a predicate or a clause.

    Attributes:
        span: Its words in the sentence.
        key: The same for all its inflections. That of a term is the term's key.
        is_pronoun: Whether it is a pronoun that nothing has resolved.
        referent: What it stands for, if an alias or a coreference cluster says so.
    """

    span: Span
    key: str
    is_pronoun: bool = False
    referent: str | None = None

    @property
    def text(self) -> str:
        """Its referent, or else its own words."""
        return self.referent or joined([self.span])


class Edge(NamedTuple):
    """A relation between two ends.

    Attributes:
        subject: The end that the sentence speaks of.
        relation: The verb, and any object and preposition that lead to the other end.
        object: The other end.
        relation_key: The same for all the forms of the verb. It starts with `not` if negated.
        is_reversed: Whether it is a passive with an agent. Then `relation_key` is that of the
            active form, which leads from the object to the subject.
        is_negated: Whether the sentence negates it.
        context: Who reported it, or under what condition. With None, the text itself claims it.
        score: That of its fact.
        sentence: The sentence that states it.
        implied_verb: A word that the sentence leaves out, such as the `is` of an apposition.
    """

    subject: End
    relation: tuple[Span, ...]
    object: End
    relation_key: str
    is_reversed: bool
    is_negated: bool
    context: Span | None
    score: float
    sentence: Span
    implied_verb: str = ""

    def as_text(self) -> tuple[str, str, str]:
        """The subject, the relation and the object, in the sentence's words and voice."""
        ends = (self.subject.span, self.object.span)
        relation = relation_text(self.implied_verb, self.relation, ends, is_negated=self.is_negated)
        return self.subject.text, relation, self.object.text

    def as_keys(self) -> tuple[str, str, str]:
        """The keys of the source, the relation and the target, always in the active voice."""
        source, target = self.subject.key, self.object.key
        if self.is_reversed:
            source, target = target, source
        return source, self.relation_key, target
