"""Putting trained models in place of earlier ones, without losing those on a failure."""

import shutil
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

from spacy.training import loop


@contextmanager
def replacing_models(output: Path) -> Iterator[Path]:
    """A folder to train into, since spaCy empties its own first. On success, the models move."""
    is_new = not output.exists()
    output.mkdir(parents=True, exist_ok=True)
    try:
        with TemporaryDirectory(dir=output, prefix=".training-") as scratch:
            yield Path(scratch)
            for name in (loop.DIR_MODEL_BEST, loop.DIR_MODEL_LAST):
                _replace_folder((output / name).resolve(), Path(scratch, name))
    finally:
        if is_new:
            with suppress(OSError):  # it is not empty
                output.rmdir()


def _replace_folder(target: Path, new: Path) -> None:
    """`target` may be on another disk, so it stays until `new` lies whole beside it."""
    target.parent.mkdir(parents=True, exist_ok=True)
    with TemporaryDirectory(dir=target.parent, prefix=".replacing-") as beside:
        arrived = shutil.move(new, Path(beside, "new"))
        if target.exists():
            target.rename(Path(beside, "earlier"))
        Path(arrived).rename(target)


@dataclass
class Log:
    """Standard output, naming the folder where the models end up."""

    hidden: str
    shown: str

    def write(self, text: str) -> int:
        return sys.stdout.write(text.replace(self.hidden, self.shown))

    def flush(self) -> None:
        sys.stdout.flush()
