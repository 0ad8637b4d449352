"""A pretrained network with what training has added to it, and predicting with all of that.

Labels of the user's own are found first, by the recipe of `phrase_chunker`, and no rule of
punctuation binds them. The network's labels are then found in the tokens that are left.
"""

from dataclasses import asdict, dataclass, replace

import numpy as np

from ...arrays import Labelled, Prediction, Sentences, concatenate_spans
from ...decoders.spans.bracketed_words import score_as_one_word
from ...decoders.spans.decoder import decoding
from ...encoders.interface import Encoder
from ...encoders.network.interface import NO_FEATURES, ScoringNetwork
from ...encoders.network.relay import Output, Relay
from ...features.attributes import MARK
from ...features.hashing import Templates
from ...features.punctuation import Constraints, find_constraints
from ...threads import Steps, finished
from ..phrase_chunker.folds import assign_folds
from ..settings import NetworkSettings, PhraseSettings
from ..span_crf.calibration import Calibration
from ..span_crf.model import SpanModel, favour_spans, without_word_pairs
from ..span_crf.some_labels import gold_of
from ..span_crf.trainer import SpanTrainer, train_labels
from .corrections import CORRECTING, PRECISION, TEMPLATES, keep_outside, with_new_labels

OWN_TEMPLATES = without_word_pairs(Templates.parse("phrase_words"))
#: O starts with this much of a lead, which is gone once this many sentences have been seen.
_MOST_CAUTION, _ENOUGH_SENTENCES = 5.0, 25


@dataclass(frozen=True)
class NetworkModel:
    network: ScoringNetwork
    calibration: Calibration
    #: Corrections to the scores of the first labels: the network's, and any that format 2 added.
    corrections: SpanModel | None = None
    #: The labels after those.
    own: SpanModel | None = None
    pieces: Encoder | None = None
    #: The labels that the gold marked, once that is known. None is all of them.
    annotated: tuple[str, ...] | None = ()

    @property
    def n_first_labels(self) -> int:
        return self.network.n_labels if self.corrections is None else self.corrections.n_labels

    @property
    def n_dense(self) -> int:
        """What training adds reads the network's states, and then the word pieces."""
        return 0 if self.pieces is None else self.network.n_states + self.pieces.width


@dataclass(frozen=True)
class _Reading:
    """What the network makes of some sentences."""

    scores: np.ndarray
    classes: np.ndarray
    rows: np.ndarray
    constraints: Constraints


def _reading(model: NetworkModel, sentences: Sentences, relay: Relay | None) -> Steps[_Reading]:
    network, constraints, rows = model.network, find_constraints(sentences), NO_FEATURES
    if relay is not None or model.pieces is not None:
        rows = np.empty((sentences.n_tokens, model.n_dense or network.n_states), np.int8)
    if model.pieces is not None:
        rows[:, network.n_states :] = model.pieces.encode(sentences)
    scores, classes = yield from network.running(sentences, constraints.joins, rows)
    if relay is not None:
        relay.put(network, sentences, Output(scores.copy(), classes, rows[:, : network.n_states]))
    score_as_one_word(scores, sentences.column(MARK), constraints.partner, network.n_labels)
    scores = with_new_labels(scores, network.n_labels, model.n_first_labels)
    return _Reading(scores, classes, rows, constraints)


def predicting(
    model: NetworkModel,
    sentences: Sentences,
    *,
    gives_scores: bool,
    recall_bias: float,
    relay: Relay | None,
) -> Steps[Prediction]:
    reading = yield from _reading(model, sentences, relay)
    n_first, own = model.n_first_labels, None
    scores, classes = reading.scores, reading.classes
    if model.corrections is not None:
        scores += model.corrections.scores(sentences.with_columns({"tag": classes}), reading.rows)
    if model.own is not None:
        own = model.own.spans(
            sentences, reading.rows, gives_scores=gives_scores, recall_bias=recall_bias
        )
        keep_outside(scores, own)
        recall_bias = 0.0  # it is for the user's own labels, if there are any
    calibration = favour_spans(scores, n_first, recall_bias, model.calibration)
    spans = yield from decoding(
        scores,
        sentences.offsets,
        reading.constraints,
        n_first,
        calibration=calibration if gives_scores else None,
    )
    if own is not None:
        spans = concatenate_spans([spans, replace(own, label=own.label + n_first)]).sorted()
    network = model.network
    return Prediction(
        spans,
        tags=network.tag_of_class.take(classes),
        pos=network.pos_of_class.take(classes),
        is_head=_of_classes(network.is_head_class, classes),
        is_dependent=_of_classes(network.is_dependent_class, classes),
    )


def _of_classes(flags: np.ndarray | None, classes: np.ndarray) -> np.ndarray | None:
    return None if flags is None else flags.take(classes)


def _caution(n_sentences: int, base: SpanModel | None) -> float:
    """A false span of the user's labels displaces right chunks, and a few sentences cause many."""
    earlier = _MOST_CAUTION if base is None else base.caution
    return max(0.0, earlier - _MOST_CAUTION * n_sentences / _ENOUGH_SENTENCES)


def trained(
    base: NetworkModel,
    data: Labelled,
    annotated: list[int],
    *,
    settings: NetworkSettings,
    coverage: float,
) -> NetworkModel:
    """`base` has word pieces, and `data` marks the `annotated` labels."""
    reading, n_first = finished(_reading(base, data.sentences, None)), base.n_first_labels
    random, model = np.random.default_rng(settings.seed), base
    if own_labels := [label - n_first for label in annotated if label >= n_first]:
        spans = train_labels(
            gold_of(data, range(n_first, annotated[-1] + 1)),
            reading.rows,
            OWN_TEMPLATES,
            own_labels,
            base=base.own,
            folds=assign_folds(data, PhraseSettings.folds),
            coverage=coverage,
            settings=PhraseSettings(**asdict(settings)),
            random=random,
        )
        model = replace(model, own=replace(spans, caution=_caution(len(data), base.own)))
    if any(label < n_first for label in annotated):
        keep_outside(reading.scores, data.spans.select(data.spans.label >= n_first))
        tagged = data.sentences.with_columns({"tag": reading.classes})
        data = replace(gold_of(data, range(n_first)), sentences=tagged)
        if coverage < 1:  # the network knows how common its labels are
            data = replace(data, unknown=np.arange(tagged.n_tokens))
        trainer = SpanTrainer(
            data,
            reading.rows,
            TEMPLATES,
            n_first,
            base=base.corrections,
            prior=reading.scores,
        )
        corrections = trainer.train(
            np.arange(len(data)),
            CORRECTING,
            random,
            epochs=settings.epochs,
            precision=PRECISION,
        )
        model = replace(model, corrections=corrections)
    return model
