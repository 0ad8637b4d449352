"""Calibrate the student on held-out gold, and write it as integers."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
import torch
from spacy.parts_of_speech import IDS as UNIVERSAL_TAGS
from spacy.tokens import Doc
from spacy.vocab import Vocab

from spacy_chunkers import storage
from spacy_chunkers.arrays import Sentences
from spacy_chunkers.encoders.network.embedding import MAX_PIECE_WEIGHT
from spacy_chunkers.encoders.network.interface import MAX_CLASSES
from spacy_chunkers.encoders.network.network import INPUTS
from spacy_chunkers.kernels.simd import PADDING, padded
from spacy_chunkers.learners.pretrained_chunker.learner import FrozenNetwork
from spacy_chunkers.learners.saving import to_bytes
from spacy_chunkers.learners.settings import NetworkSettings
from spacy_chunkers.pipeline.reading.extract import extract

from .calibration import Outcomes, best_calibration
from .inputs import PIECES_FILE
from .parts import Part, load, load_part
from .recipe import Recipe
from .rounding import quantize_lstms, quantize_matrix, quantize_rows
from .student import N_LAYERS, WIDTH


def output_state(recipe: Recipe) -> storage.State:
    """What a network's outputs stand for."""
    n_unused = MAX_CLASSES - len(recipe.word_classes)
    classes = recipe.word_classes + recipe.word_classes[:1] * n_unused
    state = {
        "n_labels": len(recipe.labels),
        "tag_of_class": np.array([recipe.tags.index(tag) for tag, _ in classes], np.int32),
        "pos_of_class": np.array([UNIVERSAL_TAGS[pos] for _, pos in classes], np.int32),
    }
    if recipe.first_head_class is not None:
        state["is_head_class"] = np.arange(MAX_CLASSES) >= recipe.first_head_class
    if recipe.first_dependent_class is not None:
        state["is_dependent_class"] = np.arange(MAX_CLASSES) >= recipe.first_dependent_class
    return state


def network_state(recipe: Recipe, work: Path, name: str, sharpness: float) -> storage.State:
    saved = torch.load(recipe.checkpoint(work, name))
    weights = {name: tensor.numpy() for name, tensor in saved["model"].items()}

    # The convolution's three blocks of inputs become three blocks of outputs.
    window = np.vstack(np.hsplit(weights["window.weight"], 3))
    window_biases = np.pad(weights["window.bias"], WIDTH)

    first_class = padded(len(recipe.scheme))
    rows = np.r_[: len(recipe.scheme), first_class : first_class + len(recipe.word_classes)]
    output = np.zeros((first_class + MAX_CLASSES, WIDTH), np.float32)
    output_biases = np.full(len(output), PADDING, np.float32)
    output[rows] = weights["output.weight"] * sharpness
    output_biases[rows] = weights["output.bias"] * sharpness
    state = output_state(recipe) | {
        "embedding": {
            "lexicon": saved["lexicon"].numpy().view(np.uint64),
            "rows": quantize_rows(weights["rows"], recipe.largest_row_weight),
            "norm": np.stack([weights["norm.weight"], weights["norm.bias"]]),
            "window": quantize_matrix(window, window_biases),
        },
        "body": {
            **quantize_lstms(weights, N_LAYERS),
            "dense": quantize_matrix(weights["dense.weight"], weights["dense.bias"]),
            "output": quantize_matrix(output, output_biases),
        },
    }
    if recipe.bundle.has_pieces_in_its_network:
        layers = {
            name: quantize_matrix(
                weights[f"piece_{name}.weight"], weights[f"piece_{name}.bias"], MAX_PIECE_WEIGHT
            )
            for name in ("hidden", "output")
        }
        state["embedding"]["pieces"] = {"table": load(work / PIECES_FILE), **layers}
    return state


def _learner(
    recipe: Recipe, network: storage.State, lang: str, slope: float = 1, shift: float = 0
) -> FrozenNetwork:
    learner = FrozenNetwork(NetworkSettings(), recipe.bundle)
    learner.extend(recipe.labels, recipe.tags)
    calibration = np.array([slope, shift], np.float32)
    if recipe.bundle.has_pieces_in_its_network:  # its bundle gives it these when it is loaded
        network = network | {"language": lang, "line_words": {}}
    state = {"network": network, "calibration": calibration, "adapter": None}
    learner.set_state(state | {"rules_version": recipe.bundle.rules_version})
    return learner


def sentences_of(recipe: Recipe, part: Part, inputs: Sequence[str] = INPUTS) -> Sentences:
    words = [part.words[token] for token in part.tokens]
    spaces = np.append(~part.touches_previous[1:], False).tolist()
    starts = np.isin(np.arange(len(words)), part.offsets).tolist()
    doc = Doc(Vocab(), words=words, spaces=spaces, sent_starts=starts)
    return extract([doc], inputs, "quantize", recipe.bundle.text_rules)[0]


def _outcomes(recipe: Recipe, network: storage.State, part: Part) -> Outcomes:
    learner = _learner(recipe, network, part.languages[0])
    spans = learner.predict(sentences_of(recipe, part, learner.inputs)).spans
    return spans.score, spans.found_in(recipe.scheme.decode(part.chunk_tags, part.offsets))


def calibrated(recipe: Recipe, work: Path) -> bytes:
    """The saved chunker."""
    held = {name: load_part(work, name) for name in recipe.held_out}

    def outcomes_at(sharpness: float) -> dict[str, Outcomes]:
        network = network_state(recipe, work, "student", sharpness)
        return {name: _outcomes(recipe, network, part) for name, part in held.items()}

    sharpness, slope, shift = best_calibration(outcomes_at, recipe.held_out)
    network = network_state(recipe, work, "final", sharpness)
    return to_bytes(_learner(recipe, network, "", slope, shift))


def quantize(recipe: Recipe, work: Path, output: Path) -> None:
    with storage.atomic_write(output) as file:
        file.write(calibrated(recipe, work))
