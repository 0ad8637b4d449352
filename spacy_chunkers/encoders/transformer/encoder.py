"""A transformer's states as features, and what a saved model knows of the transformer."""

import copy
from dataclasses import asdict, dataclass
from functools import cached_property
from importlib import metadata
from itertools import islice
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING, Any

import numpy as np

from ...arrays import Sentences
from ...errors import ChunkerError
from ...features.attributes import SPACING, TEXT
from ...kernels.byte_features import BYTE_ONE
from ...storage import State, load_array, require
from ..interface import Encoder
from .files import Located, check_installed, locate
from .text import Text, texts_of

if TYPE_CHECKING:
    from .running import Transformer

#: The length of each layer's part of a row. Saved weights depend on it, so it never changes.
_LENGTH = 1.5
#: The states of about this many training tokens are kept, at 3 KB each for RoBERTa.
_MOST_KEPT = 60_000
#: The columns are standardized by at most this many of those, and read in slabs of this many.
_MOST_MEASURED, _SLAB = 20_000, 8192
_LEAST_DEVIATION = 0.01
#: In standard deviations. Rounding on another processor or on a GPU stays far below this.
_PROBE_TOLERANCE = 0.02


@dataclass(frozen=True)
class _Origin:
    """Which transformer a model learned from."""

    name: str
    #: One of these two says where it was found.
    revision: str | None
    folder: str | None
    checksum: str
    pieces_checksum: str


class _Source:
    """A transformer that loads when it is first needed. Copies of an encoder share it."""

    def __init__(
        self, name: str, origin: _Origin | None = None, files: dict[str, bytes] | None = None
    ) -> None:
        self.name, self._expected, self._files = name, origin, files
        self.kept: dict[Text, np.ndarray] = {}

    def __reduce__(self) -> tuple:
        origin = self.origin if "_loaded" in vars(self) else self._expected
        return _Source, (self.name, origin, self._files)

    @property
    def transformer(self) -> "Transformer":
        return self._loaded[0]

    @property
    def origin(self) -> _Origin:
        return self._loaded[1]

    def files(self) -> dict[str, bytes]:
        return self._files or {file.name: file.read_bytes() for file in self._located.files()}

    @cached_property
    def _located(self) -> Located:
        expected = self._expected
        if expected is None or expected.name != self.name:
            return locate(self.name)
        if expected.folder is not None and not Path(self.name).is_dir():
            return locate(expected.folder)
        return locate(self.name, expected.revision)

    @cached_property
    def _loaded(self) -> "tuple[Transformer, _Origin]":
        check_installed(self.name)
        if self._files is None:
            return self._load(self._located)
        with TemporaryDirectory(ignore_cleanup_errors=True) as folder:
            for name, content in self._files.items():
                Path(folder, name).write_bytes(content)
            return self._load(Located(Path(folder)))

    def _load(self, located: Located) -> "tuple[Transformer, _Origin]":
        from .running import Transformer

        transformer = Transformer(located.folder, self.name)
        found = _Origin(
            name=self.name,
            revision=located.revision,
            folder=None if located.revision else str(located.folder),
            checksum=located.checksum(),
            pieces_checksum=transformer.pieces_checksum(),
        )
        expected = self._expected or found
        if (found.checksum, found.pieces_checksum) != (expected.checksum, expected.pieces_checksum):
            at = f" at revision {expected.revision}" if expected.revision else ""
            raise ChunkerError(
                f"The encoder {self.name} has other weights or word pieces than the model was "
                f"trained with. It was trained with {expected.name}{at}, with the checksum "
                f"{expected.checksum}. Set model.encoder to a copy of those, or train it again."
            )
        return transformer, expected if self._files else found


class TransformerStates(Encoder):
    """Each word's states after two layers, with each column standardized by the training tokens."""

    inputs = (TEXT, SPACING)

    def __init__(self, name: str, *, saves_weights: bool) -> None:
        check_installed(name)
        self._source, self._saves_weights = _Source(name), saves_weights
        self._means = self._deviations = np.zeros(0, np.float32)

    @property
    def width(self) -> int:
        return self._source.transformer.width

    def _states(self, texts: list[Text]) -> dict[Text, np.ndarray]:
        kept = self._source.kept
        new = [text for text in dict.fromkeys(texts) if text not in kept]
        found = dict(zip(new, self._source.transformer.states(new), strict=True))
        return found | {text: kept[text] for text in texts if text not in found}

    def prepared(self, sentences: Sentences) -> Encoder:
        """The states are kept, so that a sentence is read once however often training needs it."""
        states: dict[Text, np.ndarray] = {}
        for slab in islice(sentences.slabs(_SLAB), _MOST_KEPT // _SLAB):
            states |= self._states(texts_of(slab))
        self._source.kept = states
        if len(self._means):
            return self
        sample = np.concatenate(list(states.values()))[:_MOST_MEASURED].astype(np.float32)
        encoder = copy.copy(self)
        encoder._means = sample.mean(axis=0)
        encoder._deviations = np.maximum(sample.std(axis=0), _LEAST_DEVIATION)
        return encoder

    def encode(self, sentences: Sentences) -> np.ndarray:
        texts = texts_of(sentences)
        states = np.concatenate(list(map(self._states(texts).__getitem__, texts)))
        n_layers = len(self._source.transformer.layers)
        layers = ((states - self._means) / self._deviations).reshape(len(states), n_layers, -1)
        layers *= _LENGTH * BYTE_ONE / (np.linalg.norm(layers, axis=2, keepdims=True) + 1e-9)
        return np.rint(layers.clip(-BYTE_ONE, BYTE_ONE)).astype(np.int8).reshape(states.shape)

    def get_state(self) -> State:
        return {
            "origin": asdict(self._source.origin),
            "library_version": metadata.version("transformers"),
            "probe": self._source.transformer.probe_states,
            "means": self._means,
            "deviations": self._deviations,
            "files": self._source.files() if self._saves_weights else None,
        }

    def set_state(self, state: State) -> None:
        files: Any = state["files"]
        for name, content in (files or {}).items():
            require(Path(name).name == name != ".." and isinstance(content, bytes), "encoder files")
        self._source = _Source(self._source.name, _Origin(**state["origin"]), files)
        self._means = load_array(state, "means", np.float32, (self.width,))
        self._deviations = load_array(state, "deviations", np.float32, (self.width,))
        require((self._deviations > 0).all(), "deviations")
        if "probe" in state:  # version 0.4 saved none
            self._check_probe(state)

    def _check_probe(self, state: State) -> None:
        """The same weights can give other states in another version of the library."""
        computed = self._source.transformer.probe_states
        saved = load_array(state, "probe", np.float16, computed.shape)
        differences = (computed.astype(np.float32) - saved) / self._deviations
        if np.abs(differences).mean() > _PROBE_TOLERANCE:
            raise ChunkerError(
                f"The encoder {self._source.name} gives other features than the model was trained "
                f"on, although its weights are the same. The model was saved with transformers "
                f"{state['library_version']}. Install that version, or train the model again."
            )
