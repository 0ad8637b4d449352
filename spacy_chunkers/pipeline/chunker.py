"""The one chunker component, whichever learner it holds."""

from collections.abc import Callable, Iterable, Sequence
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any, Self

import numpy as np
from spacy.language import Language
from spacy.tokens import Doc
from spacy.training import Example

from ..arrays import Spans
from ..encoders.network.relay import Relay
from ..errors import ChunkerError
from ..features.attributes import IN_ENTITY, SPANS_PREFIX
from ..learners.abilities import (
    ReadsRunningText,
    RunsANetwork,
    TakesPartialGold,
    TradesPrecision,
    configure,
    learned_tag,
)
from ..learners.interface import Learner
from ..storage import State, require
from .component import Annotations
from .declarations import DEFAULT_KEY, ENTITIES, under_default_key, weigh_scores_of
from .followers import Follower
from .gold_checks import TERM_LIST, check_complete, is_term_list, warnings_about
from .head_marks import HEAD_MARKS, ROLES, predicted_marks, write_marks
from .known_terms import KnownTerms, known_key
from .noun_chunks import NOUN_GROUP, NounChunks, noun_key
from .reading.extract import Layout
from .reading.gold import Gold, Pair
from .settings import ComponentSettings
from .span_writer import SpanWriter
from .tokenizer import blank
from .training import TrainableComponent
from .writing.tags import (
    Columns,
    morphology_column,
    predicted_roles,
    tag_columns,
    universal_tags,
    write_columns,
)
from .writing.whole_ranges import with_suspended_hyphens_whole, with_whole

if TYPE_CHECKING:
    from ..heads.links import Analysis
    from .found_chunks import FoundChunks
    from .writing.grammar import Grammar


