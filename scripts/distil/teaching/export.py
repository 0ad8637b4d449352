"""Calibrate a teacher on held-out gold, and write it as a saved `transformer_chunker`."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from spacy_chunkers import storage
from spacy_chunkers.decoders.spans.decoder import decoding
from spacy_chunkers.encoders.transformer.source import Source
from spacy_chunkers.features.attributes import MARK, SPACING
from spacy_chunkers.features.punctuation import find_constraints
from spacy_chunkers.kernels.simd import PADDING, padded
from spacy_chunkers.learners.saving import to_bytes
from spacy_chunkers.learners.settings import TeacherSettings
from spacy_chunkers.learners.transformer_chunker.learner import FrozenTeacher
from spacy_chunkers.threads import finished

from ..calibration import Calibration, Outcomes, best_calibration
from ..parts import load_part
from ..quantize import output_state, sentences_of
from ..recipe import Recipe
from ..rounding import quantize_rows
from .features import kept_features
from .teach import load_teacher
from .teacher import Teacher


class _HeldOut:
    """A part, with the mean scores that some teachers give it."""

    def __init__(self, recipe: Recipe, work: Path, name: str, members: Sequence[Teacher]) -> None:
        part, features = load_part(work, name), kept_features(work, name)
        chances = np.array([member.distributions(part, features)[0] for member in members])
        self._scores, self._n_labels = np.log(chances + 1e-30).mean(axis=0), len(recipe.labels)
        self._sentences = sentences_of(recipe, part, (MARK, SPACING))
        self._gold = recipe.scheme.decode(part.chunk_tags, part.offsets)

    def outcomes(self, sharpness: float) -> Outcomes:
        n_tokens, n_tags = self._scores.shape
        scores = np.full((n_tokens, padded(n_tags)), PADDING, np.float32)
        scores[:, :n_tags] = self._scores * sharpness
        offsets, constraints = self._sentences.offsets, find_constraints(self._sentences)
        spans = finished(decoding(scores, offsets, constraints, self._n_labels, calibration=(1, 0)))
        return spans.score, spans.found_in(self._gold)


def _layers_state(member: Teacher, sharpness: float) -> storage.State:
    state = {}
    for name, tensor in member.layers.state_dict().items():
        values = tensor.numpy() * np.float32(sharpness if name.startswith("output.") else 1)
        state[name] = quantize_rows(values) if values.ndim == 2 else values
    return state


def saved_teacher(
    recipe: Recipe, members: Sequence[Teacher], folder: Path, calibration: Calibration
) -> bytes:
    """`folder` has the files of the recipe's encoder."""
    encoder = Source(str(folder)).get_state(with_files=False)
    encoder["origin"] |= {"name": recipe.encoder, "revision": recipe.revision, "folder": None}
    network = output_state(recipe) | {
        "encoder": encoder,
        "means": members[0].standardize.means.numpy(),
        "spreads": members[0].standardize.spreads.numpy(),
        "members": [_layers_state(member, calibration.sharpness) for member in members],
        "spelled_languages": list(recipe.spelled_languages),
        # A bundle for many languages sets these two when it loads the teacher.
        "language": recipe.bundle.languages[0],
        "line_words": {},
    }
    learner = FrozenTeacher(TeacherSettings(encoder=str(folder)), recipe.bundle)
    learner.extend(recipe.labels, recipe.tags)
    learner.set_state(
        {
            "network": network,
            "calibration": np.array([calibration.slope, calibration.shift], np.float32),
            "adapter": None,
            "rules_version": recipe.bundle.rules_version,
        }
    )
    return to_bytes(learner)


def write_teacher(recipe: Recipe, work: Path, folder: Path, output: Path) -> None:
    """The calibration uses the teachers from before any last pass."""
    seeds = range(recipe.n_teachers)
    members = [load_teacher(recipe, work, seed) for seed in seeds]
    held = {name: _HeldOut(recipe, work, name, members) for name in recipe.held_out}
    calibration = best_calibration(
        lambda sharpness: {name: part.outcomes(sharpness) for name, part in held.items()},
        recipe.held_out,
    )
    members = [load_teacher(recipe, work, seed, is_final=True) for seed in seeds]
    with storage.atomic_write(output) as file:
        file.write(saved_teacher(recipe, members, folder, calibration))
