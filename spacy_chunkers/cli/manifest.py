"""The file in a folder of shards that says what kind of result each shard holds."""

import json
from collections.abc import Sequence
from pathlib import Path

from ..compat.old_shards import guess_kind
from ..errors import ChunkerError
from ..storage import atomic_write

#: It is hidden, so that the folder can be read as a corpus.
FILE_NAME = ".spacy-chunkers.json"
VERSION = 1


class Manifest:
    def __init__(self, folder: Path) -> None:
        self._folder = folder.resolve()
        self._path = self._folder / FILE_NAME
        self._kinds = self._read() if self._path.exists() else {}

    def _read(self) -> dict[str, str]:
        try:
            content = json.loads(self._path.read_bytes())
            if content["version"] <= VERSION:
                return dict(content["shards"])
        except (ValueError, TypeError, KeyError):
            raise ChunkerError(f"{self._path} is damaged. Delete it, and run again.") from None
        raise ChunkerError(f"{self._path} is from a newer version. Upgrade spacy-chunkers.")

    def _name(self, shard: Path) -> str:
        return shard.relative_to(self._folder).as_posix()

    def check(self, shard: Path, wanted: str) -> None:
        """Refuse a finished shard that holds another kind of result."""
        kind = self._kinds.get(self._name(shard)) or guess_kind(shard, wanted)
        if kind != wanted:
            raise ChunkerError(f"{shard} holds {kind}, not {wanted}. Pass another --output.")

    def record(self, shards: Sequence[Path], kind: str) -> None:
        """Call this before the shards are written, so that an interrupted run is recorded too."""
        if shards:
            self._kinds |= dict.fromkeys(map(self._name, shards), kind)
            content = {"version": VERSION, "shards": self._kinds}
            with atomic_write(self._path) as file:
                file.write(json.dumps(content, indent=1, sort_keys=True).encode())
