"""The learner behind `phrase_chunker`."""

from collections.abc import Callable, Sequence, Set
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from spacy.strings import get_string_id
from spacy.vocab import Vocab

from ...arrays import Labelled, Prediction, Sentences, concatenate_predictions
from ...encoders.rows import SLAB, Encoders
from ...errors import check_choice
from ...features.hashing import Templates
from ...features.weights import WeightTable
from ...schemes import Scheme
from ...storage import State, require
from ..abilities import (
    Configurable,
    ReadsRunningText,
    ReadsVocab,
    TakesPartialGold,
    TradesPrecision,
)
from ..batch import BatchLearner
from ..interface import must_start_again
from ..perceptron.model import ChainModel
from ..pretrained import Pretrained
from ..settings import ENSEMBLE, StackedSettings
from ..span_crf.model import SpanModel, without_word_pairs
from ..span_crf.some_labels import with_unmarked_labels
from ..span_crf.trainer import train_labels
from .encoders import (
    NETWORK_WITH_PIECES,
    added_names,
    encoders_state,
    load_encoders,
    make_encoders,
    wanted_names,
)
from .ensemble import CONTINUING, MEMBERS, Ensemble, calibrate
from .folds import assign_folds, join_sentences
from .tagger import InnerTagger, jackknife

#: Without dense features, the ensemble is the better recipe where spans cover this share of the
#: tokens, as chunks do.
_CHUNK_COVERAGE = 0.45


@dataclass(frozen=True)
class EnsembleModel:
    tagger: InnerTagger | None
    chain: ChainModel
    sharpness: float
    #: The labels that its latest gold marked, if that left others out.
    annotated: tuple[str, ...] | None


@dataclass(frozen=True)
class SharedModel:
    tagger: InnerTagger | None
    spans: SpanModel
    encoders: Encoders
    annotated: tuple[str, ...] | None


StackedModel = EnsembleModel | SharedModel


