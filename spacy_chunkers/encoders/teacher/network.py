"""A teacher as a network that scores tokens."""

import threading
from dataclasses import replace
from typing import TYPE_CHECKING
from weakref import WeakValueDictionary

import numpy as np
from thinc.api import get_torch_default_device

from ...arrays import Sentences, offsets_of, ranges
from ...features.attributes import MARK
from ...kernels.byte_features import BYTE_ONE
from ...kernels.simd import PADDING
from ...storage import State, load_array, require
from ...threads import Steps
from ..interface import Encoder
from ..network.interface import MAX_CLASSES, NO_FEATURES, ScoringNetwork, windows_of
from ..network.recurrent import END, KEPT_END, KEPT_START, START
from ..transformer.files import check_installed
from ..transformer.source import Origin, Source
from .features import INPUTS, N_FLAGS, token_features
from .spelling import spelling_rows

if TYPE_CHECKING:
    from torch.nn import ModuleList

    from ..transformer.running import Transformer

#: A longer sequence is cut into windows, and windows are read in slabs. Both bound the memory.
_WINDOW, _SLAB = 1024, 8192
#: About the length of a row of states. What is trained on top depends on it, so it never changes.
_STATES_LENGTH = 2.0
#: The pipelines of several languages share one transformer.
_SOURCES: WeakValueDictionary[tuple, Source] = WeakValueDictionary()
_LOADING = threading.Lock()


class _NoPieces(Encoder):
    """A transformer's states already hold what word pieces would add."""

    width = 0

    def encode(self, sentences: Sentences) -> np.ndarray:
        return np.zeros((sentences.n_tokens, 0), np.int8)


def _shared_source(name: str, state: State) -> Source:
    source = Source.from_state(name, state)
    if state["files"] is not None:
        return source
    key = (name, Origin(**state["origin"]), get_torch_default_device())
    return _SOURCES.setdefault(key, source)


class Teacher(ScoringNetwork):
    """`encoder` is where a copy of its transformer is. By default, it comes from the hub."""

    inputs, pieces = (*INPUTS, MARK), _NoPieces()

    def __init__(self, state: State, n_tags: int | None, encoder: str | None = None) -> None:
        super().__init__(state, n_tags)
        self._arguments = (state, n_tags, encoder)
        self._means = load_array(state, "means", np.float32, (None,))
        self._spreads = load_array(state, "spreads", np.float32, self._means.shape)
        require((self._spreads > 0).all(), "spreads")
        self.n_states = len(self._means) - N_FLAGS
        self._reads_spelling = state["language"] in state["spelled_languages"]
        name = encoder or state["encoder"]["origin"]["name"]
        check_installed(name)
        self._source = _shared_source(name, state["encoder"])
        self._members = self._load_members()

    def __reduce__(self) -> tuple:
        return Teacher, self._arguments

    def _load_members(self) -> "ModuleList":
        from torch.nn import ModuleList

        from .layers import TeacherLayers

        reads_spelling = bool(self.state["spelled_languages"])
        members = [
            TeacherLayers.load(member, len(self._means), reads_spelling=reads_spelling)
            for member in self.state["members"]
        ]
        sizes = {member.output.out_features - (1 + 4 * self.n_labels) for member in members}
        require(len(sizes) == 1 and 0 < sizes.pop() <= MAX_CLASSES, "output layers")
        return ModuleList(members).eval().to(get_torch_default_device())

    def load_transformer(self) -> "Transformer":
        """Only the first call takes time."""
        with _LOADING:
            transformer = self._source.transformer
            transformer.use_integers()
        require(transformer.width == self.n_states, "features")
        self._source.check_probe(self.state["encoder"], self._spreads[:-N_FLAGS])
        return transformer

    def transformer_files(self) -> dict[str, bytes]:
        self.load_transformer()  # which checks them
        return self._source.files()

    def running(
        self, sentences: Sentences, joins: np.ndarray, features: np.ndarray = NO_FEATURES
    ) -> Steps[tuple[np.ndarray, np.ndarray]]:
        yield from ()  # PyTorch has threads of its own, so nothing goes to the second thread
        n_tags = 1 + 4 * self.n_labels
        scores = np.full((sentences.n_tokens, self.width), PADDING, np.float32)
        classes = np.empty(sentences.n_tokens, np.uint8)
        windows = windows_of(sentences, _WINDOW)
        for slab in np.split(windows, np.flatnonzero(np.diff(windows[:, START] // _SLAB)) + 1):
            lengths = slab[:, END] - slab[:, START]
            values = sentences.values[:, ranges(slab[:, START], lengths)]
            read = replace(sentences, values=values, offsets=offsets_of(lengths))
            states, outputs = self._outputs(read)
            firsts = read.offsets[:-1] + slab[:, KEPT_START] - slab[:, START]
            kept = ranges(firsts, slab[:, KEPT_END] - slab[:, KEPT_START])
            tokens = slice(slab[0, KEPT_START], slab[-1, KEPT_END])
            scores[tokens, :n_tags] = outputs[kept, :n_tags]
            classes[tokens] = outputs[kept, n_tags:].argmax(axis=1)
            if len(features):
                features[tokens, : self.n_states] = self._as_bytes(states[kept, :-N_FLAGS])
        return scores, classes

    def _outputs(self, sentences: Sentences) -> tuple[np.ndarray, np.ndarray]:
        """The standardized features, and the scores."""
        from .layers import mean_scores

        states = token_features(self.load_transformer(), sentences) - self._means
        states /= self._spreads
        rows = None
        if self._reads_spelling:
            distinct, kinds = np.unique(sentences.column("word"), return_inverse=True)
            rows = spelling_rows(sentences.spelled(distinct))[kinds]
        return states, mean_scores(self._members, states, rows, sentences.offsets)

    def _as_bytes(self, states: np.ndarray) -> np.ndarray:
        steps = states * np.float32(_STATES_LENGTH * BYTE_ONE / self.n_states**0.5)
        return np.rint(steps.clip(-BYTE_ONE, BYTE_ONE))
