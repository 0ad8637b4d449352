"""The SVM learner: several pairwise systems, and their weighted vote."""

import os
from concurrent.futures import Executor, ThreadPoolExecutor
from dataclasses import dataclass
from functools import partial
from itertools import combinations
from typing import Any

import numpy as np

from ....arrays import Labelled, Prediction, Sentences, Spans
from ....errors import ChunkerError
from ....features.hashing import Templates
from ....features.templates import parse_templates
from ....schemes import Scheme
from ....storage import State, require
from ...batch import BatchLearner
from ...interface import progress
from ...settings import SVMSettings
from .decoder import decode
from .machine import Machine
from .solver import Problem, Solution
from .voting import bound_weights, vote


@dataclass(frozen=True)
class System:
    """A scheme and a direction, such as IOB2-F, with its classifiers and voting weights."""

    machine: Machine
    weights: dict[str, float]


def _step(system: str) -> int:
    return 1 if system.endswith("F") else -1


class SVM(BatchLearner):
    def __init__(self, settings: SVMSettings) -> None:
        self.settings = settings
        self.templates = Templates(parse_templates(settings.templates, labels=True))
        self.inputs = self.templates.attributes
        super().__init__()

    def structure(self) -> dict[str, Any]:
        return {"templates": self.templates.texts, "systems": sorted(self.settings.systems)}

    def _scheme(self, system: str) -> Scheme:
        return Scheme(system[:-2], len(self.labels))

    def solve(self, data: Labelled, base: None) -> dict[str, System]:
        data = data.canonical()
        with ThreadPoolExecutor(self.settings.threads or os.cpu_count()) as pool:
            names = progress(self.settings.systems, "system")
            return {name: self._train_system(name, data, pool) for name in names}

    def _train_system(self, name: str, data: Labelled, pool: Executor) -> System:
        settings, sentences = self.settings, data.sentences
        gold = self._scheme(name).encode(data.spans, sentences.offsets)
        keys = self.templates.keys_given(sentences, gold, _step(name))
        problem = Problem(keys)
        seen, counts = np.unique(gold, return_counts=True)
        classes = seen[np.argsort(-counts, kind="stable")]

        def pairs_among(included: np.ndarray) -> list[tuple[np.ndarray, np.ndarray]]:
            return list(combinations([np.flatnonzero((gold == t) & included) for t in classes], 2))

        def solve(pair: tuple[np.ndarray, np.ndarray], start: Solution | None = None) -> Solution:
            return problem.solve(*pair, settings.cost, settings.tolerance, settings.seed, start)

        pairs = pairs_among(np.ones(len(gold), bool))
        solutions = list(progress(pool.map(solve, pairs), "pair", len(pairs)))
        weights = bound_weights(solutions, float(problem.diagonal.max()), problem.dimension)

        def score_fold(fold: int) -> float:
            held = np.arange(len(data)) % settings.folds == fold
            if held.all() or not held.any():
                return np.nan
            rest = list(map(solve, pairs_among(np.repeat(~held, sentences.lengths)), solutions))
            test = data.select(np.flatnonzero(held))
            machine = Machine.gather(classes, keys, rest)
            found = self._tag(name, machine, test.sentences, self.templates.keys(test.sentences))
            return 2 * found.found_in(test.spans).sum() / max(len(found) + len(test.spans), 1)

        if settings.folds:
            scores = [s for s in pool.map(score_fold, range(settings.folds)) if not np.isnan(s)]
            weights["cross_validation"] = float(np.mean(scores or 1.0))
        return System(Machine.gather(classes, keys, solutions), weights)

    def _tag(self, name: str, machine: Machine, sentences: Sentences, keys: np.ndarray) -> Spans:
        tags = decode(
            machine, self.templates, sentences, keys, _step(name), self.settings.beam_width
        )
        return self._scheme(name).decode(tags, sentences.offsets)

    def apply(self, model: dict[str, System], sentences: Sentences) -> Prediction:
        settings, keys = self.settings, self.templates.keys(sentences)

        def ballot(name: str, asked: np.ndarray) -> Spans:
            own = keys[sentences.tokens_of(asked)]
            return self._tag(name, model[name].machine, sentences.select(asked), own)

        names = sorted(settings.voters or settings.systems)
        weights = [model[name].weights[settings.weighting] for name in names]
        scheme = Scheme(settings.vote_scheme, len(self.labels))
        return Prediction(vote([partial(ballot, n) for n in names], weights, scheme, sentences))

    def get_state(self) -> State:
        return {
            name: {"machine": system.machine.to_state(), "weights": system.weights}
            for name, system in self.solve_if_needed().items()
        }

    def set_state(self, state: State) -> None:
        systems = {}
        for name in self.settings.systems:
            weights = dict(state[name]["weights"])
            require(all(0 <= weight <= 1 for weight in weights.values()), "voting weights")
            if self.settings.weighting not in weights:
                raise ChunkerError(
                    "The model was trained with folds = 0, so it has no cross-validation weights. "
                    "Choose another weighting, or train it again with folds = 5."
                )
            sizes = len(self.templates), len(self._scheme(name))
            systems[name] = System(Machine.from_state(state[name]["machine"], *sizes), weights)
        self.start_from(systems)