class Stacked(
    BatchLearner, Configurable, ReadsRunningText, ReadsVocab, TakesPartialGold, TradesPrecision
):
    resumable = True

    def __init__(self, settings: StackedSettings, bundle_for: Callable[[str], Pretrained]) -> None:
        """`bundle_for` gives the bundle to read for a language."""
        self.settings, self.gives_scores = settings, settings.probabilities
        self.templates = Templates.parse(settings.templates)
        self.tagger_templates = Templates.parse(settings.tagger_templates)
        self._vocab, self._encoders, self._bundle_for = Vocab(), Encoders(), bundle_for
        self.configure()
        super().__init__()

    def configure(self, tag_source: str = "own", **options: Any) -> None:
        super().configure(**options)
        check_choice("tag_source", tag_source, ("own", "doc"))
        self.tag_source = tag_source
        self.learns_tags = tag_source == "own" and "tag" in self.templates.attributes
        self._read(self._encoders)

    def use_vocab(self, vocab: Vocab) -> None:
        self._vocab = vocab
        if not self.is_trained:
            self.clear()

    def clear(self) -> None:
        super().clear()
        bundle = self._bundle_for(self._vocab.lang)
        names = wanted_names(self.settings, self.templates, self._vocab, bundle)
        self._read(make_encoders(names, self.settings, self._vocab, bundle))

    def _read(self, encoders: Encoders) -> None:
        self._encoders = encoders
        read = {"form_lower", *self.templates.attributes, *encoders.inputs}
        if self.learns_tags:
            read = read - {"tag"} | set(self.tagger_templates.attributes)
        self.inputs = tuple(sorted(read))

    @property
    def format_version(self) -> int:  # type: ignore[override]
        if added_names(self.settings):
            return 4
        if not isinstance(model := self.solve_if_needed(), SharedModel):
            return 1
        return 4 if NETWORK_WITH_PIECES in model.encoders.named else 3

    def structure(self) -> dict[str, Any]:
        added = added_names(self.settings)
        return ({"encoders": added} if added else {}) | {
            "templates": self.templates.texts,
            "tagger_templates": self.tagger_templates.texts,
            "tag_source": self.tag_source,
        }

    @property
    def scheme(self) -> Scheme:
        return Scheme("IOBES", len(self.labels))

    def _templates_for(self, tagger: InnerTagger | None) -> Templates:
        """Without tags from anywhere, the templates that read them are left out."""
        if tagger is not None or not self.learns_tags:
            return self.templates
        return Templates([t for t in self.templates.templates if all(a != "tag" for a, _ in t)])

    def extend(self, labels: Sequence[str] = (), tags: Sequence[str] = ()) -> None:
        self.check_annotated(labels)
        super().extend(labels, tags)

    @property
    def takes_gaps(self) -> bool:
        if self._base is None:
            return self.settings.may_share_weights
        return isinstance(self._base, SharedModel)

    def update(self, data: Labelled) -> float:
        has_gaps = not data.is_complete
        if has_gaps and isinstance(self._model, EnsembleModel) and self._starts_a_new_lesson(data):
            raise must_start_again("The ensemble for chunks", "the new gold is not complete")
        return super().update(data)

    def scored_labels(self, in_gold: Set[str]) -> Set[str] | None:
        model = self.solve_if_needed()
        annotated = self.annotated or (model and model.annotated)
        return (in_gold or set(annotated)) if annotated else None

    def _decide_annotated(self, data: Labelled, base: StackedModel) -> tuple[str, ...] | None:
        """Once labels have been taught apart, any gold marks only those that it has."""
        if self.annotated is not None:
            return tuple(self.annotated)
        names = self.labels_in(data)
        if self.are_all_new(names) or (names and base.annotated is not None):
            return tuple(sorted(names))
        return base.annotated

    def solve(self, data: Labelled, base: StackedModel | None) -> StackedModel:
        annotated = None if base is None else self._decide_annotated(data, base)
        labels = [n for n, name in enumerate(self.labels) if annotated is None or name in annotated]
        if base is not None and not labels:
            return base
        settings = self.settings
        random = np.random.default_rng(settings.seed)
        data = data.canonical()
        folds = assign_folds(data, settings.folds)
        data, folds = join_sentences(data, folds, settings.join, random)
        tagger = None if base is None else base.tagger
        if tagger is not None:
            data = _with_tags(data, tagger.tag(data.sentences))
        elif base is None and self.learns_tags and len(data.fully_tagged()):
            values = np.array([get_string_id(tag) for tag in self.tags], np.uint64)
            tagger, tags = jackknife(data, folds, self.tagger_templates, values, random)
            data = _with_tags(data, tags)

        if isinstance(base, SharedModel) or (base is None and self._should_share(data)):
            encoders = (self._encoders if base is None else base.encoders).prepared(data.sentences)
            spans = train_labels(
                data,
                encoders.rows(data.sentences),
                without_word_pairs(self._templates_for(tagger)),
                labels or [0],
                base=None if base is None else base.spans,
                folds=folds,
                coverage=self.coverage,
                settings=settings,
                random=random,
            )
            return SharedModel(tagger, spans, encoders, annotated)

        if base is not None and len(labels) < len(self.labels):
            predicted = base.chain.spans(data.sentences, self.scheme)
            data = with_unmarked_labels(data, predicted, labels)
        start = None if base is None else base.chain.weights
        ensemble = Ensemble(
            data, self._templates_for(tagger), self.scheme, settings.min_count, start
        )
        is_held = folds == folds[0]
        held = data.select(np.flatnonzero(is_held))
        del data  # training needs its memory

        names = ENSEMBLE if settings.may_share_weights else settings.members or ()
        members = [MEMBERS[name] for name in names] if base is None else [CONTINUING]
        recipe = (settings.epochs, settings.precision, random)
        chain = ensemble.train(members, np.arange(len(folds)), *recipe)
        sharpness = 1.0 if base is None else base.sharpness
        if settings.probabilities and not is_held.all():
            rest = ensemble.train(members, np.flatnonzero(~is_held), *recipe)
            sharpness = calibrate(rest, self.scheme, held)
        return EnsembleModel(tagger, chain, sharpness, annotated)

    def _should_share(self, data: Labelled) -> bool:
        if self.settings.members is not None:
            return self.settings.may_share_weights
        if self._encoders.named or self.coverage < 1 or not data.is_complete:
            return True
        return len(data.spans.tokens()) / data.sentences.n_tokens < _CHUNK_COVERAGE

    def apply(self, model: StackedModel, sentences: Sentences) -> Prediction:
        slabs = list(sentences.slabs(SLAB))
        return concatenate_predictions([self._apply(model, slab) for slab in slabs], slabs)

    def _apply(self, model: StackedModel, sentences: Sentences) -> Prediction:
        tags = None
        if model.tagger is not None:
            tags = model.tagger.chain.tags(sentences)
            sentences = sentences.with_columns({"tag": model.tagger.values[tags]})
        if isinstance(model, SharedModel):
            rows = model.encoders.rows(sentences)
            spans = model.spans.spans(
                sentences, rows, gives_scores=self.gives_scores, recall_bias=self.recall_bias
            )
            return Prediction(spans, tags)
        sharpness = model.sharpness if self.gives_scores else None
        return Prediction(
            model.chain.spans(sentences, self.scheme, sharpness, self.recall_bias), tags
        )

    def get_state(self) -> State:
        model = self.solve_if_needed()
        state: State = {"tagger": model.tagger and model.tagger.to_state()}
        if model.annotated is not None:
            state["annotated"] = model.annotated
        if isinstance(model, SharedModel):
            features, spans = encoders_state(model.encoders), model.spans.to_state()
            return state | {"spans": spans, "features": features}
        return state | {"weights": model.chain.weights.to_state(), "sharpness": model.sharpness}

    def set_state(self, state: State) -> None:
        tagger, annotated = None, tuple(state["annotated"]) if "annotated" in state else None
        require(all(isinstance(name, str) for name in annotated or ()), "labels")
        if state["tagger"] is not None:
            require(self.learns_tags, "tagger")
            tagger = InnerTagger.from_state(state["tagger"], self.tagger_templates)
            require(len(tagger.values) <= len(self.tags), "tags")
        if "spans" in state:
            bundle = self._bundle_for(self._vocab.lang)
            encoders = load_encoders(state["features"], self.settings, self._vocab, bundle)
            spans = SpanModel.from_state(
                state["spans"],
                without_word_pairs(self._templates_for(tagger)),
                n_dense=encoders.width,
                most_labels=max(len(self.labels), 1),
            )
            self._read(encoders)
            self.start_from(SharedModel(tagger, spans, encoders, annotated))
            return
        self._read(Encoders())
        require(0 < state["sharpness"] < 100, "calibration")
        weights = WeightTable.from_state(state["weights"], len(self.scheme))
        chain = ChainModel(self._templates_for(tagger), weights, self.scheme.legal)
        self.start_from(EnsembleModel(tagger, chain, float(state["sharpness"]), annotated))


def _with_tags(data: Labelled, tags: np.ndarray) -> Labelled:
    return replace(data, sentences=data.sentences.with_columns({"tag": tags}))