class Chunker(SpanWriter, TrainableComponent):
    """Finds phrases and writes them to `doc.spans[spans_key]`."""

    def __init__(self, settings: ComponentSettings, *, read_items: Callable) -> None:
        """`read_items` turns whatever `fit` is given into Docs that have the gold under the key."""
        super().__init__(settings)
        self.possessives, self.set_ents = settings.possessives, settings.set_ents
        self.set_tags, self.overwrite = settings.set_tags, settings.overwrite
        self.respect_ents, self.annotated_labels = settings.respect_ents, settings.annotated_labels
        self.keep_ents, self.coverage = settings.keep_ents, settings.coverage
        self.recall_bias, self._read_items = settings.recall_bias, read_items
        self.known_terms = settings.known_terms
        self._added: list[str] = []
        self._has_own_score_weights = self.key == DEFAULT_KEY
        if settings.tag_source != "own":
            configure(self.learner, tag_source=settings.tag_source)
        if settings.nested:
            configure(self.learner, nested=True)
        self._equip(self.learner)
        self._check_settings()
        self._noun_chunks = None
        if settings.noun_chunks:
            self._noun_chunks = NounChunks(self.key, self.vocab.get_noun_chunks)
            self._noun_chunks.serve(self, self.vocab)
        self._add_strings()

    def _check_settings(self) -> None:
        learner = self.learner
        if self.threshold and not learner.gives_scores:
            raise ChunkerError(
                f"'{self.name}' has a threshold, but its model gives no scores. Remove it, set "
                "model.probabilities to true, or use phrase_chunker."
            )
        if learner.nested and (self.set_ents or self.possessives == "join"):
            raise ChunkerError(
                "doc.ents and joined possessives cannot nest. Set nested to false, or remove "
                "set_ents and possessives."
            )
        if self.keep_ents and not self.set_ents:
            raise ChunkerError(
                f"'{self.name}' has keep_ents, but writes no entities. Set set_ents to true."
            )
        if self.respect_ents and not isinstance(learner, ReadsRunningText):
            raise ChunkerError(
                f"The model of '{self.name}' cannot respect entities. Set respect_ents to false, "
                "or use the model of phrase_chunker or pretrained_chunker."
            )
        if SPANS_PREFIX + self.key in learner.inputs:
            raise ChunkerError(
                f"The templates of '{self.name}' read its own output, doc.spans['{self.key}']. "
                "Choose another spans_key."
            )
        if learner.writes_tags and "tag" in learner.inputs:
            raise ChunkerError(f"'{self.name}' predicts tags: remove `tag` from its templates.")

    def _equip(self, learner: Learner) -> None:
        super()._equip(learner)
        if isinstance(learner, TakesPartialGold):
            learner.annotated, learner.coverage = self.annotated_labels, self.coverage
        elif self.annotated_labels is not None or self.coverage < 1:
            raise ChunkerError(
                f"The model of '{self.name}' needs complete gold, so it takes neither coverage "
                "nor annotated_labels. Remove them, or use phrase_chunker."
            )
        if isinstance(learner, TradesPrecision):
            learner.recall_bias = self.recall_bias
        elif self.recall_bias:
            raise ChunkerError(
                f"The model of '{self.name}' takes no recall_bias. Remove it, or use "
                "phrase_chunker."
            )

    def scored_labels(self, gold: Iterable[Doc]) -> frozenset[str] | None:
        """Spans of a label that the gold does not mark are neither right nor wrong. None is all."""
        learner, annotated = self.learner, None
        if isinstance(learner, TakesPartialGold):
            in_gold = {span.label_ for doc in gold for span in doc.spans.get(self.key, ())}
            annotated = learner.scored_labels(in_gold)
        if annotated is None:
            return self.only
        return frozenset(annotated) if self.only is None else self.only.intersection(annotated)

    def requires(self) -> list[str]:
        return [*super().requires(), *(["doc.ents"] if self.respect_ents else [])]

    def assigns(self) -> list[str]:
        tags = ["token.tag", "token.pos", "token.morph"] if self.set_tags else super().assigns()
        return ["doc.spans", *tags, *(ENTITIES if self.set_ents else [])]

    def _inputs(self) -> Sequence[str]:
        return (*self.learner.inputs, IN_ENTITY) if self.respect_ents else self.learner.inputs

    def _relay_for_a_batch(self) -> Relay | None:
        if (relay := self.followers.relay) is not None:
            relay.clear()
        return relay

    def initialize(
        self, get_examples: Callable[[], Iterable[Example]], *, nlp: Language | None = None
    ) -> None:
        super().initialize(get_examples, nlp=nlp)
        if nlp is not None:
            weigh_scores_of(self.key, nlp)
            self._has_own_score_weights = True

    def fit(self, docs: Iterable[Any]) -> Self:
        """Train from the start on gold Docs, Examples, or pairs of a text and its `entities`."""
        return super().fit(self._read_items(list(docs), self._tokenizing_pipeline, self.key))

    def _tokenizing_pipeline(self) -> Language:
        return self.followers.pipeline() or blank(self.vocab.lang or "xx", self.vocab)

    @property
    def labels(self) -> tuple[str, ...]:
        known = dict.fromkeys([*self.learner.labels, *self._added])
        return tuple(label for label in known if self.only is None or label in self.only)

    def add_label(self, label: str) -> int:
        """Announce a label. Training finds new labels by itself, so this is optional."""
        if not isinstance(label, str) or not label:
            raise ChunkerError(f"The label {label!r} is not a name. Pass a non-empty string.")
        if label in self.labels:
            return 0
        if self.only is not None:
            self.only |= {label}
        self._added.append(label)
        self.vocab.strings.add(label)
        return 1

    def _own_state(self) -> State:
        return {"added_labels": self._added} if self._added else {}

    def _set_own_state(self, state: State) -> None:
        added = state.get("added_labels", [])
        require(isinstance(added, list) and all(isinstance(name, str) for name in added), "labels")
        self._added = added
        if self.only is not None:
            self.only |= set(added)

    def _read_gold(self, pairs: Sequence[Pair]) -> Gold:
        annotated = [pair for pair in pairs if self.key in pair[1].spans]
        return Gold.read(annotated, self.learner, self.key, self.only)

    def _check_gold(self, gold: Gold, pairs: Sequence[Pair]) -> None:
        if not gold.labels:
            keys = sorted({key for _, reference in pairs for key in reference.spans})
            wanted = "" if self.only is None else f" with the labels {sorted(self.only)}"
            raise ChunkerError(
                f"'{self.name}' found no gold spans{wanted} under doc.spans['{self.key}']. The "
                f"keys in the data are: {keys}. Set spans_key and labels to match. If you use "
                "spacy.Corpus.v1 with gold_preproc, which drops spans, use "
                "spacy_chunkers.Corpus.v1."
            )
        if is_term_list(gold):
            self._warn_once(TERM_LIST)
        super()._check_gold(gold, pairs)

    def _review(self, gold: Gold) -> None:
        check_complete(gold, self.learner, self.name, self.coverage)
        for message in warnings_about(gold, self.learner, self.name):
            self._warn_once(message)

    def _warn_of_mistakes(self, scores: Annotations, followers: list[Follower]) -> None:
        known = self.learner.labels
        if self.only is not None and (missing := self.only.difference(known, self._added)):
            self._warn_once(
                f"The labels setting of '{self.name}' lists {sorted(missing)}, which its model "
                f"does not have. The model's labels are: {', '.join(known)}."
            )
        if self.set_tags and scores.prediction.tags is None and len(scores.layout.visible):
            self._warn_once(
                f"'{self.name}' has set_tags, but no tagger of its own. Train it on data with "
                'tags and with tag_source = "own", or set set_tags to false.'
            )
        self._warn_of_spoilers(followers, f"doc.spans['{self.key}'] and doc.noun_chunks")

    def _wanted(self, scores: Annotations, grammar: "Grammar") -> Spans:
        """The spans that the settings ask for, on all the tokens of the Docs."""
        spans, labels, visible = scores.prediction.spans, self.learner.labels, scores.layout.visible
        if self.possessives == "join" and "NP" in labels:
            from .writing.grammar import with_possessives_joined

            is_marker = grammar.possessive_markers()[visible]
            spans = with_possessives_joined(spans, labels.index("NP"), is_marker)
        spans = scores.layout.from_visible(self._chosen(spans))
        if grammar.suspended and isinstance(self.learner, RunsANetwork):
            spans = with_suspended_hyphens_whole(
                spans, grammar.suspended, labels=labels, layout=scores.layout
            )
        if grammar.known:
            spans = with_whole(
                spans,
                grammar.known,
                label=labels.index("NP"),
                layout=scores.layout,
                is_certain=True,
            )
        return spans

    @cached_property
    def _known_terms(self) -> KnownTerms:
        """Made on first use, because a saved pipeline loads its tokenizer after its components."""
        return KnownTerms(self.known_terms or (), self._tokenizing_pipeline().make_doc)

    def _known_matches(self, docs: list[Doc], layout: Layout) -> Spans | None:
        if not self.known_terms:
            return None
        if "NP" not in self.labels or "NP" not in self.learner.labels:
            raise ChunkerError(
                f"'{self.name}' has known_terms, which become noun phrases, but it does not write "
                f"the label NP. Its labels are: {', '.join(self.labels)}. Remove known_terms, or "
                "add the terms to your training data."
            )
        return self._known_terms.matches(docs, layout)

    def analyse(self, docs: list[Doc], scores: Annotations) -> "tuple[Grammar, Spans, Analysis]":
        """The chunks, with their heads and noun phrases. The Docs stay as they are."""
        from .writing.grammar import Grammar

        learner, layout = self.learner, scores.layout
        roles = predicted_roles(learner.tags, scores.prediction, layout)
        grammar = Grammar(
            docs,
            layout,
            roles,
            is_head=scores.prediction.is_head,
            respect_ents=self.respect_ents,
            known=self._known_matches(docs, layout),
        )
        spans = self._wanted(scores, grammar)
        return grammar, spans, grammar.analyse(spans, learner.labels)

    def find(self, docs: Iterable[Doc], use: "Callable[[FoundChunks], None]") -> None:
        """Pass the chunks of each part of a batch to `use`, and leave the Docs as they are."""
        from .found_chunks import PredictedChunks

        def analyse_and_use(part: list[Doc], scores: Annotations) -> None:
            self._warn_of_mistakes(scores, [])
            marks = predicted_marks(scores.prediction, scores.layout)
            analysed = self.analyse(part, scores)
            use(PredictedChunks(*analysed, labels=self.learner.labels, head_marks=marks))

        _, error = self._run(iter(docs), analyse_and_use)
        if error is not None:
            raise error

    @property
    def can_find(self) -> bool:
        """Whether `find` gives what could be read back from the Docs, with the same tags."""
        return self.set_heads and isinstance(self.learner, RunsANetwork)

    def set_annotations(self, docs: Iterable[Doc], scores: Annotations) -> None:
        from .writing.groups import write_ents, write_groups

        docs = list(docs)
        if not docs:
            return
        followers, layout = self.followers.now(docs[0].vocab), scores.layout
        self._warn_of_mistakes(scores, followers)
        grammar, spans, analysis = self.analyse(docs, scores)
        columns = self._tag_columns(docs, scores)
        if self.writes_heads(followers):
            columns |= grammar.head_column(analysis.heads)
        write_columns(docs, layout, columns)
        attrs = self._write_noun_phrases(docs, layout, analysis.noun_phrases)
        write_groups(docs, layout, self.key, spans, self.learner.labels, attrs)
        if (marks := predicted_marks(scores.prediction, layout)) is not None:
            write_marks(docs, layout, self.key, HEAD_MARKS, marks)
        if isinstance(self.learner, RunsANetwork) and not self.learner.has_the_bundled_tags:
            self._write_roles(docs, scores)
        if self.known_terms:
            write_groups(docs, layout, known_key(self.key), grammar.known, ["NP"], {})
        if self.set_ents:
            for doc in docs:
                write_ents(doc, doc.spans[self.key], keep=self.keep_ents)

    def _write_roles(self, docs: list[Doc], scores: Annotations) -> None:
        """So that `terms(doc)` needs no other tagger."""
        roles = predicted_roles(self.learner.tags, scores.prediction, scores.layout)
        if roles is not None:
            write_marks(docs, scores.layout, self.key, ROLES, roles)

    def _tag_columns(self, docs: list[Doc], scores: Annotations) -> Columns:
        tags, learner = scores.prediction.tags, self.learner
        if tags is not None and self.set_tags:
            pos = universal_tags(learner.tags, scores.prediction)
            columns = tag_columns(docs, scores.layout, learner.tags, tags, pos=pos)
            return columns | morphology_column(docs, learner.tags, columns)
        if tags is not None and learner.writes_tags:
            return tag_columns(docs, scores.layout, learner.tags, tags, overwrite=self.overwrite)
        return {}

    def _write_noun_phrases(
        self, docs: list[Doc], layout: Layout, phrases: np.ndarray
    ) -> dict[str, str]:
        """Returns what the group of chunks should note of them."""
        from .writing.groups import write_groups

        key = noun_key(self.key)
        if self._noun_chunks is None:
            for doc in docs:  # the phrases of earlier chunks go with them
                if self.key in doc.spans and NOUN_GROUP in doc.spans[self.key].attrs:
                    doc.spans.pop(key, None)
            return {}
        starts, ends = phrases.T.copy()
        spans = Spans(starts, ends, np.zeros(len(phrases), np.int64))
        if self.learner.nested:
            spans = spans.sorted()
        write_groups(docs, layout, key, spans, ["NP"], {})
        self._noun_chunks.serve(self, docs[0].vocab, docs)
        return {NOUN_GROUP: key}

    def score(self, examples: Iterable[Example], **kwargs: Any) -> dict[str, Any]:
        examples = list(examples)
        if self.learner.writes_tags:
            kwargs["convert_tag"] = partial(learned_tag, self.learner)
        scores = super().score(examples, **kwargs)
        # `spacy train` never initializes a sourced component, so its weights keep the default key.
        is_resumed = bool(scores) and self._has_seen_update and not self._has_own_score_weights
        if is_resumed and not any(DEFAULT_KEY in example.predicted.spans for example in examples):
            scores = under_default_key(scores, self.key) | scores
        return scores
