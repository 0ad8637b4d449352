"""The learner behind `phrase_chunker`."""

from collections.abc import Callable, Sequence, Set
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from spacy.strings import get_string_id
from spacy.vocab import Vocab

from ...arrays import Labelled, Prediction, Sentences, concatenate_predictions
from ...encoders.combined import SLAB, Encoders
from ...errors import check_choice
from ...features.hashing import Templates
from ...storage import State, require
from ..abilities import (
    Configurable,
    Pretrained,
    ReadsRunningText,
    ReadsVocab,
    TakesPartialGold,
    TradesPrecision,
)
from ..batch import BatchLearner
from ..interface import must_start_again
from ..settings import PhraseSettings
from .crf import CRFModel, train_crf
from .encoders import (
    added_names,
    load_encoders,
    make_encoders,
    wanted_names,
)
from .ensemble import EnsembleModel, EnsembleTrainer
from .folds import assign_folds, join_sentences
from .tagger import InnerTagger, jackknife

#: Without dense features, the ensemble is the better recipe where spans cover this share of the
#: tokens, as chunks do.
_CHUNK_COVERAGE = 0.45


@dataclass(frozen=True)
class PhraseModel:
    tagger: InnerTagger | None
    chunker: CRFModel | EnsembleModel
    #: The labels that its latest gold annotated, if that was not all of them.
    annotated: tuple[str, ...] | None


class PhraseLearner(
    BatchLearner, Configurable, ReadsRunningText, ReadsVocab, TakesPartialGold, TradesPrecision
):
    """It tags the words, and then trains and runs either `crf.py` or `ensemble.py`."""

    resumable = True

    def __init__(self, settings: PhraseSettings, bundle_for: Callable[[str], Pretrained]) -> None:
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
        model = self.solve_if_needed()
        return 1 if model is None else model.chunker.format_version

    def structure(self) -> dict[str, Any]:
        added = added_names(self.settings)
        return ({"encoders": added} if added else {}) | {
            "templates": self.templates.texts,
            "tagger_templates": self.tagger_templates.texts,
            "tag_source": self.tag_source,
        }

    def _templates_for(self, tagger: InnerTagger | None) -> Templates:
        """Without tags from anywhere, the templates that read them are left out."""
        if tagger is not None or not self.learns_tags:
            return self.templates
        return Templates([t for t in self.templates.templates if all(a != "tag" for a, _ in t)])

    def extend(self, labels: Sequence[str] = (), tags: Sequence[str] = ()) -> None:
        self.check_annotated(labels)
        super().extend(labels, tags)

    @property
    def takes_partial_gold(self) -> bool:
        if self._base is None:
            return self.settings.may_share_weights
        return isinstance(self._base.chunker, CRFModel)

    def update(self, data: Labelled) -> float:
        is_ensemble = self._model is not None and isinstance(self._model.chunker, EnsembleModel)
        if is_ensemble and not data.is_complete and self._has_only_new_labels(data):
            raise must_start_again("The ensemble for chunks", "the new gold is not complete")
        return super().update(data)

    def scored_labels(self, in_gold: Set[str]) -> Set[str] | None:
        model = self.solve_if_needed()
        annotated = self.annotated or (model and model.annotated)
        return (in_gold or set(annotated)) if annotated else None

    def _decide_annotated(self, data: Labelled, base: PhraseModel) -> tuple[str, ...] | None:
        """After labels were trained in separate runs, gold annotates only the labels in it."""
        if self.annotated is not None:
            return tuple(self.annotated)
        names = self.labels_in(data)
        if self.are_all_new(names) or (names and base.annotated is not None):
            return tuple(sorted(names))
        return base.annotated

    def solve(self, data: Labelled, base: PhraseModel | None) -> PhraseModel:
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

        templates = self._templates_for(tagger)
        earlier = None if base is None else base.chunker
        if isinstance(earlier, EnsembleModel) or (earlier is None and not self._needs_crf(data)):
            trainer = EnsembleTrainer(
                data,
                base=earlier,
                templates=templates,
                labels=labels,
                n_labels=len(self.labels),
                folds=folds,
                settings=settings,
            )
            del data  # training needs its memory
            return PhraseModel(tagger, trainer.train(random), annotated)
        crf = train_crf(
            data,
            base=earlier,
            encoders=self._encoders,
            templates=templates,
            labels=labels,
            folds=folds,
            coverage=self.coverage,
            settings=settings,
            random=random,
        )
        return PhraseModel(tagger, crf, annotated)

    def _needs_crf(self, data: Labelled) -> bool:
        if self.settings.members is not None:
            return self.settings.may_share_weights
        if self._encoders.named or self.coverage < 1 or not data.is_complete:
            return True
        return len(data.spans.tokens()) / data.sentences.n_tokens < _CHUNK_COVERAGE

    def apply(self, model: PhraseModel, sentences: Sentences) -> Prediction:
        slabs = list(sentences.slabs(SLAB))
        return concatenate_predictions([self._apply(model, slab) for slab in slabs], slabs)

    def _apply(self, model: PhraseModel, sentences: Sentences) -> Prediction:
        tags = None
        if model.tagger is not None:
            tags = model.tagger.chain.tags(sentences)
            sentences = sentences.with_columns({"tag": model.tagger.values[tags]})
        spans = model.chunker.spans(
            sentences,
            len(self.labels),
            gives_scores=self.gives_scores,
            recall_bias=self.recall_bias,
        )
        return Prediction(spans, tags)

    def get_state(self) -> State:
        model = self.solve_if_needed()
        state: State = {"tagger": model.tagger and model.tagger.to_state()}
        if model.annotated is not None:
            state["annotated"] = model.annotated
        return state | model.chunker.to_state()

    def set_state(self, state: State) -> None:
        tagger, annotated = None, tuple(state["annotated"]) if "annotated" in state else None
        require(all(isinstance(name, str) for name in annotated or ()), "labels")
        if state["tagger"] is not None:
            require(self.learns_tags, "tagger")
            tagger = InnerTagger.from_state(state["tagger"], self.tagger_templates)
            require(len(tagger.values) <= len(self.tags), "tags")
        templates, encoders = self._templates_for(tagger), Encoders()
        chunker: CRFModel | EnsembleModel
        if "spans" in state:
            bundle = self._bundle_for(self._vocab.lang)
            encoders = load_encoders(state["features"], self.settings, self._vocab, bundle)
            chunker = CRFModel.from_state(state, templates, len(self.labels), encoders)
        else:
            chunker = EnsembleModel.from_state(state, templates, len(self.labels))
        self._read(encoders)
        self.start_from(PhraseModel(tagger, chunker, annotated))


def _with_tags(data: Labelled, tags: np.ndarray) -> Labelled:
    return replace(data, sentences=data.sentences.with_columns({"tag": tags}))
