"""What a saved model knows of its transformer, and loading exactly that one."""

from dataclasses import asdict, dataclass
from functools import cached_property
from importlib import metadata
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING, Self

import numpy as np

from ...errors import ChunkerError
from ...storage import State, load_array, require
from .files import Located, check_installed, locate
from .text import Text

if TYPE_CHECKING:
    from .running import Transformer

#: In standard deviations. Rounding on another processor or on a GPU stays far below this.
_PROBE_TOLERANCE = 0.02


@dataclass(frozen=True)
class Origin:
    """Which transformer a model learned from."""

    name: str
    #: One of these two says where it was found.
    revision: str | None
    folder: str | None
    checksum: str
    pieces_checksum: str


class Source:
    """A transformer that loads when it is first needed. Copies of an encoder share it."""

    def __init__(
        self, name: str, origin: Origin | None = None, files: dict[str, bytes] | None = None
    ) -> None:
        self.name, self._expected, self._files = name, origin, files
        self.kept: dict[Text, np.ndarray] = {}

    @classmethod
    def from_state(cls, name: str, state: State) -> Self:
        for file, content in (state["files"] or {}).items():
            require(Path(file).name == file != ".." and isinstance(content, bytes), "encoder files")
        return cls(name, Origin(**state["origin"]), state["files"])

    def __reduce__(self) -> tuple:
        origin = self.origin if "_loaded" in vars(self) else self._expected
        return Source, (self.name, origin, self._files)

    @property
    def transformer(self) -> "Transformer":
        return self._loaded[0]

    @property
    def origin(self) -> Origin:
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
    def _loaded(self) -> "tuple[Transformer, Origin]":
        check_installed(self.name)
        if self._files is None:
            return self._load(self._located)
        with TemporaryDirectory(ignore_cleanup_errors=True) as folder:
            for name, content in self._files.items():
                Path(folder, name).write_bytes(content)
            return self._load(Located(Path(folder)))

    def _load(self, located: Located) -> "tuple[Transformer, Origin]":
        from .running import Transformer

        transformer = Transformer(located.folder, self.name)
        found = Origin(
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

    def get_state(self, *, with_files: bool) -> State:
        return {
            "origin": asdict(self.origin),
            "library_version": metadata.version("transformers"),
            "probe": self.transformer.probe_states,
            "files": self.files() if with_files else None,
        }

    def check_probe(self, state: State, deviations: np.ndarray) -> None:
        """The same weights can give other states in another version of the library."""
        computed = self.transformer.probe_states
        saved = load_array(state, "probe", np.float16, computed.shape)
        differences = (computed.astype(np.float32) - saved) / deviations
        if np.abs(differences).mean() > _PROBE_TOLERANCE:
            raise ChunkerError(
                f"The encoder {self.name} gives other features than the model was trained "
                f"on, although its weights are the same. The model was saved with transformers "
                f"{state['library_version']}. Install that version, or train the model again."
            )
