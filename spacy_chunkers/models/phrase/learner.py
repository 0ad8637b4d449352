"""The learner behind `phrase_chunker`."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from spacy.strings import get_string_id

from ...arrays import Labelled, Prediction, Sentences
from ...errors import check_choice
from ...features.hashing import Templates
from ...features.weights import WeightTable
from ...schemes import Scheme
from ...storage import State, require
from ..abilities import Configurable, ReadsRunningText
from ..batch import BatchLearner
from ..chain.model import ChainModel
from ..settings import PhraseSettings
from .ensemble import CONTINUING, MEMBERS, Ensemble, calibrate
from .folds import assign_folds, join_sentences
from .tagger import InnerTagger, jackknife


@dataclass(frozen=True)
class PhraseModel:
    tagger: InnerTagger | None
    chain: ChainModel
    sharpness: float


class Phrase(BatchLearner, Configurable, ReadsRunningText):
    resumable = True

    def __init__(self, settings: PhraseSettings) -> None:
        self.settings, self.gives_scores = settings, settings.probabilities
        self.templates = Templates.parse(settings.templates)
        self.tagger_templates = Templates.parse(settings.tagger_templates)
        self.configure()
        super().__init__()

    def configure(self, tag_source: str = "own", **options: Any) -> None:
        super().configure(**options)
        check_choice("tag_source", tag_source, ("own", "doc"))
        self.tag_source = tag_source
        read = {"form_lower", *self.templates.attributes}
        self.learns_tags = tag_source == "own" and "tag" in read
        if self.learns_tags:
            read = read - {"tag"} | set(self.tagger_templates.attributes)
        self.inputs = tuple(sorted(read))

    def structure(self) -> dict[str, Any]:
        return {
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

    def solve(self, data: Labelled, base: PhraseModel | None) -> PhraseModel:
        settings, scheme = self.settings, self.scheme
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

        start = None if base is None else base.chain.weights
        ensemble = Ensemble(data, self._templates_for(tagger), scheme, settings.min_count, start)
        is_held = folds == folds[0]
        held = data.select(np.flatnonzero(is_held))
        del data  # training needs its memory

        members = [MEMBERS[name] for name in settings.members] if base is None else [CONTINUING]
        recipe = (settings.epochs, settings.precision, random)
        chain = ensemble.train(members, np.arange(len(folds)), *recipe)
        sharpness = 1.0 if base is None else base.sharpness
        if settings.probabilities and not is_held.all():
            rest = ensemble.train(members, np.flatnonzero(~is_held), *recipe)
            sharpness = calibrate(rest, scheme, held)
        return PhraseModel(tagger, chain, sharpness)

    def apply(self, model: PhraseModel, sentences: Sentences) -> Prediction:
        tags = None
        if model.tagger is not None:
            tags = model.tagger.chain.tags(sentences)
            sentences = sentences.with_columns({"tag": model.tagger.values[tags]})
        sharpness = model.sharpness if self.gives_scores else None
        return Prediction(model.chain.spans(sentences, self.scheme, sharpness), tags)

    def get_state(self) -> State:
        model = self.solve_if_needed()
        return {
            "tagger": model.tagger and model.tagger.to_state(),
            "weights": model.chain.weights.to_state(),
            "sharpness": model.sharpness,
        }

    def set_state(self, state: State) -> None:
        tagger = None
        if state["tagger"] is not None:
            require(self.learns_tags, "tagger")
            tagger = InnerTagger.from_state(state["tagger"], self.tagger_templates)
            require(len(tagger.values) <= len(self.tags), "tags")
        require(0 < state["sharpness"] < 100, "calibration")
        weights = WeightTable.from_state(state["weights"], len(self.scheme))
        chain = ChainModel(self._templates_for(tagger), weights, self.scheme.legal)
        self.start_from(PhraseModel(tagger, chain, float(state["sharpness"])))


def _with_tags(data: Labelled, tags: np.ndarray) -> Labelled:
    return replace(data, sentences=data.sentences.with_columns({"tag": tags}))
