"""Finding a transformer's files, in a folder, in Hugging Face's cache or on its hub."""

import hashlib
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

from ...errors import ChunkerError

_PACKAGES = ("torch", "transformers", "huggingface_hub")
#: Settings, weights that load without pickle, and the tokenizer's files. No code is fetched.
_PATTERNS = ("*.json", "model*.safetensors", "*.txt", "*.model")
_WEIGHTS = "model*.safetensors"
_CONFIG = "config.json"
_TOKENIZERS = ("tokenizer.json", "vocab.*", "*.model")


class Located(NamedTuple):
    folder: Path
    #: The commit, if the files are from the hub.
    revision: str | None = None

    def files(self) -> list[Path]:
        return sorted(file for pattern in _PATTERNS for file in self.folder.glob(pattern))

    def is_whole(self) -> bool:
        return (self.folder / _CONFIG).is_file() and any(self.folder.glob(_WEIGHTS))

    def checksum(self) -> str:
        """The SHA-256 of the weights' files, one after another."""
        digest = hashlib.sha256()
        for path in sorted(self.folder.glob(_WEIGHTS)):
            with path.open("rb") as file:
                hashlib.file_digest(file, lambda: digest)
        return digest.hexdigest()


def check_installed(name: str) -> None:
    if missing := [package for package in _PACKAGES if find_spec(package) is None]:
        raise ChunkerError(
            f"The encoder {name} needs {', '.join(missing)}. Install the extra: "
            'pip install "spacy-chunkers[transformers]"'
        )


def locate(name: str, revision: str | None = None) -> Located:
    """A folder's files, or else those of a name on the hub. A copy in the cache comes first."""
    path = Path(name).expanduser()
    if path.is_dir():
        located = Located(path.resolve())
    elif path.is_absolute() or name.startswith(".") or path.exists():
        raise ChunkerError(
            f"The encoder {name} is not a folder. Set model.encoder to the folder that has the "
            "transformer's files, or to a name on Hugging Face."
        )
    else:
        located = _cached(name, revision) or _downloaded(name, revision)
    if not located.is_whole():
        raise ChunkerError(
            f"The encoder {name} lacks {_CONFIG} or model.safetensors. Other kinds of weights are "
            "not read, because they need pickle. Write the folder with save_pretrained()."
        )
    return located


def _cached(name: str, revision: str | None) -> Located | None:
    """A copy in the cache will do if it has the files that are needed, whatever else it lacks."""
    from huggingface_hub import try_to_load_from_cache

    try:
        config = try_to_load_from_cache(name, _CONFIG, revision=revision)
    except (OSError, ValueError):
        return None
    if not isinstance(config, str):
        return None
    located = Located(Path(config).parent, Path(config).parent.name)
    has_tokenizer = any(any(located.folder.glob(pattern)) for pattern in _TOKENIZERS)
    return located if located.is_whole() and has_tokenizer else None


def _downloaded(name: str, revision: str | None) -> Located:
    from huggingface_hub import snapshot_download

    try:
        folder = snapshot_download(
            name, revision=revision, allow_patterns=list(_PATTERNS), ignore_patterns=["*/*"]
        )
        return Located(Path(folder), Path(folder).name)
    except Exception as error:  # each version of the hub's client has errors of its own
        at = "" if revision is None else f" --revision {revision}"
        cause = str(error).strip().partition("\n")[0]
        raise ChunkerError(
            f"The encoder {name} is not a folder, has no copy on this machine, and could not be "
            f"fetched from Hugging Face ({cause:.200}). Check the name. If you are offline, run "
            f"`hf download {name}{at} --local-dir FOLDER` elsewhere, and set model.encoder to a "
            "copy of FOLDER. A pipeline that is saved with model.save_encoder = true needs "
            "neither."
        ) from None
