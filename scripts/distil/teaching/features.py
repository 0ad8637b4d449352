"""The encoder's features of whole parts. Those of the gold are kept on disk."""

import os
from collections.abc import Callable, Mapping
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

import numpy as np
import torch

from spacy_chunkers.storage import atomic_write

from ..parts import Part, load_part
from ..recipe import Recipe
from .encoder import FrozenEncoder

#: The share of the boundaries between training sentences that a teacher is not shown.
JOINED_SHARE = 0.2


def on_every_core(job: Callable[[str], None], names: list[str]) -> None:
    """A thread per part is quicker than all threads on one."""
    with ThreadPoolExecutor(
        os.cpu_count(), initializer=torch.set_num_threads, initargs=(1,)
    ) as pool:
        list(pool.map(job, names))


def _file(work: Path, name: str) -> Path:
    return work / "features" / f"{name}.npy"


def has_kept_features(work: Path, name: str) -> bool:
    return _file(work, name).exists()


def kept_features(work: Path, name: str) -> np.ndarray:
    return np.load(_file(work, name), mmap_mode="r")


def features_of(encoder: FrozenEncoder | None, work: Path, name: str, part: Part) -> np.ndarray:
    """Those that were kept, if any were."""
    return kept_features(work, name) if has_kept_features(work, name) else encoder.features(part)


def keep_features(
    make_encoder: Callable[[], FrozenEncoder], work: Path, parts: Mapping[str, Part]
) -> None:
    waiting = [name for name in parts if not has_kept_features(work, name)]
    if not waiting:
        return

    def keep(encoder: FrozenEncoder, name: str) -> None:
        features = encoder.features(parts[name])
        with atomic_write(_file(work, name)) as file:
            np.save(file, features)
        print(f"Encoded {name}", flush=True)

    on_every_core(partial(keep, make_encoder()), waiting)


def keep_gold_features(recipe: Recipe, work: Path, folder: Path) -> None:
    """Users pass whole paragraphs, so the encoder reads some training sentences together."""
    parts = {
        name: load_part(work, name).with_joined_sentences(JOINED_SHARE)
        for name in recipe.teacher_shares
    }
    parts |= {name: load_part(work, name) for name in recipe.held_out}
    keep_features(partial(FrozenEncoder, folder), work, parts)


def keep_all_features(recipe: Recipe, work: Path, folder: Path) -> None:
    """Of the teacher's gold, and then of the text."""
    keep_gold_features(recipe, work, folder)
    texts = {name: load_part(work, name) for name in recipe.parts_in(work, "text_")}
    keep_features(partial(FrozenEncoder, folder), work, texts)
