"""Step 6: calibrate the student on held-out gold, and write it as integers."""

from pathlib import Path

import numpy as np
import torch
from spacy.parts_of_speech import IDS as UNIVERSAL_TAGS
from spacy.tokens import Doc
from spacy.vocab import Vocab

from spacy_chunkers import storage
from spacy_chunkers.arrays import Sentences, Spans
from spacy_chunkers.encoders.network.network import INPUTS, MAX_CLASSES
from spacy_chunkers.kernels.simd import padded
from spacy_chunkers.learners.abilities import TextRules
from spacy_chunkers.learners.frozen_network.learner import NetworkLearner
from spacy_chunkers.learners.saving import to_bytes
from spacy_chunkers.learners.settings import EnglishSettings
from spacy_chunkers.learners.span_crf.passes import PADDING
from spacy_chunkers.pipeline.reading.extract import extract

from .parts import LABELS, SCHEME, WORD_CLASSES, Part, load_part
from .rounding import quantize_lstms, quantize_matrix, quantize_rows
from .student import N_LAYERS, WIDTH

TAGS = sorted({tag for tag, _ in WORD_CLASSES})
#: The scores are multiplied by this. A chunk is scored at both ends, so they are too sure.
SHARPNESSES = (0.4, 0.5, 0.6, 0.7, 0.85, 1.0)
#: How much each held-out part counts in the calibration's log loss.
CALIBRATION_WEIGHTS = {"held_news": 0.4, "held_masc": 0.5, "held_craft": 0.1}
_SLOPES, _SHIFTS = np.linspace(0.4, 1.6, 25), np.linspace(-1, 1, 21)


def network_state(path: Path, sharpness: float) -> storage.State:
    saved = torch.load(path)
    weights = {name: tensor.numpy() for name, tensor in saved["model"].items()}

    # The convolution's three blocks of inputs become three blocks of outputs.
    window = np.vstack(np.hsplit(weights["window.weight"], 3))
    window_biases = np.pad(weights["window.bias"], WIDTH)

    first_class = padded(len(SCHEME))
    rows = np.r_[: len(SCHEME), first_class : first_class + len(WORD_CLASSES)]
    output = np.zeros((first_class + MAX_CLASSES, WIDTH), np.float32)
    output_biases = np.full(len(output), PADDING, np.float32)
    output[rows] = weights["output.weight"] * sharpness
    output_biases[rows] = weights["output.bias"] * sharpness
    classes = WORD_CLASSES + WORD_CLASSES[:1] * (MAX_CLASSES - len(WORD_CLASSES))
    return {
        "n_labels": len(LABELS),
        "reads_documents": True,
        "embedding": {
            "lexicon": saved["lexicon"].numpy().view(np.uint64),
            "rows": quantize_rows(weights["rows"]),
            "norm": np.stack([weights["norm.weight"], weights["norm.bias"]]),
            "window": quantize_matrix(window, window_biases),
        },
        "body": {
            **quantize_lstms(weights, N_LAYERS),
            "dense": quantize_matrix(weights["dense.weight"], weights["dense.bias"]),
            "output": quantize_matrix(output, output_biases),
        },
        "tag_of_class": np.array([TAGS.index(tag) for tag, _ in classes], np.int32),
        "pos_of_class": np.array([UNIVERSAL_TAGS[pos] for _, pos in classes], np.int32),
    }


def _learner(path: Path, sharpness: float, slope: float = 1, shift: float = 0) -> NetworkLearner:
    learner = NetworkLearner(EnglishSettings())
    learner.extend(LABELS, TAGS)
    calibration = np.array([slope, shift], np.float32)
    network = network_state(path, sharpness)
    learner.set_state({"network": network, "calibration": calibration, "adapter": None})
    return learner


def sentences_of(part: Part) -> Sentences:
    words = [part.words[token] for token in part.tokens]
    spaces = np.append(~part.touches_previous[1:], False).tolist()
    starts = np.isin(np.arange(len(words)), part.offsets).tolist()
    doc = Doc(Vocab(), words=words, spaces=spaces, sent_starts=starts)
    return extract([doc], INPUTS, "quantize", TextRules.DOCUMENTS)[0]


def _held_out(work: Path, name: str) -> tuple[Sentences, Spans]:
    part = load_part(work, name)
    return sentences_of(part), SCHEME.decode(part.chunk_tags, part.offsets)


def recalibrated(chances: np.ndarray, slope: float, shift: float) -> np.ndarray:
    """As the decoder does it."""
    sure, unsure = np.exp(shift) * chances**slope, (1 - chances) ** slope
    return sure / (sure + unsure)


def _log_loss(chances: np.ndarray, is_right: np.ndarray) -> float:
    return float(-np.log(np.maximum(np.where(is_right, chances, 1 - chances), 1e-6)).mean())


def quantize(work: Path, output: Path) -> None:
    held = {name: _held_out(work, name) for name in CALIBRATION_WEIGHTS}
    losses = {}
    for sharpness in SHARPNESSES:
        learner, outcomes = _learner(work / "student.pt", sharpness), {}
        for name, (sentences, gold) in held.items():
            spans = learner.predict(sentences).spans
            if len(spans):
                outcomes[name] = (spans.score, spans.found_in(gold))
        for slope in _SLOPES:
            for shift in _SHIFTS:
                losses[sharpness, slope, shift] = sum(
                    CALIBRATION_WEIGHTS[name]
                    * _log_loss(recalibrated(chances, slope, shift), right)
                    for name, (chances, right) in outcomes.items()
                )
    best = min(losses, key=losses.__getitem__)
    print("Sharpness {:.2f}, slope {:.2f}, shift {:.2f}".format(*best))
    with storage.atomic_write(output) as file:
        file.write(to_bytes(_learner(work / "final.pt", *best)))
