"""The one chunker component, whichever learner it holds."""

import warnings
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from itertools import repeat
from typing import Any

import numpy as np
from spacy.language import Language
from spacy.tokens import Doc, Span, SpanGroup
from spacy.training import Example
from spacy.vocab import Vocab
from thinc.api import Model

from ..arrays import Spans
from ..errors import ChunkerError, check_choice, check_range
from ..features.attributes import IN_ENTITY, SPANS_PREFIX
from ..models.abilities import ReadsRunningText, learned_tag
from ..phrases.hooks import ROLES, Chunked, NounChunks, attach
from ..phrases.roles import roles_of_prediction
from ..storage import State, require
from . import host
from .component import Annotations, Component
from .gold import Gold, Pair
from .possessives import with_possessives_joined
from .scoring import score_chunks
from .tags import add_strings, universal_tags, write_tags


class Chunker(Component):
    """Finds phrases and writes them to `doc.spans[spans_key]`."""

    def __init__(
        self,
        vocab: Vocab,
        model: Model,
        name: str = "chunker",
        *,
        spans_key: str = "chunks",
        labels: Sequence[str] | None = None,
        threshold: float = 0.0,
        noun_chunks: bool = False,
        possessives: str = "split",
        set_ents: bool = False,
        set_tags: bool = False,
        respect_ents: bool = False,
        overwrite: bool = False,
        scorer: Callable | None = score_chunks,
    ) -> None:
        super().__init__(vocab, model, name, overwrite, scorer)
        self.key, self.threshold, self.possessives = spans_key, threshold, possessives
        self.set_ents, self.set_tags, self.respect_ents = set_ents, set_tags, respect_ents
        self.only = frozenset(labels) if labels else None
        self._added: list[str] = []
        self._warned: set[str] = set()
        self._pipelines = host.Pipelines()
        self._check_settings()
        self._noun_chunks = NounChunks(spans_key, vocab.get_noun_chunks) if noun_chunks else None
        self._serve_noun_chunks(vocab)
        self._add_strings()

    def _check_settings(self) -> None:
        learner = self.learner
        check_range("threshold", self.threshold, 0, 1)
        check_choice("possessives", self.possessives, ("split", "join"))
        if self.threshold and not learner.gives_scores:
            raise ChunkerError(
                f"'{self.name}' has a threshold, but its model gives no scores. Remove it, switch "
                "the model's probabilities on, or use phrase_chunker."
            )
        if learner.nested and (self.set_ents or self.possessives == "join"):
            raise ChunkerError(
                "doc.ents and joined possessives cannot nest. Switch off either nested, or "
                "set_ents and possessives."
            )
        if self.respect_ents and not isinstance(learner, ReadsRunningText):
            raise ChunkerError(
                f"The model of '{self.name}' cannot respect entities. Switch respect_ents off, or "
                "use the model of phrase_chunker or english_chunker."
            )
        if SPANS_PREFIX + self.key in learner.inputs:
            raise ChunkerError(
                f"The templates of '{self.name}' read its own output, doc.spans['{self.key}']. "
                "Give it another spans_key."
            )
        if learner.writes_tags and "tag" in learner.inputs:
            raise ChunkerError(f"'{self.name}' predicts tags: remove `tag` from its templates.")

    def _serve_noun_chunks(self, vocab: Vocab) -> None:
        if self._noun_chunks is not None:
            vocab.get_noun_chunks = self._noun_chunks

    def _joined(self, nlp: Language) -> None:
        super()._joined(nlp)
        self._pipelines.add(nlp)
        self._serve_noun_chunks(nlp.vocab)
        host.keep_hooks_across_processes(nlp)

    def _requires(self) -> list[str]:
        return [*super()._requires(), *(["doc.ents"] if self.respect_ents else [])]

    def _assigns(self) -> list[str]:
        tags = ["token.tag", "token.pos"] if self.set_tags else super()._assigns()
        return ["doc.spans", *tags, *(host.ENTITIES if self.set_ents else [])]

    def _inputs(self) -> Sequence[str]:
        return (*self.learner.inputs, IN_ENTITY) if self.respect_ents else self.learner.inputs

    def initialize(
        self, get_examples: Callable[[], Iterable[Example]], *, nlp: Language | None = None
    ) -> None:
        super().initialize(get_examples, nlp=nlp)
        if nlp is not None:
            host.weigh_scores_of(self.key, nlp)

    @property
    def labels(self) -> tuple[str, ...]:
        known = dict.fromkeys([*self.learner.labels, *self._added])
        return tuple(label for label in known if self.only is None or label in self.only)

    def add_label(self, label: str) -> int:
        """Announce a label. Training finds new labels by itself, so this is optional."""
        if not isinstance(label, str) or not label:
            raise ChunkerError(f"The label {label!r} is not a name. Give a non-empty string.")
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
        super()._check_gold(gold, pairs)

    def _warn_once(self, message: str) -> None:
        if message not in self._warned:
            self._warned.add(message)
            warnings.warn(message, stacklevel=2)

    def _warn_of_mistakes(self, scores: Annotations) -> None:
        known = self.learner.labels
        if self.only is not None and (missing := self.only.difference(known, self._added)):
            self._warn_once(
                f"The labels setting of '{self.name}' lists {sorted(missing)}, which its model "
                f"does not have. The model's labels are: {', '.join(known)}."
            )
        if self.set_tags and scores.prediction.tags is None and len(scores.layout.visible):
            self._warn_once(
                f"'{self.name}' has set_tags, and no tagger of its own. Train it on data with "
                'tags and with tag_source = "own", or switch set_tags off.'
            )
        for follower in self._pipelines.retokenizers_after(self):
            self._warn_once(
                f"'{follower}' changes the tokens after '{self.name}' has run, which leaves "
                f"doc.spans['{self.key}'] and doc.noun_chunks pointing at the wrong ones. Put "
                f"'{follower}' before '{self.name}'. To merge chunks, use merge_chunks."
            )

    def _wanted(self, docs: list[Doc], scores: Annotations) -> Spans:
        spans, labels = scores.prediction.spans, self.learner.labels
        if self.possessives == "join" and "NP" in labels:
            spans = with_possessives_joined(spans, labels.index("NP"), docs, scores.layout)
        if self.only is not None:
            allowed = np.array([label in self.only for label in labels], bool)
            spans = spans.select(allowed[spans.label])
        if self.threshold and spans.score is not None:
            spans = spans.select(spans.score >= self.threshold)
        return spans

    def set_annotations(self, docs: Iterable[Doc], scores: Annotations) -> None:
        docs, layout, learner = list(docs), scores.layout, self.learner
        if not docs:
            return
        self._warn_of_mistakes(scores)
        tags, roles = scores.prediction.tags, None
        if tags is not None:
            pos = universal_tags(learner.tags, scores.prediction)
            roles = roles_of_prediction(learner.tags, tags, pos, layout.visible, len(layout.words))
            if self.set_tags:
                write_tags(docs, layout, learner.tags, tags, pos=pos)
            elif learner.writes_tags:
                write_tags(docs, layout, learner.tags, tags, overwrite=self.overwrite)
        self._write_groups(docs, scores, roles)

    def _write_groups(self, docs: list[Doc], scores: Annotations, roles: str | None) -> None:
        layout, spans, key = scores.layout, self._wanted(docs, scores), self.key
        first = layout.visible[spans.start]
        edges = first.searchsorted(layout.doc_offsets)
        shift = layout.doc_offsets[:-1].repeat(edges[1:] - edges[:-1])
        starts = (first - shift).tolist()
        ends = (layout.visible[spans.end - 1] + 1 - shift).tolist()
        labels = add_strings(docs, self.learner.labels)[spans.label].tolist()
        chances = np.zeros(0, np.float32) if spans.score is None else spans.score
        words = np.ascontiguousarray(layout.words)
        gives_scores, noun_chunks = self.learner.gives_scores, self._noun_chunks
        for doc, own, tokens in zip(docs, _slices(edges), _slices(layout.doc_offsets), strict=True):
            chunked = Chunked(
                words[tokens], starts[own], ends[own], labels[own], roles and roles[tokens]
            )
            found = list(map(Span, repeat(doc), chunked.starts, chunked.ends, chunked.labels))
            attrs: dict[str, Any] = {"scores": chances[own].copy()} if gives_scores else {}
            if chunked.roles and noun_chunks is not None:
                attrs[ROLES] = chunked.roles
            doc.spans[key] = SpanGroup(doc, name=key, attrs=attrs, spans=found)
            attach(doc, key, chunked, serves_noun_chunks=noun_chunks is not None)
            if self.set_ents:
                doc.set_ents(found)
            if noun_chunks is not None:
                doc.noun_chunks_iterator = doc.vocab.get_noun_chunks = noun_chunks

    def restore_hooks(self, doc: Doc) -> None:
        """Give a Doc that has been through bytes what `set_annotations` gave it."""
        if self.key in doc.spans:
            serves = self._noun_chunks is not None
            attach(doc, self.key, Chunked.of(doc, self.key), serves_noun_chunks=serves)
            if not serves:
                doc.spans[self.key].attrs.pop(ROLES, None)

    def score(self, examples: Iterable[Example], **kwargs: Any) -> dict[str, Any]:
        if self.scorer is None:
            return {}
        own: dict[str, Any] = {"spans_key": self.key, "labels": self.only}
        if self.learner.writes_tags:
            own["convert_tag"] = partial(learned_tag, self.learner)
        return self.scorer(examples, **(kwargs | own))


def _slices(offsets: np.ndarray) -> Iterable[slice]:
    edges = offsets.tolist()
    return map(slice, edges, edges[1:])
